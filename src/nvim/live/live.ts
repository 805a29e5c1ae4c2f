// Tells the server's scheduler which files are in use and what has changed, and shows what it finds.
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import { basisOf } from '../../server/live/followed.js';
import type { Findings, ProjectInfo, Range, UnusedParts } from '../../server/protocol.js';
import type { CheckStatus } from '../editor.js';
import { type Invocation, widthFor } from '../invocation.js';
import { verbosity } from '../options.js';
import type { Subject } from '../preferences.js';
import { verdictOf } from '../problems.js';
import { Interrupted, ServerLost, type ServerProcess } from '../server-process.js';
import type { Session } from '../session.js';
import { type VimDiagnostic, diagnosticsOf, type Found } from './diagnostics.js';
import { reviseErrorLists } from './error-lists.js';
import { WatchedLayout } from './layouts.js';
import { Stamps } from './stamps.js';
import { type Snapshot, Texts } from './texts.js';

/** Nothing is shown if any text has changed since `revision`. */
interface Publication {
  files: string[];
  revision: number;
  verdict?: CheckStatus;
  /** No check was made, so no error has been mended. */
  hasFailed?: boolean;
}

declare module '../editor.js' {
  interface Calls {
    'changes.on_disk': [{ files: string[] }, undefined];
    'changes.regrouped': [{ files: string[] }, undefined];
    'live.revision': [object, number];
    'live.snapshot': [{ known: Record<number, number> }, Snapshot | undefined];
    'live.publish': [Publication & { diagnostics: Record<string, VimDiagnostic[]> }, boolean];
    'unused.show': [{ revision: number; ranges: Record<string, Range[]> }, undefined];
    'live.retain': [{ files: string[] }, undefined];
  }
}

const POLL_MS = 500;

/** A file that was opened or that a command was about. */
interface Use {
  subject: Subject;
  /** That of the commands, so that they find their output recorded. */
  chatter: number;
  /** The real paths of its project. */
  files: string[];
  layout: WatchedLayout;
}

export class Live {
  /** The latest comes first. */
  private uses: Use[] = [];
  private readonly texts: Texts;
  private readonly stamps = new Stamps();
  private polling: NodeJS.Timeout | undefined;
  /** The server has yet to hear of changes to these real paths. */
  private changes: string[] = [];
  /** The server has yet to hear that it must find each file's project again. */
  private isRegrouped = false;
  /** The number of the last findings that were shown, and the server that made them. */
  private seen: { server?: ServerProcess; number: number } = { number: 0 };
  /** The last request, while it stands for the present state. */
  private round: AbortController | undefined;
  /** A command's findings may be Twelf's, or those of longer searches, so they stand until the next edit. */
  private adopted: (Publication & { server?: ServerProcess }) | undefined;

  constructor(private readonly session: Session) {
    this.texts = new Texts(session.editor);
  }

  follows(subject: Subject | undefined): boolean {
    return this.uses.some(({ subject: { file, config } }) => file === subject?.file && config === subject.config);
  }

  /** Returns the real paths of the project. */
  use(invocation: Invocation, subject: Subject, project: ProjectInfo | undefined): string[] {
    const chatter = project ? verbosity(invocation, this.session.preferences, project).chatter : 0;
    const files = basisOf(subject.file, project ?? { files: [] });
    const known = this.uses.find((use) => use.subject.file === subject.file && use.subject.config === subject.config);
    const layout = known?.layout ?? new WatchedLayout(subject);
    this.uses = [{ subject, chatter, files, layout }, ...this.uses.filter((use) => use.subject.file !== subject.file)];
    this.stamps.add(files);
    this.polling ??= setInterval(() => this.poll(), POLL_MS).unref();
    this.pause();
    return files;
  }

  /** Does the same for a command's check, which only a later change on disk outdates. */
  beginCheck(invocation: Invocation, subject: Subject, project: ProjectInfo): string[] {
    this.noticeRegrouping();
    const files = this.use(invocation, subject, project);
    this.changes.push(...this.stamps.changes(files));
    return files;
  }

  /** Shows the errors that a command's check has found, while it waits for the kernel. */
  showEarly(found: Found, revision: number): void {
    const files = [...new Set(found.problems.map(({ file }) => file))].map(identityOf);
    this.publish(found, { files, revision }).catch((error) => this.complain(error));
  }

  /** Shows what a command's check found in `files`, unless the text has changed since `revision`. */
  async endCheck(found: Found, revision: number, files: string[]): Promise<void> {
    if (await this.publish(found, { files, revision }))
      this.adopted = { files, revision, server: this.session.server.running };
    // What the follow-ups had added to these problems is gone.
    if (found.problems.length > 0) this.changes.push(files[0]);
  }

  /** `files` are real paths, the latest last. */
  changed(files: string[]): void {
    this.changes = [...this.changes.filter((file) => !files.includes(file)), ...files];
    this.pause();
    this.resume();
  }

  pause(): void {
    this.round?.abort();
    this.round = undefined;
  }

