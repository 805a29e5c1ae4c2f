// A call stays in its callee's world, and a recursive one makes a measure fall.
import { describe } from 'vitest';
import { because, call, either, give, height, idOf, instance, member, Rig, split, twins } from './notation.js';

const [ILL_TYPED, NOT_SMALLER, NOT_KEPT] = ['does not have the type', 'is not smaller', 'is not kept'];

describe('arguments', () => {
  twins('an output has its type', ILL_TYPED, (pick) => {
    const rig = new Rig();
    rig.prove(rig.total('eq', '+-'), give(pick('z, refl z', '#0, refl #0')));
  });

  twins('a total family has a derivation', 'is missing', (pick) => {
    const rig = new Rig();
    rig.prove(rig.total('eq', '+-'), give(pick('#0', '#0, refl #0')));
  });

  twins('an input has its type', ILL_TYPED, (pick) => {
    const rig = new Rig();
    const identity = rig.proved('+{v:void} -{w:void}', give('#0'));
    rig.proved('+{n:nat} +{v:void} -{w:void}', call(identity, pick('#0', '#1'), give('#2')));
  });

  twins('a promised equation holds', 'does not hold', (pick) => {
    new Rig().proved('+{m:nat} -{n:nat}', give(pick('z', '#0')), { equations: ['m = n'] });
  });
});

describe('worlds', () => {
  const BLOCKS = `of : tm -> nat -> type. %block bare block {x:tm}. %block typed {n:nat} block {x:tm} {u:of x n}.
    %block zero block {x:tm} {u:of x z}. %block linked {e:tm} block {x:tm} {u:eqt x e}. %block none block.
    %block two block {x:tm} {y:tm}. %block number block {n:nat}.`;
  const typed = (members, some = 'z', scope = []) => instance('typed', members, some, scope);
  const PAIR = '{x:tm} {u:of x z}';

  for (const [title, reason, wrong, sound] of [
    ['is in an instance', 'in no block', ['{x:tm} {y:tm}', instance('bare', [0])], ['{x:tm}', instance('bare', [0])]],
    ['is in one instance', 'read twice', [PAIR, typed([0, 1]), instance('bare', [0])], [PAIR, typed([0, 1])]],
    ['has one place', 'read twice', ['{x:tm}', instance('two', [0, 0])], ['{x:tm} {y:tm}', instance('two', [0, 1])]],
    [
      'keeps the order of its block',
      'out of order',
      ['{x:tm} {y:tm}', instance('two', [1, 0])],
      ['{x:tm} {y:tm}', instance('two', [0, 1])],
    ],
    ['is in a whole instance', 'wrong size', ['{x:tm}', typed([0])], [PAIR, typed([0, 1])]],
    ['is in an instance with all its values', 'wrong size', [PAIR, typed([0, 1], '')], [PAIR, typed([0, 1])]],
    ['is in an instance with members', 'wrong size', ['', instance('none', [])], ['']],
    ['fits its place', 'does not fit', [PAIR, typed([0, 1], 's z')], [PAIR, typed([0, 1])]],
    ['is in an instance with typed values', ILL_TYPED, [PAIR, typed([0, 1], 'tt')], [PAIR, typed([0, 1])]],
    ['has a type', ILL_TYPED, ['{x:tm} {u:of z z}', typed([0, 1])], [PAIR, typed([0, 1])]],
    ['is in a block of the world', 'not in the callee', [PAIR, instance('zero', [0, 1])], [PAIR, typed([0, 1])]],
    [
      'follows the values of its instance',
      'escapes its scope',
      ['{x:tm} {u:eqt x x}', instance('linked', [0, 1], 'x', ['x'])],
      ['{y:tm} {x:tm} {u:eqt x y}', instance('bare', [0]), instance('linked', [1, 2], 'y', ['y'])],
    ],
    [
      'follows them even among other instances',
      'escapes its scope',
      ['{x:tm} {y:tm} {u:eqt x y}', instance('bare', [1]), instance('linked', [0, 2], 'y', ['y'])],
      ['{y:tm} {x:tm} {w:tm} {u:eqt x y}', instance('two', [0, 2]), instance('linked', [1, 3], 'y', ['y'])],
    ],
  ]) {
    twins(`each hypothesis of a call ${title}`, reason, (pick) => {
      const rig = new Rig(BLOCKS);
      const callee = rig.assumed('', { world: ['bare', 'typed', 'linked', 'none', 'two'] });
      const [under, ...instances] = pick(wrong, sound);
      rig.proved('', call(callee, '', give(), { under, instances }));
    });
  }

  twins("a caller's block is one of the callee's", 'in no block', (pick) => {
    const rig = new Rig(BLOCKS);
    const callee = rig.assumed('', { world: pick([], ['bare']) });
    rig.proved('', call(callee, '', give()), { world: ['bare'] });
  });

  twins('or the callee sees none of it', 'in no block', (pick) => {
    const rig = new Rig(BLOCKS);
    const callee = rig.assumed('', { family: 'eq' });
    rig.proved('', call(callee, '', give()), { world: [pick('number', 'typed')] });
  });

  twins('or it is read as instances of those', 'does not fit', (pick) => {
    const rig = new Rig(BLOCKS);
    const [outer, inner] = pick(['typed', 'zero'], ['zero', 'typed']);
    const callee = rig.assumed('', { world: [inner] });
    const instances = [pick(instance('zero', [1, 2]), typed([0, 1]))];
    rig.proved('', call(callee, '', give()), {
      world: [outer],
      inclusions: [{ block: idOf(outer), callee, instances }],
    });
  });

  twins('each callee is asked', 'in no block', (pick) => {
    const rig = new Rig(BLOCKS);
    const [first, second] = [['bare'], pick([], ['bare'])].map((world) => rig.assumed('', { world }));
    rig.proved('', call(first, '', call(second, '', give())), { world: ['bare'] });
  });

  twins('a callee sees no more than its caller', 'not below its caller', (pick) => {
    const rig = new Rig();
    rig.proved('', call(rig.assumed('', { family: pick('tm', 'nat') }), '', give()), { family: 'eq' });
  });

  twins('a member that the claim does not see need not exist', 'malformed', (pick) => {
    const rig = new Rig('a : type. %block b block {x:a} {v:void}.');
    rig.proved('+{x:a}', split(0, give('#2')), { world: ['b'], ...pick({ family: 'a' }, {}) });
  });

  twins('a value that no visible member mentions need not exist', 'malformed', (pick) => {
    const rig = new Rig(
      `is : void -> type. a : type. c : {v:void} is v -> a. %block b {v:void} block {x:${pick('a', 'is v')}}.`,
    );
    const proof = pick(split(0, give('#2'), give('#1')), split(1, give('#2')));
    rig.proved(pick('+{x:a} -{v:void}', '+{w:void} +{x:is w} -{v:void}'), proof, { world: ['b'] });
  });
});

