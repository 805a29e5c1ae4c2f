// What the kernel lets into a signature, and what it remembers from one signature to the next.
import { describe, expect, test } from 'vitest';
import { Op } from '../../src/kernel/input.js';
import { call, code, give, idOf, instance, Rig, split, twins } from './notation.js';

describe('types', () => {
  for (const [title, reason, wrong, sound] of [
    ['an argument', 'does not have the type', 'c : eq z tt.', 'c : eq z z.'],
    ['an index', 'does not have the type', 'c : eq z (s z) = refl z.', 'c : eq z z = refl z.'],
    ['a domain', 'does not have the type', 'c : bool -> nat = s.', 'c : nat -> nat = s.'],
    ['an atom for a function', 'does not have the type', 'c : nat -> nat = z.', 'c : nat -> nat = s.'],
    [
      'eta',
      'does not have the type',
      'c : eqt (lam ([x] x)) (lam ([x] app x x)) = reflt (lam ([x] x)).',
      'e : tm. c : eqt (lam (app e)) (lam (app e)) = reflt (lam ([x] app e x)).',
    ],
    ['a function for an atom', 'does not have the type', 'c : nat = s.', 'c : nat = s z.'],
    ['a lambda for an atom', 'none is expected', 'c : nat = [x] z.', 'c : nat -> nat = [x] z.'],
    ['too many arguments', 'too many arguments', 'c : nat = s z z.', 'c : nat = s z.'],
    ['too few arguments', 'neither a type nor a kind', 'c : eq z.', 'c : eq z z.'],
    ['an object as a type', 'neither a type nor a kind', 'c : nat -> z.', 'c : nat -> nat.'],
    ['a lambda as a type', 'where a type is expected', 'c : [x] nat.', 'c : {x:nat} nat.'],
    ['a kind as a domain', 'does not have the type', 'c : type -> nat.', 'c : bool -> nat.'],
    ['a variable as a family', 'where a type family', 'c : {a:nat} a.', 'c : {a:nat} nat.'],
    ['an undeclared name', 'stands for nothing', 'c : int.', 'c : nat.'],
    ['a member of a block', 'does not have the type', '%block b block {x:z}.', '%block b block {x:nat}.'],
    [
      'two bound variables',
      'does not have the type',
      'c : {x:nat} {y:nat} eq x y = [x] [y] refl x.',
      'c : {x:nat} {y:nat} eq x x = [x] [y] refl x.',
    ],
    [
      'definitions and eta',
      'does not have the type',
      'id : tm -> tm = [x] x. c : {e:tm} eqt (lam (app e)) (lam ([x] id (app x e))) = [e] reflt (lam (app e)).',
      'id : tm -> tm = [x] x. c : {e:tm} eqt (lam (app e)) (lam ([x] id (app e x))) = [e] reflt (lam (app e)).',
    ],
  ]) {
    twins(title, reason, (pick) => new Rig(pick(wrong, sound)));
  }

  twins('a bound variable has a binder', 'escapes its scope', (pick) => {
    const type = [...code('nat'), ...code('eq x x', pick(['x', 'y'], ['x'])), Op.Pi];
    new Rig().kernel.declare({ id: idOf('c'), name: 'c', code: type, isDomain: false });
  });

  twins('a shared term is checked under each binder', 'does not have the type', (pick) => {
    const [x, again] = [
      [...code('eq x x', ['x']), Op.Keep],
      [Op.Again, 0],
    ];
    const type = [...code('nat'), ...x, Op.Pi, ...code(pick('bool', 'nat')), ...again, Op.Pi, ...code('void')];
    new Rig().kernel.declare({ id: idOf('c'), name: 'c', code: [...type, Op.Pi, Op.Pi], isDomain: false });
  });

  test('an ill-typed definition is never unfolded, and proves nothing', () => {
    const rig = new Rig();
    expect(() => rig.declare('bad : void = z.')).toThrow('does not have the type');
    expect(() => rig.declare('self : (nat -> nat) -> nat = [f] f f.')).toThrow('does not have the type');
    expect(() => rig.declare('loop : nat = self self.')).toThrow('not in the signature');
    expect(() => rig.declare('c : eq loop z = refl z.')).toThrow('not in the signature');
    expect(() => rig.proved('-{v:void}', give('bad'))).toThrow('not in the signature');
    expect(() => rig.kernel.declare(idOf('bad'))).toThrow('does not have the type');
  });
});

