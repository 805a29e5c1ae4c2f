// Has the projects of the open texts checked as they change, and publishes what is found in any of their files.
import { type Connection, type Diagnostic, DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { identityOf } from '../../project/disk.js';
import { startOf } from '../../project/problem.js';
import { marksOf, messageOf } from '../problem-text.js';
import type { Findings, Location, ServerEvent, Unused, UnusedParts } from '../protocol.js';
import { type FileDiagnostics, Publisher } from './publisher.js';
import { Inquiry, type Session } from './session.js';
import { fileOf, isOtherRevision } from './uri.js';

const DELAY_MS = 60;

async function diagnosticsOf(inquiry: Inquiry, findings: Findings): Promise<Map<string, FileDiagnostics>> {
  const { snapshot, target, session } = inquiry;
  const found = new Map<string, FileDiagnostics>(findings.files.map((file) => [file, { file, diagnostics: [] }]));
  const add = (
    place: Location & { hole?: string },
    severity: DiagnosticSeverity,
    code: string | undefined,
    message: string,
    marks: ReturnType<typeof marksOf> = [],
  ): void => {
    const entry = found.get(snapshot.files.identity(place.file));
    if (!entry) return;
    entry.file = place.file;
    const data = place.hole && { data: { hole: place.hole } };
    const relatedInformation = marks.map((mark) => ({ location: snapshot.location(mark), message: mark.message }));
    entry.diagnostics.push({
      range: snapshot.range(place.file, place),
      severity,
      code,
      message,
      source: 'elf',
      ...data,
      ...(marks.length > 0 && { relatedInformation }),
    });
  };
  for (const problem of findings.problems) {
    const marks = marksOf(problem);
    add(problem, DiagnosticSeverity.Error, problem.kind, messageOf(problem), marks);
    for (const mark of marks) add(mark, DiagnosticSeverity.Warning, 'narrowed', mark.message);
  }
  for (const caveat of findings.caveats) {
    // What only rests on a failure or on trust has its cause marked elsewhere, and one mistake can cause many.
    const severity = caveat.kind.startsWith('rests-on') ? DiagnosticSeverity.Hint : DiagnosticSeverity.Warning;
    add(caveat, severity, caveat.kind, caveat.message);
  }
  for (const file of findings.files.filter((each) => snapshot.openText(each))) {
    // Silence would pass for a clean check.
    if (findings.failure) add(startOf(file), DiagnosticSeverity.Error, undefined, `Not checked: ${findings.failure}`);
    else if (session.options.warnSingletons) {
      for (const singleton of (await inquiry.tryAsking('singletons', { ...target, file })) ?? [])
        add({ ...singleton, file }, DiagnosticSeverity.Warning, 'singleton', singleton.message);
    }
  }
  return found;
}

function dimmed({ snapshot }: Inquiry, part: Unused): Diagnostic {
  const { file, kind: code, message } = part;
  const [severity, tags] = [DiagnosticSeverity.Hint, [DiagnosticTag.Unnecessary]];
  return { range: snapshot.range(file, part), severity, tags, code, message, source: 'elf' };
}

/** Files go by their real paths here, so that no spelling of a URI matters. */
export class Diagnostics {
  /** The URIs of the texts to check, the one that changed last first. */
  private uris: string[] = [];
  /** The changed files, or undefined if anything may have changed. */
  private changes: string[] | undefined = [];
  private seen = 0;
  /** What the checks last found in each open text. The unused parts come later, and are sent with it. */
  private readonly checked = new Map<string, FileDiagnostics>();
  private readonly publisher: Publisher;
  private round = new AbortController();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    connection: Connection,
    private readonly session: Session,
  ) {
    this.publisher = new Publisher(connection);
  }

  /** Without `uri`, anything may have changed. */
  changed(uri?: string): void {
    if (uri && isOtherRevision(uri)) return;
    if (uri) this.changes?.push(identityOf(fileOf(uri)));
    else this.changes = undefined;
    this.uris = [...new Set([uri ?? [], this.uris].flat())].filter((each) => this.session.documents.get(each));
    this.stop();
    this.timer = setTimeout(() => void this.follow().catch(() => undefined), DELAY_MS);
  }

  closed(uri: string): void {
    this.checked.delete(identityOf(fileOf(uri)));
    this.publisher.forget(identityOf(fileOf(uri)));
    this.changed(uri);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.round.abort();
  }

  /** Rejects if a change interrupts the check. */
  private async follow(): Promise<void> {
    const { signal } = (this.round = new AbortController());
    const inquiry = new Inquiry(this.session, this.uris.at(0) ?? '');
    const { config, settings, buffers } = inquiry.target;
    const subjects = this.uris.map((uri) => ({ file: fileOf(uri), config, settings }));
    const params = { subjects, buffers, changed: this.changes, seen: this.seen };
    this.changes = [];
    const open = new Map<string, TextDocument[]>();
    for (const text of this.uris.flatMap((uri) => this.session.documents.get(uri) ?? [])) {
      const file = identityOf(fileOf(text.uri));
      open.set(file, [text, ...(open.get(file) ?? [])]);
    }

    const dim = ({ files, parts }: UnusedParts): void => {
      for (const file of files) {
        const entry = this.checked.get(file);
        const hints = parts.filter((part) => identityOf(part.file) === file).map((part) => dimmed(inquiry, part));
        if (entry)
          this.publisher.send(file, { ...entry, diagnostics: [...entry.diagnostics, ...hints] }, open.get(file) ?? []);
      }
    };
    const wanted = { ...params, dimmed: this.session.options.dimUnused === false ? [] : [...open.keys()] };
    let published = Promise.resolve();
    const hear = (event: ServerEvent): void => {
      if (event.type === 'unused') published = published.then(() => (signal.aborted ? undefined : dim(event)));
      if (event.type !== 'findings') return;
      published = published.then(async () => {
        const found = await diagnosticsOf(inquiry, event).catch(() => undefined);
        if (!found || signal.aborted) return;
        for (const [file, entry] of found) this.publisher.send(file, entry, open.get(file) ?? []);
        for (const [file, entry] of found) if (open.has(file)) this.checked.set(file, entry);
        this.seen = event.number;
      });
    };
    const followed = new Set((await this.session.backend.request('follow', wanted, hear, signal)).files);
    await published;
    for (const file of signal.aborted ? [] : this.publisher.files)
      if (!followed.has(file)) this.publisher.send(file, { file, diagnostics: [] }, []);
  }
}
