// To check an edit, the signature goes back into the edited file, and so loses the files after it. If that file then
// makes the same changes as before, no later item can read anything new, so they all come back without being asked.
import type { Change, DependencyLog } from '../lf/dependency-log.js';
import type { Unit } from './unit.js';

export class LaterFiles {
  /** The changes begin with the edited file's own. */
  private readonly changes: readonly Change[];
  private readonly applied: readonly number[];

  /** `later` are all the units after `edited` that are in the signature, and there is at least one. */
  constructor(
    private readonly log: DependencyLog,
    private readonly edited: Unit,
    private readonly later: readonly Unit[],
  ) {
    this.changes = log.changesSince(edited.mark);
    this.applied = later.map((unit) => unit.applied);
  }

  /** The signature must end with the edited file, and be as it was before that. Returns how many units came back. */
  restore(): number {
    const { log, edited, later, changes } = this;
    const own = log.changesSince(edited.mark);
    if (log.mark() !== later[0].mark) return 0;
    if (!own.every((change, index) => change === changes[index] || change.isLike(changes[index]))) return 0;
    for (let index = own.length; index < changes.length; index++) log.perform(changes[index]);
    later.forEach((unit, index) => (unit.applied = this.applied[index]));
    return later.length;
  }
}
