// A certificate that the kernel accepts is a total function. This is the short form of the runs in docs/judge.md.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../judge/random.js';
import { generatedProofs } from './meaning/generated.js';
import { show } from './meaning/ground.js';
import { problemsFor } from './meaning/inputs.js';
import { run, Wrong } from './meaning/interpreter.js';
import { Score, Trial } from './meaning/trial.js';
import { because, call, cycle, give, height, instance, member, Rig, split } from './notation.js';

const SEEDS = Number(process.env.ELF_TEST_RUNS ?? 4);
const FIRST = Number(process.env.ELF_TEST_SEED ?? 1);
const EFFORT = { inputs: 8, damages: 12 };

test('the proofs of the cases run, and so do the damaged ones that the kernel accepts', () => {
  const [score, random] = [new Score(), new Random(FIRST)];
  for (const name of ['assumptions', 'totality', 'uniqueness']) {
    const [prelude, ...cases] = readFileSync(new URL(`../engine/cases/${name}.elf`, import.meta.url), 'utf8').split(
      /^(?=%%% )/m,
    );
    for (const body of cases) new Trial(score, random, EFFORT).check([prelude, body]);
  }
  expect(score.failures).toEqual([]);
  expect(score.claimsRun).toBeGreaterThan(score.claims / 2);
  expect(score.runsWithHypotheses).toBeGreaterThan(20);
  expect(Math.min(score.damages.refused, score.damages.accepted)).toBeGreaterThan(20);
});

test('generated proofs run', () => {
  const score = new Score();
  for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
    for (const lines of generatedProofs(seed)) new Trial(score, new Random(seed), EFFORT).check(lines);
  }
  expect(score.failures).toEqual([]);
  expect(score.runs).toBeGreaterThan(SEEDS);
});

/** Runs a certificate that the kernel has not seen, and returns each input with its results. */
function results({ kernel }, claim, proof, measure = []) {
  const certificate = [member(claim, proof, { measure })];
  return problemsFor(kernel.state(claim), kernel.signature, new Random(1), 40).map((problem) =>
    run({ kernel, certificates: new Map() }, certificate, claim, problem).map(show).join(' '),
  );
}

test('the interpreter computes', () => {
  const rig = new Rig();
  const double = rig.lemma('+{n:nat} -{d:nat}');
  const proof = split(0, give('z'), call(double, '#1', give('s (s #2)'), { descent: because(0) }));
  expect(results(rig, double, proof, [height(0)])).toContain('(s (s z)) (s (s (s (s z))))');
});

const UNDER_VOID = { under: '{v:void}', instances: [instance('b', [0])] };

test.each([
  ['an ill-typed result', '+{n:nat} -{d:eq n z}', {}, () => give('refl z'), 'ill typed'],
  ['a missing case', '+{n:nat}', {}, () => split(0, give()), 'rules out'],
  ['a missing hypothesis', '+{v:void}', { world: ['b'] }, () => split(0), 'rules out'],
  ['a false cycle', '+{v:void}', { world: ['b'] }, () => split(0, cycle([0])), 'rules out'],
  ['a loop', '+{n:nat}', {}, (self) => call(self, '#0', give(), { descent: because(0) }), 'does not fall'],
  ['a circle', '+{n:nat}', {}, (self) => call(self, '#0', give()), 'not established'],
  ['a false equation', '+{n:nat} -{m:nat}', { equations: ['m = n'] }, () => give('z'), 'equation is false'],
  ['a false promise', '+{n:nat} -{m:nat}', { promises: ['m < n'] }, () => give('z'), 'comparison is false'],
  [
    'a call outside the world',
    '+{n:nat} +{f:void -> void}',
    {},
    (self) => split(0, give(), call(self, '#2, [w] v', give(), { ...UNDER_VOID, descent: because(0) })),
    "not in the callee's world",
  ],
])('the interpreter notices %s', (_, binders, options, proofOf, reason) => {
  const rig = new Rig('%block b block {v:void}.');
  const claim = rig.lemma(binders, options);
  const attempt = () => results(rig, claim, proofOf(claim), [height(0)]);
  expect(attempt).toThrow(Wrong);
  expect(attempt).toThrow(reason);
});
