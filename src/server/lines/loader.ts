// The signature of the line protocol, which grows file by file until `reset`.
import { resolve } from 'node:path';
import type { Checker } from '../../check/checker.js';
import { type Configuration, readConfiguration } from '../../project/config.js';
import { Development, type Monitor } from '../../project/development.js';
import { requireReadable } from '../../project/disk.js';
import { Document } from '../../project/document.js';
import { Files } from '../../project/files.js';
import { Placer } from '../../project/findings.js';
import { problemsBeyond } from '../../project/problem.js';
import { joined, projectOfConfiguration, projectOfFiles, type Sequence } from '../../project/project.js';
import type { EngineSettings } from '../../project/settings.js';
import type { Source } from '../../project/source.js';
import { Loaded } from '../../project/loaded.js';
import type { Verdicts } from '../../project/verdict.js';
import { type Reporter, typedSource } from './reporter.js';

/** Each method that loads returns whether all of it was checked and right. */
export class Loader {
  private readonly development: Development;
  private sources: readonly Source[] = [];
  /** The settings under which the last of `sources` was loaded. */
  private loadedWith: EngineSettings;
  private configuration: Configuration | undefined;
  /** The text of each of the configuration's files that has been loaded whole. */
  private readonly current = new Map<string, string>();

  constructor(
    monitor: Monitor,
    private readonly reporter: Reporter,
    private readonly settings: () => EngineSettings,
  ) {
    this.development = new Development(monitor);
    this.loadedWith = settings();
  }

  reset(): undefined {
    this.sources = [];
    this.current.clear();
  }

  readConfig(name: string): Configuration {
    const { reporter } = this;
    const configuration = readConfiguration(resolve(reporter.folder, name || 'sources.cfg'), new Files());
    reporter.nameLike(name, [configuration.file, ...configuration.listings.map(({ file }) => file)]);
    reporter.withFiles((announce) => announce(configuration.file));
    this.current.clear();
    return (this.configuration = configuration);
  }

  loadConfig(): boolean {
    if (!this.configuration) this.readConfig('');
    this.reset();
    return this.appendConfig();
  }

  /** Adds the configuration's files from the first that has changed since it was loaded. */
  appendConfig(): boolean {
    const { sources, gaps } = projectOfConfiguration(this.configuration ?? this.readConfig(''), new Files());
    const changed = sources.findIndex(({ document }) => this.current.get(document.file) !== document.text);
    const from = Math.min(changed < 0 ? sources.length : changed, gaps.at(0)?.before ?? Infinity);
    const added = sources.slice(from);
    for (const { document } of added) this.current.delete(document.file);
    const passed = this.add({ sources: added, gaps: gaps.map((gap) => ({ ...gap, before: gap.before - from })) });
    const whole = new Set(this.sources);
    for (const source of added) if (whole.has(source)) this.current.set(source.document.file, source.document.text);
    return passed;
  }

  /** A client of this protocol speaks Twelf, so the dialect is not guessed. */
  loadFile(name: string): boolean {
    const file = resolve(this.reporter.folder, name);
    requireReadable(file);
    this.reporter.nameLike(name, [file]);
    return this.add(projectOfFiles([{ file, kind: 'twelf' }], new Files()));
  }

  loadText(text: string): boolean {
    return this.add({ sources: [typedSource(text)], gaps: [] });
  }

  /** The development may hold more than this, in case the same files are loaded again. */
  loaded(): Loaded {
    const { development, sources } = this;
    const point = development.load(sources, this.loadedWith, { settled: sources.length });
    Object.assign(development.checker.settings, this.settings());
    return new Loaded(development, { sources: [...sources], gaps: [] }, point, new Placer([]));
  }

  consult<T>(work: (checker: Checker) => T): T {
    const { development, point } = this.loaded();
    return development.at(point, () => work(development.checker));
  }

  /** The checker in the middle of a load. */
  get checker(): Checker {
    return this.development.checker;
  }

  /** If this is interrupted, none of what it added stays. */
  private add(added: Sequence): boolean {
    const sequence = joined(this.loaded().sequence, added);
    const from = this.sources.length;
    const settings = this.settings();
    const point = this.reporter.withFiles((announce) =>
      this.development.load(sequence.sources, settings, {
        settled: from,
        audibleFrom: from,
        certifies: true,
        opening: ({ document }) => announce(document.file),
      }),
    );
    const loaded = new Loaded(this.development, sequence, point, new Placer(added.sources));
    const early = loaded.earlyFindings(from).problems;
    this.reporter.problems(early);
    const verdicts = loaded.verdicts();
    const found = loaded.findings(verdicts, from);
    this.sources = this.beforeFirstError(sequence, from, verdicts);
    this.loadedWith = settings;
    this.reporter.findings({ ...found, problems: problemsBeyond(early, found.problems) });
    return found.counts.errors + found.counts['rests-on-failure'] + found.counts['not-checked'] === 0;
  }

  /** Every error is reported, but as in Twelf only what precedes the first stays, so that the rest can be sent again. */
  private beforeFirstError({ sources, gaps }: Sequence, from: number, verdicts: Verdicts): Source[] {
    const readable = sources.slice(0, gaps.at(0)?.before);
    for (let index = from; index < readable.length; index++) {
      const unit = this.development.units[index];
      const failed = unit.entries.findIndex((entry) => verdicts.of(entry).diagnostics.length > 0);
      if (failed < 0) continue;
      const document = new Document(unit.document.file, unit.document.text.slice(0, unit.offsetBefore(failed)));
      return [...sources.slice(0, index), ...(failed > 0 ? [{ document, kind: unit.kind }] : [])];
    }
    return readable;
  }
}
