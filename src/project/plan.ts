// A plan says what the files and folders on a command line stand for.
import { resolve } from 'node:path';
import { isConfigName, isSourceName } from './config.js';
import { configurationFor, discover } from './discover.js';
import { requireReadable, statOf } from './disk.js';
import type { Files } from './files.js';
import type { FileChoice, Whereabouts } from './project.js';
import { Refusal } from './refusal.js';

type Check = Whereabouts & { upToFile?: boolean };

function configIn(folder: string, files: Files): string {
  const configuration = configurationFor(folder, files);
  if (!configuration) throw new Refusal(`there is no sources.cfg or CONFIG in ${folder} or above it`);
  return configuration.file;
}

/** Under an unusual name, a configuration shows by its first line that is not a comment. */
function isConfig(file: string, files: Files): boolean {
  if (isConfigName(file) || isSourceName(file)) return isConfigName(file);
  const [first = ''] = /^[ \t]*[^%\s].*/m.exec(files.read(file).text) ?? [];
  return /^\s*(-(static|dynamic|query)\s|[^\s:]+\.(elf|thm|quy|cfg)\s*(%|$))/.test(first);
}

/**
 * A listed file is checked after what precedes it in its configuration, and each configuration is checked once.
 * The files that none lists are loaded together, in the order given.
 */
export function plan(paths: readonly string[], cwd: string, files: Files): Check[] {
  const checks = new Map<string, { check: Check; reach: number }>();
  const unlisted: FileChoice[] = [];
  const add = (key: string, check: Check, reach = Infinity): void => {
    if (reach > (checks.get(key)?.reach ?? -1)) checks.set(key, { check, reach });
  };
  for (const path of paths.length > 0 ? paths : ['.']) {
    let file = resolve(cwd, path);
    if (statOf(file)?.isDirectory()) file = configIn(file, files);
    requireReadable(file);
    if (isConfig(file, files)) {
      add(files.identity(file), { file, config: file });
      continue;
    }
    const { listing } = discover(file, files);
    if (listing) {
      const index = listing.listings.findIndex((listed) => files.same(listed.file, file));
      const reach = listing.listings[index].kind === 'query' ? listing.listings.length + index : index;
      add(files.identity(listing.file), { file, config: listing.file, upToFile: true }, reach);
    } else if (!unlisted.some((choice) => files.same(choice.file, file))) {
      unlisted.push({ file });
      add('', { file, files: unlisted });
    }
  }
  return [...checks.values()].map(({ check }) => check);
}
