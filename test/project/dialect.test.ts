// No way of reading a file may turn a claim into a comment in silence.
import { expect, test } from 'vitest';
import { Workspace } from '../../src/project/workspace.js';
import { check } from '../../src/features/checking/check.js';
import { folderWith, NAT, textAt } from '../support/files.js';

const PRED = `${NAT}pred : nat -> nat -> type.\n- : pred (s N) N.\n`;
const MODED = `${PRED}%mode pred +N -M.\n%worlds () (pred _ _).\n`;
const AS_ELF = { CONFIG: '-dynamic a.elf' };

function checked(text: string, others = {}) {
  const file = folderWith({ 'a.elf': text, ...others })('a.elf');
  const workspace = new Workspace({ poll() {}, output() {}, progress() {} });
  const { problems, caveats, summary, project } = check(workspace.open({ file }), { quiet: true });
  const said = (found) => `${textAt(text, found)} | ${found.message}`;
  return { errors: problems.map(said), warnings: caveats.map(said), summary, dialect: project.dialect };
}

const MISTYPED = [
  ['%totality', ' N (pred N _).', 'total'],
  ['%Total', ' N (pred N _).', 'total'],
  ['%toatl', ' N (pred N _). % why', 'total'],
  ['%terminate', ' N (pred N _).', 'terminates'],
  ['%termination', ' N (pred N _).', 'terminates'],
  ['%world', ' () (pred _ _).', 'worlds'],
  ['%coverage', ' pred +N -M.', 'covers'],
  ['%mdoe', ' pred +N -M.', 'mode'],
  ['%uniq', ' pred +N -1M.', 'unique'],
  ['%querry', ' 1 * pred z N.', 'query'],
];

test.each(MISTYPED)('%s is an error in a lone file, and a warning in Elf', (word, rest, meant) => {
  const found = [expect.stringMatching(`^${word} \\|.* %${meant} `)];
  for (const before of [PRED, MODED]) expect(checked(before + word + rest).errors).toEqual(found);
  const summary = expect.stringMatching(/^No errors, but 1 not checked/);
  for (const text of [PRED + word + rest, `${PRED}c : nat ${word}${rest}\n -> nat.`]) {
    expect(checked(text, AS_ELF)).toMatchObject({ errors: [], warnings: found, summary });
  }
});

test('a directive of the metatheory makes a lone file Twelf', () => {
  expect(checked(`%naturals\n${MODED}`)).toMatchObject({ dialect: 'twelf', errors: [expect.any(String)] });
  expect(checked(`%naturals\n${PRED}`)).toMatchObject({ dialect: 'elf', errors: [], warnings: [] });
  expect(checked(`${MODED}%terminates N (pred N _).`).summary).toMatch(/^OK/);
});

test("a mistyped pragma of Elf's is a warning in a lone Elf file", () => {
  const { dialect, warnings } = checked(`%naturals\n${PRED}%infx none 1 pred\n`);
  expect([dialect, warnings]).toEqual(['elf', [expect.stringContaining('%infix')]]);
});

test('an unknown directive over several lines is one error', () => {
  expect(checked(`${MODED}%totality N\n  (pred N _).\none = s z.`).errors).toHaveLength(1);
});

test.each([
  '%more',
  '%more to come (see below).',
  '%same as above.',
  '%note that z is a number',
  '%clauses for the predecessor',
  '%open questions',
  '%where the work is done.',
  '%include the other cases',
  '%total1 : pred z z.',
  '% total N (pred N _).',
  '%{ %totl N (pred N _). }%',
])('%s is an ordinary comment in Elf', (comment) => {
  expect(checked(`${PRED}${comment}\n`, AS_ELF).summary).toMatch(/^OK/);
});

test.each([
  '%sig S = { a : type. }.',
  '%sig S = {\n  a : type.\n  %name a A.\n  c : {x:a} a.\n}.',
  '%struct n : S.',
  '%struct n : S = {\n  a := nat.\n} %open a.',
  '%include S.T %open a b.',
  '%open S.',
])('%s is one error that names the module system', (directive) => {
  for (const others of [{}, AS_ELF]) {
    const { errors } = checked(`${NAT}${directive}\none = s zero.\n`, others);
    expect(errors).toEqual([expect.stringMatching(/^%\w+ \| .*module system/), expect.stringMatching(/^zero/)]);
  }
});

test('a comment that ends the file above a claim is a warning', () => {
  const claim = '\n%total N (pred N _).';
  expect(checked(`${MODED}% done to 100%.${claim}`).warnings).toEqual([expect.stringMatching(/^%\. .*%total/)]);
  expect(checked(`${MODED}% done to 100%.\n`).summary).toMatch(/^OK/);
  expect(checked(`${MODED}%.${claim}`).summary).toMatch(/^OK/);
});