describe('freezing', () => {
  for (const [title, reason, wrong, sound] of [
    ['a constructor', 'cannot gain', 'c : nat.', 'c : bool.'],
    ['a constructor under another name', 'cannot gain', 'n : type = nat. c : n.', 'n : type = bool. c : n.'],
    ['a dependency of a constant', 'cannot depend', 'c : (tm -> nat) -> bool.', 'c : (nat -> tm) -> bool.'],
    ['a second dependency', 'cannot depend', 'c : tm -> (tm -> nat) -> bool.', 'c : tm -> (nat -> tm) -> bool.'],
    ['a dependency of a family', 'cannot depend', 'c : (tm -> nat) -> type.', 'c : (nat -> tm) -> type.'],
    ['a dependency of a block', 'cannot depend', '%block b block {f:tm -> nat}.', '%block b block {f:nat -> tm}.'],
    ['a defined dependency', 'cannot depend', 'f : type = tm -> nat. c : f -> bool.', 'f : type = nat. c : f -> bool.'],
  ]) {
    twins(`a family below a claim does not gain ${title}`, reason, (pick) => {
      const rig = new Rig();
      rig.total('eq', '+-');
      rig.declare(pick(wrong, sound));
    });
  }

  twins('a domain gains literals, but no dependency', 'cannot depend', (pick) => {
    const rig = new Rig('%domain int : type.');
    rig.lemma('');
    rig.declare(pick('c : nat -> int.', 'c : int.'));
  });

  twins('no claim is made above a refused constructor', 'was refused', (pick) => {
    const rig = new Rig();
    expect(() => rig.declare(`c : eq z tt -> ${pick('nat', 'bool')}.`)).toThrow();
    rig.total('eq', '+-');
  });

  test('a thaw leaves the theorems above it assumed, and no others', () => {
    const rig = new Rig('of : tm -> type. any : {e:tm} of e.');
    const [onNat, onTm] = [rig.total('eq', '+-'), rig.total('of', '+')];
    rig.prove(onNat, give('#0, refl #0'));
    rig.prove(onTm, give('any #0'));
    rig.kernel.thaw([idOf('nat')]);
    rig.declare('c : tm -> nat.');
    expect([rig.assumptionsOf(onNat), rig.assumptionsOf(onTm)]).toEqual([[onNat], []]);
    expect(() => rig.declare('d : tm.')).toThrow('cannot gain');
  });

  twins('subordination is asked anew after a thaw', 'malformed', (pick) => {
    const rig = new Rig('%block b block {x:tm}.');
    const callee = rig.assumed('-{n:nat}', { world: ['b'] });
    const proof = call(callee, '', give('#1'), { under: '{x:tm}', instances: [instance('b', [0])] });
    rig.proved('-{n:nat}', proof);
    rig.kernel.thaw([idOf('nat')]);
    rig.declare(pick('c : tm -> nat.', 'c : bool -> nat.'));
    rig.proved('-{n:nat}', proof);
  });
});

describe('claims', () => {
  for (const [title, reason, wrong, sound] of [
    ['binders are types', 'does not have the type', ['+{n:z}'], ['+{n:nat}']],
    ['no input mentions an output', 'mentions an output', ['-{n:nat} +{d:eq n n}'], ['+{n:nat} -{d:eq n n}']],
    ['each binder has a mode', 'number of modes', ['+{n:nat}', { isInput: [] }], ['+{n:nat}']],
    ['the subject is a family', 'not an undefined family', ['', { family: 'z' }], ['', { family: 'nat' }]],
    ['binders lie below the subject', 'not lie below', ['+{e:tm}', { family: 'eq' }], ['+{e:tm}', { family: 'eqt' }]],
    ['a function brings no dependency', 'not lie below', ['+{f:tm -> nat}'], ['+{f:tm -> tm}']],
  ]) {
    twins(title, reason, (pick) => new Rig().lemma(...pick(wrong, sound)));
  }

  for (const other of ['nat -> bool', 'nat -> nat -> nat', '(nat -> nat) -> nat']) {
    twins(`no equation is between nat -> nat and ${other}`, 'different types', (pick) => {
      new Rig('c : nat -> bool.').lemma(`+{a:nat -> nat} +{b:${pick(other, 'nat -> nat')}}`, { equations: ['a = b'] });
    });
  }

  test('an id keeps its first meaning', () => {
    const rig = new Rig();
    const first = rig.proved('-{n:nat}', give('z'));
    expect(rig.kernel.state(rig.lemma('-{v:void}', { id: first })).binders[0].head.name).toBe('nat');
    rig.declare('z : void.');
    expect(() => rig.proved('-{v:void}', give('z'))).toThrow('does not have the type');
  });

  test('an assumption is reported by all that rests on it', () => {
    const rig = new Rig();
    const absurd = rig.assumed('-{v:void}');
    const first = rig.proved('-{v:void}', call(absurd, '', give('#0')));
    const second = rig.proved('-{v:void}', call(first, '', give('#0')));
    rig.prove(absurd, call(second, '', give('#0')));
    expect([absurd, first, second].map((claim) => rig.assumptionsOf(claim))).toEqual([[absurd], [absurd], [absurd]]);
    expect(rig.assumptionsOf(rig.lemma('-{v:void}'))).toBeUndefined();
  });
});

