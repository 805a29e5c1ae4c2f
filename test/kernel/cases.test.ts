// A split must list every case, and its equations must lose no solution.
import { describe } from 'vitest';
import { call, cycle, give, instance, Rig, split, twins } from './notation.js';

const MISSING = 'a case has no proof';
const INT = '%domain int : type. one : int. two : int. plus : int -> int -> int.';

describe('a split lists', () => {
  twins('each constructor', MISSING, (pick) => {
    new Rig().proved('+{b:bool} -{n:nat}', split(0, give('z'), ...pick([], [give('z')])));
  });

  twins('a constructor under another name', MISSING, (pick) => {
    new Rig(`a : type = nat -> ${pick('void', 'bool')}. c : a.`).proved('+{v:void} -{d:eq z (s z)}', split(0));
  });

  twins('a constructor whose index is defined', MISSING, (pick) => {
    const rig = new Rig(`n : nat = ${pick('z', 's z')}. is : nat -> type. is/ : is n.`);
    rig.proved('+{d:is z} -{v:void}', split(0));
  });

  twins("each of a function's arguments", MISSING, (pick) => {
    const rig = new Rig('a : type. c : (void -> a) -> bool.');
    rig.proved(`+{f:${pick('a', 'void')} -> a} -{v:void}`, split(0));
  });

  twins('each member of each block', MISSING, (pick) => {
    const rig = new Rig(`%block a block {x:tm}. %block b {n:nat} block {x:tm} {y:${pick('void', 'nat')}}.`);
    rig.proved('+{v:void} -{d:eq z (s z)}', split(0), { world: ['a', 'b'] });
  });

  twins('a member even if no value fits its block', MISSING, (pick) => {
    const rig = new Rig('a : type. %block b {v:void} block {x:a}.');
    rig.proved('+{x:a} -{v:void}', split(0), { world: pick(['b'], []) });
  });

  twins('no member of a domain', 'constraint domain', (pick) => {
    new Rig(`${pick('%domain ', '')}a : type.`).proved('+{x:a} -{v:void}', split(0));
  });

  twins('nothing for a family that the claim does not see', 'says nothing about', (pick) => {
    const rig = new Rig(`k : void -> nat = [v] z. is : nat -> type. %block b {v:void} block {u:is (k v)}.
      ${pick('', 'c : void -> is (s z).')} other : void -> type.`);
    rig.total('other', '+');
    rig.proved('+{d:is z} -{e:is (s z)}', split(0, split(1)), { family: 'is', world: ['b'] });
  });

  twins('nothing for a solved variable', 'only an unsolved', (pick) => {
    const again = split(pick(0, 1), give(), give());
    new Rig().proved('+{n:nat}', split(0, give(), again));
  });

  twins('nothing for a hypothesis', 'only an unsolved', (pick) => {
    const rig = new Rig('a : type. %block b block {x:a}.');
    rig.proved('+{x:a} +{y:a}', split(0, split(pick(2, 1), give())), { world: ['b'] });
  });
});

twins("a case's variables are gone in the next", 'malformed', (pick) => {
  const rig = new Rig('a : type. left : void -> a. right : a.');
  rig.proved('+{x:a} -{n:nat}', split(0, split(1), give(pick('#1', 'z'))));
});

twins("a case's solutions are gone in the next", 'does not have the type', (pick) => {
  const rig = new Rig('is : nat -> type. is/z : is z. is/any : {n:nat} is n.');
  const zero = give('z, refl z');
  rig.proved('+{n:nat} +{d:is n} -{m:nat} -{e:eq n m}', split(1, zero, pick(zero, give('#0, refl #0'))));
});

twins('an argument depends on the binders that can occur in it', 'does not have the type', (pick) => {
  const rig = new Rig(`a : type. c : nat -> a. keep : (bool -> a) -> type. g : (bool -> ${pick('nat', 'a')}) -> tm.`);
  rig.proved('+{f:bool -> a} -{n:nat}', split(0, give(pick('#1', '#2'))));
});

