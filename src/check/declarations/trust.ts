// The directives that go around a check. They need unsafe mode, and the result says that they were used.
import { LimitExceeded } from '../../lf/interrupt.js';
import { underlying } from '../../judgments/subordination.js';
import { Violation } from '../../judgments/violation.js';
import { reject, Rejection } from '../../syntax/diagnostic.js';
import type { Declaration, DeclarationOf } from '../../syntax/tree.js';
import { explain } from '../explain/explain.js';
import type { Job } from '../item-check.js';

export function requireUnsafe(job: Job, keyword: string): void {
  if (job.settings.unsafe) return;
  const how = { label: 'hint', text: 'allow it with g:elf_unsafe in the editor, --unsafe, or "set unsafe true"' };
  reject(
    'unsafe',
    { start: job.item.start, end: job.item.start + keyword.length + 1 },
    `%${keyword} needs unsafe mode`,
    how,
  );
}

/** What the directive claims stands whether or not it checks. A declaration that does not check is dropped. */
export function trustMe(
  job: Job,
  { declaration }: DeclarationOf<'trustme'>,
  check: (job: Job, inner: Declaration) => void,
): void {
  requireUnsafe(job, 'trustme');
  const mark = job.signature.mark();
  job.isTrusted = true;
  let reason: string | undefined;
  try {
    check(job, declaration);
    reason = job.errors.at(0)?.message;
    if (declaration.tag === 'constant' && job.errors.some(({ kind }) => kind === 'mode'))
      throw new Rejection(job.errors);
  } catch (error) {
    if (![Rejection, Violation, LimitExceeded].some((expected) => error instanceof expected)) throw error;
    job.signature.rewind(mark);
    job.declared = [];
    reason = (error instanceof Violation ? explain(job, error) : (error as Error)).message;
  }
  job.errors = [];
  if (reason !== undefined) job.caveat = { kind: 'trusted', message: `Taken on trust: ${reason}` };
}

/** As in Twelf, what was proved of the families and of all above them still counts. From here on that is trust. */
export function thaw(job: Job, { families: names }: DeclarationOf<'thaw'>): void {
  requireUnsafe(job, 'thaw');
  const { theory, signature } = job;
  const named = names.map((name) => underlying(job.family(name)));
  const thawed = signature
    .constants()
    .filter(
      (above) =>
        above.role === 'family' &&
        !above.definition &&
        named.some((family) => theory.subordination.isAtOrBelow(family, above)),
    );
  for (const family of thawed) {
    if (!theory.subordination.isFrozen(family)) continue;
    theory.subordination.thaw(family);
    theory.doubt(family, 'trusted');
  }
  job.caveat = {
    kind: 'trusted',
    message: 'What was proved above about the thawed families need not hold from here on',
  };
}
