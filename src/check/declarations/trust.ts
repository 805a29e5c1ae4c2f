// The directives that go around a check. They need unsafe mode, and the verdict says that they were used.
import { underlying } from '../../judgments/subordination.js';
import { Violation } from '../../judgments/violation.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import { reject, Rejection } from '../../syntax/diagnostic.js';
import type { Declaration, DeclarationOf } from '../../syntax/tree.js';
import { explain } from '../explain/explain.js';
import type { ItemCheck } from '../item-check.js';

export function requireUnsafe(check: ItemCheck, keyword: string): void {
  if (check.settings.unsafe) return;
  const how = { label: 'hint', text: 'allow it with g:elf_unsafe in the editor, --unsafe, or "set unsafe true"' };
  reject(
    'unsafe',
    { start: check.item.start, end: check.item.start + keyword.length + 1 },
    `%${keyword} needs unsafe mode`,
    how,
  );
}

/** What the directive claims stands whether or not it checks. A declaration that does not check is dropped. */
export function trustMe(
  check: ItemCheck,
  { declaration }: DeclarationOf<'trustme'>,
  carryOut: (check: ItemCheck, inner: Declaration) => void,
): void {
  requireUnsafe(check, 'trustme');
  const mark = check.signature.mark();
  check.isTrusted = true;
  let reason: string | undefined;
  try {
    carryOut(check, declaration);
    reason = check.errors.at(0)?.message;
    if (declaration.tag === 'constant' && check.errors.some(({ kind }) => kind === 'mode'))
      throw new Rejection(check.errors);
  } catch (error) {
    if (![Rejection, Violation, LimitExceeded].some((expected) => error instanceof expected)) throw error;
    check.signature.rewind(mark);
    check.withdraw();
    reason = (error instanceof Violation ? explain(check, error) : (error as Error)).message;
  }
  check.errors = [];
  if (reason !== undefined) check.caveat = { kind: 'trusted', message: `Taken on trust: ${reason}` };
}

/** As in Twelf, what was proved of the families and of all above them still counts. From here on that is trust. */
export function thaw(check: ItemCheck, { families: names }: DeclarationOf<'thaw'>): void {
  requireUnsafe(check, 'thaw');
  const { theory, signature } = check;
  const named = names.map((name) => underlying(check.family(name)));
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
    check.unverified.add(family, 'trusted');
  }
  check.statements.push({ tag: 'thaw', families: thawed });
  check.caveat = {
    kind: 'trusted',
    message: 'What was proved above about the thawed families need not hold from here on',
  };
}
