// The words for missing cases, with the reason wherever Twelf would have passed over one.
import { MAX_MISSING, MAX_SECOND_LOOKS } from '../../judgments/coverage/cover.js';
import { byDomain, twelfStep, type TwelfStep } from '../../judgments/coverage/twelf-steps.js';
import { isUniqueIn } from '../../judgments/uniqueness.js';
import type { Fault, Gap } from '../../judgments/violation.js';
import type { Part } from '../../syntax/diagnostic.js';
import type { PrintingContext } from '../../writing/context.js';
import type { Narrowing } from '../narrowing/narrowing.js';
import { unlikeTwelf, type Explanation } from './explanation.js';
import { describeGaps } from './narrowing.js';

export function explainGaps(
  context: PrintingContext,
  { rule, family, gaps }: Extract<Fault, { rule: 'Cover-Inputs' | 'Cover-Outputs' }>,
  narrowings: readonly Narrowing[],
): Explanation {
  const { cases, parts } = describeGaps(context, gaps, narrowings);
  const notes = gaps.flatMap((gap, index) =>
    gap.within(() => {
      const step = index < MAX_SECOND_LOOKS ? twelfStep(context.theory, gap, rule === 'Cover-Outputs') : byDomain(gap);
      return step ? noteOn(context, gap, step) : [];
    }),
  );
  const details = { kind: 'coverage', parts: [...parts, ...notes.slice(0, 1)], missingCases: cases } as const;
  const count = cases.length === 1 ? 'a case' : `${gaps.length >= MAX_MISSING ? 'at least ' : ''}${cases.length} cases`;
  return rule === 'Cover-Inputs'
    ? { ...details, message: `Coverage: ${family.name} lacks ${count}`, uncovered: family }
    : { ...details, message: `Output coverage: this premise fails in ${count} of what ${family.name} may return` };
}

function noteOn(context: PrintingContext, { world }: Gap, step: TwelfStep): Part {
  switch (step.tag) {
    case 'domain':
      return {
        label: 'note',
        text: `${step.family.name} is a constraint domain, whose values cannot be split into cases`,
      };
    case 'part-as-clause':
      return unlikeTwelf(
        `it counts a part of the input as a clause of ${step.family.name}, but search can use only clauses and assumptions`,
      );
    case 'fixed-output':
      return unlikeTwelf(
        'it takes a variable of this output for free, but that already has a value, from which the result may differ',
      );
    case 'unique': {
      const where = isUniqueIn(context, step.family, world)
        ? 'on a derivation that no input supplies, and that may not exist'
        : `in worlds whose assumptions can give ${step.family.name} a second result`;
      return unlikeTwelf(`it uses the %unique of ${step.family.name} ${where}`);
    }
    case 'occurs':
      return unlikeTwelf(
        'it calls the case impossible because a function would occur in its own definition, but such an equation can have a solution',
      );
    case 'not-given':
      return unlikeTwelf('it calls the case impossible because a type is empty, but no input supplies a member of it');
  }
}
