import type { Block } from '../../judgments/claims.js';
import type { Mode } from '../../lf/mode.js';
import type { Habits } from '../../writing/naming.js';

/** What is known around a clause. The directives that say it may stand after the clause. */
export interface Setting {
  readonly modes: readonly Mode[] | undefined;
  /** For each premise, in the order of search. Empty if its family has none. */
  readonly premiseModes: readonly (readonly Mode[])[];
  readonly world: readonly Block[];
  readonly habits: Habits;
}
