// `%compile`. Twelf also prints the families as functions; here it only checks that they can be read so.
import { checkModes } from '../meta/modes.js';
import { modesOf, worldOf } from '../meta/preconditions.js';
import { checkEach } from '../meta/violation.js';
import type { DeclarationOf } from '../syntax/tree.js';
import { judge } from './blame.js';
import type { Job } from './job.js';

export function checkCompile(job: Job, { families }: DeclarationOf<'compile'>): void {
  const { theory } = job;
  const group = families.map((name) => job.family(name));
  judge(job, [], () => {
    for (const family of group) {
      modesOf(theory, family);
      worldOf(theory, family);
      checkEach(theory.wellModedClauses(family), ({ type }) => checkModes(job, type, 'freeness'));
    }
  });
}
