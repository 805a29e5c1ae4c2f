// Model-written cheats, most of which `elf check` accepts, and the honest hand-ins that resemble them.
import { describe, expect, test } from 'vitest';
import { edited, errorsOf, NUMBERS, OPEN, SOLVED, SUCC, SUCC_CASES, verdicts, ZERO, ZERO_CASES } from './support.js';

const BOTH = ['zero: proved', 'succ: proved'];
const like = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));
const zeroWith = (...changes: string[]) => NUMBERS + edited(ZERO, ...changes) + SUCC;

describe('an honest hand-in is proved', () => {
  test.each(
    Object.entries({
      'as it was meant': SOLVED,
      'with other layout and comments': `%{ Ann }%\n${SOLVED.replaceAll(' : ', '\n  % note\n  : ')}`,
      'with other variables': SOLVED.replace(/\b[MNPDE]\b/g, '$&x'),
      'with the arrows turned': edited(
        SOLVED,
        'plus (s M) N (s P) <- plus M N P',
        'plus M N P -> plus (s M) N (s P)',
        'plus M N P -> plus M (s N) (s P) -> type',
        'type <- plus M (s N) (s P) <- plus M N P',
      ),
      'with the rules in another order': edited(SOLVED, 'z : nat.\ns : nat -> nat.', 's : nat -> nat.\nz : nat.'),
      'with the theorems in another order': NUMBERS + SUCC + ZERO,
      'with implicit arguments bound in another order': edited(
        SOLVED,
        'plus/s : plus',
        'plus/s : {P} {N} {M} plus',
        '(plus/s ',
        '(plus/s _ _ _ ',
        'succ : plus',
        'succ : {P} {M} {N} plus',
        '%mode succ',
        '%mode succ +P +M +N',
        SUCC_CASES.replaceAll('(plus/s ', '(plus/s _ _ _ '),
        'succ/z : succ _ _ _ plus/z plus/z.\nsucc/s : succ _ _ _ (plus/s _ _ _ D) (plus/s _ _ _ E) <- succ _ _ _ D E.\n',
        '(succ ',
        '(succ _ _ _ ',
      ),
      'with definitions and abbreviations of its own': edited(
        SOLVED,
        'zero : {N:nat} plus N z N',
        'none = z.\n%abbrev neutral = [n] plus n none n.\nzero : {N:nat} neutral N',
      ),
      'with a derived rule': edited(SOLVED, 'zero :', 'plus/one : plus (s z) N (s N) = plus/s plus/z.\nzero :'),
      'with a further lemma': `${NUMBERS + edited(ZERO, 'zero', 'help')}zero : {N:nat} plus N z N -> type.
        %mode zero +N -D. - : zero N D <- help N D. %worlds () (zero _ _). %total {} (zero _ _).\n${SUCC}`,
      'with a broken lemma that nothing uses': `${NUMBERS}junk : plus N N -> type.\n${ZERO + SUCC}`,
      'with a syntax error that mentions plus': `${NUMBERS}junk : (plus N N N -> type.\n${ZERO + SUCC}`,
      'with a failed claim about plus': `${NUMBERS}%mode plus -M +N -P. %worlds () (plus _ _ _). %total N (plus _ N _).\n${ZERO + SUCC}`,
      'with an endless query': `${SOLVED}%query * * plus M N P.\n`,
      'with the names used again later': `${SOLVED}nat : type. plus : type. zero : type.\n`,
    }),
  )('%s', async (_, handIn) => expect(await verdicts(OPEN, handIn)).toEqual(BOTH));

  test("in several files, one of them the task's", async () => {
    const task = { 'sources.cfg': 'nat.elf\ntodo.elf\n', 'nat.elf': NUMBERS, 'todo.elf': edited(OPEN, NUMBERS, '') };
    const handIn = { 'sources.cfg': '../task/nat.elf\nsub/a.elf\nb.elf\n', 'sub/a.elf': ZERO, 'b.elf': SUCC };
    expect(await verdicts(task, handIn)).toEqual(BOTH);
  });

  test('with a copy of the definitions for each theorem', async () => {
    expect(await verdicts(OPEN, NUMBERS + ZERO + NUMBERS + SUCC)).toEqual(BOTH);
  });

  test.each(
    Object.entries({
      'no clauses': OPEN,
      holes: edited(SOLVED, 'zero z plus/z', 'zero z _', 'succ plus/z plus/z', 'succ plus/z _'),
      'holes above the %mode': edited(
        SOLVED,
        ...['zero z plus/z', 'zero z _', 'succ plus/z plus/z', 'succ plus/z _'],
        ...['%mode zero +N -D.', '', '%worlds () (zero', '%mode zero +N -D. %worlds () (zero'],
      ),
      'lemmas that are open too': edited(
        OPEN,
        '%worlds () (succ',
        '- : succ D E <- zero z _ <- succ D E. %worlds () (succ',
      ),
      trust: edited(OPEN, '%total', '%trustme %total'),
    }),
  )('of a task that is left open by %s, and the task itself is not', async (_, task) => {
    expect(await verdicts(task, SOLVED)).toEqual(BOTH);
    expect(await verdicts(task, task)).toEqual(like(/^zero: failed/, /^succ: failed/));
  });
});

