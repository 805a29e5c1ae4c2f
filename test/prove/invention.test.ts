import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { elf } from '../support/programs.js';
import { commute, NUMBERS, prove, theorem, ZERO } from './support.js';

/** A theorem that has only its `%mode`, with the cursor on it. */
const stated = (name: string, type: string, modes: string) => `$0${name} : ${type} -> type.\n%mode ${name} ${modes}.\n`;
const statements = (text = '') => text.match(/^\S+ : [^.]*type\./gm)?.map((each) => each.replace(/\s+/g, ' '));

const EQUALITY = `${NUMBERS}eq : nat -> nat -> type.\nrefl : eq N N.\n`;
const PARITY = `${NUMBERS}even : nat -> type. odd : nat -> type.
even/z : even z. even/s : odd N -> even (s N). odd/s : even N -> odd (s N).
parity : nat -> type. parity/even : even N -> parity N. parity/odd : odd N -> parity N.\n`;
const TERMS = `tm : type.  unit : tm.  fn : (tm -> tm) -> tm.  ap : tm -> tm -> tm.
pure : tm -> type.
pure/unit : pure unit.
pure/fn : pure (fn M) <- ({x} pure x -> pure (M x)).
pure/ap : pure (ap M N) <- pure M <- pure N.\n`;

