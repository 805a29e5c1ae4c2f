// What a mode declaration says about every argument of a family, the implicit ones too.
import type { Constant } from '../core/constant.js';
import { telescope } from '../core/normalise.js';
import { mentionsIndex } from '../core/substitute.js';
import type { Mode, Name } from '../syntax/tree.js';
import { violate } from './violation.js';

export const MODE_SIGN: Readonly<Record<Mode, string>> = { input: '+', output: '-', ignored: '*', unique: '-1' };

/** An argument's type must be known no later than the argument. */
const CERTAINTY: Readonly<Record<Mode, number>> = { ignored: 0, output: 1, unique: 2, input: 3 };

/** `given` has the modes of the last arguments. Each earlier one is as certain as the arguments whose type needs it. */
export function completeModes(family: Constant, given: readonly { mode: Mode; name: Name }[]): Mode[] {
  const { binders } = telescope(family.type);
  const inferred = binders.length - given.length;
  const modes = binders.map((_, position) => (position < inferred ? 'ignored' : given[position - inferred].mode));
  given.forEach(({ mode, name }, index) => {
    const position = inferred + index;
    for (let earlier = 0; earlier < position; earlier++) {
      if (CERTAINTY[modes[earlier]] >= CERTAINTY[mode]) continue;
      if (!mentionsIndex(binders[position].domain, position - 1 - earlier)) continue;
      if (earlier >= inferred) {
        const needed = given[earlier - inferred].name.text;
        const message = `${needed} occurs in the type of ${MODE_SIGN[mode]}${name.text}, so its mode must be ${MODE_SIGN[mode]}`;
        violate({ kind: 'mode', message });
      }
      modes[earlier] = mode;
    }
  });
  return modes;
}
