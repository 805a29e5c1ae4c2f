// The names that the editor makes up: for what the user left unnamed, and for new clauses.
import { expect, test } from 'vitest';
import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';
import { NUMBERS, prover } from './support.js';

const PLAIN = NUMBERS.replace(' %name nat N.', '');
const COMM = 'comm : plus M N P -> plus N M P -> type. %mode comm +D -E.\n';
const SUM = 'sum : {M} {N} {P} plus M N P -> type. %mode sum +M +N -P -D.\n';

function asker() {
  const file = folderWith()('a.elf');
  const server = sharedServer();
  return async (method: string, fixture: string) => {
    const { text, range } = marked(fixture);
    const { result, failure } = await server.request(method, { file, buffers: [{ file, text }], range });
    return result ?? failure.message;
  };
}

test('types, completions and fill call an unnamed variable the same', async () => {
  const ask = asker();
  for (const prelude of [NUMBERS, PLAIN]) {
    for (const [clause, type] of [
      ['- : comm (plus/s D) $0_ <- comm D E.', 'plus N2 (s N1) (s N3)'],
      ['- : {D:plus _ _ _} comm (plus/s D) $0_.', 'plus N2 (s N1) (s N3)'],
      ['- : {N1:nat} {D:plus _ N1 _} comm (plus/s D) $0_.', 'plus N1 (s N2) (s N3)'],
    ]) {
      const text = prelude + COMM + clause;
      const shown = [(await ask('typeAt', text)).subterms[0].type, (await ask('completions', text)).type];
      expect(await ask('fill', text)).toContain(`no term of type ${type} `);
      // Under a quantifier, an unknown may be shown with the variables that it can depend on.
      for (const each of shown) expect([...new Set(each.match(/N\d/g))], clause).toEqual(type.match(/N\d/g));
    }
  }
});

test('a type error calls it the same too', async () => {
  const ask = asker();
  for (const prelude of [NUMBERS, PLAIN]) {
    const { subterms, problems } = await ask('typeAt', `${prelude}${COMM}- : comm (plus/s D) $0D <- comm D E.`);
    expect([subterms[0].type, ...problems[0].parts.slice(0, 2).map(({ text }) => text)]).toEqual([
      expect.stringMatching(/^plus N1 /),
      expect.stringMatching(/\(s N1\)/),
      subterms[0].type,
    ]);
    const hole = await ask('typeAt', `${prelude}${COMM}- : comm (plus/s D) $0z <- comm D E.`);
    expect(hole.problems[0].parts[0].text).toBe('plus N2 (s N1) (s N3)');
  }
});

test('fill writes the names that the types showed', async () => {
  const ask = asker();
  for (const prelude of [NUMBERS + SUM, PLAIN + SUM]) {
    const nameAt = async (clause: string) => (await ask('typeAt', prelude + clause)).subterms[0].term;
    const written = async (clause: string) =>
      (await ask('fill', prelude + clause)).choices[0].edits.map(({ text }) => text);
    const derivation = await nameAt('- : sum (s M) N _ _ <- sum M N _ $0_.');
    expect(await written('- : sum (s M) N _ $0_ <- sum M N _ _.')).toEqual([`(plus/s ${derivation})`, derivation]);
    const number = await nameAt('- : sum (s M) N _ _ <- sum M N $0_ D.');
    expect(await written('- : sum (s M) N $0_ _ <- sum M N _ D.')).toEqual([`(s ${number})`, number]);
  }
});

test('an undeclared name in the place of a variable gets a hint about capitals', async () => {
  const ask = asker();
  for (const [item, hints] of [
    ['c : plus z n n.', [': write N']],
    ["c : plus (s m') z sum.", [": write M'", ': write Sum']],
    ['%query 1 1 plus z z n.', [': write N']],
    ['== : nat -> nat -> type. %infix none 1 ==. $0c : n == z.', [': write N']],
    ['c : plus z α α.', [' from A to Z']],
    ['c : even z.', []],
    ['c : plus z z z <- (even z).', []],
    ['zero : nat. $0c : plus z zerro z.', []],
    ['%worlds (b) (plus _ _ _).', []],
  ] as const) {
    const { problems } = await ask('checkItem', NUMBERS + (item.includes('$0') ? item : `$0${item}`));
    expect(problems[0].message).toMatch(/^Undeclared/);
    const found = problems.flatMap(({ parts }) =>
      parts.filter(({ label }) => label === 'hint').map(({ text }) => text),
    );
    expect(found, item).toEqual(hints.map((end) => `a variable starts with a capital letter${end}`));
  }
});

test("new clauses are punctuated like the file's", async () => {
  const { help } = prover(NUMBERS);
  const hyphens = 'is-a : nat -> type. is-a/z : is-a z. is-a/s : is-a (s z). is-a/t : is-a (s (s z)).\n';
  const slashes = 'le : nat -> nat -> type. le/z/z : le z z. le/z/s : le z (s N).\n';
  const family = 'my-f : nat -> type. %mode my-f +N.\n';
  for (const [method, before, clauses, expected] of [
    ['split', hyphens, 'case : my-f $0N.', ['case/z', 'case/s']],
    ['missingCases', hyphens, '$0%worlds () (my-f _).', ['my-f/1']],
    ['missingCases', '', '$0m-f/z : my-f z.', ['m-f/z', 'm-f/s']],
    ['split', '', 'my-f/two : my-f (s (s z)).\nmy-f/1 : my-f $0N.', ['my-f/two', 'my-f/z', 'my-f/s']],
    ['split', slashes, 'my-f/s : my-f (s $0N).', ['my-f/s/z', 'my-f/s/s']],
  ] as const) {
    const { text } = await help(method, before + family + clauses);
    expect(text.slice((before + family).length).match(/^\S+(?= :)/gm), clauses).toEqual(expected);
  }
});
