// What makes the outputs of a premise too specific.
import { checkPremises } from '../../judgments/coverage/outputs.js';
import { checkModes } from '../../judgments/modes/clauses.js';
import { violationOf, type Gap } from '../../judgments/violation.js';
import { Clause } from '../../lf/clause.js';
import type { Constant, Term } from '../../lf/term.js';
import { blame } from './culprits.js';
import { differencesAt } from './differences.js';
import { takenIn, wordingOf, type Narrowing, type NarrowingSetting } from './narrowing.js';
import type { Site } from './sites.js';
import type { TrialReading } from './wording.js';

/** Counts the premises that search solves before the one in this slot. */
function premisesBefore(type: Term, slot: number): number {
  return new Clause(type).binders.slice(slot + 1).filter(({ dependent }) => !dependent).length;
}

export function narrowedOutputs(
  setting: NarrowingSetting,
  clause: Constant,
  slot: number,
  gaps: readonly Gap[],
): Narrowing[] {
  const wording = wordingOf(setting, clause);
  if (wording === undefined) return [];
  const premise = premisesBefore(clause.type, slot);
  const isPattern = ({ atom, mode }: Site): boolean => atom === premise && mode === 'output';
  const isLater = ({ atom, mode }: Site): boolean =>
    atom === 'quantifier' || (atom === 'head' ? mode === 'output' : atom > premise);
  const passes = ({ type }: TrialReading): boolean => {
    const violation = violationOf(() => checkPremises(setting, type));
    return (
      violation === undefined || (violation.path !== undefined && premisesBefore(type, violation.path[0]) > premise)
    );
  };
  const found = blame({
    wording,
    sites: wording.arguments.filter((site) => isPattern(site) || isLater(site)),
    isPattern,
    passes,
    isTaken: takenIn(setting),
    isFinished: ({ type }) => violationOf(() => checkModes(setting, type, 'totality')) === undefined,
  });
  if (found === undefined) return [];
  const [gap] = gaps;
  const differences = gap.within(() => differencesAt(gap, gap.patterns[0], gap.fixed));
  return [{ ...found, wording, gaps: [...gaps], differences, isPattern }];
}