describe('equations', () => {
  /** Claims that the two pairs are never both equal. The sides are functions of `x` and `f`. */
  const apart = (variables, [one, other, third = 'z', fourth = 'z'], text = '') => {
    const side = 'nat -> (nat -> nat) -> nat';
    const rig = new Rig(`${text} both : (${side}) -> (${side}) -> (${side}) -> (${side}) -> type.
      both/ : {a:${side}} {b:${side}} both a a b b.`);
    const sides = [one, other, third, fourth].map((body) => `([x] [f] ${body})`).join(' ');
    rig.proved(`+{X:nat} +{F:nat -> nat} +{G:nat -> nat} ${variables} +{d:both ${sides}} -{v:void}`, split(4));
  };
  const [TWO, HIGHER] = ['+{H:nat -> nat -> nat}', '+{H:(nat -> nat) -> nat}'];

  for (const [title, variable, solvable, unsolvable, text] of [
    ['constructors clash', TWO, ['s X', 's z'], ['s (s X)', 's z']],
    ['bound variables clash', TWO, ['f x', 'f x'], ['f x', 'x']],
    ['a definition is unfolded', TWO, ['k z', 'k (s z)'], ['k z', 's (k z)'], 'k : nat -> nat = [n] z.'],
    ['a cycle is rigid', TWO, ['X', 'F X'], ['X', 's X']],
    ['a cycle is rigid all the way', TWO, ['X', 's (F (s X))'], ['X', 's (s X)']],
    ['no argument takes a cycle apart', HIGHER, ['H f', 'f (H ([y] z))'], ['H f', 'f (H f)']],
    ['a cycle under a constructor stays', HIGHER, ['H f', 'F (H ([y] z))'], ['H f', 's (H ([y] z))']],
    ['a variable out of scope is rigid', TWO, ['X', 's (F (s x))'], ['X', 's x']],
    ['only a pattern is solved', TWO, ['F z', 'z', 'F (s z)', 's z'], ['F x', 'z', 'F (s z)', 's z']],
    ['a pattern repeats no variable', TWO, ['H x x', 'x', 'H z (s z)', 's z'], ['F x', 'x', 'F z', 's z']],
    ['a lambda is no variable', HIGHER, ['H ([y] f x)', 'z', 'H s', 's z'], ['H ([y] f y)', 'z', 'H s', 's z']],
    ['pruning is under rigid heads', TWO, ['X', 'G (F x)', 'F x', 'x'], ['X', 's (F x)', 'F x', 'x']],
    ['only a pattern is pruned', HIGHER, ['X', 's (H ([y] s x))', 'H f', 'z'], ['X', 's (H f)', 'H f', 'f z']],
    ['pruning keeps what is in scope', TWO, ['F x', 's (G x)', 'G x', 'x'], ['X', 's (G x)', 'G x', 'x']],
    [
      'a term binds its own variables',
      HIGHER,
      ['H f', 'c ([y] f (s y))'],
      ['H f', 'c ([y] f x)'],
      'c : (nat -> nat) -> nat.',
    ],
    [
      'pruning keeps those',
      TWO,
      ['X', 'c ([y] H x y)', 'X', 'c ([y] y)'],
      ['X', 'c ([y] H x y)', 'c (H x)', 'c ([y] x)'],
      'c : (nat -> nat) -> nat.',
    ],
    ['equations are up to eta', HIGHER, ['c ([y] f y)', 'c f'], ['c ([y] f x)', 'c f'], 'c : (nat -> nat) -> nat.'],
    ['a variable is not injective', TWO, ['F z', 'F (s z)'], ['s z', 's (s z)']],
    ['a forgotten equation is tried again', TWO, ['F z', 's z', 'F x', 's x'], ['F z', 'z', 'F x', 's x']],
    [
      'an operator is not injective',
      TWO,
      ['n (plus one two)', 'n (plus two one)'],
      ['n one', 'z'],
      `${INT} n : int -> nat.`,
    ],
    [
      'an operator may drop a variable',
      TWO,
      ['X', 'n (size x)'],
      ['X', 's x'],
      `${INT} n : int -> nat. size : nat -> int.`,
    ],
    [
      'an operator may drop a cycle',
      TWO,
      ['X', 'n (size X)'],
      ['X', 's X'],
      `${INT} n : int -> nat. size : nat -> int.`,
    ],
  ]) {
    twins(title, MISSING, (pick) => apart(variable, pick(solvable, unsolvable), text));
  }

  const SAME = 'same : (nat -> nat -> nat) -> (nat -> nat -> nat) -> type. same/ : {f:nat -> nat -> nat} same f f.';
  const isConstant = (text, swapped) =>
    new Rig(text + SAME).proved(
      `+{F:nat -> nat -> nat} +{d:same F ([x] [y] F ${swapped})} -{n:nat} -{e:same F ([x] [y] n)}`,
      split(1, give('#3, same/ ([x] [y] #3)')),
    );

  twins('arguments may commute in a domain', 'malformed', (pick) => {
    isConstant(`${INT} size : nat -> int. box : int -> ${pick('nat', 'bool')}.`, 'y x');
  });

  twins('a variable keeps the arguments on which both sides agree', 'malformed', (pick) => {
    isConstant('', pick('x x', 'y x'));
  });

  twins('a variable keeps an argument that its type mentions', MISSING, (pick) => {
    const rig = new Rig(`is : nat -> type. is/ : {n:nat} is n. a : type. pack : {n:nat} is n -> a.
      same : (nat -> a) -> (nat -> a) -> type. same/ : {f:nat -> a} same f f.`);
    const packed = pick('pack (F (s x)) (D x)', 'pack x (is/ x)');
    rig.proved(
      `+{X:a} +{F:nat -> nat} +{D:{n:nat} is (F (s n))} +{d:same ([x] X) ([x] ${packed})} -{v:void}`,
      split(3),
    );
  });
});