  /** Goes on with what is due, unless a command is running: its end does that. */
  resume(): void {
    const server = this.session.server.running;
    if (server !== this.seen.server) {
      this.pause();
      this.seen = { server, number: 0 };
    }
    if (this.round || this.session.isBusy || this.uses.length === 0) return;
    // Without a server nothing keeps the diagnostics true, and an edit starts none.
    if (!server) return this.session.editor.post('live.retain', { files: [] });
    this.round = new AbortController();
    this.work(server, this.round.signal).catch((error) => this.complain(error));
  }

  resumeIfRestarted(): void {
    if (this.session.server.running !== this.seen.server) this.resume();
  }

  private async work(server: ServerProcess, signal: AbortSignal): Promise<void> {
    const snapshot = await this.texts.snapshot();
    this.changes.push(...(snapshot?.changed ?? []));
    if (signal.aborted) return;
    if (!snapshot) {
      // Live checking is off, and the diagnostics are gone.
      this.seen.number = 0;
      this.adopted = undefined;
      return this.pause();
    }
    const { revision, buffers, unsaved, unsafe, columns, dimsUnused } = snapshot;
    const open = new Set(buffers.map(({ file }) => file));
    const subjects = this.uses
      .filter(({ files }, index) => index === 0 || files.some((file) => open.has(file)))
      .map(({ subject, chatter }) => ({ ...subject, settings: { unsafe, chatter, width: widthFor(columns) } }));
    const changed = this.changes.splice(0);
    const params = { subjects, buffers: unsaved, ...(!this.isRegrouped && { changed }), seen: this.seen.number };
    this.isRegrouped = false;
    let shown = Promise.resolve();
    const { files } = await server.request(
      'follow',
      { ...params, dimmed: dimsUnused ? [...open] : [] },
      (event) => {
        if (event.type === 'unused' && !signal.aborted) this.dim(event, revision);
        if (event.type !== 'findings') return;
        shown = shown
          .then(() => (signal.aborted ? undefined : this.show(event, revision, signal)))
          .catch((error) => this.complain(error));
      },
      signal,
    );
    await shown;
    if (!signal.aborted) await this.session.editor.call('live.retain', { files });
  }

  private async show(findings: Findings, revision: number, signal: AbortSignal): Promise<void> {
    const { basis, failure, isFollowUp, awaitsKernel } = findings;
    if (failure) this.session.log.write(`% Live checking: ${failure}`);
    // A file that has just joined the project may have changed on disk since the check read it.
    const joined = this.stamps.add(basis ?? []);
    if (joined.length > 0) return this.changed(joined);
    const { adopted } = this;
    const stands = adopted?.revision === revision && adopted.server === this.seen.server && !isFollowUp;
    const kept = new Set(stands ? adopted.files : []);
    const files = findings.files.filter((file) => !kept.has(file));
    const verdict = basis && { text: verdictOf(findings, awaitsKernel), basis };
    const isShown = await this.publish(findings, { files, revision, verdict, hasFailed: failure !== undefined });
    if (signal.aborted) return;
    if (isShown) this.seen.number = findings.number;
    else this.pause();
  }

  private dim({ files, parts }: UnusedParts, revision: number): void {
    const ranges = Object.fromEntries(files.map((file): [string, Range[]] => [file, []]));
    for (const { file, start, end } of parts) ranges[identityOf(file)]?.push({ start, end });
    this.session.editor.post('unused.show', { revision, ranges });
  }

  private async publish(found: Found, publication: Publication): Promise<boolean> {
    const diagnostics = diagnosticsOf(found);
    const { editor } = this.session;
    const { files, revision, verdict, hasFailed } = publication;
    if (!(await editor.call('live.publish', { ...publication, diagnostics }))) return false;
    return hasFailed || reviseErrorLists(editor, { files, diagnostics, revision, isWhole: verdict !== undefined });
  }

  private poll(): void {
    if (this.session.isBusy) return;
    this.noticeRegrouping();
    const files = this.stamps.changes();
    if (files.length > 0) this.session.editor.post('changes.on_disk', { files });
  }

  private noticeRegrouping(): void {
    const files = new Set<string>();
    for (const use of this.uses) {
      const change = use.layout.change();
      if (!change) continue;
      for (const file of [...change.before, ...change.after]) files.add(file);
      use.files = change.after;
      this.stamps.add(change.after);
    }
    if (files.size === 0) return;
    this.isRegrouped = true;
    this.session.editor.post('changes.regrouped', { files: [...files] });
  }

  private complain(error: unknown): void {
    if (error instanceof Interrupted) return;
    this.pause();
    if (error instanceof Refusal) return;
    this.seen.number = 0;
    this.session.editor.post('live.retain', { files: [] });
    // A command that was running has said so already.
    if (error instanceof ServerLost && this.session.commands.size > 0) return;
    const text = error instanceof ServerLost ? error.message : `Live checking failed: ${String(error)}`;
    this.session.editor.post('message.show', { text, level: 'error' });
  }
}
