// ELF_MONKEY_SEEDS says how many seeds to play, and ELF_TEST_SEED which comes first.
import { test } from 'vitest';
import { Monkey } from './monkey/monkey.js';

const COUNT = Number(process.env.ELF_MONKEY_SEEDS ?? 3);
const FIRST = Number(process.env.ELF_TEST_SEED ?? 1);

test('results that arrive among ordinary keys take nothing over', { timeout: 60_000 + COUNT * 20_000 }, async () => {
  const monkey = await Monkey.start();
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) await monkey.play(seed);
});
