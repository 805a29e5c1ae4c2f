import { Development, type LoadOptions, type Monitor } from './development.js';
import { Files, type KnownFiles, type UnsavedText } from './files.js';
import { Placer } from './findings.js';
import { Loaded } from './loaded.js';
import { type Project, projectOf, type Sequence, signatureOf, upTo, type Whereabouts } from './project.js';
import { type EngineSettings, forAsking, type Settings, settingsOf } from './settings.js';

const KEPT_DEVELOPMENTS = 4;

/** What a request is about. Every request carries all of it, so a restarted server needs no set-up. Paths are absolute. */
export interface Target extends Whereabouts {
  /** Unsaved text, which stands in for the file on disk. */
  buffers?: UnsavedText[];
  settings?: Partial<Settings>;
}

/** Marks work that starts by itself, as when a file is opened or the cursor moves. */
export function unasked<T extends Target>(target: T): T {
  return { ...target, settings: { ...target.settings, unasked: true } };
}

/** The developments that were used last, one for each configuration or lone file. */
export class Workspace {
  /** The most recently used is the last. */
  private readonly developments = new Map<string, Development>();
  private readonly documents: KnownFiles = new Map();

  constructor(readonly monitor: Monitor) {}

  files(buffers?: readonly UnsavedText[]): Files {
    return new Files(buffers, this.documents);
  }

  open(target: Target): Context {
    return new Context(this, target);
  }

  development(key: string): Development {
    const development = this.developments.get(key) ?? new Development(this.monitor);
    this.developments.delete(key);
    this.developments.set(key, development);
    this.keepOnly(KEPT_DEVELOPMENTS);
    return development;
  }

  /** Lets go of what can be made again, when memory is short. */
  shed(): void {
    this.keepOnly(1);
    for (const development of this.developments.values()) development.dropVersions();
  }

  keepOnly(count: number): void {
    for (const [key, development] of this.developments) {
      if (this.developments.size <= count) return;
      development.certification.close();
      this.developments.delete(key);
    }
  }
}

/** One request's view of its project. */
export class Context {
  readonly settings: Settings;

  constructor(
    private readonly workspace: Workspace,
    readonly target: Target,
    readonly files: Files = workspace.files(target.buffers),
    readonly project: Project = projectOf(target, files),
  ) {
    this.settings = settingsOf(target.settings);
  }

  /** The same request with some sources edited. The others stay as it first saw them, whatever is saved meanwhile. */
  withTexts(texts: readonly UnsavedText[]): Context {
    const { workspace, target, project } = this;
    const files = this.files.with(texts);
    // An edit can change the dialect only of a file that no configuration lists.
    if (project.config === undefined) return new Context(workspace, target, files);
    const edited = new Set(texts.map(({ file }) => files.identity(file)));
    const sources = project.sources.map((source) => {
      const { file } = source.document;
      return edited.has(files.identity(file)) ? { ...source, document: files.read(file) } : source;
    });
    return new Context(workspace, target, files, { ...project, sources });
  }

  upToFile(): Sequence {
    return upTo(this.project, this.target.file, this.files);
  }

  /** The whole project, and then the target's file if the project lacks it. */
  everything(): Sequence {
    const { project, target, files } = this;
    return project.files.some(({ file }) => files.same(file, target.file)) ? project : this.upToFile();
  }

  /** The signature at the end of the target, for a question that is about no place in it. */
  loadSignature(): Loaded {
    return this.load(signatureOf(this.upToFile()), forAsking(this.settings));
  }

  load(sequence: Sequence, settings: EngineSettings, options?: LoadOptions): Loaded {
    const development = this.workspace.development(this.project.config ?? this.target.file);
    const point = development.load(sequence.sources, settings, options);
    return new Loaded(development, sequence, point, new Placer(this.project.sources));
  }
}
