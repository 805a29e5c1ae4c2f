import { normalize } from './decode.js';
import { identityOf, readText, statOf } from './disk.js';
import { Document } from './document.js';

export interface UnsavedText {
  file: string;
  text: string;
}

/** The files as one request sees them: unsaved text first, then the disk. */
export class Files {
  private readonly unsaved = new Map<string, string>();
  private readonly identities = new Map<string, string>();

  /** `known` outlives the request: an unchanged file stays the same `Document`, with all that is cached about it. */
  constructor(
    buffers: readonly UnsavedText[] = [],
    private readonly known = new Map<string, WeakRef<Document>>(),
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

  /** Throws `Unreadable`. */
  read(file: string): Document {
    const unsaved = this.unsaved.get(this.identity(file));
    const text = unsaved === undefined ? readText(file) : normalize(unsaved);
    let document = this.known.get(file)?.deref();
    if (document?.text !== text) this.known.set(file, new WeakRef((document = new Document(file, text))));
    return document;
  }
}