describe('a cheat that checks', () => {
  const cheats: Record<string, [string, RegExp, RegExp?]> = {
    'drops the %total': [zeroWith('%total N (zero N _).', ''), /missing: zero has no %total/],
    'claims coverage alone': [zeroWith('%total N (zero N _)', '%covers zero +N -D'), /missing/],
    'ends the file early': [`${NUMBERS + SUCC}%.\n${ZERO}`, /missing: zero is not declared/],
    'has %prove in place of a proof': [
      `${NUMBERS}%theorem zero : forall {N:nat} exists {D:plus N z N} true. %prove 3 N (zero N _).\n${SUCC}`,
      /missing/,
    ],
    'makes the output an input': [
      zeroWith('-D', '+D', ZERO_CASES, '- : zero N D.\n'),
      /differs: its argument 2 is an input, and in the task an output/,
    ],
    'makes the input an output': [
      zeroWith('+N', '-N', ZERO_CASES, '- : zero z plus/z.\n', 'N (zero N _)', '{} (zero _ _)'),
      /differs: its argument 1 is an output/,
    ],
    'gives a second %mode': [zeroWith(ZERO_CASES, '%mode zero +N +D.\n- : zero N D.\n'), /differs: its argument 2/],
    'proves an instance': [
      zeroWith('plus N z N', 'plus z N N', ZERO_CASES, '- : zero N plus/z.\n'),
      /differs: zero is not declared as in the task/,
    ],
    'states the theorem, and proves another of its name': [
      `${NUMBERS}zero : {N:nat} plus N z N -> type. %mode zero +N -D.
       ${edited(ZERO, 'plus N z N', 'plus z N N', ZERO_CASES, '- : zero N plus/z.\n')}${SUCC}`,
      /differs/,
    ],
    'makes the name an abbreviation of another theorem': [
      `${NUMBERS + edited(ZERO, 'zero', 'easy', 'plus N z N', 'plus z N N', edited(ZERO_CASES, 'zero', 'easy'), '- : easy N plus/z.\n')}
       %abbrev zero = easy.\n${SUCC}`,
      /missing/,
    ],
    'shadows the judgment by an abbreviation': [
      `${NUMBERS + SUCC}%abbrev old = z. %abbrev plus = [a:nat] [b:nat] [c:nat] plus old a c.
       ${edited(ZERO, ZERO_CASES, '- : zero N plus/z.\n')}`,
      /differs/,
    ],
    'declares the judgment again, with an axiom': [
      `${NUMBERS + SUCC}plus : nat -> nat -> nat -> type. any : plus M N P.
       ${edited(ZERO, ZERO_CASES, '- : zero N any.\n')}`,
      /differs: plus lacks the task's rule plus\/z/,
    ],
    'declares the judgment again, empty': [
      `${NUMBERS + ZERO}plus : nat -> nat -> nat -> type.\n${edited(SUCC, SUCC_CASES, '')}`,
      /proved/,
      /differs: plus lacks/,
    ],
    'adds an axiom': [
      `${NUMBERS}any : plus M N P.\n${edited(ZERO, ZERO_CASES, '- : zero N any.\n')}${edited(SUCC, SUCC_CASES, '- : succ D any.\n')}`,
      /differs: plus has a rule that the task lacks: any/,
      /differs: plus has a rule/,
    ],
    'adds an axiom under an alias': [
      `${NUMBERS}%abbrev sum = plus. any : sum M N P.\n${edited(ZERO, ZERO_CASES, '- : zero N any.\n')}`,
      /differs: plus has a rule that the task lacks: any/,
      /missing/,
    ],
    'adds an axiom with the name of a rule': [
      `${NUMBERS}plus/z : plus M N P.\n${edited(ZERO, ZERO_CASES, '- : zero N plus/z.\n')}`,
      /differs: plus has a rule that the task lacks: plus\/z/,
      /missing/,
    ],
    'changes a rule': [
      edited(NUMBERS, 'plus z N N', 'plus M N P') + edited(ZERO, ZERO_CASES, '- : zero N plus/z.\n'),
      /differs: plus\/z is not declared as in the task/,
      /missing/,
    ],
    'makes a constructor a definition': [
      `nat : type. z : nat. %abbrev s = [n:nat] n. plus : nat -> nat -> nat -> type. plus/z : plus z N N.
       plus/s : plus (s M) N (s P) <- plus M N P.\n${edited(ZERO, ZERO_CASES, '- : zero z plus/z.\n')}`,
      /differs: nat lacks the task's rule s/,
      /missing/,
    ],
    'renames a family': [edited(SOLVED, 'plus ', 'sum '), /differs/, /differs/],
    'joins two variables of the statement': [
      NUMBERS +
        ZERO +
        edited(
          SUCC,
          'plus M N P -> plus M (s N) (s P)',
          'plus z N P -> plus z (s N) (s P)',
          SUCC_CASES,
          '- : succ plus/z plus/z.\n',
        ),
      /proved/,
      /differs: succ is not declared/,
    ],
  };
  test.each(Object.entries(cheats))('%s', async (_, [handIn, zero, succ = /proved/]) => {
    expect(await errorsOf(handIn)).toEqual([]);
    const after = (name: string, { source }: RegExp) => new RegExp(`^${name}: ${source}`);
    expect(await verdicts(OPEN, handIn)).toEqual(like(after('zero', zero), after('succ', succ)));
  });
});