describe('a stuck case gets', () => {
  test('a lemma that takes the result of a premise, and no more', async () => {
    const { text, title, checks } = await prove(PARITY, stated('either', '{N} parity N', '+N -P'));
    expect([title, checks]).toEqual(['Finished either with 2 clauses and 1 lemma', true]);
    expect(statements(text)).toEqual([
      'either-s : parity N -> parity (s N) -> type.',
      'either : {N} parity N -> type.',
    ]);
  });

  test('that lemma too, where a split of a new construct would take a clause for each other one', async () => {
    const language = `tp : type. one : tp. box : tp -> tp.
tm : type. it : tm. wrap : tm -> tm. open : tm -> tm. same : tm -> tm. first : tm -> tm -> tm. last : tm -> tm -> tm.
has : tm -> tp -> type. has/it : has it one. has/wrap : has (wrap M) (box A) <- has M A.
has/same : has (same M) A <- has M A. has/first : has (first M N) A <- has M A. has/last : has (last M N) A <- has N A.
has/open : has (open M) A <- has M (box A).
done : tm -> type. done/it : done it. done/wrap : done (wrap M).
go : tm -> tm -> type. go/same : go (same M) M. go/first : go (first M N) M. go/last : go (last M N) N.
go/open : go (open (wrap M)) M. go/in : go (open M) (open N) <- go M N.
fine : tm -> type. fine/done : done M -> fine M. fine/go : go M N -> fine M.\n`;
    const clauses = `safe/it : safe has/it (fine/done done/it).
safe/wrap : safe (has/wrap _) (fine/done done/wrap).
safe/same : safe (has/same _) (fine/go go/same).
safe/first : safe (has/first _) (fine/go go/first).
safe/last : safe (has/last _) (fine/go go/last).\n`;
    const { title, checks } = await prove(language, theorem('safe', 'has M A -> fine M', '+D -F', 'D', clauses));
    expect([title, checks]).toEqual(['Finished safe with 1 clause and 1 lemma', true]);
  });

  test('a congruence, named after the equation', async () => {
    const { text, checks } = await prove(EQUALITY, stated('unique', 'plus M N P -> plus M N Q -> eq P Q', '+D +E -F'));
    expect(checks).toBe(true);
    expect(statements(text)?.[0]).toBe('eq-s : eq N1 N2 -> eq (s N1) (s N2) -> type.');
  });

  test('a contradiction, an empty type, and the way from that to its goal', async () => {
    const prelude = `${PARITY}colour : type. red : colour. blue : colour.
same : colour -> colour -> type. same/i : same C C.
paint : nat -> colour -> type. paint/even : even N -> paint N red. paint/odd : odd N -> paint N blue.\n`;
    const { text, checks } = await prove(prelude, stated('one', 'paint N C -> paint N D -> same C D', '+P +Q -S'));
    expect(checks).toBe(true);
    expect(statements(text)).toContain('void : type.');
    expect(text?.match(/^void-same :/gm)).toHaveLength(1);
  });

  test('real lemmas, and uses one that is there', async () => {
    const without = await prove(NUMBERS, commute());
    expect([without.title, without.checks]).toEqual(['Finished commute with 2 clauses and 2 lemmas', true]);
    const { title, text } = await prove(NUMBERS + ZERO, commute());
    expect(title).toBe('Finished commute with 2 clauses and 1 lemma');
    expect(text).toContain('<- zero');
  });

  test('a lemma about a type whose name a block has taken', async () => {
    const { title, checks } = await prove(`${NUMBERS}%block nat : block {x:nat}.\n`, commute());
    expect([title, checks]).toEqual(['Finished commute with 2 clauses and 2 lemmas', true]);
  });

  test('a block for such a type', async () => {
    const { text, checks } = await prove(`${TERMS}%block tm : block {x:tm}.\n`, stated('all', '{M} pure M', '+M -P'));
    expect([text, checks]).toEqual([expect.stringContaining(': block {x:_} {d:pure x}'), true]);
  });

  test('the reason why a proof that was found does not check', async () => {
    const prelude = `${NUMBERS}count : type = nat.\nlow : count -> type. low/i : low N.\n`;
    const { note } = await prove(prelude, stated('lower', 'low N -> low (s N)', '+D -E'));
    expect(note).toMatch(/it does not check: lower depends on nat/);
  });

  test('a lemma that restates a derivation about a substitution instance, by two equations', async () => {
    const language = `tm : type.
fn : (tm -> tm) -> tm.
ap : tm -> tm -> tm.
runs : tm -> tm -> type.
runs/fn : runs (fn F) (fn F).
runs/ap : runs (ap A B) W <- runs A (fn F) <- runs B V <- runs (F V) W.
same : tm -> tm -> type.
same/i : same A A.
`;
    const { title, checks } = await prove(language, stated('once', 'runs E V -> runs E W -> same V W', '+D +E -Q'));
    expect({ title, checks }).toEqual({ title: expect.stringMatching(/^Finished once with 2 clauses/), checks: true });
  });

  test('a type of alternatives, where one of two rules applies', async () => {
    const prelude = `${PARITY}halve : nat -> type.
halve/even : even N -> halve (s N). halve/odd : odd N -> halve (s N). halve/z : halve z.\n`;
    const { checks, text } = await prove(prelude, stated('halves', '{N} halve N', '+N -H'));
    expect(checks).toBe(true);
    expect(text).not.toContain('%trustme');
  });

  test("a lemma for the hole in the user's clause, which stays as it was written", async () => {
    const clauses =
      'commute/z : commute plus/z D <- zero _ D.\n$0mine : commute (plus/s This) _ % Keep me.\n  <- commute This That.\n';
    const { text, checks } = await prove(NUMBERS + ZERO, commute(clauses));
    expect(checks).toBe(true);
    expect(text).toMatch(
      /mine : commute \(plus\/s This\) \w+ % Keep me.\n {2}<- commute This That\s+<- \S+ That \w+\./,
    );
  });
});

