import { expect, test } from 'vitest';
import { applied, LANGUAGE, NUMBERS, prover } from './support.js';

const HALF = 'half : nat -> nat -> type.\n%mode half +N -H.\n';
const CLAIM = '%worlds () (half _ _).\n%total N (half N _).\n';

test('each missing case gets a clause after the last one, wherever the cursor names the family', async () => {
  const { help, faults } = prover(NUMBERS);
  const text = `${HALF}half/z : half z z. % ø\n${CLAIM}`;
  const expected = `${HALF}half/z : half z z. % ø\nhalf/s : half (s N) $0_.\n${CLAIM}`;
  for (const place of ['half :', '+N', 'z z.', '%worlds', '%total', 'N _']) {
    const result = await help(
      'missingCases',
      text.replace(place, (found) => `$0${found}`),
    );
    expect(result.marked, place).toBe(expected);
    expect(result.titles).toEqual(['Add 1 missing case of half']);
  }
  expect(await faults(expected.replace('$0_', 'z'))).toEqual([]);
});

test('a clause with a hole counts, so asking again adds nothing', async () => {
  const { help } = prover(NUMBERS);
  const { text } = await help('missingCases', `$0${HALF}half/z : half z _.\n${CLAIM}`);
  expect(await help('missingCases', `$0${text}`)).toEqual({ refusal: 'No case of half is missing' });
});

test('the clauses are named and laid out like the others', async () => {
  const { help } = prover(NUMBERS);
  for (const [written, added] of [
    ['- : half z z.\n', '- : half (s N) _.\n'],
    ['\t-\t: half z z.\n', '\t-\t: half (s N) _.\n'],
    ['h_z   : half z z.\n', 'h_s : half (s N) _.\n'],
    ['half1 : half z z.\nhalf2 : half (s z) z.\n', 'half3 : half (s (s N)) _.\n'],
    ['half/z : half z z.\nhalf/s : half (s z) z.\n', 'half/s2 : half (s (s N)) _.\n'],
    ['\nhalf/z :\n   half z z.\n', '\nhalf/s :\n   half (s N) _.\n\n'],
  ]) {
    expect((await help('missingCases', `$0${HALF}${written}${CLAIM}`)).text).toBe(HALF + written + added + CLAIM);
  }
});

test('a first clause is like those of the proof before it', async () => {
  const { help } = prover(`${NUMBERS}id : nat -> type. %mode id +N.\n  -\t: id N.\n`);
  expect((await help('missingCases', `$0${HALF}${CLAIM}`)).text).toBe(`${HALF}\n  -\t: half N _.\n\n${CLAIM}`);
});

test('it splits as the clauses do, and inverts the derivations that they invert', async () => {
  const head = "keep : step E E' -> of E T -> of E' T -> type.\n%mode keep +S +P -Q.\n";
  const clause = 'keep/beta : keep step/beta (of/ap (of/fn P1) P2) (P1 _ P2).\n';
  const { text } = await prover(LANGUAGE).help('missingCases', `$0${head}${clause}`);
  expect(text.slice(head.length + clause.length).split('\n')).toEqual([
    'keep/yes : keep step/yes (of/if P1 P2 P3) _.',
    'keep/no : keep step/no (of/if P1 P2 P3) _.',
    'keep/if : keep (step/if S) (of/if P1 P2 P3) _.',
    'keep/ap : keep (step/ap S) (of/ap P1 P2) _.',
    '',
  ]);
});

test('a clause that only drops a binder does not make the cases finer', async () => {
  const text = 'uses : (nat -> nat) -> type. %mode uses +F.\n- : uses [x] x.\n- : uses [x] N.\n';
  expect((await prover(NUMBERS).help('missingCases', `$0${text}`)).text).toBe(`${text}- : uses ([n] s (N n)).\n`);
});

test('a case that differs in an implicit argument gets an ascription', async () => {
  const text = 'p : plus A B C -> type.\n- : p (D : plus M z P).\n%worlds () (p _).\n$0%covers p +D.\n';
  const { help, faults } = prover(NUMBERS);
  const result = await help('missingCases', text);
  expect(result.text).toMatch(/^- : p \(D : plus N1 \(s N2\) N3\)\.\n%worlds/m);
  expect(await faults(result.text)).toEqual([]);
});

test('%covers has modes of its own', async () => {
  const text = `${HALF}half/z : half N z.\n%worlds () (half _ _).\n%total {} (half _ _).\n$0%covers half *N +H.\n`;
  expect((await prover(NUMBERS).help('missingCases', text)).text).toContain('half/s : half _ (s N).\n%worlds');
});

