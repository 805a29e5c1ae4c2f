// A project is the sequence of sources that a file is checked in.
import { basename } from 'node:path';
import type { Dialect } from '../lf/provenance.js';
import {
  isConfigName,
  readConfiguration,
  unreadable,
  type Configuration,
  type FileKind,
  type Listing,
} from './config.js';
import { discover } from './discover.js';
import type { Files } from './files.js';
import { loneSource } from './lone.js';
import { fileProblem, startOf, type Problem } from './problem.js';
import { Unreadable } from './refusal.js';
import { dialectOf, type Source } from './source.js';

/** A gap is something that should have been loaded and was not, with the number of sources before it. */
export interface Gap {
  problem: Problem;
  before: number;
  /** Why a listed file was not read. A line that names no file has none. */
  cause?: Unreadable;
}

/** A sequence has its sources in the order of loading. */
export interface Sequence {
  sources: Source[];
  gaps: Gap[];
}

export interface Project extends Sequence {
  config?: string;
  nearestConfig?: { file: string; dialect: Dialect };
  dialect: Dialect;
  /** The files as listed, readable or not. */
  files: { file: string; kind: FileKind }[];
}

/** Elf's queries see the whole signature, wherever their file is listed. */
export function projectOfConfiguration({ file, dialect, listings, badLines }: Configuration, files: Files): Project {
  const sources: Source[] = [];
  const gaps: Gap[] = [];
  const read = (listing: Listing): void => {
    try {
      sources.push({ document: files.read(listing.file), kind: listing.kind });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      gaps.push({ problem: unreadable(listing, error), before: sources.length, cause: error });
    }
  };
  for (let index = 0, bad = 0; index <= listings.length; index++) {
    while (badLines[bad]?.before === index) gaps.push({ ...badLines[bad++], before: sources.length });
    if (index < listings.length && listings[index].kind !== 'query') read(listings[index]);
  }
  listings.filter(({ kind }) => kind === 'query').forEach(read);
  return { config: file, dialect, files: listings.map(({ file, kind }) => ({ file, kind })), sources, gaps };
}

/** Without `kind`, a file is read as its text suggests. */
export interface FileChoice {
  file: string;
  kind?: FileKind;
}

export function projectOfFiles(choices: readonly FileChoice[], files: Files): Project {
  const sources: Source[] = [];
  const gaps: Gap[] = [];
  for (const { file, kind } of choices) {
    try {
      const document = files.read(file);
      sources.push(kind ? { document, kind } : loneSource(document));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      const problem = fileProblem(startOf(file), `${basename(file)} ${error.reason}`);
      gaps.push({ problem, before: sources.length, cause: error });
    }
  }
  const listed = sources.map(({ document, kind }) => ({ file: document.file, kind }));
  return { dialect: dialectOf(sources.at(-1)?.kind ?? 'twelf'), files: listed, sources, gaps };
}

export interface Whereabouts {
  /** A signature, a query file or a configuration. */
  file: string;
  /** Overrides the search for the nearest configuration that lists `file`. If it does not, `file` comes after it. */
  config?: string;
  /** The files to load, in order, in place of a configuration. `file` then only names what is kept of them. */
  files?: FileChoice[];
}

/** Throws `Unreadable` for a configuration that is named. */
export function configurationOf({ file, config }: Whereabouts, files: Files): ReturnType<typeof discover> {
  const named = config ?? (isConfigName(file) ? file : undefined);
  return named ? { listing: readConfiguration(named, files) } : discover(file, files);
}

export function projectOf(whereabouts: Whereabouts, files: Files): Project {
  const { file, files: choices } = whereabouts;
  if (choices) return projectOfFiles(choices, files);
  const { listing, nearest } = configurationOf(whereabouts, files);
  if (listing) return projectOfConfiguration(listing, files);
  const project = projectOfFiles([{ file }], files);
  return nearest ? { ...project, nearestConfig: { file: nearest.file, dialect: nearest.dialect } } : project;
}

export function isConfigOf(project: Project, file: string, files: Files): boolean {
  return isConfigName(file) || (project.config !== undefined && files.same(project.config, file));
}

function kindFor(file: string, dialect: Dialect): FileKind {
  return dialect === 'twelf' ? 'twelf' : /\.quy$/i.test(file) ? 'query' : 'dynamic';
}

export function firstOf({ sources, gaps }: Sequence, count: number): Sequence {
  return { sources: sources.slice(0, count), gaps: gaps.filter(({ before }) => before < count) };
}

/** Returns all that a query can see. */
export function signatureOf({ sources, gaps }: Sequence): Sequence {
  return { sources: sources.filter(({ kind }) => kind !== 'query'), gaps };
}

export function joined(first: Sequence, second: Sequence): Sequence {
  const moved = second.gaps.map(({ problem, before }) => ({ problem, before: before + first.sources.length }));
  return { sources: [...first.sources, ...second.sources], gaps: [...first.gaps, ...moved] };
}

/** Returns what precedes `file`, and then the file itself, unless it is a configuration or cannot be read. */
export function upTo(project: Project, file: string, files: Files): Sequence {
  if (project.config === undefined || isConfigOf(project, file, files)) return project;
  const index = project.sources.findIndex(({ document }) => files.same(document.file, file));
  if (index >= 0) return firstOf(project, index + 1);
  const unlisted = projectOfFiles([{ file, kind: kindFor(file, project.dialect) }], files);
  return project.files.some((listed) => files.same(listed.file, file))
    ? unlisted
    : joined(signatureOf(project), unlisted);
}