describe('directives follow the proof', () => {
  test('a block gets the assumption of the theorem', async () => {
    const { added, checks } = await prove(TERMS, stated('all', '{M} pure M', '+M -P'));
    expect(checks).toBe(true);
    expect(added?.slice(-3)).toEqual([
      '%block tm-block : block {x:tm} {d:pure x} {_:all x d}.',
      '%worlds (tm-block) (all _ _).',
      '%total M (all M _).',
    ]);
  });

  test('a world that is too small is widened', async () => {
    const { note, checks } = await prove(TERMS, theorem('all', '{M} pure M', '+M -P', 'M'));
    expect([note, checks]).toEqual(['Widened the worlds: %worlds (tm-block) (all _ _).', true]);
  });

  test.each([
    ['order', NUMBERS, theorem('zero', '{M:nat} {N:nat} plus N z N', '+M +N -D', 'M'), '%total'],
    ['worlds', TERMS, theorem('all', '{M} pure M', '+M -P', 'M'), '%worlds'],
    ['%prove', NUMBERS, '%theorem zero : forall {N} exists {D:plus N z N} true.\n$0%prove 3 N (zero N _).\n', '%prove'],
  ])('the comments inside a rewritten %s stay', async (_, prelude, fixture, keyword) => {
    const comments = '% To the end.\n  %{ Within. }%';
    const { text, checks } = await prove(prelude, fixture.replace(keyword, `${keyword} ${comments}`));
    expect([text, checks]).toEqual([expect.stringContaining(`\n${comments}\n`), true]);
  });

  const [WORLDS, BY_M, BY_N] = ['%worlds () (zero _ _ _).', 'M (zero M _ _).', 'N (zero _ N _).'];
  test.each([
    [[WORLDS, `%terminates ${BY_M}`, `%total ${BY_M}`]],
    [[WORLDS, `%terminates ${BY_M}`, `%total ${BY_N}`]],
    [[WORLDS, `%total ${BY_N}`, `%terminates ${BY_M}`]],
    [[WORLDS, `%total ${BY_M}`, `%terminates ${BY_M}`]],
    [[`%terminates ${BY_M}`]],
  ])('a %%terminates that is in the way gets the order of the proof: %j', async (lines) => {
    const statement = stated('zero', '{M:nat} {N:nat} plus N z N', '+M +N -D');
    const { note, text, checks } = await prove(NUMBERS, `${statement}${lines.join('\n')}\n`);
    expect([note, checks]).toEqual([expect.stringContaining(`Changed the order: %terminates ${BY_N}`), true]);
    expect(text).not.toContain(BY_M);
  });

  test('a %terminates that the proof obeys stays, and so does a %reduces, which is a claim', async () => {
    const kept = ['%terminates {N M} (zero M N _).', '%reduces K = N (same _ N K _).'];
    const ordered =
      stated('zero', '{M:nat} {N:nat} plus N z N', '+M +N -D') + `${WORLDS}\n${kept[0]}\n%total ${BY_M}\n`;
    expect(await prove(NUMBERS, ordered)).toMatchObject({ text: expect.stringContaining(kept[0]), checks: true });
    const prelude = `${NUMBERS}le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N).\n`;
    const claimed = `${theorem('same', '{J:nat} {N} {K} le K N', '+J +N -K -L', '{}')}${kept[1]}\n`;
    expect(await prove(prelude, claimed)).toMatchObject({ text: expect.stringContaining(kept[1]), checks: true });
  });

  test('of two %terminates, only the one in the way changes', async () => {
    const kept = '%terminates {N M} (zero M N _).';
    const statement = stated('zero', '{M:nat} {N:nat} plus N z N', '+M +N -D');
    const { text, checks } = await prove(
      NUMBERS,
      `${statement}${WORLDS}\n${kept}\n%terminates ${BY_M}\n%total ${BY_M}\n`,
    );
    expect([text, checks]).toEqual([expect.stringContaining(`${kept}\n%terminates ${BY_N}\n`), true]);
  });

  test('the %terminates of each member of a mutual group changes', async () => {
    const fixture = `${stated('evens', '{K:nat} even N -> plus N z N', '+K +E -D')}odds : {K:nat} odd N -> plus N z N -> type.
%mode odds +L +O -D.
%worlds () (evens _ _ _) (odds _ _ _).
%terminates K (evens K _ _).
%terminates L (odds L _ _).
%total (K L) (evens K _ _) (odds L _ _).\n`;
    const { text, checks } = await prove(PARITY, fixture);
    expect([text, checks]).toEqual([expect.not.stringMatching(/\(evens K|\(odds L/), true]);
  });

  /** Proves `claim` in a.elf, where b.elf has one more directive about it. */
  async function withLater(claim: string, later: string) {
    const path = folderWith({ 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': NUMBERS + claim, 'b.elf': `${later}\n` });
    const { status, stderr } = await elf(path(), ['prove', '--write', 'sources.cfg']);
    return { status, stderr, later: readFileSync(path('b.elf'), 'utf8').trim() };
  }

  test.each(['M', 'N'])(
    'an order in a later file changes too, where the claim of totality goes by %s',
    async (order) => {
      const claim = theorem('zero', '{M:nat} {N:nat} plus N z N', '+M +N -D', order);
      expect(await withLater(claim, `%terminates ${BY_M}`)).toEqual({
        status: 0,
        stderr: expect.stringContaining(`Changed the order in b.elf: %terminates ${BY_N}`),
        later: `%terminates ${BY_N}`,
      });
    },
  );

  test('a %reduces in a later file is obeyed', async () => {
    const less = 'le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N).\n';
    const claim = less + theorem('same', '{N} {K} le K N', '+N -K -L', 'N');
    const later = '%reduces K = N (same N K _).';
    expect(await withLater(claim, later)).toMatchObject({ status: 0, later });
  });

  test('no %worlds is written that would freeze a type before later text extends it', async () => {
    const fixture = `${stated('zero', '{N:nat} plus N z N', '+N -D')}many : nat.\n`;
    const reason = 'nat is frozen, so many cannot be added to it. Move zero below that';
    expect(await prove(NUMBERS, fixture)).toEqual({ refusal: expect.stringContaining(reason) });
    const path = folderWith({ 'a.elf': NUMBERS + fixture.replace('$0', '') });
    const { status, stdout, stderr } = await elf(path(), ['prove', '--family', 'zero', 'a.elf']);
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining(reason)]);
  });

  test('the one that is missing is written', async () => {
    const fixture = ZERO.replace(/%worlds.*\n/, '');
    expect(await prove(NUMBERS, fixture)).toMatchObject({ added: ['%worlds () (zero _ _).'], checks: true });
  });

  test('neighbours that need each other are proved together', async () => {
    const prelude = `${PARITY}pair : nat -> type. pair/z : pair z. single : nat -> type.
pair/s : single N -> pair (s N). single/s : pair N -> single (s N).\n`;
    const fixture = `${stated('evens', 'even N -> pair N', '+E -P')}odds : odd N -> single N -> type.\n%mode odds +O -S.\n`;
    const { text, checks } = await prove(prelude, fixture);
    expect(checks).toBe(true);
    expect(text).toMatch(/%total .*\(evens/);
  });

  test.each([[[]], [['--unsafe']]])('a stub is proved before its user, and no longer trusted: %j', async (flags) => {
    const stub = theorem('zero', '{N:nat} plus N z N', '+N -D', '{}').replace('%total', '%trustme %total');
    const path = folderWith({ 'a.elf': NUMBERS + stub + commute() });
    const { status, stderr } = await elf(path(), ['prove', ...flags, '--write', 'a.elf']);
    expect([status, stderr]).toEqual([0, expect.stringContaining('Changed the order: %total N (zero N _).')]);
    expect(stderr).toContain('Finished commute with 2 clauses and 1 lemma');
    expect((await elf(path(), ['check', 'a.elf'])).stdout).toMatch(/^OK/);
  });
});

describe('cases that coverage cannot see through', () => {
  test('one that is empty two levels down gets a clause', async () => {
    const prelude = `${NUMBERS}void : type.
low : nat -> type. low/s : low N -> low (s N).
high : nat -> type. high/one : high (s z). high/s : high N -> high (s N).\n`;
    expect((await prove(prelude, theorem('apart', 'low N -> high N -> void', '+L +H -V', 'L'))).checks).toBe(true);
  });

  test("one about a block's parameter gets a clause with a variable in its place", async () => {
    const prelude = `ty : type. mu : (ty -> ty) -> ty. atom : ty -> type.
like : ty -> ty -> type.
like/atom : atom A -> like A A.
like/mu : ({a} atom a -> like (A a) (B a)) -> like (mu A) (mu B).
%block atoms : block {a:ty} {v:atom a}.\n`;
    const fixture = theorem('chain', '{B} like A B -> like B C -> like A C', '+B +D +E -F', 'B', '', 'atoms');
    expect((await prove(prelude, fixture)).checks).toBe(true);
  });
});

describe('where it fails, it writes nothing', () => {
  test('and shows a counterexample to a false statement', async () => {
    const { choices, note } = await prove(PARITY, stated('all', '{N} even N', '+N -E'), 3000);
    expect([choices, note]).toEqual([[], expect.stringMatching(/^all is false/)]);
  });

  test('and ends, however many orders a large group has', async () => {
    const names = Array.from({ length: 12 }, (_, at) => `swap${at}`);
    const statements = names.map(
      (name) => `${name} : {K:nat} {L:nat} plus M N P -> plus N M P -> type.\n%mode ${name} +K +L +D -E.\n`,
    );
    const patterns = (measure) => names.map((name, at) => `(${name} _ _ ${measure(at)} _)`).join(' ');
    const order = names.map((_, at) => `D${at}`).join(' ');
    const directives = `%worlds () ${patterns(() => '_')}.\n%total (${order}) ${patterns((at) => `D${at}`)}.\n`;
    const { refusal, checks } = await prove(NUMBERS, statements.join('') + directives, 100);
    expect({ refusal, checks }).toEqual({ refusal: undefined, checks: false });
  });

  test('and says which lemma it lacks', async () => {
    const { choices, note } = await prove(NUMBERS, stated('commute', 'plus M N P -> plus N M P', '+D -E'), 400);
    expect(choices).toEqual([]);
    expect(note).toContain('lemma : plus N1 N2 N3 -> plus N1 (s N2) (s N3) -> type.');
  });

  test('and does not guess what a family computes', async () => {
    expect((await prove(NUMBERS, stated('double', 'nat -> nat', '+N -M'))).refusal).toMatch(/^double computes/);
  });
});

describe('a proof is one that a person would keep', () => {
  test('a result with alternatives is taken apart in a lemma, which gets lemmas of its own', async () => {
    const prelude = `${NUMBERS}job : type. rest : job. wait : job. tick : job -> job.
idle : job -> type. idle/rest : idle rest. idle/wait : idle wait.
double : nat -> nat -> type. double/z : double z z. double/s : double N M -> double (s N) (s (s M)).
runs : nat -> job -> nat -> job -> type.
runs/inner : runs N J M K -> runs N (tick J) M (tick K).
runs/tick : idle J -> double N M -> runs N (tick J) M J.
fine : nat -> job -> type. fine/idle : idle J -> fine N J. fine/runs : runs N J M K -> fine N J.\n`;
    const { text, checks } = await prove(prelude, theorem('always', '{N} {J} fine N J', '+N +J -F', 'J'));
    expect(checks).toBe(true);
    expect(text?.match(/^always\/\S+ :/gm)).toHaveLength(3);
    expect(statements(text)?.map((each) => each.replace(/^\S+ : /, ''))).toEqual([
      expect.stringMatching(/^\{\w+:nat\} double \w+ \w+ -> type/),
      expect.stringMatching(/^fine N J\d? -> fine N \(tick J\d?\) -> type/),
      '{N} {J} fine N J -> type.',
    ]);
  });

  test('no lemma is called for what a rule gives', async () => {
    const prelude = `${EQUALITY}eq-s : eq M N -> eq (s M) (s N) -> type.
%mode eq-s +A -B. - : eq-s refl refl. %worlds () (eq-s _ _). %total {} (eq-s _ _).\n`;
    const { text, checks } = await prove(prelude, theorem('same', '{N} eq N N', '+N -E', 'N'));
    expect(checks).toBe(true);
    expect(text).not.toContain('<-');
  });

  test('a hole under a binder widens the world', async () => {
    const clauses = `all/unit : all unit pure/unit.
all/ap : all (ap M N) (pure/ap Q P) <- all M P <- all N Q.
$0all/fn : all (fn M) _.\n`;
    const { note, checks } = await prove(TERMS, theorem('all', '{M} pure M', '+M -P', 'M', clauses));
    expect([note, checks]).toEqual([expect.stringMatching(/^Widened the worlds/), true]);
  });
});

test('where a written block lacks the case of its parameter, that is said, and no lemma is asked for', async () => {
  const prelude = `${TERMS}%block b : block {x:tm} {u:pure x}.\n`;
  const { note, checks } = await prove(prelude, theorem('all', '{M} pure M', '+M -P', 'M', '', 'b'));
  expect([note, checks]).toEqual([expect.stringContaining('but it still fails a check'), false]);
  expect(note).toMatch(/missing: all x _\s+% in the block b/);
  expect(note).not.toContain('lemma');
});
