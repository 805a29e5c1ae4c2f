import { expect, test } from 'vitest';
import { folderWith, NAT } from '../support/files.js';
import { elf, eventually, frameServer } from '../support/programs.js';

const doubled = (count, define) =>
  Array.from({ length: count }, (_, index) => define(`d${index + 1}`, `d${index}`)).join('\n');

test('a search goes over a million calls deep', async () => {
  const text = `${NAT}d0 = [x] s x.
${doubled(20, (next, half) => `${next} = [x] ${half} (${half} x).`)}
ok : type.  ok/ : ok.
down : nat -> type.  down/z : down z.  down/s : down (s N) <- down N <- ok.
%query 1 * down (d20 z).`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(/^OK/);
});

test('outputs come back whole from a recursion that is deeper than the stack, for each choice at its end', async () => {
  const text = `${NAT}d0 = [x] s x.
${doubled(17, (next, half) => `${next} = [x] ${half} (${half} x).`)}
bit : nat -> type.  zero : bit z.  one : bit (s z).
pad : nat -> nat -> type.  pad/z : pad z B <- bit B.  pad/s : pad (s N) (s M) <- pad N M.
minus : nat -> nat -> nat -> type.  minus/z : minus N z N.  minus/s : minus (s M) (s N) D <- minus M N D.
extra : nat -> type.  extra/ : extra D <- pad (d17 z) M <- minus M (d17 z) D.
%query 1 * extra (s z).`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(/^OK/);
});

test.each([
  ['in the head', 'full (s N) T (node U U) <- full N T U'],
  ['through a premise', 'full (s N) T V <- join U U V <- full N T U'],
])('a function that is found under a binder shares the parts that a rule repeats %s', async (_, rule) => {
  const text = `${NAT}tree : type.  node : tree -> tree -> tree.
join : tree -> tree -> tree -> type.  - : join L R (node L R).
full : nat -> tree -> tree -> type.  - : full z T T.  - : ${rule}.
start : tree -> tree -> type.  - : start T U <- full ${'(s '.repeat(50)}z${')'.repeat(50)} T U.
found : type.  - : found <- {x} start x (G x).
%query 1 * found.`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(/^OK/);
});

test.each([
  ['rules overlap', 'upto N K X X', 'start (d17 z) (d17 z)'],
  ['an input is unknown', 'upto N z X X', 'upto (d17 z) K'],
  ['an input of a later call is unknown', 'upto N z X X', 'start (d17 z) K'],
])('each function that is found under a binder builds on the one before, where %s', async (_, base, call) => {
  const text = `${NAT}d0 = [x] s x.
${doubled(17, (next, half) => `${next} = [x] ${half} (${half} x).`)}
upto : nat -> nat -> nat -> nat -> type.  - : ${base}.  - : upto (s N) (s K) X (s Y) <- upto N K X Y.
start : nat -> nat -> nat -> nat -> type.  - : start N K X Y <- upto N K X Y.
never : type.
found : type.  - : found <- ({x} ${call} x (G x)) <- never.
%query 0 * found.`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(/^OK/);
});

test('a derivation shares its indices, as far as the kernel', async () => {
  const numeral = (count) => `${'(s '.repeat(count)}z${')'.repeat(count)}`;
  const text = `${NAT}add : nat -> nat -> nat -> type.  add/z : add z N N.  add/s : add (s M) N (s P) <- add M N P.
%solve long : add ${numeral(10_000)} z P.
tree : type.  leaf : tree.  node : tree -> tree -> tree.  bind : (tree -> tree) -> tree.
full : nat -> tree -> type.  full/z : full z leaf.  full/s : full (s N) (node T (bind [x] node T x)) <- full N T.
%solve wide : full ${numeral(1000)} T.
%solve long-open : add ${numeral(10_000)} N P.
over : nat -> tree -> tree -> type.  over/z : over z T T.  over/s : over (s N) T (node U U) <- over N T U.
%solve wide-open : over ${numeral(100)} T U.`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(/^OK/);
});

test('two copies of a term that %solve has doubled at each step are compared part by part, once', async () => {
  const text = `${NAT}tree : type.  leaf : tree.  node : tree -> tree -> tree.
alike : tree -> tree -> type.  alike/leaf : alike leaf leaf.
alike/node : alike A B -> alike C D -> alike (node A C) (node B D).
grow : nat -> alike T T -> type.  grow/z : grow z alike/leaf.  grow/s : grow (s N) (alike/node D D) <- grow N D.
%define big = T  %define proof = D  %solve _ : grow ${'(s '.repeat(50)}z${')'.repeat(50)} (D : alike T T).
right : alike big big = proof.`;
  const { problems } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(problems).toEqual([]);
});

test('naming a solution of exponential size can be interrupted, and what was checked stays', async () => {
  const text = `tree : type.  node : tree -> tree -> tree.
full : nat -> tree -> tree -> type.  full/z : full z T T.  full/s : full (s N) T (node U U) <- full N T U.
%query 1 1 nat.
%solve p : full ${'(s '.repeat(50)}z${')'.repeat(50)} T U.`;
  const path = folderWith({ 'sources.cfg': 'nat.elf\nfull.elf\n', 'nat.elf': NAT, 'full.elf': text });
  const server = frameServer();
  const { events, done } = server.start('check', { file: path('full.elf') });
  await eventually(() => events.some(({ type }) => type === 'output'));
  server.send({ interrupt: true });
  expect((await done).failure.reason).toBe('interrupted');
  expect((await server.request('check', { file: path('nat.elf'), upToFile: true })).events).toEqual([]);
});

