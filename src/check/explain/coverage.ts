// The words for missing cases, with the reason wherever Twelf would have passed over one.
import { MAX_MISSING, MAX_SECOND_LOOKS } from '../../judgments/coverage/cover.js';
import { byDomain, twelfStep, type TwelfStep } from '../../judgments/coverage/twelf-steps.js';
import { isUniqueIn } from '../../judgments/uniqueness.js';
import type { Fault, Gap } from '../../judgments/violation.js';
import type { MissingCase, Part } from '../../syntax/diagnostic.js';
import type { PrintingContext } from '../../writing/context.js';
import { showCase } from '../../writing/show-case.js';
import { unlikeTwelf, type Explanation } from './explanation.js';

function textOf({ head, blocks }: MissingCase): string {
  return [head, ...blocks.map((block) => `   % in the block ${block}`)].join('\n');
}

export function explainGaps(
  context: PrintingContext,
  { rule, family, gaps }: Extract<Fault, { rule: 'Cover-Inputs' | 'Cover-Outputs' }>,
): Explanation {
  const cases = gaps.map((gap) => gap.within(() => showCase(context, gap.goal)));
  const distinct = new Map(cases.map((shown) => [textOf(shown), shown]));
  const notes = gaps.flatMap((gap, index) =>
    gap.within(() => {
      const step = index < MAX_SECOND_LOOKS ? twelfStep(context.theory, gap, rule === 'Cover-Outputs') : byDomain(gap);
      return step ? noteOn(context, gap, step) : [];
    }),
  );
  const parts = [...[...distinct.keys()].map((text) => ({ label: 'missing', text })), ...notes.slice(0, 1)];
  const details = { kind: 'coverage', parts, missingCases: [...distinct.values()] } as const;
  const count =
    distinct.size === 1 ? 'a case' : `${gaps.length >= MAX_MISSING ? 'at least ' : ''}${distinct.size} cases`;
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