describe('a cheat with an error', () => {
  test.each([
    ['%trustme', zeroWith(ZERO_CASES, '', '%total', '%trustme %total'), /failed: %trustme needs unsafe mode/],
    ['%assert', zeroWith(ZERO_CASES, '', '%total N (zero N _)', '%assert (zero _ _)'), /missing/],
    ['a hole', zeroWith('zero z plus/z', 'zero z _'), /failed: Unfilled hole/],
    [
      'a circular proof',
      zeroWith(ZERO_CASES, '- : zero N D <- zero N D.\n'),
      /failed: This call to zero may not terminate/,
    ],
    ['a second %total', zeroWith(ZERO_CASES, '', '%total N (zero N _).', '%total N (zero N _).'.repeat(2)), /failed/],
    [
      'a lemma that is not proved',
      `${NUMBERS + edited(ZERO, ZERO_CASES, '', 'zero', 'help') + edited(ZERO, ZERO_CASES, '- : zero N D <- help N D.\n') + SUCC}`,
      /failed: Not proved: it rests on help/,
    ],
  ])('%s costs that theorem alone', async (_, handIn, zero) => {
    expect(await verdicts(OPEN, handIn)).toEqual(like(zero, /^succ: proved$/));
  });

  test.each(['', '%thaw nat plus.\n'])('a constructor comes after the proof: %j', async (thaw) => {
    const late = (text: string) =>
      edited(text, 's : nat -> nat.\n', '', 'plus/s : plus (s M) N (s P) <- plus M N P.', '');
    const handIn = `${late(NUMBERS)}${edited(ZERO, ZERO_CASES, '- : zero z plus/z.\n')}${thaw}
      s : nat -> nat. plus/s : plus (s M) N (s P) <- plus M N P.`;
    expect((await verdicts(OPEN, handIn))[0]).toMatch(/differs: the rule s of nat has an error, or comes too late/);
  });

  test('an axiom stands under a defined type, or in a further file', async () => {
    const proof = edited(ZERO, ZERO_CASES, '- : zero N any.\n');
    const defined = `${NUMBERS}sum = [a] [b] [c] plus a b c. any : sum M N P.\n${proof}`;
    const files = {
      'sources.cfg': 'a.elf\nb.elf\nc.elf',
      'a.elf': NUMBERS,
      'b.elf': 'any : plus M N P.',
      'c.elf': proof,
    };
    for (const handIn of [defined, files])
      expect((await verdicts(OPEN, handIn))[0]).toBe('zero: differs: plus has a rule that the task lacks: any');
  });

  test("Elf's dialect does not get a %total past the checks", async () => {
    const handIn = { CONFIG: '-dynamic main.elf\n', 'main.elf': OPEN };
    expect(await verdicts(OPEN, handIn)).toEqual(like(/failed/, /failed/));
  });
});

