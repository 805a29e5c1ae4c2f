// The one scheduler of live checks. It checks the edited file, then the rest of its project, then the other projects
// that a change has touched. Then it waits for the kernel, runs the follow-ups, and at last looks for what is unused.
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { isConfigName } from '../../project/config.js';
import { identityOf } from '../../project/disk.js';
import type { Part } from '../../syntax/diagnostic.js';
import type { Params, Result, WorkerMethod } from '../channel.js';
import { type Engine, RequestFailed } from '../engine.js';
import type { Target } from '../protocol.js';
import { FOLLOW_UPS } from './follow-ups.js';
import { basisOf, Followed } from './followed.js';
import type { Findings, Follow, FollowParams, Subject, UnusedParts } from './request.js';

/** One mistake can fail many theorems, and each follow-up is a search. */
const MOST_FOLLOW_UPS = 12;
const BUSY_RETRY_MS = 50;

/** The work of one request, which the next one ends. */
interface Round extends FollowParams {
  signal: AbortSignal;
  emit(event: Findings | UnusedParts): void;
}

function unlessInterrupted(error: RequestFailed): RequestFailed {
  if (error.reason === 'interrupted') throw error;
  return error;
}

export class Scheduler {
  /** In the order of their first subjects. */
  private projects: Followed[] = [];
  /** The project of each subject as it was found, until a configuration changes. */
  private readonly found = new Map<string, Followed>();
  private running: AbortController | undefined;
  private lastNumber = 0;

  constructor(private readonly engine: Engine) {}

  async follow(params: FollowParams, emit: Round['emit'], cancel?: AbortSignal): Promise<Follow['result']> {
    this.stop();
    const running = (this.running = new AbortController());
    cancel?.addEventListener('abort', () => running.abort());
    const round: Round = { ...params, emit, signal: running.signal };
    this.outdate(params);
    const failed = (project: Followed) => (error: RequestFailed) => {
      const failure = unlessInterrupted(error).message;
      project.unexplained = [];
      project.latest = this.report(round, project, { problems: [], caveats: [], failure });
    };
    for (let project; (project = await this.nextDue(round));) await this.check(round, project).catch(failed(project));
    for (const project of this.projects) await this.certify(round, project).catch(failed(project));
    for (const project of this.projects) await this.followUp(round, project);
    for (const project of this.projects) await this.dim(round, project);
    return { files: this.projects.flatMap(({ files }) => files) };
  }

  stop(): void {
    this.running?.abort();
  }

  private outdate({ changed, seen }: FollowParams): void {
    if (changed?.some(isConfigName) ?? true) this.found.clear();
    for (const project of this.projects) {
      const edited = changed?.findLast((file) => project.files.includes(file));
      project.edited = edited ?? project.edited;
      if (edited || !changed || (project.latest?.number ?? 0) > seen) project.latest = undefined;
    }
  }

  private async nextDue(round: Round): Promise<Followed | undefined> {
    const projects = new Map<string, Followed>();
    for (const subject of round.subjects) {
      const found = await this.find(round, subject);
      const { key } = found;
      if (projects.has(key)) continue;
      const project = this.projects.find((known) => known.key === key) ?? found;
      const wanted = { ...found.subject, settings: subject.settings };
      const isCurrent = this.projects.includes(project) && isDeepStrictEqual(wanted, project.subject);
      projects.set(key, Object.assign(project, { subject: wanted, latest: isCurrent ? project.latest : undefined }));
    }
    this.projects = [...projects.values()];
    const due = this.projects.filter((project) => !isDeepStrictEqual(project.latest?.files, this.ownFiles(project)));
    return due.find(({ edited }) => edited) ?? due.at(0);
  }

  private async find(round: Round, subject: Subject): Promise<Followed> {
    const { file, config } = subject;
    const key = `${file}\0${config}`;
    const known = this.found.get(key);
    if (known) return known;
    // If there is no such project, its check will say why.
    const project = await this.ask(round, 'project', subject).catch(unlessInterrupted);
    const found = new Followed(subject, project instanceof RequestFailed ? { config, files: [] } : project);
    this.found.set(key, found);
    return found;
  }