test.each([
  ['none', [], /^OK/],
  ['the first', [0], /missing: pick c0 no\b/],
  ['one that is written by a definition', [70], /missing: pick c70 no\b/],
  ['the last', [99], /missing: pick c99 no\b/],
])('among a hundred indexed clauses, coverage finds the case that is missing: %s', async (_, without, expected) => {
  const all = Array.from({ length: 100 }, (_, index) => index);
  const clauseFor = (index) =>
    without.includes(index) ? '' : `- : pick ${index === 70 ? 'alias' : `c${index}`} no c1.`;
  const text = `tm : type.  ${all.map((index) => `c${index} : tm.`).join(' ')}  alias : tm = c70.
flag : type.  no : flag.  yes : flag.
pick : tm -> flag -> tm -> type.  %mode pick +A +F -B.
${all.slice(0, 50).map(clauseFor).join('\n')}
- : pick A yes c2.
${all.slice(50).map(clauseFor).join('\n')}
%worlds () (pick _ _ _).  %total {} (pick _ _ _).`;
  const { stdout, stderr } = await elf(folderWith({ 'a.elf': text })(''), ['check', 'a.elf']);
  expect((stdout + stderr).match(/missing:/g) ?? []).toHaveLength(without.length);
  expect(stdout + stderr).toMatch(expected);
});

test.each([
  ['leaf', 0],
  ['other', 1],
])('two towers of definitions are equal just if their bases are: leaf and %s', async (base, status) => {
  const text = `tree : type.  leaf : tree.  other : tree.  node : tree -> tree -> tree.
same : tree -> tree -> type.  refl : same T T.
d0 = leaf.
${doubled(300, (next, half) => `${next} = node ${half} ${half}.`)}
ad0 = ${base}.
${doubled(300, (next, half) => `a${next} = node a${half} a${half}.`)}
- : same d300 ad300 = refl.
%query 0 * same d300 ad299.`;
  expect((await elf(folderWith({ 'a.elf': text })(''), ['check', 'a.elf'])).status).toBe(status);
});

test('a countdown over thirty arguments is covered by splitting them from the left', async () => {
  const all = Array.from({ length: 30 }, (_, index) => `A${index}`);
  const clauses = all.map((name, at) => {
    const [zeros, rest] = [' z'.repeat(at), all.slice(at + 1)];
    return `- : down${zeros} (s ${name}) ${rest.join(' ')} <- down${zeros} ${name} ${rest.map((each) => `(s ${each})`).join(' ')}.`;
  });
  const text = `${NAT}down : ${'nat -> '.repeat(30)}type.  %mode down +${all.join(' +')}.
- : down${' z'.repeat(30)}.
${clauses.join('\n')}
%worlds () (down${' _'.repeat(30)}).  %total {${all.join(' ')}} (down ${all.join(' ')}).`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(/^OK/);
});

test.each([
  ['', /^OK/],
  ['- : swap (c80 X) X.', /^1 error/],
  ['- : swap X X.', /^1 error/],
])('%%unique finds an overlap among a hundred indexed clauses: %s', async (extra, expected) => {
  const all = Array.from({ length: 100 }, (_, index) => `c${index}`);
  const text = `tm : type.  ${all.map((name) => `${name} : tm -> tm.`).join(' ')}
swap : tm -> tm -> type.  %mode swap +A -B.
${all.map((name) => `- : swap (${name} X) (${name} Y) <- swap X Y.`).join('\n')}
${extra}
%worlds () (swap _ _).  %unique swap +A -1B.`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(expected);
});

test.each([
  [true, /^OK/],
  [false, /^1 error/],
])('thousands of earlier cases leave the verdict on a later one alone: %s', async (isWhole, expected) => {
  const bits = Array.from({ length: 14 }, (_, at) => `${' off'.repeat(at)} on${' _'.repeat(13 - at)}`);
  const text = `${NAT}bit : type.  on : bit.  off : bit.
kind : type.  word : ${'bit -> '.repeat(14)}kind.  sum : kind.
odd : nat -> type.  odd/1 : odd (s z).  odd/s : odd (s (s N)) <- odd N.
sums : nat -> nat -> nat -> type.  sums/z : sums z N N.  sums/s : sums (s M) N (s P) <- sums M N P.
gap : kind -> nat -> nat -> type.  gap/word : gap (word${' _'.repeat(14)}) N P.
gap/1 : gap sum N (s N).  gap/s : gap sum N (s (s P)) <- gap sum N P.
apart : odd M -> sums M N P -> {K} gap K N P -> type.  %mode apart +A +B +K -G.
${[...bits, ' off'.repeat(14)].map((each) => `- : apart _ _ (word${each}) gap/word.`).join('\n')}
${isWhole ? '- : apart odd/1 _ sum gap/1.' : ''}
- : apart (odd/s A) (sums/s (sums/s B)) sum (gap/s G) <- apart A B sum G.
%worlds () (apart _ _ _ _).  %total A (apart A _ _ _).`;
  const { summary } = await frameServer().ask('check', { file: folderWith({ 'a.elf': text })('a.elf') });
  expect(summary).toMatch(expected);
});
