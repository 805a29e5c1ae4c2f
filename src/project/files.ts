import type { Stats } from 'node:fs';
import { decode, hasStrayBytes, normalize } from './decode.js';
import { identityOf, readBytes, stampOf, statOf } from './disk.js';
import { Document } from './document.js';
import { Unreadable } from './refusal.js';
import { SizeLimit } from './size.js';

/** Some file systems keep times this coarsely, so a file changed so recently could change again unnoticed. */
const CLOCK_GRAIN_MS = 3000;

export interface UnsavedText {
  file: string;
  text: string;
}

/** Keeps each file's last text while something else holds it, with the state of the disk that gave it. */
export type KnownFiles = Map<string, { document: WeakRef<Document>; stamp: string | undefined }>;

function settledStamp(stats: Stats | undefined): string | undefined {
  if (!stats || Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) < CLOCK_GRAIN_MS) return undefined;
  return stampOf(stats);
}

function requireText(document: Document): Document {
  const { file, text } = document;
  if (text.startsWith('\x7fELF'))
    throw new Unreadable(file, 'is a binary file (an ELF executable or object), not source text');
  if (!text.includes('\0')) return document;
  throw new Unreadable(
    file,
    'is a binary file (it has a zero byte), or else UTF-32 or UTF-16 without a byte-order mark: save it as UTF-8',
  );
}

/** Throws `Unreadable`. */
export function readDocument(file: string, lineage?: object): Document {
  const bytes = readBytes(file);
  return requireText(new Document(file, decode(bytes), hasStrayBytes(bytes), lineage));
}

function unsavedDocument(file: string, text: string, lineage: object | undefined): Document {
  return requireText(new Document(file, normalize(text), false, lineage));
}

/** A text that a request only tries out stays out of `KnownFiles`, whose weak references last until the request ends. */
const drafts = new WeakMap<UnsavedText, Document>();

/** One request sees unsaved text first, and then the disk. A file stays as the request first saw it. */
export class Files {
  private unsaved = new Map<string, string>();
  private drafted = new Map<string, UnsavedText>();
  private identities = new Map<string, string>();
  private seen = new Map<string, Document>();
  private readonly limit = new SizeLimit();

  /** `known` outlives the request: an unchanged file stays the same `Document`, with all that is cached about it. */
  constructor(
    buffers: readonly UnsavedText[] = [],
    private readonly known: KnownFiles = new Map(),
  ) {
    for (const { file, text } of buffers) this.unsaved.set(this.identity(file), text);
  }

  /** The same view of the disk, with more unsaved texts. */
  with(texts: readonly UnsavedText[]): Files {
    const files = new Files([], this.known);
    [files.unsaved, files.seen, files.identities] = [this.unsaved, this.seen, this.identities];
    files.drafted = new Map(this.drafted);
    for (const text of texts) files.drafted.set(this.identity(text.file), text);
    return files;
  }

  identity(file: string): string {
    let identity = this.identities.get(file);
    if (identity === undefined) this.identities.set(file, (identity = identityOf(file)));
    return identity;
  }

  /** The paths that have been read or compared, as they were spelt. */
  get consulted(): string[] {
    return [...this.identities.keys()];
  }

  same(one: string, other: string): boolean {
    return one === other || this.identity(one) === this.identity(other);
  }

  exists(file: string): boolean {
    return statOf(file) !== undefined || [this.unsaved, this.drafted].some((texts) => texts.has(this.identity(file)));
  }

  /** Throws `Unreadable`, or a plain `Refusal` if the files read so far are too large together. */
  read(file: string): Document {
    const draft = this.drafted.get(this.identity(file));
    const unsaved = this.unsaved.get(this.identity(file));
    const seen = draft ? this.draftOf(file, draft) : this.seen.get(file);
    const stats = unsaved === undefined && !seen ? statOf(file) : undefined;
    this.limit.addBytes(file, (seen?.text ?? unsaved)?.length ?? stats?.size ?? 0);
    const document = seen ?? this.documentOf(file, unsaved, settledStamp(stats));
    if (!draft) this.seen.set(file, document);
    this.limit.addDeclarations(document);
    return document;
  }

  private draftOf(file: string, draft: UnsavedText): Document {
    let document = drafts.get(draft);
    if (document?.file !== file) {
      const original = this.seen.get(file);
      document = original?.text === draft.text ? original : unsavedDocument(file, draft.text, original?.lineage);
      drafts.set(draft, document);
    }
    return document;
  }

  private documentOf(file: string, unsaved: string | undefined, stamp: string | undefined): Document {
    const last = this.known.get(file);
    let document = last?.document.deref();
    if (document && stamp !== undefined && stamp === last?.stamp) return document;
    const lineage = document?.lineage;
    const fresh = unsaved === undefined ? readDocument(file, lineage) : unsavedDocument(file, unsaved, lineage);
    if (document?.text !== fresh.text || document.hasStrayBytes !== fresh.hasStrayBytes) document = fresh;
    this.known.set(file, { document: new WeakRef(document), stamp });
    return document;
  }
}
