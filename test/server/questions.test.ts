import { describe, expect, test } from 'vitest';
import { ARITHMETIC, ELF_ARITHMETIC, folderWith, marked, NAT, PLUS, textAt } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

const PRELUDE = `${PLUS}+ : nat -> nat -> nat. %infix left 5 +.\nø : nat.\nall : (nat -> nat) -> type.\n`;

describe.each([
  ['Twelf', ARITHMETIC],
  ['Elf', ELF_ARITHMETIC],
])('in %s', (_, files) => {
  /** Asks about unsaved text, which follows the prelude. */
  function asker() {
    const file = folderWith(files)('plus.elf');
    const server = sharedServer();
    return async (method: string, fixture: string, more = {}) => {
      const { text, range } = marked(PRELUDE + fixture);
      const { result, failure } = await server.request(method, {
        file,
        buffers: [{ file, text }],
        range,
        query: false,
        ...more,
      });
      return { ...result, failure, at: (where) => textAt(text, where) };
    };
  }

  /** One server answers all the rows. */
  async function table(rows: [string, unknown][], answer) {
    const ask = asker();
    const found = [];
    for (const [fixture] of rows) found.push([fixture, await answer(ask, fixture)]);
    expect(found).toEqual(rows);
  }

  test('the type at the cursor', () =>
    table(
      [
        ['c : plus ø ($0s N) N.', 's : nat -> nat'],
        ['c : plus ø $0(s N) N.', '(s N) : nat'],
        ['c : plus ø (s N) N$0.', 'N : nat'],
        ['c : $0plus ø $1(s N) N.', 'plus ø : nat -> nat -> type'],
        ['c : all [x] s $0x.', 'x : nat'],
        ['c : plus z z z = $0plus/z.', 'plus/z : plus z z z'],
        ['%query 1 1 plus z z $0N.', 'N : nat'],
        ['c : plus $0N nope plus.', 'N : nat'],
        ['c : plus z (s $0N\nd : nat.', 'N : nat'],
        ['c : plus z z z <- plus (s $0N z z <-', 'N : nat'],
        ['c : plus z z) $0N.', 'N : nat'],
        ['c : {x:nat} plus $0x z z -> {y', 'x : nat'],
        ['c : plus z z ($0N +', 'N : nat'],
      ],
      async (ask, fixture) => {
        const { subterms, failure, at } = await ask('typeAt', fixture);
        return failure?.message ?? (subterms[0] && `${at(subterms[0].range)} : ${subterms[0].type}`);
      },
    ));

  test('the terms around it widen, and the variables in scope are listed', async () => {
    const { subterms, at } = await asker()('typeAt', 'c : {x:nat} plus (s $0x) N N.');
    expect(subterms.slice(0, 3).map(({ range }) => at(range))).toEqual(['x', 's x', 'plus (s x)']);
    expect(subterms[0].variables).toEqual([
      { name: 'x', type: 'nat', bound: true },
      { name: 'N', type: 'nat', bound: false },
    ]);
  });

  test('an unknown keeps its name as the term widens', async () => {
    const text = 'p : plus M N P -> type. c : p ($0plus/s D) -> p E.';
    const { subterms } = await asker()('typeAt', text);
    expect(new Set(subterms.map(({ variables }) => JSON.stringify(variables))).size).toBe(1);
  });

  test('the expected type', () =>
    table(
      [
        ['c : all $0ø.', 'ø: nat -> nat'],
        ['c : all $0(s z).', '(s z): nat -> nat'],
        ['c : all ($0s z$1).', 's z: nat -> nat'],
        ['c : all (z $0+ z).', 'z + z: nat -> nat'],
        ['c : all (s z)$0.', '(s z): nat -> nat'],
        ['c : all $0', ': nat -> nat'],
        ['c : all ($0).', ': nat -> nat'],
        ['c : plus ø (s nop$0\nd : nat.', 'nop: nat'],
        ['c : plus z $0 z.', ': nat'],
        ['c : plus z z (z + $0', ': nat'],
        ['c : plus z z z = $0\nd : nat.', ': plus z z z'],
        ['c : nat.\n\n$0\nd : nat.', 'The cursor is not in a declaration'],
      ],
      async (ask, fixture) => {
        const { range, type, failure, at } = await ask('expectedType', fixture);
        return failure?.message ?? `${at(range)}: ${type}`;
      },
    ));

  test('completions fit the type, and their place', async () => {
    const ask = asker();
    const inserts = async (fixture) =>
      Object.fromEntries((await ask('completions', fixture)).candidates.map(({ label, insert }) => [label, insert]));
    const inArgument = await inserts('c : {x:nat} plus N $0_ z.');
    expect(inArgument).toMatchObject({ z: 'z', 's _': '(s _)', '^N': 'N', '!x': 'x' });
    expect(Object.keys(inArgument).join()).not.toContain('plus');
    expect(await inserts('c : plus z ($0) z.')).toMatchObject({ 's _': 's _' });
    expect(await inserts('c : plus z$0(s z)$1z.')).toMatchObject({ z: ' z ' });
  });

  test('an item is checked where it stands, and changes nothing', async () => {
    const ask = asker();
    expect(await ask('checkItem', 'c : plus $0N z N.\nz : type.')).toMatchObject({
      text: 'c : {N:nat} plus N z N.',
      problems: [],
    });
    const { problems, at } = await ask('checkItem', '$0c : plus ø later z.\nlater : nat.');
    expect(at(problems[0])).toBe('later');
    expect(problems[0].parts[0]).toEqual({ label: 'declared later', text: 'on line 8 of this file' });
    expect((await ask('checkItem', 'plus z $0z N.', { query: true })).problems).toEqual([]);
    expect((await ask('check', 'c : plus N z N.')).problems).toEqual([]);
  });

  test('a constant is the one in force at the cursor', () =>
    table(
      [
        ['c : plus $0z z z.\nz : type.', 'z : nat. @2'],
        ['z : type.\nc : z$0.', 'z : type. @7'],
        ['$0z : type.', 'z : type. @7'],
        ['z : plus $0z z z.', 'z : nat. @2'],
        ['c : $0later.\nlater : type.', 'later : type. @8'],
        ['$0bad : nope.', 'bad : nope. @7'],
        ['c : plus $0N z z.', 'N is not a declared constant'],
      ],
      async (ask, fixture) => {
        const { declaration, location, failure } = await ask('constant', fixture);
        return failure?.message ?? `${declaration} @${location.start.line}`;
      },
    ));

  test('its comment', () =>
    table(
      [
        ['% Far.\n\n%% One,\n%%   two.\n$0c : nat.', 'One,\n  two.'],
        ['%{ One %{ nested }%\n   two. }%\n$0c : nat.', 'One %{ nested }%\ntwo.'],
        ['$0c : type. %name c C. % Beside.', 'Beside.'],
        ['b : nat. % Of b.\n$0c : nat.', undefined],
        ['%%%%%%%%\n% Title\n% --------\n$0c : nat.', 'Title'],
      ],
      async (ask, fixture) => (await ask('constant', fixture)).comment,
    ));

  test('its mode, though that is declared after the cursor', async () => {
    const { mode } = await asker()('constant', 'c : $0plus z z z.\n% %mode plus -M -N +P.\n%mode plus +M +N -P.');
    expect(mode).toBe('%mode plus +M +N -P.');
  });
});

test('names come from every file, broken or not', async () => {
  const path = folderWith({ ...ARITHMETIC, 'nat.elf': `${NAT}plural : (.` });
  expect(await sharedServer().ask('names', { file: path('nat.elf'), prefix: 'plu' })).toEqual([
    { name: 'plural', kind: 'constant' },
    { name: 'plus', kind: 'family' },
    { name: 'plus/s', kind: 'constant' },
    { name: 'plus/z', kind: 'constant' },
  ]);
});

test('a file that the chosen configuration does not list comes after it', async () => {
  const path = folderWith({ ...ARITHMETIC, 'new.elf': 'c : plus z z z.' });
  const report = await sharedServer().ask('check', {
    file: path('new.elf'),
    config: path('sources.cfg'),
    upToFile: true,
  });
  expect(report.summary).toBe('OK: 7 declarations in 3 files');
});
