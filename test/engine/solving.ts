import { expect } from 'vitest';
import { Checker } from '../../src/check/checker.js';
import { readItems } from '../../src/syntax/parser.js';

const SOURCE = { origin: { file: 'a.elf', shift: 0 }, dialect: 'twelf', dynamic: true };
const MAX_POLLS = 500;
const itemsOf = (text) => [...readItems(text, { dialect: 'twelf', queries: false })];

export const RUNS = { seed: Number(process.env.ELF_TEST_SEED ?? 1), numRuns: Number(process.env.ELF_TEST_RUNS ?? 90) };

/** Every solution of a query directive after a program, each re-checked by the kernel. */
export function solutionsOf(program: string, directive: string, settings = {}) {
  let polls = 0;
  const poll = () => expect(++polls, 'the search should have ended').toBeLessThan(MAX_POLLS);
  const checker = new Checker({ poll, output: () => {} });
  Object.assign(checker.settings, { doubleCheck: true, ...settings });
  expect(itemsOf(program).flatMap((item) => checker.check(item, SOURCE).diagnostics)).toEqual([]);
  const { query, diagnostics } = checker.openQuery(itemsOf(directive)[0], SOURCE);
  expect(diagnostics).toBeUndefined();
  const solutions = [];
  for (let next; (next = query.next());) {
    solutions.push({ ...next, values: Object.fromEntries(next.bindings.map(({ name, value }) => [name, value])) });
  }
  return solutions;
}
