// The server edits text with LF line ends. This carries its edits over to the file as it is stored.
import { createTwoFilesPatch, diffArrays, FILE_HEADERS_ONLY } from 'diff';
import { decode, decodeVerbatim, encode, encodingOf, lineEndIn } from '../project/decode.js';
import { readBytes, writeAtomically } from '../project/disk.js';
import { Refusal } from '../project/refusal.js';

interface Revision {
  file: string;
  before: string;
  after: string;
}

/** A line that has not changed keeps its very bytes. A new one ends as the line before it does. */
function revised(bytes: Buffer, { before, after }: Revision): Buffer {
  const encoding = encodingOf(bytes);
  // Latin-1 may have UTF-8 mixed in, so its bytes are not decoded.
  const isRaw = encoding === 'latin-1';
  const whole = isRaw ? bytes.toString('latin1') : decodeVerbatim(bytes, encoding);
  const mark = /^(\ufeff|\xef\xbb\xbf)?/.exec(whole)?.[0] ?? '';
  const close = whole.endsWith('\x1a') ? '\x1a' : '';
  const pieces = whole
    .slice(mark.length, whole.length - close.length)
    .split(new RegExp(`(${lineEndIn(whole).source})`));
  const lines: { text: string; end: string }[] = [];
  let at = 0;
  for (const { value, added, removed } of diffArrays(before.split('\n'), after.split('\n'))) {
    for (const line of value) {
      const end = pieces.at(added ? Math.max(at - 1, 1) : at + 1) ?? lines.at(-1)?.end ?? '\n';
      if (added) lines.push({ text: isRaw ? encode(line, encoding).toString('latin1') : line, end });
      else if (!removed) lines.push({ text: pieces[at], end });
      if (!added) at += 2;
    }
  }
  const text =
    mark + lines.map(({ text, end }, index) => (index < lines.length - 1 ? text + end : text)).join('') + close;
  return isRaw ? Buffer.from(text, 'latin1') : encode(text, encoding);
}

export class Patch {
  private readonly old: Buffer;
  private readonly next: Buffer;

  /** Throws a `Refusal` unless the file still has the text that was edited. */
  constructor(private readonly revision: Revision) {
    const { file, before, after } = revision;
    this.old = readBytes(file);
    if (decode(this.old) !== before) throw new Refusal(`${file} has changed during the search, so it is left as it is`);
    this.next = revised(this.old, revision);
    if (decode(this.next) !== after) throw new Refusal(`The new text cannot be written in the encoding of ${file}`);
  }

  /** The diff of a file in UTF-8 or Latin-1 has the file's own bytes, so that `patch` can apply it. */
  unified(name: string): Buffer {
    const isRaw = encodingOf(this.old) === 'latin-1';
    const [before, after] = [this.old, this.next].map((bytes) =>
      isRaw ? bytes.toString('latin1') : decodeVerbatim(bytes),
    );
    const label = isRaw ? Buffer.from(name).toString('latin1') : name;
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return Buffer.from(
      createTwoFilesPatch(label, label, before, after, undefined, undefined, options),
      isRaw ? 'latin1' : 'utf8',
    );
  }

  write(): void {
    writeAtomically(this.revision.file, this.next);
  }
}
