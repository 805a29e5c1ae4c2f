import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document } from '../../src/project/document.js';

test('a column counts the bytes before it, however long the line is', () => {
  const characters = fc.array(fc.constantFrom('a', 'é', '→', '𝕔'), { minLength: 600, maxLength: 1200 });
  fc.assert(
    fc.property(characters, fc.array(fc.nat(600)), (line, counts) => {
      const document = new Document('a.elf', `é\n${line.join('')}\n`);
      for (const count of counts) {
        const before = line.slice(0, count).join('');
        const position = { line: 2, column: Buffer.byteLength(before) + 1 };
        expect(document.positionAt(2 + before.length)).toEqual(position);
        expect(document.offsetAt(position)).toBe(2 + before.length);
      }
    }),
    { seed: 1 },
  );
});
