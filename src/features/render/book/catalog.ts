// The catalog lists a development's files and items, and gives each constant a key that no other has.
import { dirname, relative, sep } from 'node:path';
import { conclusion } from '../../../lf/normalise.js';
import type { Origin } from '../../../lf/provenance.js';
import type { Constant } from '../../../lf/term.js';
import type { Entry } from '../../../project/entry.js';
import { itemsOf, type Source } from '../../../project/source.js';
import type { Loaded } from '../../../project/loaded.js';
import type { Verdict, Verdicts } from '../../../project/verdict.js';
import type { Item } from '../../../syntax/tree.js';

export interface FileListing {
  /** The file's path from the folder that all the files share. */
  readonly name: string;
  /** The files written for it are named after this. It is safe in a path, in a URL and in TeX. */
  readonly slug: string;
  readonly source: Source;
  readonly items: ItemListing[];
  /** A file that is listed before it could not be read. */
  readonly followsGap: boolean;
}

export interface ItemListing {
  readonly file: FileListing;
  readonly entry: Entry;
  readonly verdict: Verdict;
  readonly constants: Constant[];
  /** Only a directive is parsed again. A declaration's constant says all that is needed. */
  readonly directive: Item | undefined;
}

interface Place {
  readonly item: ItemListing;
  /** The constant's name, with a suffix after a period where that is needed. No name has a period. */
  readonly key: string;
}

/** Authors give this name to clauses that they never refer to. */
export function isAnonymous({ name }: Constant): boolean {
  return name === '-';
}

export function isQuery({ entry: { tag } }: ItemListing): boolean {
  return tag === 'query' || tag === 'querytabled' || tag === 'goal';
}

/** A definition or a `%solve` with the name `_` declares nothing. An item with an error may not either. */
export function isUnnamed({ entry: { tag }, constants }: ItemListing): boolean {
  return (tag === 'constant' || tag === 'solve') && constants.length === 0;
}

/** Hands out names that differ from all that it has handed out before. */
class Distinct {
  private readonly counts = new Map<string, number>();

  constructor(private readonly numbered: (name: string, count: number) => string) {}

  take(name: string, identity = name): string {
    const count = (this.counts.get(identity) ?? 0) + 1;
    this.counts.set(identity, count);
    return count === 1 ? name : this.numbered(name, count);
  }
}

function sharedFolder(files: readonly string[]): string {
  let folder = dirname(files[0] ?? '.');
  const holds = (file: string): boolean => relative(folder, file).split(sep)[0] !== '..';
  while (!files.every(holds) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** The pages that are not a file's own, and the one file that is the user's, have these names. */
const RESERVED_SLUGS = ['index', 'elf', 'macros', 'notation'];

export class Catalog {
  private readonly places = new Map<Constant, Place>();
  private readonly folder: string;
  private readonly slugs = new Distinct((slug, count) => `${slug}--${count}`);
  private readonly keys = new Distinct((key, count) => `${key}.${count}`);
  private readonly cases = new Map<string, number>();

  /** `files` are those of every development that will be added. */
  constructor(files: readonly string[]) {
    this.folder = sharedFolder(files);
    for (const slug of RESERVED_SLUGS) this.slugs.take(slug);
  }

  /** The signature must be as it is at the end of what was loaded. */
  add({ development, sequence }: Loaded, verdicts: Verdicts): FileListing[] {
    const byOrigin = new Map<Origin, ItemListing>();
    const files = sequence.sources.map((source, index) => {
      const name = relative(this.folder, source.document.file).replaceAll(sep, '/');
      const followsGap = sequence.gaps.some(({ before }) => before <= index);
      const file: FileListing = { name, slug: this.slugFor(name), source, items: [], followsGap };
      const { entries, confirmed } = development.units[index];
      for (const entry of entries.slice(0, confirmed)) {
        const [directive] = entry.tag === 'constant' ? [] : itemsOf(source, entry.start);
        const item = { file, entry, verdict: verdicts.of(entry), constants: [], directive };
        file.items.push(item);
        byOrigin.set(entry, item);
      }
      return file;
    });
    const constants = development.checker.signature.constants();
    for (const constant of constants) byOrigin.get(constant.origin)?.constants.push(constant);
    // Of several constants with one name, the one in force at the end keeps that name as its key.
    const named = constants.filter((constant) => !isAnonymous(constant) || constant.role === 'family').reverse();
    for (const constant of [...named, ...constants.filter(isAnonymous)]) {
      const item = byOrigin.get(constant.origin);
      if (item && !this.places.has(constant)) this.places.set(constant, { item, key: this.keyFor(constant) });
    }
    return files;
  }

  /** A literal of a constraint domain has no place. */
  placeOf(constant: Constant): Place | undefined {
    return this.places.get(constant);
  }

  /** Some file systems ignore case. A slug has no two hyphens in a row, so a numbered one is new too. */
  private slugFor(name: string): string {
    const words = name
      .replace(/\.(elf|thm|quy)$/i, '')
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z0-9]+/g);
    const slug = words?.join('-').slice(0, 100).replace(/-$/, '') ?? 'file';
    return this.slugs.take(slug, slug.toLowerCase());
  }

  private keyFor(constant: Constant): string {
    const family =
      isAnonymous(constant) && constant.role === 'object' && this.places.get(conclusion(constant.type).head);
    if (!family) return this.keys.take(constant.name);
    const count = (this.cases.get(family.key) ?? 0) + 1;
    this.cases.set(family.key, count);
    return `${family.key}.case${count}`;
  }
}
