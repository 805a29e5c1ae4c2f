import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOutDerivations, layOutRules, Ruler } from '../../src/features/render/index.js';
import { premisesOf } from '../../src/features/render/model/tree.js';
import { split } from '../../src/features/render/model/split.js';
import { RUNS } from '../engine/solving.js';
import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';
import { ARITHMETIC, LAMBDA } from './support.js';

const RULER = new Ruler(new Map());

function ask(method: string, fixture: string, params = {}) {
  const { text, range } = marked(fixture);
  return sharedServer().ask(method, { file: folderWith({ 'a.elf': text })('a.elf'), range, ...params });
}

const rule = async (fixture: string, columns = 80) => layOutRules(await ask('rule', fixture), RULER, columns).lines;

async function outline(fixture: string) {
  const { drawing } = await ask('derivation', fixture, { query: false });
  return layOutDerivations(drawing, RULER).flatMap(({ notes, outline }) => [...notes, ...outline.lines]);
}

describe('a rule', () => {
  test('has its premises in the order of solving, however its arrows point', async () => {
    const drawn = ['a   b', '───── r', '  c'];
    const families = 'a : type. b : type. c : type.';
    expect(await rule(`${families} $0r : c <- a <- b.`)).toEqual(drawn);
    expect(await rule(`${families} $0r : b -> a -> c.`)).toEqual(drawn);
  });

  test('shows parameters and assumptions before a turnstile, with operators', async () => {
    expect(await rule(LAMBDA.replace('of/fn', '$0of/fn'))).toEqual([
      'x:exp, of x T1 ⊢ of (E x) T2',
      '──────────────────────────── of/fn',
      '  of (fn T1 E) (T1 => T2)',
    ]);
  });

  test('hides implicit arguments, but no derivation that it takes', async () => {
    const lines = await rule(`${ARITHMETIC} uses : plus M N P -> type. $0r : {K:nat} {D:plus z K K} uses (plus/s D).`);
    expect(lines.map((line) => line.trim())).toEqual(['D : plus z K K', `${'─'.repeat(15)} r`, 'uses (plus/s D)']);
  });

  test('stacks its premises in a narrow window', async () => {
    const lines = await rule(LAMBDA.replace('of/app', '$0of/app'), 30);
    expect(lines.map((line) => line.trim())).toEqual([
      'of E1 (T1 => T2)',
      'of E2 T1',
      '──────────────── of/app',
      'of (E1 @ E2) T2',
    ]);
  });

  test('is the one in force at the cursor', async () => {
    expect((await rule('a : type. b : type. r : a. d = $0r. r : b.')).at(-1)).toBe('a');
  });

  test('is refused with its error, and its family says that one is missing', async () => {
    const text = `${ARITHMETIC} bad : plus z s z.`;
    await expect(rule(text.replace('bad', '$0bad'))).rejects.toThrow(/bad cannot be drawn.*did not check: \w/);
    expect(await rule(text.replace('plus :', '$0plus :'))).toContain(
      '% A rule has an error, so this may not be all of them.',
    );
  });
});

describe('a derivation', () => {
  test('names its assumptions where they are made and where they are used', async () => {
    expect(await outline(`${LAMBDA} $0d : of (fn o [x] x) (o => o) = of/fn [y] [h] h.`)).toEqual([
      '% d',
      'of/fn  of (fn o ([x] x)) (o => o)',
      '  h  y:exp, h:of y o ⊢ of y o',
    ]);
  });

  test.each(['%solve d : plus (s z) z N.', '%query 1 * plus (s z) z N.'])('of %s has each judgment', async (item) => {
    expect((await outline(`${ARITHMETIC}$0${item}`)).slice(1)).toEqual([
      'N = s z',
      'plus/s  plus (s z) z (s z)',
      '  plus/z  plus z z z',
    ]);
  });

  test('marks what a query leaves open', async () => {
    const lines = await outline(`${ARITHMETIC} w : plus z z (s z) -> type. w/ : {D} w D. $0%query 1 1 w E.`);
    expect(lines.at(-1)).toMatch(/^ {2}\w+\? {2}plus z z \(s z\)$/);
  });

  test('is not drawn for a wrong proof or a query that fails', async () => {
    const wrong = await ask('derivation', `${ARITHMETIC}$0d : plus z z (s z) = plus/z.`, { query: false });
    expect([wrong.drawing ?? null, wrong.problems[0].message]).toEqual([null, 'Type mismatch']);
    await expect(outline(`${ARITHMETIC}$0%query 0 * plus z z (s z).`)).rejects.toThrow('no solution');
  });
});

/** Each judgment and label is unique, so it can be found in the drawing. */
const trees = fc.array(fc.tuple(fc.nat(3), fc.nat(25)), { minLength: 1, maxLength: 25 }).map((steps) => {
  let depth = -1;
  return steps.map(([up, width], index) => ({
    depth: (depth = index === 0 ? 0 : Math.max(1, depth + 1 - up)),
    judgment: `<${index}${'j'.repeat(width)}>`,
    ground: 'rule',
    label: `r${index};`,
  }));
});

test('in any tree, the bar of a step spans its conclusion and exactly its own premises', () => {
  const property = fc.property(trees, (tree) => {
    const [{ tree: sheet }] = layOutDerivations({ figures: [{ notes: [], trees: [tree] }], constants: [] }, RULER);
    premisesOf(tree).forEach((premises, index) => {
      const { judgment, label } = tree[index];
      const row = sheet.lines.findIndex((line) => line.includes(judgment));
      const { 1: bar, index: start } = new RegExp(`(─+) ${label}`).exec(sheet.lines[row - 1]);
      const spanned = (line = '') => line.slice(start, start + bar.length).match(/\S+/g) ?? [];
      expect(spanned(sheet.lines[row])).toEqual([judgment]);
      expect(spanned(sheet.lines[row - 2])).toEqual(premises.map((premise) => tree[premise].judgment));
    });
  });
  fc.assert(property, RUNS);
});

test('the parts of a split tree, put together again, are that tree', () => {
  const page = { width: 90, widthOf: (text) => text.length, partName: (number) => `D${number}` };
  let splits = 0;
  const property = fc.property(trees, (tree) => {
    const parts = split(tree, page);
    if (!parts) return;
    if (parts.length > 1) splits++;
    const joined = (name, base) =>
      parts
        .find((part) => part.name === name)
        .tree.flatMap((step) =>
          step.ground === 'part' ? joined(step.label, base + step.depth) : { ...step, depth: base + step.depth },
        );
    expect(joined(undefined, 0)).toEqual(tree);
  });
  fc.assert(property, RUNS);
  expect(splits).toBeGreaterThan(0);
});