describe('two hypotheses', () => {
  const TYPED = `var : type. of : var -> nat -> type. other : var -> nat -> type.
    %block b {n:nat} block {x:var} {u:of x n}. %block c {n:nat} block {x:var} {u:other x n}.
    %block d {n:nat} block {x:var} {y:var} {u:of x n} {w:other y n}.`;
  const [both, world] = [(proof) => split(1, split(2, proof)), ['b', 'c']];

  twins('of one block may be the same', MISSING, (pick) => {
    new Rig(TYPED).proved(`+{x:var} +{d:of x z} +{e:of x ${pick('z', '(s z)')}} -{v:void}`, both(), { world });
  });

  twins('of one block may differ', 'does not have the type', (pick) => {
    const binders = `+{x:var} +{y:var} +{n:nat} +{d:of x z} +{e:of ${pick('y', 'x')} n} -{q:eq n z}`;
    new Rig(TYPED).proved(binders, split(3, split(4, give('refl z'))), { world });
  });

  twins('differ from a constant', MISSING, (pick) => {
    const rig = new Rig(`${TYPED} v : var.`);
    rig.proved(`+{x:var} +{d:of ${pick('x', 'v')} z} -{v:void}`, split(1), { world });
  });

  twins('of two blocks differ', MISSING, (pick) => {
    const binders = `+{x:var} +{d:of x z} +{e:${pick('of', 'other')} x z} -{v:void}`;
    new Rig(TYPED).proved(binders, both(), { world });
  });

  twins('at two places of a block differ', MISSING, (pick) => {
    const binders = `+{x:var} +{d:of x z} +{e:${pick('of', 'other')} x z} -{v:void}`;
    new Rig(TYPED).proved(binders, both(), { world: ['d'] });
  });

  const LINKED = `${INT} of : tm -> tm -> type. k : tm -> tm = [e] lam ([x] x). size : tm -> int. box : int -> tm.
    %block b {a:tm} block {x:tm} {u:of x a}.`;

  for (const [title, free, bound] of [
    ['outside it', 'y', 'e'],
    ['under a variable', '(F e)', '(lam ([x] app x e))'],
    ['in a dropped argument', '(k e)', '(app (k e) e)'],
    ['under an operator', '(box (size e))', '(app e e)'],
  ]) {
    twins(`an instance is not before itself for a member ${title}`, 'do not form a cycle', (pick) => {
      const binders = `+{e:tm} +{y:tm} +{F:tm -> tm} +{d:of e ${pick(free, bound)}} -{v:void}`;
      new Rig(LINKED).proved(binders, split(3, cycle([0])), { world: ['b'] });
    });
  }

  for (const [title, second, instances] of [
    ['each comes before the next', 'of y a', [0, 1]],
    ['the last comes before the first', 'of y a', [1, 0]],
    ['there are some', 'of y x', []],
  ]) {
    twins(`instances form a cycle only if ${title}`, 'do not form a cycle', (pick) => {
      const binders = `+{x:tm} +{y:tm} +{a:tm} +{d:of x y} +{e:${pick(second, 'of y x')}} -{v:void}`;
      new Rig(LINKED).proved(binders, split(3, split(4, cycle(pick(instances, [0, 1])))), { world: ['b'] });
    });
  }
});

describe('what a call gives back', () => {
  twins('may depend on its hypotheses', 'does not have the type', (pick) => {
    const rig = new Rig('%block b block {v:void}.');
    const type = pick('void', 'nat');
    const callee = rig.proved(`+{v:void} -{w:${type}}`, give(pick('#0', 'z')), { world: ['b'] });
    const under = { under: '{v:void}', instances: [instance('b', [0])] };
    rig.proved(`-{w:${type}}`, call(callee, 'v', give(pick('#0', '#1')), under));
  });

  twins('closes the case only if its equations have no solution', MISSING, (pick) => {
    const rig = new Rig();
    const unique = rig.proved('+{m:nat} +{n:nat} +{d:eq m n}', split(2, give()), { equations: ['m = n'] });
    const other = pick('z', '(s z)');
    rig.proved(`+{d:eq z ${other}} -{v:void}`, call(unique, `z, ${other}, #0`, undefined));
  });
});