test('the families of one %total are all completed, unless the cursor picks one', async () => {
  const { help } = prover(NUMBERS);
  const text = `even : nat -> type. %mode even +N.
odd : nat -> type. %mode odd +N.
even/z : even z.
odd/s : odd (s N) <- even N.
%worlds () (even _) (odd _).
%total (M N) (even M) (odd N).
`;
  const both = await help('missingCases', text.replace('%total', '$0%total'));
  expect(both.text).toContain('even z.\neven/s : even (s N).\nodd/s : odd (s N) <- even N.\nodd/z : odd z.\n%worlds');
  expect((await help('missingCases', text.replace('(odd N)', '($0odd N)'))).titles).toEqual([
    'Add 1 missing case of odd',
  ]);
});

test("a block's case is a note, unless a clause can take it", async () => {
  const { help, faults } = prover(`${NUMBERS}%block var : block {x:nat}.\n`);
  const result = await help('missingCases', `$0${HALF}- : half z z.\n%worlds (var) (half _ _).\n`);
  expect(result.text).toContain('- : half (s N) _.\n%worlds');
  expect(result.note).toMatch(/no clause can mention.*\n +half x _ +% in the block var \{x:nat\}$/);
  const within = await help('missingCases', `$0${HALF}- : half z z.\n- : half (s z) z.\n%worlds (var) (half _ _).\n`);
  expect(within.text).toContain('- : half (s z) z.\n- : half (s N) _.\n%worlds');
  const uses = 'uses : (nat -> nat) -> type.\n- : uses [x] x.\n- : uses [x] z.\n- : uses [x] s (N x).\n';
  const { text, note } = await help('missingCases', `$0${uses}%worlds (var) (uses _).\n%covers uses +F.\n`);
  expect([text.split('\n')[4], note, await faults(text)]).toEqual(['- : uses ([n] N).', undefined, []]);
});

test('a case goes below a constructor that it needs', async () => {
  const text = 'c : type. red : c.\nf : c -> type. %mode f +C.\nf/red : f red.\nblue : c.\n$0%worlds () (f _).\n';
  expect((await prover('').help('missingCases', text)).text).toContain('blue : c.\n\nf/blue : f blue.\n\n%worlds');
});

test('a shadowed constructor is written by its alias, and otherwise left out', async () => {
  const { help } = prover('c : type. red : c. blue : c.\n');
  const family = 'blue : type.\nf : c -> type. %mode f +C.\n$0- : f red.\n';
  expect((await help('missingCases', `%abbrev azure = blue.\n${family}`)).text).toContain('- : f azure.');
  expect(await help('missingCases', family)).toMatchObject({ choices: [], note: expect.stringContaining('f %blue%') });
});

test('the clauses may be in another file than the %total', async () => {
  const first = `${NUMBERS}${HALF}half/z : half z z.\n`;
  const { help, path } = prover('', { 'sources.cfg': 'first.elf\na.elf\n', 'first.elf': first });
  const [{ edits }] = (await help('missingCases', `$0${CLAIM}`)).choices;
  expect(edits.map(({ file }) => file)).toEqual([path('first.elf')]);
  expect(applied(first, edits)).toBe(`${first}half/s : half (s N) _.\n`);
});

test('more cases than an error would list', async () => {
  const names = Array.from({ length: 130 }, (_, index) => `k${index}`);
  const { help, faults } = prover(`key : type.\n${names.map((name) => `${name} : key.\n`).join('')}`);
  const { text, titles } = await help(
    'missingCases',
    '$0f : key -> type. %mode f +K.\n- : f k0.\n%worlds () (f _).\n%total {} (f _).\n',
  );
  expect([titles, await faults(text)]).toEqual([['Add 129 missing cases of f'], []]);
});

test('what stands in the way is named', async () => {
  const { help } = prover(NUMBERS);
  expect((await help('missingCases', '$0f : nat -> type.')).refusal).toMatch(/f has no %mode/);
  expect((await help('missingCases', '$0%name nat M.')).refusal).toMatch(/not on a family/);
  expect((await help('missingCases', `$0${HALF}- : half z z.\n- : half (s N) plus.\n`)).note).toMatch(
    /does not type-check/,
  );
});

test("a long head keeps to the width of the file's lines", async () => {
  const name = 'three-numbers-with-a-long-name';
  const { help } = prover(`nat : type.  zero : nat.  the-successor-of : nat -> nat.
${name} : nat -> nat -> nat -> type.
%mode ${name} +A +B +C.
- : ${name} zero _ _.
- : ${name} _ zero _.
- : ${name} _ _ zero.\n`);
  const { text } = await help('missingCases', `%covers $0${name} +A +B +C.\n`);
  expect(text).toMatch(/the-successor-of \w+\)\n +\(the-successor-of/);
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
});
