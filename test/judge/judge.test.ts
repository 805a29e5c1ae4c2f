// What the checks accept, the judge cannot refute. This is the short form of the experiments in docs/judge.md.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readCaseFiles } from './mutate.js';
import { showFailure, shrunk, trySeed } from './property.js';
import { Tally } from './session.js';

const SEEDS = Number(process.env.ELF_TEST_RUNS ?? 24);
const FIRST = Number(process.env.ELF_TEST_SEED ?? 1);

test('no generated claim is both accepted and refuted', () => {
  const files = readCaseFiles(fileURLToPath(new URL('../engine/cases', import.meta.url)));
  const tally = new Tally(1000);
  for (let seed = FIRST; seed < FIRST + SEEDS; seed++) trySeed(seed, tally, files);
  expect(tally.failures.slice(0, 3).map(shrunk).map(showFailure)).toEqual([]);
  expect(Object.keys(tally.distinct).sort().join(' ')).toBe('covers mode reduces terminates total unique worlds');
  expect(tally.accepted / tally.offered).toBeGreaterThan(1 / 3);
});