  private ownFiles(project: Followed): string[] {
    const taken = new Set(this.projects.slice(0, this.projects.indexOf(project)).flatMap(({ files }) => files));
    return project.files.filter((file) => !taken.has(file));
  }

  private async check(round: Round, project: Followed): Promise<void> {
    const { subject, edited } = project;
    if (edited && subject.config && !isConfigName(edited)) {
      const { problems, caveats, checked } = await this.ask(round, 'live', {
        ...subject,
        file: edited,
        upToFile: true,
      });
      this.report(round, project, { problems, caveats }, checked);
    }
    project.edited = undefined;
    const { problems, caveats, project: info } = await this.ask(round, 'live', subject);
    const basis = basisOf(subject.file, info);
    if (!isDeepStrictEqual(basis, project.files)) this.found.clear();
    project.files = basis;
    project.latest = this.report(round, project, { problems, caveats, basis, awaitsKernel: true });
    project.lastEdited = edited;
  }

  private async certify(round: Round, project: Followed): Promise<void> {
    if (!project.latest?.awaitsKernel) return;
    const { problems, caveats } = await this.ask(round, 'live', { ...project.subject, certify: true }, true);
    project.latest = this.report(round, project, { problems, caveats, basis: project.files });
    const near = (file: string): number => Number(identityOf(file) === project.lastEdited);
    project.unexplained = problems
      .filter(({ kind }) => kind in FOLLOW_UPS)
      .sort((one, other) => near(other.file) - near(one.file))
      .slice(0, MOST_FOLLOW_UPS);
  }

  private async followUp(round: Round, project: Followed): Promise<void> {
    const { latest, unexplained } = project;
    for (; latest && unexplained.length > 0; unexplained.shift()) {
      const [problem] = unexplained;
      const { file, start, end } = problem;
      const at = { ...project.subject, file, range: { start, end } };
      const asked: Promise<{ parts: Part[] }> = this.ask(round, FOLLOW_UPS[problem.kind] as never, at as never, true);
      const answer = await asked.catch(unlessInterrupted);
      if (answer instanceof RequestFailed || answer.parts.length === 0) continue;
      problem.parts = [...problem.parts, ...answer.parts];
      const { problems, caveats } = latest;
      latest.number = this.report(round, project, { problems, caveats, isFollowUp: true }, [file]).number;
    }
  }

  private async dim(round: Round, project: Followed): Promise<void> {
    const files = this.ownFiles(project).filter((file) => round.dimmed?.includes(file));
    if (files.length === 0 || project.latest?.failure) return;
    const params = { ...project.subject, shown: files };
    const parts = await this.ask(round, 'unusedParts', params, true).catch(unlessInterrupted);
    round.emit({ type: 'unused', files, parts: parts instanceof RequestFailed ? [] : parts });
  }

  private report(
    round: Round,
    project: Followed,
    found: Omit<Findings, 'type' | 'number' | 'files'>,
    only?: string[],
  ): Findings {
    const wanted = only && new Set(only.map(identityOf));
    const files = this.ownFiles(project).filter((file) => wanted?.has(file) ?? true);
    const findings: Findings = { ...found, type: 'findings', number: ++this.lastNumber, files };
    round.emit(findings);
    return findings;
  }

  /**
   * Any other request interrupts a live check, which is then sent again and goes on from the item that it was at.
   * What is not urgent `waitsForSearches`, since a search that gives way must load the project again in another worker.
   */
  private async ask<M extends WorkerMethod>(
    { buffers, signal }: Round,
    method: M,
    params: Params<M> & Target,
    waitsForSearches = false,
  ): Promise<Result<M>> {
    for (;;) {
      while (waitsForSearches && this.engine.busy && !signal.aborted) await sleep(BUSY_RETRY_MS);
      const [outcome] = signal.aborted
        ? []
        : await Promise.allSettled([this.engine.request(method, { ...params, buffers }, undefined, signal)]);
      if (!outcome || signal.aborted) throw new RequestFailed('interrupted', 'Interrupted');
      if (outcome.status === 'fulfilled') return outcome.value;
      if (outcome.reason.reason !== 'interrupted') throw outcome.reason;
    }
  }
}
