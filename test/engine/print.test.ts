import { expect, test } from 'vitest';
import { BUILT_IN } from '../../src/lf/provenance.js';
import { Signature } from '../../src/lf/signature.js';
import { bound, Constant, constant, free, lambda, pi, TYPE, Variable } from '../../src/lf/term.js';
import { Printer } from '../../src/print/printer.js';

test('an unknown whose type mentions it is printed in finite space', () => {
  const family = (name: string, kind) => new Constant(name, 'family', kind, 0, undefined, BUILT_IN);
  const a = constant(family('a', TYPE));
  const p = family('p', pi('', a, TYPE, false));
  // F : (p (F [x] x) -> a) -> a, as it can be while equations are pending.
  const typeAt = () => pi('', pi('', constant(p, [applied]), a, false), a, false);
  const unknown = Object.assign(new Variable(true, 0, 0, undefined, { typeAt }, 0), { name: 'F' });
  const applied = free(unknown, [lambda('x', bound(0))]);
  expect(new Printer(new Signature(), { width: 80 }).show(applied)).toBe('F ([x:p (F ([x] x))] x)');
});
