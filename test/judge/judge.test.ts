// What the checks accept, the judge cannot refute. This is the short form of the experiments in docs/judge.md.
import { fileURLToPath } from 'node:url';
import { execaNode } from 'execa';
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

test('an unsound rule that is put back is noticed, and its failure shrinks to a few lines', async () => {
  const main = fileURLToPath(new URL('../../bench/judge/main.js', import.meta.url));
  const { stdout } = await execaNode(main, ['--unsound', '--only', '^block-reduces$', '--seed', '19', '--show']);
  expect(stdout).toContain('Found 1 of 1 unsound rules');
  expect(stdout).toMatch(/^%reduces .* % \w+: wrong-size$/m);
  expect(Number(/(\d+) lines/.exec(stdout)?.[1])).toBeLessThan(12);
});
