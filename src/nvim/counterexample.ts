// Keeps the counterexample that is on show, for the keys that open it in the debugger or as a tree.
import type { Finding } from '../features/refute/index.js';
import { Refusal } from '../project/refusal.js';
import type { Subject } from './preferences.js';
import type { Session } from './session.js';

type Shown = NonNullable<Finding['counterexample']> & { subject: Subject };

const shown = new WeakMap<Session, Shown | undefined>();

export function keepCounterexample(session: Session, counterexample: Shown | undefined): void {
  shown.set(session, counterexample);
}

export function counterexampleOf(session: Session): Shown {
  const counterexample = shown.get(session);
  if (counterexample === undefined) throw new Refusal('No counterexample has been found. :ElfRefute looks for one.');
  return counterexample;
}
