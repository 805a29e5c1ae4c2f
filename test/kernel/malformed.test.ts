// Data that no maker of certificates should write: numbers that are no positions, and lists with gaps.
import { describe, expect, test } from 'vitest';
import { Op } from '../../src/kernel/input.js';
import { because, call, code, cycle, either, give, height, idOf, instance, Rig, split, twins } from './notation.js';

const NO_POSITIONS = [-1, 0.5, 99, NaN, Infinity, undefined, null, '__proto__', 'length'];

describe.each(NO_POSITIONS)('%s is no position', (bad) => {
  twins('of a variable', 'no such variable', (pick) => new Rig().proved('+{v:void} -{w:void}', split(pick(bad, 0))));

  twins('of a fact', 'no such fact', (pick) => {
    const rig = new Rig();
    const absurd = rig.assumed('', { promises: [[]] });
    rig.proved('-{v:void}', call(absurd, '', either(pick(bad, 0))));
  });

  twins('of an instance', 'no such instance', (pick) => {
    const rig = new Rig('of : tm -> tm -> type. %block b {a:tm} block {x:tm} {u:of x a}.');
    rig.proved('+{e:tm} +{d:of e e} -{v:void}', split(1, cycle([pick(bad, 0)])), { world: ['b'] });
  });

  twins('of an alternative', 'has no reason', (pick) => {
    new Rig().proved('+{n:nat}', give('', because(pick(bad, 0))), { promises: ['n <= n'] });
  });

  twins('in a measure', 'not smaller', (pick) => {
    const proof = (self) => split(0, give(), call(self, '#1', give(), { descent: because(pick(bad, 0)) }));
    new Rig().proved('+{n:nat}', proof, { measure: [height(0)] });
  });

  twins('of a measured input', 'a measure has a place', (pick) => {
    new Rig().proved('+{n:nat}', give(), { measure: [height(pick(bad, 0))] });
  });

  twins('of a compared binder', 'about no binder', (pick) => {
    const comparison = { smaller: 0, larger: pick(bad, 0), isStrict: false, floor: idOf('nat') };
    new Rig().lemma('+{n:nat}', { promises: [[comparison]] });
  });

  twins('of a hypothesis', 'is not there', (pick) => {
    const rig = new Rig('%block b block {x:tm}.');
    const callee = rig.assumed('', { world: ['b'] });
    rig.proved('', call(callee, '', give(), { under: '{x:tm}', instances: [instance('b', [pick(bad, 0)])] }));
  });

  twins("of a block's first member", 'a block is malformed', (pick) => {
    new Rig().kernel.declareBlock({ id: 1, name: 'b', code: code('tm'), some: pick(bad, 0) });
  });

  test('in a code', () => {
    const sound = [...code('s z'), Op.Keep, Op.Again, 0];
    const attempt = (outputs) => () => new Rig().proved('-{m:nat} -{n:nat}', { ...give(), outputs });
    attempt(sound)();
    // The id of a constant is looked up, and all else is counted.
    for (const at of sound.keys()) expect(attempt(sound.with(at, bad))).toThrow(/malformed|stands for nothing/);
  });
});

twins('a gap in a cycle is no instance', 'no such instance', (pick) => {
  const rig = new Rig('of : tm -> tm -> type. %block b {a:tm} block {x:tm} {u:of x a}.');
  rig.proved('+{e:tm} +{d:of e e} -{v:void}', split(1, cycle(pick(new Array(1), [0]))), { world: ['b'] });
});

// A binder that is neither input nor output would be owed by nobody, and yet be received by a caller.
for (const [what, isInput] of [
  ['a gap', new Array(1)],
  ['a number', new Uint8Array(1)],
]) {
  twins(`${what} among the modes is an output`, 'an argument is missing', (pick) => {
    new Rig().proved(pick('{v:void}', '{n:nat}'), give(pick('', 'z')), { isInput });
  });
}

for (const isStrict of [-1, 'yes']) {
  twins(`a promise whose strictness is ${isStrict} is strict`, 'not kept', (pick) => {
    const promises = [[{ smaller: 0, larger: 1, isStrict, floor: idOf('nat') }]];
    new Rig().proved('+{m:nat} -{n:nat}', give(pick('#0', 's #0'), because(0)), { promises });
  });
}

for (const place of [-1, 0.5, Infinity, NaN]) {
  twins(`a measure cannot hold ${place}`, 'a measure has a place', (pick) => {
    new Rig().proved('', give(), { measure: [pick(place, 3)] });
  });
}

for (const proof of [undefined, null, {}, { step: 'trust' }]) {
  twins(`${JSON.stringify(proof)} is no proof`, 'has no proof', (pick) => new Rig().proved('', pick(proof, give())));
}

for (const id of [0, -1, NaN]) {
  twins(`${id} is no id of a constant`, 'malformed', (pick) => {
    new Rig().kernel.declare({ id: pick(id, idOf('c')), name: 'c', code: code('nat'), isDomain: false });
  });
}

for (const [what, written] of [
  ['nothing', []],
  ['a lambda without a body', [Op.Lambda]],
  ['a product without a domain', [...code('nat'), Op.Pi]],
  ['more arguments than there are', [Op.Constant, idOf('nat'), 1]],
  ['an unknown operation', [...code('nat, nat'), 7]],
  ['a head without its count', [Op.Constant, idOf('nat')]],
  ['a variable of a proof', code('eq #0 z')],
  ['a fraction, which a copy would round', [Op.Constant, idOf('nat'), 0.5]],
  ['a number that a copy would wrap around', [Op.Constant, idOf('nat') + 2 ** 32, 0]],
  ['a gap, which a copy would fill', [Op.Constant, idOf('nat'), undefined]],
]) {
  twins(`a declaration cannot be ${what}`, 'malformed', (pick) => {
    new Rig().kernel.declare({ id: idOf('c'), name: 'c', code: pick(written, code('nat')), isDomain: false });
  });
}
