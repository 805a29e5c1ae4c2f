// `%compile`. Twelf also prints the families as functions; here it only checks that they can be read so.
import { worldOf } from '../meta/coverage/inputs-outputs.js';
import { checkModes } from '../meta/modes.js';
import { forEachClause, violate } from '../meta/violation.js';
import type { DeclarationOf } from '../syntax/tree.js';
import { judge } from './blame.js';
import type { Job } from './job.js';

export function checkCompile(job: Job, { families }: DeclarationOf<'compile'>): void {
  const { theory } = job;
  const group = families.map((name) => job.family(name));
  judge(job, [], () => {
    for (const family of group) {
      const message = `${family.name} has no %mode declaration`;
      if (theory.modes.get(family) === undefined) violate({ kind: 'mode', message, lacking: family });
      worldOf(theory, family);
      forEachClause(theory.wellModedClauses(family), (clause) => checkModes(job, clause, 'freeness'));
    }
  });
}