describe('after a restart', () => {
  twins('a constant must be declared again', 'not in the signature', (pick) => {
    const rig = new Rig('v : void.');
    const claim = rig.lemma('-{v:void}');
    rig.restart({ without: pick(['v'], []) });
    rig.prove(claim, give('v'));
  });

  twins('so must what a constant mentions', 'not in the signature', (pick) => {
    new Rig('v : void. w : void = v.').restart({ without: pick(['v'], []) });
  });

  twins('so must what a block mentions', 'not in the signature', (pick) => {
    new Rig('a : type. %block b block {x:a}.').restart({ without: pick(['a'], []) });
  });

  twins('so must the blocks of a claim', 'not in the signature', (pick) => {
    const rig = new Rig('%block b block {x:tm}.');
    const claim = rig.lemma('', { world: ['b'] });
    rig.restart({ without: pick(['b'], []) });
    rig.prove(claim, give());
  });

  twins('a callee must be established again', 'not established', (pick) => {
    const rig = new Rig();
    const callee = rig.assumed('-{v:void}');
    if (pick(true, false)) rig.restart();
    rig.proved('-{v:void}', call(callee, '', give('#0')));
  });

  twins('a token comes from this kernel', 'no such proof', (pick) => {
    const rig = new Rig();
    pick(new Rig(), rig).kernel.repeat(rig.prove(rig.lemma(''), give()));
  });

  /** `prove` returns a token, which must be good after the second change and not after the first. */
  const repeats = (title, text, prove, ...changes) =>
    test(`a proof is not repeated ${title}`, () => {
      const repeated = changes.map((change) => {
        const rig = new Rig(text);
        const claim = prove(rig);
        const token = rig.prove(...claim);
        rig.restart(change);
        change.then?.(rig);
        return [rig.kernel.repeat(token), rig.assumptionsOf(claim[0]) !== undefined];
      });
      expect(repeated.flat()).toEqual([false, false, true, true]);
    });

  const empty = (rig) => [rig.lemma('+{v:void} -{d:eq z (s z)}'), split(0)];
  repeats('if a split family has grown', '', empty, { text: 'v : void.' }, { text: 'v : nat.' });

  const unwraps = (rig) => [rig.lemma('+{d:one} -{v:void}'), split(0, give('#1'))];
  const swapped = { without: ['old'], text: 'new : one.' };
  repeats('if a constructor is replaced', 'one : type. old : void -> one.', unwraps, swapped, {});

  const witness = (rig) => [rig.lemma('-{v:void}'), give('v')];
  repeats(
    'without a constant that it mentions',
    'v : void. w : void.',
    witness,
    { without: ['v'] },
    { without: ['w'] },
  );

  const caller = (rig) => [rig.lemma('-{v:void}'), call(rig.assumed('-{v:void}'), '', give('#0'))];
  repeats('without its callee', '', caller, {}, { then: (rig) => rig.kernel.assume(2) });

  const strengthens = (rig) => {
    const under = { under: '{x:tm}', instances: [instance('b', [0])] };
    return [rig.lemma('-{n:nat}'), call(rig.assumed('-{n:nat}', { world: ['b'] }), '', give('#1'), under)];
  };
  const [then, block] = [(rig) => rig.kernel.assume(2), '%block b block {x:tm}.'];
  repeats('if it strengthened', block, strengthens, { text: 'c : tm -> nat.', then }, { text: 'c : nat.', then });

  // With `F = [x] [y] box (plus (size x) (size y))`, the two sides are equal and F is no constant.
  const symmetric = `same : (nat -> nat -> nat) -> (nat -> nat -> nat) -> type. same/ : {f:nat -> nat -> nat} same f f.`;
  const isConstant = (rig) => [
    rig.lemma('+{F:nat -> nat -> nat} +{d:same F ([x] [y] F y x)} -{n:nat} -{e:same F ([x] [y] n)}'),
    split(1, give('#3, same/ ([x] [y] #3)')),
  ];
  const domain = '%domain int : type. plus : int -> int -> int. size : nat -> int.';
  const [inDomain, besideDomain] = [{ text: `${domain} box : int -> nat.` }, { text: 'box : bool -> nat.' }];
  repeats('if a new domain lets arguments commute', symmetric, isConstant, inDomain, besideDomain);
});
