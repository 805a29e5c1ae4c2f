import fc from 'fast-check';
import msgpack from 'msgpack-lite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeMessage, messageReader } from '../../src/server/messages.js';

function read(stream: Buffer, sizes: number[]) {
  const messages = [];
  const push = messageReader((message) => messages.push(message));
  for (let at = 0, turn = 0; at < stream.length; turn++) push(stream.subarray(at, (at += sizes[turn % sizes.length])));
  return messages;
}

test('messages come out whole, wherever the chunks are cut', () => {
  const long = fc
    .constantFrom(15, 16, 31, 32, 255, 256, 70_000)
    .chain((length) =>
      fc.constantFrom<unknown>(
        'x'.repeat(length),
        Buffer.alloc(length, 0xc1),
        Array(length).fill(-1),
        Object.fromEntries(Array.from({ length: Math.min(length, 300) }, (_, index) => [`k${index}`, index << 20])),
      ),
    );
  const messages = fc.array(fc.oneof(fc.jsonValue(), fc.integer(), long), { maxLength: 4 });
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const property = fc.property(messages, sizes, (values, cuts) => {
    const encoded = values.map((value) => msgpack.encode(value));
    const expected = encoded.map((bytes) => msgpack.decode(bytes));
    expect(JSON.stringify(read(Buffer.concat(encoded), cuts))).toBe(JSON.stringify(expected));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a long message is decoded once, not once for each chunk', () => {
  const decode = vi.spyOn(msgpack, 'decode');
  onTestFinished(() => decode.mockRestore());
  expect(read(msgpack.encode(Array(5000).fill({ name: 'nat' })), [100])[0]).toHaveLength(5000);
  expect(decode).toHaveBeenCalledOnce();
});

test('a long list travels as JSON only to a reader that asked for it', () => {
  const list = Array.from({ length: 1000 }, (_, line) => ({ name: 'ℕ𝟘', start: { line }, absent: undefined }));
  const expected = JSON.parse(JSON.stringify({ result: { list } }));
  const [plain, packed] = [false, true].map((jsonLists) => encodeMessage({ result: { list } }, jsonLists));
  expect(msgpack.decode(plain)).toStrictEqual(expected);
  expect(packed.includes('"name":')).toBe(true);
  expect(read(packed, [1000])).toStrictEqual([expected]);
});

test('a tag that msgpack does not have is an error', () => {
  expect(() => read(Buffer.from([0x91, 0xc1]), [1])).toThrow('not msgpack');
});
