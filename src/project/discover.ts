// Finds the configuration that a file belongs to.
import { basename, dirname, join } from 'node:path';
import { type Configuration, isConfigName, isSourceName, lists, readConfiguration } from './config.js';
import { namesIn, statOf } from './disk.js';
import type { Files } from './files.js';
import { Unreadable } from './refusal.js';

const USUAL_NAMES = ['sources.cfg', 'CONFIG'];
const BACKUP = /(~|\.(bak|old|orig|rej|sw[a-p]))$/;
/** Other programs use these names too. The search passes over anything this large. */
const MAX_CANDIDATE_BYTES = 4 * 1024 * 1024;

function candidatesIn(folder: string): string[] {
  const names = namesIn(folder).filter((name) => isConfigName(name) && !BACKUP.test(name) && !name.startsWith('.'));
  const usual = USUAL_NAMES.filter((name) => names.includes(name));
  return [...new Set([...usual, ...names.sort()])]
    .map((name) => join(folder, name))
    .filter((file) => (statOf(file)?.size ?? Infinity) <= MAX_CANDIDATE_BYTES);
}

function* ancestors(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* ancestors(dirname(folder));
}

/** Lists the folders in which a file's configuration is looked for, the nearest first. */
export function foldersAbove(file: string, files: Files): string[] {
  return [...new Set([file, files.identity(file)].flatMap((path) => [...ancestors(dirname(path))]))];
}

/** Yields the configurations, the nearest first. */
function* configurationsIn(folders: Iterable<string>, files: Files): Generator<Configuration> {
  for (const folder of folders) {
    for (const candidate of candidatesIn(folder)) {
      try {
        yield readConfiguration(candidate, files);
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
      }
    }
  }
}

function isOurs({ file, listings, dialect }: Configuration): boolean {
  if (listings.length === 0) return USUAL_NAMES.includes(basename(file));
  return dialect === 'elf' || listings.some((listing) => isSourceName(listing.file) || statOf(listing.file)?.isFile());
}

/** Returns the nearest configuration that lists the file, or failing that the nearest of any. */
export function discover(file: string, files: Files): { listing?: Configuration; nearest?: Configuration } {
  let nearest: Configuration | undefined;
  for (const configuration of configurationsIn(foldersAbove(file, files), files)) {
    if (lists(configuration, file, files)) return { listing: configuration };
    if (!nearest && isOurs(configuration)) nearest = configuration;
  }
  return { nearest };
}

/** Returns the configuration in that folder, or in the nearest above it that has one. */
export function configurationFor(folder: string, files: Files): Configuration | undefined {
  for (const configuration of configurationsIn(ancestors(folder), files))
    if (isOurs(configuration)) return configuration;
  return undefined;
}
