import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { sharedServer } from '../support/programs.js';

const CORPUS = process.env.ELF_TEST_CORPUS;
const CONFIGS = (CORPUS ? readdirSync(CORPUS, { recursive: true }) : []).filter((name) => name.endsWith('.cfg'));

test.skipIf(!CORPUS).each(CORPUS ? CONFIGS : ['a corpus'])(
  'each removal from %s leaves its verdict as it was',
  { timeout: 900_000 },
  async (name) => {
    const server = sharedServer();
    const config = resolve(CORPUS, name);
    const target = { file: config, config, settings: { unsafe: true } };
    const verdict = async (buffers = []) => {
      const { problems, caveats } = await server.ask('live', { ...target, buffers, certify: true });
      return [...problems, ...caveats].map(({ kind }) => kind);
    };
    const parts = (await server.ask('unused', target)).filter(({ kind }) => kind !== 'unused-lemma');
    const before = await verdict();
    for (const { file, start } of parts) {
      const { choices } = await server.ask('removeUnused', { ...target, file, range: { start, end: start } });
      const [edit] = choices[0].edits;
      const lines = readFileSync(file, 'utf8').split('\n');
      const head = Buffer.from(lines[edit.start.line - 1]).subarray(0, edit.start.column - 1);
      const tail = Buffer.from(lines[edit.end.line - 1]).subarray(edit.end.column - 1);
      const text = lines
        .toSpliced(edit.start.line - 1, edit.end.line - edit.start.line + 1, `${head}${tail}`)
        .join('\n');
      expect(await verdict([{ file, text }]), `${file}:${start.line}`).toEqual(before);
    }
    expect(await verdict()).toEqual(before);
  },
);
