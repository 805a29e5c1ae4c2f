// Reading back what was written, to see whether it means what was meant.
import { Clause, ClauseInstance } from '../../core/clause.js';
import { restrict } from '../../core/invert.js';
import { KernelError, verify } from '../../core/kernel.js';
import { familyOf, telescope } from '../../core/normalise.js';
import type { Term } from '../../core/term.js';
import { Unifier } from '../../core/unify.js';
import type { Variable } from '../../core/variable.js';
import { Blocked, Elaboration, type Environment, type Judgment } from '../../elaborate/elaborate.js';
import { Rejection } from '../../syntax/diagnostic.js';
import { readItems } from '../../syntax/parser.js';
import type { ConstantDeclaration, Mode } from '../../syntax/tree.js';
import { OpenClause } from '../open.js';
import { variablesOf } from '../prover/terms.js';
import type { Theory } from '../theory.js';

export const enum Fit {
  IllTyped,
  WellTyped,
  /** It matches all that was meant, and more. */
  General,
  Exact,
}

type Reader = Environment & { readonly theory: Theory };

export function judgmentOf({ signature }: Environment, declaration: ConstantDeclaration): Judgment {
  const { typeWithEquals } = declaration;
  return typeWithEquals && signature.lookup('=') ? { type: typeWithEquals } : declaration;
}

/** The closed type of the declaration in `text`, if the kernel accepts it. */
export function readType(environment: Environment, text: string): Term | undefined {
  const [item, extra] = readItems(text, { dialect: environment.dialect, queries: false });
  if (extra || item.declaration.tag !== 'constant') return undefined;
  try {
    const elaboration = new Elaboration(environment);
    const [{ type, value }] = elaboration.run([judgmentOf(environment, item.declaration)]);
    const general = elaboration.generalise(value ? [type, value] : [type], item);
    const closed = general.type(type);
    verify(closed, value && general.value(value));
    return closed;
  } catch (error) {
    if (error instanceof Rejection || error instanceof Blocked || error instanceof KernelError) return undefined;
    throw error;
  }
}

/** Reconstruction lets a variable depend on all in scope, though some of that cannot occur in it. */
function strengthen({ subordination }: Theory, unifier: Unifier, variable: Variable): void {
  const { binders, target } = telescope(variable.type);
  const kept = binders.map(({ domain }) => subordination.isAtOrBelow(familyOf(domain), target.head));
  if (variable.value === undefined && kept.includes(false)) restrict(unifier, variable, kept, 0, []);
}

/** Whether the head of `pattern` matches that of `type` on the inputs; without modes, everywhere. Both are closed. */
export function subsumes({ theory, poll }: Reader, pattern: Term, type: Term, modes?: readonly Mode[]): boolean {
  const unifier = new Unifier(poll);
  const atom = new OpenClause(type, unifier).named().head();
  const { head, args } = atom;
  for (const variable of variablesOf([atom])) strengthen(theory, unifier, variable);
  const instance = new ClauseInstance(new Clause(pattern), unifier, 0);
  const template = instance.clause.head;
  unifier.rigidBelow = unifier.nextSerial;
  return (
    template.head === head &&
    args.every((arg, at) => (modes && modes[at] !== 'input') || instance.match(template.args[at], arg)) &&
    unifier.wake() &&
    unifier.undecided().length === 0
  );
}

export function fitOf(environment: Reader, text: string, meant: Term, modes?: readonly Mode[]): Fit {
  const found = readType(environment, text);
  if (found === undefined) return Fit.IllTyped;
  if (!subsumes(environment, found, meant, modes)) return Fit.WellTyped;
  return subsumes(environment, meant, found, modes) ? Fit.Exact : Fit.General;
}
