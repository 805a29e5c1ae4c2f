// What the top level has loaded. It is a list of files, so each request sees them as they are on disk now.
import { requireReadable } from '../project/disk.js';
import type { FileChoice } from '../project/project.js';
import type { Engine } from '../server/engine.js';
import type { FileKind, Settings, Target } from '../server/protocol.js';

export class TopState {
  /** A configuration, or a part of one. */
  private base: Target | undefined;
  private added: FileChoice[] = [];

  constructor(
    private readonly engine: Engine,
    readonly settings: Settings,
  ) {}

  reset(): void {
    this.base = undefined;
    this.added = [];
  }

  /** A configuration, or a file that one lists, replaces everything. Any other file is added. */
  async load(path: string): Promise<void> {
    const [{ file, config }] = await this.engine.request('plan', { paths: [path], cwd: process.cwd() });
    if (config === undefined) return this.add(file);
    this.reset();
    this.base = { file, config };
  }

  /** A file that was added before keeps its place. */
  add(file: string, kind?: FileKind): void {
    requireReadable(file);
    const index = this.added.findIndex((choice) => choice.file === file);
    this.added[index < 0 ? this.added.length : index] = { file, kind };
  }

  async files(): Promise<FileChoice[]> {
    const { base, added } = this;
    const all = base ? (await this.engine.request('project', base)).files : [];
    const ordered = [...all.filter(({ kind }) => kind !== 'query'), ...all.filter(({ kind }) => kind === 'query')];
    const listed = ordered.slice(0, ordered.findIndex(({ file }) => file === base?.file) + 1 || undefined);
    if (added.length === 0) return listed;
    const kept = listed.filter(({ kind }) => kind !== 'query');
    const isNew = ({ file }: FileChoice): boolean => !kept.some((old) => old.file === file);
    return [...kept.map((old) => added.find(({ file }) => file === old.file) ?? old), ...added.filter(isNew)];
  }

  async target(): Promise<Target> {
    const { base, settings } = this;
    if (base && this.added.length === 0) return { ...base, settings };
    return { file: base?.config ?? process.cwd(), files: await this.files(), settings };
  }
}