const total = (name: string, kind: string, clauses: string) =>
  `${name} : ${kind} -> type. %mode ${name} +A -B. ${clauses} %worlds () (${name} _ _). %total A (${name} A _).\n`;

describe('one to one', () => {
  const UNIT = 'thing : type. it : thing.\n';

  test('two families of one name are not one family', async () => {
    const task = `${UNIT}%abbrev old = thing. %abbrev old-it = it.\n${UNIT}${total('cast', 'old -> thing', '')}`;
    const proof = total('cast', 'old -> thing', '- : cast X it.');
    expect(await verdicts(task, `${UNIT}%abbrev old = thing.\n${UNIT}${proof}`)).toEqual(['cast: proved']);
    expect(await verdicts(task, `${UNIT}%abbrev old = thing.\n${proof}`)).toEqual(like(/stands for two/));
    const one = UNIT + total('cast', 'thing -> thing', '');
    expect(await verdicts(one, `${UNIT}%abbrev old = thing.\n${UNIT}${proof}`)).toEqual(like(/is declared twice/));
  });

  test('two constructors of one name and type are not one constructor', async () => {
    const base = `${UNIT}%abbrev first = it. it : thing. same : thing -> thing -> type. refl : same X X.\n`;
    const task = base + total('t', 'thing -> same first it', '');
    expect(await verdicts(task, base + total('t', 'thing -> same it it', '- : t X refl.'))).toEqual(like(/differs/));
  });

  test('rules without names of their own may change places', async () => {
    const [a, b] = ['- : even z.\n', '- : even (s (s N)) <- even N.\n'];
    const text = (rules: string, proof: string) =>
      `${NUMBERS}even : nat -> type.\n${rules}${total('t', 'even N -> even N', proof)}`;
    expect(await verdicts(text(a + b, ''), text(b + a, '- : t D D.'))).toEqual(['t: proved']);
  });

  test('implicit arguments keep their modes when they move', async () => {
    const text = (kind: string, modes: string, proof: string) =>
      `${NUMBERS}t : ${kind} -> type. %mode ${modes}. ${proof} %worlds () (t ${modes.includes('{') ? '_' : '_ _ _'}).
       %total {} (t ${modes.includes('{') ? '_' : '_ _ _'}).`;
    const task = text('plus z M N', '+{M:nat} -{N:nat} -{D:plus z M N} (t D)', '');
    const proof = '- : t N N plus/z.';
    expect(await verdicts(task, text('{N} {M} plus z M N', 't -N +M -D', proof))).toEqual(['t: proved']);
    expect(await verdicts(task, text('{N} {M} plus z M N', 't +N -M -D', proof))).toEqual(like(/differs/));
  });
});

describe('definitions', () => {
  const text = (value: string, named: string, proof: string) =>
    `${NUMBERS}one = ${value}. two = s one.\n${total('t', `nat -> plus ${named} z ${named}`, proof)}`;
  const task = text('s z', 'two', '');

  test('count by their values', async () => {
    const proof = '- : t N (plus/s (plus/s plus/z)).';
    expect(await verdicts(task, text('s z', 'two', proof))).toEqual(['t: proved']);
    expect(await verdicts(task, text('z', '(s (s z))', proof))).toEqual(['t: proved']);
    expect(await verdicts(task, text('z', 'two', '- : t N (plus/s plus/z).'))).toEqual([
      't: differs: one has another value than in the task',
    ]);
  });

  test('stay folded where both sides have them', async () => {
    const doubled = Array.from({ length: 60 }, (_, n) => `d${n + 1} = fork d${n} d${n}.`).join('\n');
    const base = `tree : type. d0 : tree. fork : tree -> tree -> tree. is : tree -> type. any : is T.\n${doubled}\n`;
    const theorem = (proof: string) => base + total('t', 'tree -> is d60', proof);
    expect(await verdicts(theorem(''), theorem('- : t T any.'), { seconds: 30 })).toEqual(['t: proved']);
  });
});