describe('recursion', () => {
  const falls = { descent: because(0) };

  twins('needs a descent', 'not established', (pick) => {
    const proof = (self) => split(0, give(), call(self, '#1', give(), pick({}, falls)));
    new Rig().proved('+{n:nat}', proof, { measure: [height(0)] });
  });

  twins('stays in the certificate', 'not in the group', (pick) => {
    const rig = new Rig();
    const [first, second] = [rig.lemma(''), rig.lemma('')];
    const callee = member(second, give(), { measure: [0] });
    rig.kernel.prove([member(first, call(second, '', give(), falls), { measure: [1] }), ...pick([], [callee])]);
  });

  twins('has one measure for a claim', 'two measures', (pick) => {
    const rig = new Rig();
    const [first, second] = [rig.lemma(''), rig.lemma('')];
    const callee = pick(first, second);
    const caller = member(first, call(callee, '', give(), falls), { measure: [1] });
    rig.kernel.prove([caller, member(callee, give(), { measure: [0] })]);
  });

  twins('proves every claim of the certificate', 'is missing', (pick) => {
    const rig = new Rig();
    rig.kernel.prove([member(rig.lemma(''), give()), member(rig.lemma(pick('-{v:void}', '')), give())]);
  });

  twins('measures inputs', 'a measure has a place', (pick) => {
    new Rig().proved('+{m:nat} -{n:nat}', give('z'), { measure: [height(pick(1, 0))] });
  });

  // The caller has `s a` and `b`. Each row gives both measures, the callee's inputs and the place that falls.
  const [A, B] = [height(0), height(1)];
  for (const [title, wrong, sound] of [
    ['falls strictly', [[A], [A], 's #2, #1', 0], [[A], [A], '#2, #1', 0]],
    ['falls in the same input', [[A], [A], '#1, #2', 0], [[A], [B], '#1, #2', 0]],
    ['falls strictly in a number', [[1], [1], 'z, z', 0], [[1], [0], 'z, z', 0]],
    ['does not rise earlier', [[B, A], [B, A], '#2, s #1', 1], [[B, A], [B, A], '#2, #1', 1]],
    ['does not rise earlier in a number', [[0, A], [1, A], '#2, z', 1], [[1, A], [1, A], '#2, z', 1]],
    ['compares no number with a height', [[A], [0], '#2, z', 0], [[A], [A], '#2, z', 0]],
    ['has the place in both claims', [[A, 1], [A], '#0, z', 1], [[A, 1], [A, 0], '#0, z', 1]],
    ['counts the same families', [[A], [height(0, 'tm')], '#2, z', 0], [[A], [A], '#2, z', 0]],
    ['counts its own family', [[height(0, 'eq')], [height(0, 'eq')], '#2, z', 0], [[A], [A], '#2, z', 0]],
  ]) {
    twins(`a measure ${title}`, NOT_SMALLER, (pick) => {
      const rig = new Rig();
      const [upper, lower, inputs, place] = pick(wrong, sound);
      const [caller, callee] = [0, 1].map(() => rig.lemma('+{a:nat} +{b:nat}'));
      const proof = split(0, give(), call(callee, inputs, give(), { descent: because(place) }));
      rig.kernel.prove([member(caller, proof, { measure: upper }), member(callee, give(), { measure: lower })]);
    });
  }

  twins('a body is smaller at a hypothesis, and not at any term', NOT_SMALLER, (pick) => {
    const under = { under: '{x:tm}', instances: [instance('b', [0])], ...falls };
    const proof = (self) => split(0, give(), give(), call(self, pick('#1 (app x x)', '#1 x'), give(), under));
    new Rig('%block b block {x:tm}.').proved('+{e:tm}', proof, { world: ['b'], measure: [height(0, 'tm')] });
  });
});

