// The external server reads files. Text that no file holds, or whose file cannot be named on a line, gets a copy.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { statOf } from '../../project/disk.js';
import type { Document } from '../../project/document.js';

/** Twelf trims a name, and its notes and errors must not be mistaken for anything else. */
const AWKWARD_NAME = /[\p{Cc}%]|\s$/u;

/** In another encoding, the server would count other columns than the editor. */
function isOnDisk({ file, text }: Document): boolean {
  try {
    return statOf(file)?.isFile() === true && readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === text;
  } catch {
    return false;
  }
}

export class Copies {
  private folder: string | undefined;
  /** The user's file, by the path that the server was given. */
  private readonly originals = new Map<string, string>();

  pathFor(document: Document): string {
    let path = document.file;
    if (AWKWARD_NAME.test(path) || !isOnDisk(document)) {
      this.folder ??= mkdtempSync(join(tmpdir(), 'elf-nvim-copies-'));
      path = join(this.folder, `${this.originals.size}.elf`);
      writeFileSync(path, document.text);
    }
    this.originals.set(path, document.file);
    return path;
  }

  /** Twelf sometimes puts one file's name before another's. */
  originalOf(text: string): string | undefined {
    const paths = [...this.originals.keys()].filter((path) => text === path || text.endsWith(`:${path}`));
    return this.originals.get(paths.sort((one, other) => other.length - one.length)[0]);
  }

  /** A line of the server's, for the user to read. */
  withOriginals(line: string): string {
    if (this.folder === undefined || !line.includes(this.folder)) return line;
    for (const [path, file] of this.originals) line = line.replaceAll(path, () => file.replace(/[\n\r]/g, '?'));
    return line;
  }

  clear(): void {
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
    this.originals.clear();
  }
}
