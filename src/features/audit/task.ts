// Reads the theorems that a task asks for. Its proofs may be open, but what it claims must be beyond doubt.
import { resolve } from 'node:path';
import type { Caveat } from '../../check/caveat.js';
import { missingInputs } from '../../judgments/coverage/inputs.js';
import { violationOf } from '../../judgments/violation.js';
import type { Monitor } from '../../project/development.js';
import type { Location } from '../../project/document.js';
import { Refusal } from '../../project/refusal.js';
import { statusOf } from '../../project/verdict.js';
import { argumentFamiliesOf, isAboutDerivations } from '../../writing/terms.js';
import { Clock } from './clock.js';
import { folderOf, sequencesOf, type Bounds } from './hand-in.js';
import { KernelView } from './kernel-view.js';
import { locationOfEntry, AuditReading, type TotalClaim } from './reading.js';
import type { Stated } from './requests.js';
import { stated } from './statement.js';

export interface Asked {
  readonly stated: Stated;
  /** There is one for each `%total` of the family. */
  readonly claims: readonly TotalClaim[];
  /** The family's rules define a judgment, and are no proof that a hand-in may write in its own way. */
  readonly hasFixedRules: boolean;
}

export interface Task extends Bounds {
  readonly reading: AuditReading;
  readonly view: KernelView;
  readonly theorems: readonly Asked[];
}

function refuseAt({ file, start }: Location, message: string): never {
  throw new Refusal(`the task has an error at ${file}:${start.line}.${start.column}: ${message}`);
}

/** With a rule for every input and no hole, a relation is defined, though its `%total` may still need a lemma. */
function isWrittenOut(
  { family, modes, world }: TotalClaim,
  { checker, failedRules, faults, poll }: AuditReading,
): boolean {
  if (failedRules.has(family) || faults.has(family)) return false;
  const context = { theory: checker.theory, poll };
  let isCovered = false;
  violationOf(() => (isCovered = missingInputs(context, family, modes, world).length === 0));
  return isCovered;
}

export function readTask(path: string, cwd: string, monitor: Monitor): Task {
  const [sequence] = sequencesOf([path], cwd);
  const reading = new AuditReading(sequence, 'task', monitor, new Clock());
  for (const { problem } of sequence.gaps) refuseAt(problem, problem.message);
  for (const { diagnostics, unit } of reading.entries) {
    for (const { kind, span, message } of diagnostics)
      if (kind === 'syntax') refuseAt(unit.document.locate(span), message);
  }
  // Without the directive, the task would ask for less than its text says.
  for (const entry of reading.lostDirectives)
    refuseAt(locationOfEntry(entry), entry.diagnostics.at(0)?.message ?? (entry.caveat as Caveat).message);
  if (reading.totals.length === 0) throw new Refusal('the task has no %total, so it asks for nothing');
  const claims = reading.totals.map(
    ({ name, entry, claim }) =>
      claim ?? refuseAt(locationOfEntry(entry), `${name} needs a declaration, a %mode and a %worlds that check`),
  );

  const { subordination } = reading.checker.theory;
  const spokenOf = subordination.closureOf(claims.flatMap(({ family }) => argumentFamiliesOf(family)));
  const view = new KernelView(reading.entries);
  const theorems = reading.theorems().map((totals): Asked => {
    const own = totals.map(({ claim }) => claim as TotalClaim);
    const { family } = own[0];
    const isProved = totals.every(({ entry }) => statusOf(entry) === 'proved');
    // Without its rules, a relation between plain types says nothing.
    const needsRules = spokenOf.has(family) || !isAboutDerivations(family);
    const hasFixedRules = needsRules && (isProved || isWrittenOut(own[0], reading));
    return { stated: stated(totals, reading, view), claims: own, hasFixedRules };
  });
  return { folder: folderOf(resolve(cwd, path)), sequence, reading, view, theorems };
}
