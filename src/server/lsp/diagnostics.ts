// Checks the project of each text that changes, and publishes what is found in any of its files.
import { type Connection, Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { isConfigName } from '../../project/config.js';
import { identityOf } from '../../project/disk.js';
import { RequestFailed } from '../engine.js';
import { layOutParts } from '../layout.js';
import type { Location } from '../protocol.js';
import { type FileDiagnostics, Publisher } from './publisher.js';
import { Inquiry, type Session } from './session.js';
import { fileOf, isOtherRevision } from './uri.js';

const DELAY_MS = 150;

/** By real path, with an entry for each file that was checked. */
type Report = Map<string, FileDiagnostics>;

/** Silence would pass for a clean check. */
function failureReport(file: string, { message }: Error): Report {
  const failure = Diagnostic.create(Range.create(0, 0, 0, 0), `Not checked: ${message}`, DiagnosticSeverity.Error);
  return new Map([[file, { file, diagnostics: [{ ...failure, source: 'elf' }] }]]);
}

/** Files go by their real paths here, so that no spelling of a URI matters. */
export class Diagnostics {
  /** The open files that are yet to be checked, the most urgent last. */
  private readonly due = new Set<string>();
  /** For each open file, what the last check of its project found. */
  private readonly reports = new Map<string, Report>();
  private readonly publisher: Publisher;
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    connection: Connection,
    private readonly session: Session,
  ) {
    this.publisher = new Publisher(connection);
  }

  /** Without `uri`, anything may have changed. So it may if that is a configuration. */
  changed(uri?: string): void {
    const file = uri && identityOf(fileOf(uri));
    const isGeneral = uri === undefined || isConfigName(fileOf(uri));
    const open = this.openTexts();
    for (const each of open.keys()) {
      if (isGeneral || (file && this.reports.get(each)?.has(file))) this.due.add(each);
    }
    if (file) this.due.delete(file);
    if (file && open.has(file)) this.due.add(file);
    this.schedule();
  }

  closed(uri: string): void {
    const file = identityOf(fileOf(uri));
    this.reports.delete(file);
    this.publisher.forget(file);
    this.changed(uri);
    if (this.due.size === 0) this.publish();
  }

  /** Nothing is checked or published after this. */
  stop(): void {
    this.isStopped = true;
    this.schedule();
  }

  private openTexts(): Map<string, TextDocument[]> {
    const texts = new Map<string, TextDocument[]>();
    for (const text of this.session.documents.all().filter(({ uri }) => !isOtherRevision(uri))) {
      const file = identityOf(fileOf(text.uri));
      texts.set(file, [...(texts.get(file) ?? []), text]);
    }
    return texts;
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = this.isStopped ? undefined : setTimeout(() => void this.checkDue(), DELAY_MS);
  }

  private async checkDue(): Promise<void> {
    const { timer } = this;
    while (this.due.size > 0) {
      const file = [...this.due].at(-1) as string;
      const report = await this.checkNearFirst(file).catch((error: Error) => {
        const isInterrupted = error instanceof RequestFailed && error.reason === 'interrupted';
        return isInterrupted ? undefined : failureReport(file, error);
      });
      // A later change has scheduled its own check.
      if (timer !== this.timer) return;
      if (!report) return this.schedule();
      const open = this.openTexts();
      for (const each of [file, ...report.keys()]) {
        this.due.delete(each);
        if (open.has(each)) this.reports.set(each, report);
      }
      this.publish();
    }
  }

  /** The text's own errors need not wait for the files that follow it. */
  private async checkNearFirst(file: string): Promise<Report> {
    const texts = this.openTexts().get(file);
    // A link may lead elsewhere by now.
    if (!texts) return new Map();
    const inquiry = new Inquiry(this.session, texts[texts.length - 1].uri);
    const near = await this.check(inquiry, true);
    if (inquiry.isStale || this.isStopped) throw new RequestFailed('interrupted', 'Interrupted');
    this.publisher.send(file, near.get(file) ?? { file, diagnostics: [] }, texts);
    return this.check(inquiry, false);
  }

  /** Any other request that needs a check interrupts it. */
  private async check(inquiry: Inquiry, upToFile: boolean): Promise<Report> {
    const { snapshot, target } = inquiry;
    const { problems, caveats, checked, project } = await this.session.workers.request('live', {
      ...target,
      upToFile,
    });
    const report: Report = new Map();
    const listFor = (file: string): Diagnostic[] => {
      const identity = snapshot.files.identity(file);
      const entry = report.get(identity) ?? { file, diagnostics: [] };
      report.set(identity, entry);
      return entry.diagnostics;
    };
    for (const file of [target.file, ...checked, project.config ?? []].flat()) listFor(file);
    const add = (place: Location, severity: DiagnosticSeverity, code: string, message: string): void => {
      listFor(place.file).push({ range: snapshot.range(place.file, place), severity, code, message, source: 'elf' });
    };
    for (const problem of problems) {
      add(problem, DiagnosticSeverity.Error, problem.kind, [problem.message, ...layOutParts(problem.parts)].join('\n'));
    }
    for (const caveat of caveats) {
      // What only rests on a failure or on trust has its cause marked elsewhere, and one mistake can cause many.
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
    const open = this.openTexts();
    for (const file of this.reports.keys()) if (!open.has(file)) this.reports.delete(file);
    const wanted: Report = new Map(this.publisher.files.map((file) => [file, { file, diagnostics: [] }]));
    for (const report of new Set(this.reports.values())) for (const [file, found] of report) wanted.set(file, found);
    for (const [file, report] of this.reports) wanted.set(file, report.get(file) ?? { file, diagnostics: [] });
    for (const [file, found] of wanted) if (!this.due.has(file)) this.publisher.send(file, found, open.get(file) ?? []);
  }
}