describe('heights', () => {
  const TREES = `%domain int : type. box : int -> tm. size : tm -> int. c : tm. d : tm. tag : nat -> tm -> tm.
    id : tm -> tm = [e] e. every : (nat -> tm) -> tm. both : (tm -> tm -> tm) -> tm.`;
  const VARIABLES =
    '+{E:tm} +{F:tm -> tm} +{G:tm -> tm} +{N:nat -> tm} +{H:(tm -> tm) -> tm} +{K:(tm -> tm -> tm) -> tm}';
  const numbered = (text) => text.replace(/[EFGNHK]/g, (name) => `#${'EFGNHK'.indexOf(name)}`);

  for (const [title, wrong, sound] of [
    ['a head counts once', 'app E c < app E E', 'E < app E E'],
    ['an unknown may be a leaf', 'app c c <= E', 'c <= E'],
    ['a definition adds nothing', 'E < id E', 'E <= id E'],
    ['each argument counts', 'app E (F E) <= app E E', 'app c E <= app E c'],
    ['a function may drop its argument', 'E <= F E', 'F E <= F E'],
    ['a function may use its argument', 'F E <= F c', 'F d <= F c'],
    ['two functions differ', 'F c <= G c', 'F c < lam F'],
    ['an argument of a lower family does not count', 'F (app c c) < lam F', 'N (s z) < every N'],
    ['a lower family does not count', 'tag z c < tag (s (s z)) c', 'tag (s (s z)) c <= tag z c'],
    ['a domain does not count', 'E < box (size E)', 'box (size E) <= c'],
    ['a bound variable may be replaced', 'H ([x] x) <= H ([x] c)', 'H ([x] d) <= H ([x] c)'],
    ['bound variables differ', 'K ([x] [y] x) <= K ([x] [y] y)', 'K app <= K ([x] [y] app x y)'],
    ['binders are not confused', 'F (lam ([x] H ([y] x))) <= F (tag z (H ([y] y)))', 'F (tag z c) <= F (id (tag z d))'],
  ]) {
    twins(title, NOT_KEPT, (pick) => {
      const [, smaller, relation, larger] = /(.*) (<=?) (.*)/.exec(numbered(pick(wrong, sound)));
      const promises = [`a ${relation} b tm`];
      new Rig(TREES).proved(`${VARIABLES} -{a:tm} -{b:tm}`, give(`${smaller}, ${larger}`, because(0)), { promises });
    });
  }

  /** A callee promises `given` of `#0` and its outputs `#1` and `#2`, and the caller promises `owed` of the same. */
  const passOn = (given, owed, next) => {
    const rig = new Rig();
    const callee = rig.assumed('+{a:nat} -{b:nat} -{c:nat}', { promises: given });
    const finish = (...reason) => give('#1, #2', because(...reason));
    rig.proved('+{a:nat} -{b:nat} -{c:nat}', call(callee, '#0', next(finish)), { promises: [owed] });
  };

  for (const [title, wrong, sound] of [
    ['is no stricter than it says', [['b <= a'], 'b < a'], [['b < a'], 'b < a']],
    ['has a direction', [['a < b'], 'b < a'], [['b < a'], 'b <= a']],
    ['counts the same families', [['b < a tm'], 'b < a'], [['b < a nat'], 'b < a']],
    ['counts no fewer families', [['b <= a eq'], 'b <= a'], [['b <= a'], 'b <= a']],
    ['builds on those that reach the goal', [['c < a', 'b <= b'], 'b < a'], [['c < a', 'b <= c'], 'b < a']],
  ]) {
    twins(`a fact ${title}`, NOT_KEPT, (pick) => {
      const [given, owed] = pick(wrong, sound);
      passOn(given, owed, (finish) => finish(0, ...given.keys()));
    });
  }

  twins('a fact with alternatives is split first', 'before it is split', (pick) => {
    const byCases = (finish) => either(0, finish(0, 1), finish(1, 1));
    passOn(
      ['b < a | c < a'],
      'b < a | c < a',
      pick((finish) => finish(0, 0), byCases),
    );
  });

  twins('each alternative has a proof', 'has no proof', (pick) => {
    passOn(['b < a | c < a'], 'b < a | c < a', (finish) => either(0, finish(0, 1), ...pick([], [finish(1, 1)])));
  });

  twins("one alternative's variables are gone in the next", 'malformed', (pick) => {
    const rig = new Rig();
    const [choice, number] = [rig.assumed('+{a:nat}', { promises: ['a < a | a <= a'] }), rig.assumed('-{n:nat}')];
    const received = call(number, '', give('#0'));
    rig.proved('-{n:nat}', call(choice, 'z', either(0, received, pick(give('#0'), received))));
  });

  twins('a fact that counts more families says nothing of fewer', NOT_KEPT, (pick) => {
    const rig = new Rig('tag : nat -> tm.');
    const callee = rig.assumed('+{a:tm} -{b:tm}', { promises: [`b < a ${pick('nat', 'tm')}`] });
    rig.proved('+{a:tm} -{b:tm}', call(callee, '#0', give('#1', because(0, 0))), { promises: ['b < a tm'] });
  });

  twins('a fact that counts fewer families says nothing of more', NOT_KEPT, (pick) => {
    const rig = new Rig('tag : nat -> tm.');
    const callee = rig.assumed('+{a:tm} -{b:tm}', { promises: [`b < a ${pick('tm', 'nat')}`] });
    rig.proved('+{a:tm} -{b:tm}', call(callee, '#0', give('#1', because(0, 0))), { promises: ['b < a nat'] });
  });

  twins('each promise is kept', NOT_KEPT, (pick) => {
    const promises = ['n <= n', pick('n < n', 'n <= n')];
    new Rig().proved('+{n:nat}', give('', because(0), because(0)), { promises });
  });

  twins("a call's own promise does not justify it", 'no such fact', (pick) => {
    const descent = pick(because(0, 0), because(0));
    const proof = (self) => split(0, give('', because(0)), call(self, '#1', give('', because(0)), { descent }));
    new Rig().proved('+{n:nat}', proof, { measure: [height(0)], promises: ['n <= n'] });
  });
});
