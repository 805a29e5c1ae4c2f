// Reads Elf's CONFIG and Twelf's sources.cfg.
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { Dialect, Span } from '../lf/provenance.js';
import { STRAY } from './decode.js';
import { namesIn, statOf } from './disk.js';
import type { Document, Location } from './document.js';
import type { Files } from './files.js';
import { fileProblem, type Problem } from './problem.js';
import { Unreadable } from './refusal.js';

export type FileKind = 'static' | 'dynamic' | 'query' | 'twelf';

export interface Listing {
  file: string;
  kind: FileKind;
  /** The name as the configuration spells it, and `at` is where. */
  name: string;
  at: Location;
}

export interface Configuration {
  file: string;
  dialect: Dialect;
  /** Each file stands once, at its first mention, with nested configurations spliced in. */
  listings: Listing[];
  /** The nested configurations, readable or not. */
  included: string[];
  /** The lines that list nothing, each with the number of listings before it. */
  badLines: { problem: Problem; before: number; cause?: Unreadable }[];
}

const ELF_KIND = /^-(static|dynamic|query)(?:\s+|$)/;
const SOURCE_SUFFIX = /\.(elf|quy|thm)$/i;
const MAX_NESTING = 100;

export function isSourceName(file: string): boolean {
  return SOURCE_SUFFIX.test(file);
}

export function isConfigName(file: string): boolean {
  const name = basename(file);
  return /\.cfg$/i.test(name) || (name.startsWith('CONFIG') && !isSourceName(name));
}

/** A line without the blanks around it. */
interface Line extends Span {
  text: string;
}

function* linesOf(document: Document): Generator<Line> {
  for (const match of document.text.matchAll(/\S(?:[^\n]*\S)?/g)) {
    const [text] = match;
    if (!text.startsWith('%')) yield { text, start: match.index, end: match.index + text.length };
  }
}

/** A configuration that lists nothing yet goes by its name. */
function dialectOf(file: string, lines: Line[]): Dialect {
  if (lines.length === 0) return basename(file).startsWith('CONFIG') ? 'elf' : 'twelf';
  return lines.some(({ text }) => ELF_KIND.test(text)) ? 'elf' : 'twelf';
}

/** Returns what was most likely meant by a line that names no file. */
function hintFor(file: string, name: string): string | undefined {
  if (name.includes(STRAY)) return 'the name has a byte that is not UTF-8: save this configuration as UTF-8';
  if (/^(#|;|\/\/|--|\(\*)/.test(name)) return 'a comment starts with %';
  if (/\.(elf|quy|thm|cfg)[\s,]/.test(name)) return 'list one file on each line';
  const wanted = basename(file).toLowerCase();
  const alike = namesIn(dirname(file)).find((other) => [wanted, `${wanted}.elf`].includes(other.toLowerCase()));
  return alike && alike !== basename(file) ? `there is a file named ${alike}` : undefined;
}

export function unreadable({ file, name, at }: Omit<Listing, 'kind'>, { reason }: Unreadable): Problem {
  const hint = statOf(file) ? undefined : hintFor(file, name);
  return { ...fileProblem(at, `${name} ${reason}`), parts: hint ? [{ label: 'hint', text: hint }] : [] };
}

class Reader {
  readonly listings: Listing[] = [];
  readonly included: string[] = [];
  readonly badLines: Configuration['badLines'] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly files: Files) {}

  read(document: Document, depth: number, outer?: Dialect): Dialect {
    this.seen.add(this.files.identity(document.file));
    const lines = [...linesOf(document)];
    const dialect = dialectOf(document.file, lines);
    if (outer && lines.length > 0 && dialect !== outer) {
      throw new Unreadable(document.file, `is a configuration in the other dialect, which cannot be included here`);
    }
    for (const line of lines) this.readLine(document, line, dialect, depth);
    return dialect;
  }

  private refuseLine(at: Location, message: string): void {
    this.badLines.push({ problem: fileProblem(at, message), before: this.listings.length });
  }

  private readLine(document: Document, line: Line, dialect: Dialect, depth: number): void {
    const flag = ELF_KIND.exec(line.text);
    const rest = line.text.slice(flag?.[0].length);
    if (flag && /^(%|$)/.test(rest))
      return this.refuseLine(document.locate(line), `a file name must follow -${flag[1]}`);

    const { name, file } = this.fileNamed(rest, document.file);
    const start = line.end - rest.length;
    const at = document.locate({ start, end: start + name.length });
    if (dialect === 'elf' && !flag && !isConfigName(file)) {
      return this.refuseLine(document.locate(line), 'expected -static, -dynamic or -query, then a file name');
    }
    if (this.seen.has(this.files.identity(file))) return;
    if (flag || !isConfigName(file)) {
      this.seen.add(this.files.identity(file));
      this.listings.push({ file, kind: (flag?.[1] ?? 'twelf') as FileKind, name, at });
      return;
    }
    if (depth === MAX_NESTING)
      return this.refuseLine(at, `configurations are nested over the limit of ${MAX_NESTING} deep`);
    this.included.push(file);
    try {
      this.read(this.files.read(file), depth + 1, dialect);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.badLines.push({
        problem: unreadable({ file, name, at }, error),
        before: this.listings.length,
        cause: error,
      });
    }
  }

  /** A name may hold blanks, `%` and backslashes, which also begin comments and part folders. What exists decides. */
  private fileNamed(text: string, config: string): { name: string; file: string } {
    const cuts = [...text.matchAll(/(?<!\s)\s+%|(?<=\S)%/g)].map(({ index }) => index);
    const plain = text.slice(
      0,
      cuts.find((cut) => text[cut] !== '%'),
    );
    const names = [plain, text, ...cuts.slice(0, 8).map((cut) => text.slice(0, cut))];
    // Twelf ignores what follows the first word. We do too, unless that would pass over a file in silence.
    const [first, ...others] = plain.split(/\s+/);
    if (!others.some((word) => isSourceName(word) || isConfigName(word))) names.push(first);

    for (const name of names) {
      const bare = name.replace(/^"(.+)"$/, '$1');
      const slashed = bare.replaceAll('\\', '/');
      for (const spelling of new Set([name, bare, slashed, slashed.normalize('NFC'), slashed.normalize('NFD')])) {
        const file = this.placesFor(spelling, config).find((place) => this.files.exists(place));
        if (file) return { name, file };
      }
    }
    return { name: plain, file: this.placesFor(plain.replaceAll('\\', '/'), config)[0] };
  }

  /** A file is looked for beside the configuration, and if that is a symbolic link, beside the real one. */
  private placesFor(name: string, config: string): string[] {
    if (isAbsolute(name)) return [resolve(name)];
    // `..` leaves the real folder, not the link to it.
    const folder = name.includes('..') ? this.files.identity(dirname(config)) : dirname(config);
    return [resolve(folder, name), resolve(dirname(this.files.identity(config)), name)];
  }
}

/** Throws `Unreadable` for `file` itself. */
export function readConfiguration(file: string, files: Files): Configuration {
  const reader = new Reader(files);
  const dialect = reader.read(files.read(file), 0);
  return { file, dialect, listings: reader.listings, included: reader.included, badLines: reader.badLines };
}

export function lists(configuration: Configuration, file: string, files: Files): boolean {
  return configuration.listings.some((listing) => files.same(listing.file, file));
}