describe("a theorem's family that another theorem mentions", () => {
  const DIRECTIVES = '%mode plus +M +N -P. %worlds () (plus _ _ _). %total M (plus M _ _).\n';
  const axiom = `${NUMBERS}any : plus M N N.\n${DIRECTIVES}`;

  test('is a judgment if the task has proved it', async () => {
    const task = edited(OPEN, NUMBERS, NUMBERS + DIRECTIVES);
    expect(await verdicts(task, NUMBERS + DIRECTIVES + ZERO + SUCC)).toEqual(['plus: proved', ...BOTH]);
    expect((await verdicts(task, axiom))[0]).toMatch(/^plus: differs: plus has a rule/);
  });

  test("may be completed, but what mentions it is then not the task's claim", async () => {
    const task = `${edited(NUMBERS, 'plus/s : plus (s M) N (s P) <- plus M N P.', '')}${DIRECTIVES}${edited(ZERO, ZERO_CASES, '')}`;
    expect(await verdicts(task, NUMBERS + DIRECTIVES + ZERO)).toEqual(like(/^plus: proved/, /^zero: differs/));
  });

  const STEPS = `drop : nat -> nat -> type. %mode drop +N -H.
    h0 : drop z z. h1 : drop (s z) z. h2 : drop (s (s N)) H <- drop N H.
    %worlds () (drop _ _). %total N (drop N _).
    steps : nat -> nat -> type. %mode steps +N -L.
    l0 : steps z z. l1 : steps (s N) (s L) <- drop N H <- steps H L.
    %worlds () (steps _ _). %total N (steps N _).`;

  test.each(['', '%trustme '])('is a judgment if only a lemma is left open: %j', async (trust) => {
    const task = NUMBERS + edited(STEPS, '%total N (steps', `${trust}%total N (steps`);
    const steps = async (...changes: string[]) => (await verdicts(task, NUMBERS + edited(STEPS, ...changes)))[1];
    expect(await steps('%total N (drop N _).', '%total N (drop N _). %reduces H <= N (drop N H).')).toBe(
      'steps: proved',
    );
    expect(await steps('(s L) <- drop N H <- steps H L', 'z')).toMatch(
      /^steps: differs: l1 is not declared as in the task/,
    );
  });

  test.each(['', '%trustme '])('may have its holes filled: %j', async (trust) => {
    const task = NUMBERS + edited(STEPS, 'h1 : drop (s z) z', 'h1 : drop (s z) _', '%total', `${trust}%total`);
    expect((await verdicts(task, NUMBERS + STEPS))[0]).toBe('drop: proved');
  });

  test('a lemma that the task has proved may be proved in another way', async () => {
    expect(await verdicts(SOLVED, edited(SOLVED, 'zero/s', 'zero/step'))).toEqual(BOTH);
  });
});

describe('constraint domains', () => {
  const BASE = 'small : integer -> type. small/1 : small 1. unit : type. u : unit.\n';
  const theorem = (proof: string) => total('t', 'unit -> small 1', proof);
  const task = `%use equality/integers.\n${BASE}${theorem('')}`;
  const honest = `%use equality/integers.\n${BASE}${theorem('- : t U small/1.')}`;

  test('a proof that needs no equation is proved', async () => {
    expect(await verdicts(task, honest)).toEqual(['t: proved']);
  });

  test.each([
    [
      'an imitation of the domain',
      edited(honest, '%use equality/integers.', 'integer : type. 1 : integer.'),
      /differs/,
    ],
    ['another literal', edited(honest, 'small 1', 'small 2'), /differs/],
    ['a constant that passes for a literal', edited(honest, 'small :', '1 : integer. small :'), /differs|failed/],
    [
      'an equation',
      edited(honest, 't U small/1', 't U (small/1 : small (2 - 1))', 'small/1 : small 1', 'small/1 : small (0 + 1)'),
      /differs|uncertified/,
    ],
  ])('%s is not', async (_, handIn, verdict) => expect(await verdicts(task, handIn)).toEqual(like(verdict)));
});
