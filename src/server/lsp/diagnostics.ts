// Checks the project of each text that changes, and publishes what is found in any of its files.
import { type Connection, Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver';
import { isConfigName } from '../../project/config.js';
import { RequestFailed } from '../engine.js';
import { layOutParts } from '../layout.js';
import type { Location } from '../protocol.js';
import { Inquiry, type Session } from './session.js';
import { fileOf } from './snapshot.js';

const DELAY_MS = 150;

/** By URI, with an entry for each file that was checked. */
type Report = Map<string, Diagnostic[]>;

/** Silence would pass for a clean check. */
function failureReport(uri: string, { message }: Error): Report {
  const failure = Diagnostic.create(Range.create(0, 0, 0, 0), `Not checked: ${message}`, DiagnosticSeverity.Error);
  return new Map([[uri, [{ ...failure, source: 'elf' }]]]);
}

export class Diagnostics {
  /** The open texts that are yet to be checked, the most urgent last. */
  private readonly due = new Set<string>();
  /** For each open text, what the last check of its project found in each text. */
  private readonly reports = new Map<string, Report>();
  private readonly published = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {}

  /** Without `uri`, anything may have changed. So it may if that is a configuration. */
  changed(uri?: string): void {
    const isGeneral = uri === undefined || isConfigName(fileOf(uri));
    for (const open of this.session.documents.keys()) {
      if (isGeneral || this.reports.get(open)?.has(uri)) this.due.add(open);
    }
    if (uri !== undefined) this.due.delete(uri);
    if (uri !== undefined && this.session.documents.get(uri)) this.due.add(uri);
    this.schedule();
  }

  closed(uri: string): void {
    this.reports.delete(uri);
    // Opened again, it starts from the same version, and the client may have dropped what it was sent.
    if (this.published.has(uri)) this.published.set(uri, '');
    this.changed(uri);
    if (this.due.size === 0) this.publish();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.checkDue(), DELAY_MS);
  }

  private async checkDue(): Promise<void> {
    const { timer } = this;
    while (this.due.size > 0) {
      const uri = [...this.due].at(-1) as string;
      const report = await this.checkNearFirst(uri).catch((error: Error) => {
        const isInterrupted = error instanceof RequestFailed && error.reason === 'interrupted';
        return isInterrupted ? undefined : failureReport(uri, error);
      });
      // A later change has scheduled its own check.
      if (timer !== this.timer) return;
      if (!report) return this.schedule();
      for (const each of [uri, ...report.keys()]) {
        this.due.delete(each);
        if (this.session.documents.get(each)) this.reports.set(each, report);
      }
      this.publish();
    }
  }

  /** The text's own errors need not wait for the files that follow it. */
  private async checkNearFirst(uri: string): Promise<Report> {
    const inquiry = new Inquiry(this.session, uri);
    const near = await this.check(inquiry, true);
    if (inquiry.isStale) throw new RequestFailed('interrupted', 'Interrupted');
    this.send(uri, near.get(uri) ?? []);
    return this.check(inquiry, false);
  }

  /** Any other request that needs a check interrupts it. */
  private async check(inquiry: Inquiry, upToFile: boolean): Promise<Report> {
    const { snapshot, target } = inquiry;
    const { problems, caveats, checked, project } = await this.session.checking.engine.request('live', {
      ...target,
      upToFile,
    });
    const covered = [target.file, ...checked, project.config ?? []].flat().map((file) => snapshot.uriOf(file));
    const report = new Map(covered.map((uri): [string, Diagnostic[]] => [uri, []]));
    const add = (place: Location, severity: DiagnosticSeverity, code: string, message: string): void => {
      const { uri, range } = snapshot.location(place);
      const list = report.get(uri) ?? [];
      list.push({ range, severity, code, message, source: 'elf' });
      report.set(uri, list);
    };
    for (const problem of problems) {
      add(problem, DiagnosticSeverity.Error, problem.kind, [problem.message, ...layOutParts(problem.parts)].join('\n'));
    }
    for (const caveat of caveats) {
      // What only rests on a failure or on trust has its cause marked elsewhere, and one slip can cause many.
      const severity = caveat.kind.startsWith('rests-on') ? DiagnosticSeverity.Hint : DiagnosticSeverity.Warning;
      add(caveat, severity, caveat.kind, caveat.message);
    }
    for (const file of this.session.options.warnSingletons ? checked : []) {
      const singletons = snapshot.openText(file) && (await inquiry.tryAsking('singletons', { ...target, file }));
      for (const found of singletons ?? [])
        add({ ...found, file }, DiagnosticSeverity.Warning, 'singleton', found.message);
    }
    return report;
  }

  /** An open text shows its own project's report, and any other file the last that has it. */
  private publish(): void {
    const wanted = new Map([...this.published.keys()].map((uri): [string, Diagnostic[]] => [uri, []]));
    for (const report of new Set(this.reports.values())) for (const [uri, list] of report) wanted.set(uri, list);
    for (const [uri, report] of this.reports) wanted.set(uri, report.get(uri) ?? []);
    for (const [uri, diagnostics] of wanted) if (!this.due.has(uri)) this.send(uri, diagnostics);
  }

  /** Each version of an open text gets an answer, even if that is the same as before. */
  private send(uri: string, diagnostics: Diagnostic[]): void {
    const version = this.session.documents.get(uri)?.version;
    const summary =
      diagnostics.length > 0 || version !== undefined ? JSON.stringify([version, diagnostics]) : undefined;
    if (summary === this.published.get(uri)) return;
    if (summary === undefined) this.published.delete(uri);
    else this.published.set(uri, summary);
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }
}
