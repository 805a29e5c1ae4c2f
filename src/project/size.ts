// The limits on a development's size are checked as its files are read, so that no time goes into a check
// that would only end at the limit of memory.
import type { Document } from './document.js';
import { Refusal } from './refusal.js';

const DEFAULT_MEMORY_MEGABYTES = 2048;
/** A development of this size fits in the default memory with room to spare. */
const [MAX_BYTES, MAX_DECLARATIONS] = [100_000_000, 1_000_000];

/** Tells how much memory the engine may fill with live data. */
export function memoryMegabytes(): number {
  const chosen = Number(process.env.ELF_MEMORY_MB);
  return Number.isFinite(chosen) && chosen > 0 ? Math.max(Math.round(chosen), 32) : DEFAULT_MEMORY_MEGABYTES;
}

const knownCounts = new WeakMap<Document, number>();

/** Counts the periods that end items, which is many times faster than parsing. */
function declarationsIn(document: Document): number {
  const known = knownCounts.get(document);
  if (known !== undefined) return known;
  const { text } = document;
  const [inCode, inComment] = [/%\{|%\.|%[% \t][^\n]*|\.(?!\w)/g, /%\{|\}%/g];
  let count = 0;
  for (let depth = 0, at = 0; ;) {
    const pattern = depth > 0 ? inComment : inCode;
    pattern.lastIndex = at;
    const mark = pattern.exec(text)?.[0];
    if (mark === undefined || mark === '%.') break;
    at = pattern.lastIndex;
    if (mark === '.') count++;
    else if (mark === '%{') depth++;
    else if (mark === '}%') depth--;
  }
  knownCounts.set(document, count);
  return count;
}

/** Adds up the files that one request reads, each once. Throws `Refusal` at the file that passes a limit. */
export class SizeLimit {
  private readonly scale = Math.max(memoryMegabytes() / DEFAULT_MEMORY_MEGABYTES, 1);
  private readonly counted = new Set<string>();
  private readonly uncounted: Document[] = [];
  private bytes = 0;
  private declarations = 0;

  /** Call before the file is read. */
  addBytes(file: string, bytes: number): void {
    if (this.counted.has(file)) return;
    const limit = MAX_BYTES * this.scale;
    if (this.bytes + bytes > limit) throw this.refusal(file, `${Math.floor(limit / 1e6)} MB of text`);
    this.bytes += bytes;
  }

  addDeclarations(document: Document): void {
    if (this.counted.has(document.file)) return;
    this.counted.add(document.file);
    this.uncounted.push(document);
    const limit = Math.floor(MAX_DECLARATIONS * this.scale);
    // No declaration is shorter than `a:b.`, so a development of an ordinary size is not even scanned.
    if (this.bytes <= 4 * limit) return;
    for (const each of this.uncounted.splice(0)) this.declarations += declarationsIn(each);
    if (this.declarations > limit) throw this.refusal(document.file, `${limit.toLocaleString('en')} declarations`);
  }

  private refusal(file: string, limit: string): Refusal {
    const now = Math.round(this.scale * DEFAULT_MEMORY_MEGABYTES);
    return new Refusal(`Over the limit of ${limit} (set ELF_MEMORY_MB above ${now} to raise it) at ${file}`);
  }
}
