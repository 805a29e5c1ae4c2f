// Reads and writes a stream of msgpack values. The stream decoder of msgpack-lite starts a value afresh with every
// chunk, which is quadratic in its size. So this file finds where each value ends, and hands it over whole.
import msgpack from 'msgpack-lite';

/** What follows a tag: `lengthBytes` that give a length, then `bytes`, then that length of bytes, values or pairs. */
interface Format {
  lengthBytes: number;
  bytes: number;
  /** How many values each unit of the length stands for. With 0, the length counts bytes. */
  values: 0 | 1 | 2;
}

const fixed = (bytes: number): Format => ({ lengthBytes: 0, bytes, values: 0 });
const sized = (lengths: number[], values: Format['values'], bytes = 0): Format[] =>
  lengths.map((lengthBytes) => ({ lengthBytes, bytes, values }));

/** The formats of the tags from 0xc0 to 0xdf, in the order of the specification. */
const FORMATS: readonly (Format | undefined)[] = [
  fixed(0), // nil
  undefined, // never used
  ...[0, 0].map(fixed), // booleans
  ...sized([1, 2, 4], 0), // binaries
  ...sized([1, 2, 4], 0, 1), // extensions
  ...[4, 8, 1, 2, 4, 8, 1, 2, 4, 8].map(fixed), // numbers
  ...[2, 3, 5, 9, 17].map(fixed), // extensions of a fixed size
  ...sized([1, 2, 4], 0), // strings
  ...sized([2, 4], 1), // arrays
  ...sized([2, 4], 2), // maps
];

/** Looks at each byte at most once, wherever the chunks are cut. */
class Scanner {
  private valuesLeft = 1;
  private bytesLeft = 0;
  private lengthBytesLeft = 0;
  private length = 0;
  private format = fixed(0);

  /** The offset just after the current message, or undefined if it goes on in the next chunk. */
  endIn(chunk: Buffer, from: number): number | undefined {
    for (let at = from; at < chunk.length;) {
      if (this.lengthBytesLeft > 0) this.readLength(chunk[at++]);
      else if (this.bytesLeft === 0) this.readTag(chunk[at++]);
      else {
        const passed = Math.min(this.bytesLeft, chunk.length - at);
        this.bytesLeft -= passed;
        at += passed;
      }
      if (this.valuesLeft === 0 && this.bytesLeft === 0 && this.lengthBytesLeft === 0) {
        this.valuesLeft = 1;
        return at;
      }
    }
    return undefined;
  }

  private readTag(tag: number): void {
    this.valuesLeft--;
    // A small integer is its own tag. Short maps, arrays and strings have their length in theirs.
    if (tag < 0x80 || tag >= 0xe0) return;
    if (tag < 0x90) this.valuesLeft += 2 * (tag - 0x80);
    else if (tag < 0xa0) this.valuesLeft += tag - 0x90;
    else if (tag < 0xc0) this.bytesLeft = tag - 0xa0;
    else {
      const format = FORMATS[tag - 0xc0];
      if (!format) throw new Error('This is not msgpack');
      this.format = format;
      this.length = 0;
      this.lengthBytesLeft = format.lengthBytes;
      this.bytesLeft = format.bytes;
    }
  }

  private readLength(byte: number): void {
    this.length = this.length * 256 + byte;
    if (--this.lengthBytesLeft > 0) return;
    if (this.format.values === 0) this.bytesLeft += this.length;
    else this.valuesLeft += this.format.values * this.length;
  }
}

/** From this length on, a list is worth sending as JSON, which V8 writes and reads several times faster. */
const LONG_LIST = 1000;
const JSON_EXTENSION = 0x4a;

class JsonList {
  constructor(readonly items: unknown[]) {}
}

const codec = msgpack.createCodec({ safe: true });
codec.addExtPacker(JSON_EXTENSION, JsonList, ({ items }) => Buffer.from(JSON.stringify(items)));
codec.addExtUnpacker(JSON_EXTENSION, (bytes) => JSON.parse(bytes.toString()));

/** Returns a function to call with each chunk, which throws if the stream is not msgpack. */
export function messageReader(onMessage: (message: unknown) => void): (chunk: Buffer) => void {
  const scanner = new Scanner();
  const pieces: Buffer[] = [];
  return (chunk) => {
    for (let start = 0; start < chunk.length;) {
      const end = scanner.endIn(chunk, start);
      pieces.push(chunk.subarray(start, end));
      if (end === undefined) return;
      onMessage(msgpack.decode(Buffer.concat(pieces.splice(0)), { codec }));
      start = end;
    }
  };
}

/** msgpack has only nil, which a reader would take for a value where the protocol says that a field is absent. */
export function withoutAbsent(value: unknown, jsonLists = false): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    return jsonLists && value.length >= LONG_LIST
      ? new JsonList(value)
      : value.map((item) => withoutAbsent(item, jsonLists));
  }
  const present: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined && field !== null) present[key] = withoutAbsent(field, jsonLists);
  }
  return present;
}

/** Only a reader that has asked for `jsonLists` knows that extension. */
export function encodeMessage(message: object, jsonLists = false): Buffer {
  return msgpack.encode(withoutAbsent(message, jsonLists), { codec });
}
