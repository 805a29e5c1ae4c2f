import type { Stats } from 'node:fs';
import { normalize } from './decode.js';
import { identityOf, readText, stampOf, statOf } from './disk.js';
import { Document } from './document.js';
import { SizeLimit } from './size.js';

/** Some file systems keep times this coarsely, so a file changed so recently could change again unnoticed. */
const CLOCK_GRAIN_MS = 3000;

export interface UnsavedText {
  file: string;
  text: string;
}

/** This keeps each file's last text while something else holds it, with the state of the disk that gave it. */
export type KnownFiles = Map<string, { document: WeakRef<Document>; stamp: string | undefined }>;

function settledStamp(stats: Stats | undefined): string | undefined {
  if (!stats || Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) < CLOCK_GRAIN_MS) return undefined;
  return stampOf(stats);
}

/** One request sees unsaved text first, and then the disk. */
export class Files {
  private readonly unsaved = new Map<string, string>();
  private readonly identities = new Map<string, string>();
  private readonly limit = new SizeLimit();

  /** `known` outlives the request: an unchanged file stays the same `Document`, with all that is cached about it. */
  constructor(
    buffers: readonly UnsavedText[] = [],
    private readonly known: KnownFiles = new Map(),
  ) {
    for (const { file, text } of buffers) this.unsaved.set(this.identity(file), text);
  }

  identity(file: string): string {
    let identity = this.identities.get(file);
    if (identity === undefined) this.identities.set(file, (identity = identityOf(file)));
    return identity;
  }

  same(one: string, other: string): boolean {
    return one === other || this.identity(one) === this.identity(other);
  }

  exists(file: string): boolean {
    return statOf(file) !== undefined || this.unsaved.has(this.identity(file));
  }

  /** Throws `Unreadable`, or a plain `Refusal` if the files read so far are too large together. */
  read(file: string): Document {
    const unsaved = this.unsaved.get(this.identity(file));
    const stats = unsaved === undefined ? statOf(file) : undefined;
    this.limit.addBytes(file, unsaved?.length ?? stats?.size ?? 0);
    const document = this.documentOf(file, unsaved, settledStamp(stats));
    this.limit.addDeclarations(document);
    return document;
  }

  private documentOf(file: string, unsaved: string | undefined, stamp: string | undefined): Document {
    const last = this.known.get(file);
    let document = last?.document.deref();
    if (document && stamp !== undefined && stamp === last?.stamp) return document;
    const text = unsaved === undefined ? readText(file) : normalize(unsaved);
    if (document?.text !== text) document = new Document(file, text);
    this.known.set(file, { document: new WeakRef(document), stamp });
    return document;
  }
}
