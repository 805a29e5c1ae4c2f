// Looks for the text that nearly prevented a violation. Only a check that has failed comes here.
import type { Violation } from '../../judgments/violation.js';
import { hasRunOut, pollingWalks, pollWithin } from '../../lf/budget.js';
import { Constant } from '../../lf/term.js';
import type { ItemCheck } from '../item-check.js';
import { narrowedBlock } from './blocks.js';
import { narrowedInputs } from './inputs.js';
import type { Narrowing } from './narrowing.js';
import { narrowedOutputs } from './outputs.js';

/** The search has a budget of its own, so that it cannot turn an error into an item that was not checked. */
const STEPS = 3_000_000;

export function findNarrowings(
  { signature, theory, dialect, width, host }: ItemCheck,
  { fault, source, path }: Pick<Violation, 'fault'> & Partial<Pick<Violation, 'source' | 'path'>>,
): Narrowing[] {
  const poll = pollWithin(STEPS, () => host.poll());
  const setting = { signature, theory, dialect, width, poll };
  const found: Narrowing[] = [];
  try {
    pollingWalks(poll, () => {
      if (fault.rule === 'Cover-Inputs') narrowedInputs(setting, fault.family, fault.gaps, found);
      else if (fault.rule === 'World-Call' || fault.rule === 'World-Subsumed')
        found.push(...narrowedBlock(setting, fault));
      else if (fault.rule === 'Cover-Outputs' && source instanceof Constant && path)
        found.push(...narrowedOutputs(setting, source, path[0], fault.gaps));
    });
  } catch (error) {
    if (!hasRunOut(poll, error)) throw error;
  }
  return found;
}
