// Checks the projects that commands have used, in the background, whenever their text changes.
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import type { ProjectInfo } from '../../server/protocol.js';
import { verbosity } from '../options.js';
import type { Verdict } from '../editor.js';
import { verdictOf } from '../problems.js';
import { type Invocation, widthFor } from '../invocation.js';
import type { Subject } from '../preferences.js';
import { Interrupted, ServerLost, type ServerProcess } from '../server-process.js';
import type { Session } from '../session.js';
import { type Diagnostic, diagnosticsOf, type Findings, MAX_PER_FILE } from './diagnostics.js';
import { Followed, subjectOf } from './followed.js';
import { type Snapshot, Texts } from './texts.js';

declare module '../editor.js' {
  interface Calls {
    'changes.on_disk': [{ files: string[] }, undefined];
    'live.revision': [object, number];
    'live.snapshot': [{ files: string[]; known: Record<number, number> }, Snapshot | undefined];
    'live.publish': [
      {
        files: string[];
        diagnostics: Record<string, Diagnostic[]>;
        limit: number;
        revision?: number;
        verdict?: Verdict;
      },
      boolean,
    ];
    'live.clear_all': [object, undefined];
  }
}

/** Polling sees what a watcher misses: network disks, files replaced by renaming, and folders that come and go. */
const POLL_MS = 500;
const NOTHING: Findings = { problems: [], caveats: [] };

/** Throws `Interrupted` once newer work has begun. */
type Round = () => void;

export class Live {
  /** The one that was used last comes first. */
  private projects: Followed[] = [];
  private readonly texts: Texts;
  private rounds = 0;
  private polling: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {
    this.texts = new Texts(session.editor);
  }

  follow(invocation: Invocation, about: Subject, project: ProjectInfo): Followed {
    const subject = subjectOf(about, project);
    const known = this.projects.find(
      (other) => other.subject.file === subject.file && other.subject.config === subject.config,
    );
    const followed = known ?? new Followed(subject);
    followed.chatter = verbosity(invocation, this.session.preferences, project).chatter;
    followed.due = followed.update(project) || followed.due;
    // A file that was checked alone may since have joined a configuration.
    const isReplaced = (other: Followed): boolean =>
      other.subject.file !== other.subject.config && followed.has(identityOf(other.subject.file));
    this.projects = [followed, ...this.projects.filter((other) => other !== followed && !isReplaced(other))];
    this.polling ??= setInterval(() => this.poll(), POLL_MS).unref();
    return followed;
  }

  /** Follows the project of what a command was about. */
  async followAfter(invocation: Invocation, used: Subject | undefined): Promise<void> {
    const server = this.session.server.running;
    if (used && server) this.follow(invocation, used, await server.request('project', used));
  }

  /** `files` are real paths, the latest last. */
  changed(files: string[]): void {
    for (const followed of this.projects) {
      const edited = files.findLast((file) => followed.has(file));
      if (edited) Object.assign(followed, { edited, due: true });
    }
    this.resume();
  }

  /** Goes on with what is due, unless a command is running: its end does that. */
  resume(): void {
    const round = ++this.rounds;
    const ensureCurrent: Round = () => {
      if (round !== this.rounds || this.session.isBusy) throw new Interrupted();
    };
    this.work(ensureCurrent).catch((error) => this.complain(error));
  }

  /** Shows what a command's check found in `files`, unless the text has changed since `revision`. */
  async adopt(followed: Followed, findings: Findings, revision: number, files = followed.files): Promise<void> {
    const isWhole = files.length === followed.files.length;
    followed.due = !((await this.publish(followed, findings, files, { revision })) && isWhole);
  }

  private async work(ensureCurrent: Round): Promise<void> {
    const server = this.session.server.running;
    if (!server) return this.clear();
    for (let followed; (followed = this.nextDue());) {
      ensureCurrent();
      try {
        if (!(await this.check(followed, server, ensureCurrent))) return;
      } catch (error) {
        // A question has come first. After anything else that interrupts, this round is no longer current.
        if (error instanceof Interrupted && server.alive) continue;
        if (!(error instanceof Refusal)) throw error;
        ensureCurrent();
        followed.due = false;
        this.session.log.write(`% Live checking: ${error.message}`);
        await this.publish(followed, NOTHING, followed.files, {});
      }
    }
  }

  private nextDue(): Followed | undefined {
    return this.projects.find(({ edited, due }) => edited && due) ?? this.projects.find(({ due }) => due);
  }

  /** Returns false if there is no point in going on before the next change. */
  private async check(followed: Followed, server: ServerProcess, ensureCurrent: Round): Promise<boolean> {
    const snapshot = await this.texts.of(followed.files);
    ensureCurrent();
    if (!snapshot) return false;
    const { revision, unsaved, unsafe, columns } = snapshot;
    const settings = { unsafe, chatter: followed.chatter, width: widthFor(columns) };
    const target = { ...followed.subject, buffers: unsaved, settings };
    if (followed.edited) {
      const { edited } = followed;
      // Spelt as the subject spells it, a file that is checked alone keeps the results that it has in the server.
      const file = edited === identityOf(target.file) ? target.file : edited;
      const report = await server.request('live', { ...target, file, upToFile: true });
      ensureCurrent();
      if (!(await this.publish(followed, report, report.checked.map(identityOf), { revision }))) return false;
      ensureCurrent();
      followed.edited = undefined;
    }
    const report = await server.request('live', target);
    ensureCurrent();
    const before = followed.files;
    // A file that has just joined the project may have unsaved text, which this check has not seen.
    if (followed.update(report.project)) {
      return this.publish(
        followed,
        NOTHING,
        before.filter((file) => !followed.has(file)),
        { revision },
      );
    }
    const verdict = { text: verdictOf(report), basis: before };
    if (!(await this.publish(followed, report, before, { revision, verdict }))) return false;
    ensureCurrent();
    followed.due = false;
    return true;
  }

  /** A file of several projects has the diagnostics of the one that was used last. */
  private publish(
    followed: Followed,
    findings: Findings,
    files: string[],
    about: { revision?: number; verdict?: Verdict },
  ): Promise<boolean> {
    const rivals = this.projects.slice(0, Math.max(0, this.projects.indexOf(followed)));
    const own = files.filter((file) => !rivals.some((rival) => rival.has(file)));
    return this.session.editor.call('live.publish', {
      ...about,
      files: own,
      diagnostics: diagnosticsOf(findings),
      limit: MAX_PER_FILE,
    });
  }

  /** Without a server nothing keeps the diagnostics true, and only a command starts one. */
  private async clear(): Promise<void> {
    for (const followed of this.projects) followed.due = true;
    if (this.projects.length > 0) await this.session.editor.call('live.clear_all', {});
  }

  private poll(): void {
    if (this.session.isBusy) return;
    const files = this.projects.flatMap((followed) => followed.changesOnDisk());
    if (files.length > 0) this.session.editor.post('changes.on_disk', { files });
  }

  private complain(error: unknown): void {
    if (error instanceof Interrupted || error instanceof Refusal) return;
    void this.clear().catch(() => undefined);
    // A command that was running has said so already.
    if (error instanceof ServerLost && this.session.commands.size > 0) return;
    const text = error instanceof ServerLost ? error.message : `Live checking failed: ${String(error)}`;
    this.session.editor.post('message.show', { text, level: 'error' });
  }
}
