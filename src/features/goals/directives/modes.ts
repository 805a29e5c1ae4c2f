// The modes that a family's author may mean. Inputs mostly come before outputs.
import type { Theory } from '../../../judgments/theory.js';
import type { Mode } from '../../../lf/mode.js';
import { asVariable, telescope } from '../../../lf/normalise.js';
import { Tag, type Constant } from '../../../lf/term.js';
import { combinations } from './trial.js';

const MAX_MIXTURES = 64;

/** Each list has a mode for each explicit argument. */
interface ModeGuesses {
  /** This goes by the statement alone. */
  readonly likeliest: readonly Mode[];
  /** These end in outputs, those with the most first. */
  readonly ordered: readonly (readonly Mode[])[];
  /** These are left for when the clauses allow none of the above. */
  readonly others: readonly (readonly Mode[])[];
}

/** The last argument is an output, and so is a witness just before it that its judgment computes. */
function likelyOutputs({ modes }: Theory, family: Constant): number {
  const binders = telescope(family.type).binders.slice(family.implicit);
  if (binders.length < 2) return 0;
  const last = binders[binders.length - 1].domain;
  const isComputed = (index: number): boolean =>
    last.tag === Tag.Constant &&
    last.args.some((arg, position) => modes.get(last.head)?.[position] === 'output' && asVariable(arg) === index);
  let count = 1;
  while (count < binders.length - 1 && isComputed(count - 1)) count++;
  return count;
}

export function guessModes(theory: Theory, family: Constant): ModeGuesses {
  const arity = telescope(family.type).binders.length - family.implicit;
  const withOutputs = (count: number): Mode[] =>
    Array.from({ length: arity }, (_, position) => (position < arity - count ? 'input' : 'output'));
  const choices = Array.from({ length: arity }, (): Mode[] => ['input', 'output']);
  return {
    likeliest: withOutputs(likelyOutputs(theory, family)),
    ordered: Array.from({ length: Math.max(arity - 1, 0) }, (_, inputs) => withOutputs(arity - 1 - inputs)),
    others: combinations(choices, MAX_MIXTURES),
  };
}
