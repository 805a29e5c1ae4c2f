import type { Environment } from '../../elaborate/elaborate.js';
import type { Theory } from '../../judgments/theory.js';
import type { Gap } from '../../judgments/violation.js';
import type { Blame } from './culprits.js';
import type { Difference } from './differences.js';
import type { Site } from './sites.js';
import { declarationOf, ClauseWording, type NarrowedSubject } from './wording.js';

export type NarrowingSetting = Environment & { readonly theory: Theory };

/** A narrowing is a text that would take a case or a call, but for a few of its subterms. */
export interface Narrowing extends Blame {
  readonly wording: ClauseWording;
  /** The gaps that the text would take without the narrowing. A block that does not fit has none. */
  readonly gaps: Gap[];
  /** What it assumes of the first gap, or of the hypotheses. */
  readonly differences: readonly Difference[];
  /** Tells whether the site is in a pattern, where the user can see what it demands. */
  isPattern(site: Site): boolean;
  /** Loosened, the clause would take all that another one does, so its author most likely meant it to be narrow. */
  readonly shadowsOthers?: boolean;
}

export function wordingOf(setting: NarrowingSetting, subject: NarrowedSubject): ClauseWording | undefined {
  const declared = declarationOf(subject);
  return declared && new ClauseWording(setting, subject, declared, (family) => setting.theory.modes.get(family));
}

export function takenIn({ signature }: NarrowingSetting): (name: string) => boolean {
  return (name) => signature.lookup(name) !== undefined;
}
