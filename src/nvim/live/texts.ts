// The text of the open buffers. Only an edited one comes from Neovim, and only one that the disk lacks goes to the server.
import { normalize } from '../../project/decode.js';
import { Files, type KnownFiles, type UnsavedText } from '../../project/files.js';
import { Unreadable } from '../../project/refusal.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import type { Editor } from '../editor.js';
import type { Version } from '../invocation.js';

export interface Snapshot {
  revision: number;
  buffers: (Version & { text?: string })[];
  /** Neovim had yet to report changes to these real paths. */
  changed: string[];
  unsafe: boolean;
  dimsUnused: boolean;
  columns: number;
}

export class DiskTexts {
  private readonly known: KnownFiles = new Map();

  /** An unmodified buffer differs too, if its file has changed and Neovim has not read it again. */
  lacks(texts: UnsavedText[]): UnsavedText[] {
    return texts.filter((each) => !this.has(each)).map(({ file, text }) => ({ file, text }));
  }

  private has({ file, text }: UnsavedText): boolean {
    const document = unlessThrown([Unreadable], () => new Files([], this.known).read(file));
    // The same text has other columns where it stands for stray bytes.
    return document?.text === text && !document.hasStrayBytes;
  }
}

export class Texts {
  private held = new Map<number, { tick: number; text: string }>();
  private readonly disk = new DiskTexts();

  constructor(private readonly editor: Editor) {}

  /** Undefined if live checking is off. */
  async snapshot(): Promise<(Snapshot & { unsaved: UnsavedText[] }) | undefined> {
    const { held } = this;
    const known = Object.fromEntries([...held].map(([buf, { tick }]) => [buf, tick]));
    const snapshot = await this.editor.call('live.snapshot', { known });
    if (!snapshot) return undefined;
    const buffers = snapshot.buffers.map(({ text, ...version }) => ({
      ...version,
      text: text === undefined ? (held.get(version.buf)?.text ?? '') : normalize(text),
    }));
    this.held = new Map(buffers.map((buffer) => [buffer.buf, buffer]));
    return { ...snapshot, unsaved: this.disk.lacks(buffers) };
  }
}
