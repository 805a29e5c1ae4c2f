// Text that we write is read back, to see whether it means what was meant.
import { Blocked, Elaboration, type Environment, type Judgment } from '../elaborate/elaborate.js';
import { OpenClause } from '../judgments/open.js';
import { dependenciesOf } from '../judgments/subordination.js';
import type { Theory } from '../judgments/theory.js';
import { Clause, ClauseInstance } from '../lf/clause.js';
import { KernelError, verify } from '../certify/verify.js';
import type { Mode } from '../lf/mode.js';
import { conclusion, telescope } from '../lf/normalise.js';
import { clash } from '../lf/rule.js';
import type { Term } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import { Rejection, unlessThrown } from '../syntax/diagnostic.js';
import { readItems } from '../syntax/parser.js';
import type { ConstantDeclaration } from '../syntax/tree.js';

export const enum Fit {
  IllTyped,
  WellTyped,
  /** The text matches all that was meant, and matches more or leaves more open. */
  General,
  Exact,
}

type Reader = Environment & { readonly theory: Theory };

export function judgmentOf({ signature }: Environment, declaration: ConstantDeclaration): Judgment {
  const { typeWithEquals } = declaration;
  return typeWithEquals && signature.lookup('=') ? { type: typeWithEquals } : declaration;
}

/** Returns the closed type of the declaration in `text`, if the kernel accepts it. */
export function readType(environment: Environment, text: string): Term | undefined {
  const [item, extra] = readItems(text, { dialect: environment.dialect, queries: false });
  const { declaration } = item;
  if (extra || declaration.tag !== 'constant') return undefined;
  return unlessThrown([Rejection, Blocked, KernelError], () => {
    const elaboration = new Elaboration(environment);
    const [{ type, value }] = elaboration.run([judgmentOf(environment, declaration)]);
    const general = elaboration.generalise(value ? [type, value] : [type], item);
    const closed = general.type(type);
    verify(closed, value && general.value(value));
    return closed;
  });
}

/** Tells whether the head of `pattern` matches that of `type` on the inputs, or everywhere if there are no modes. */
export function subsumes(
  { poll }: Pick<Environment, 'poll'>,
  pattern: Term,
  type: Term,
  modes?: readonly Mode[],
): boolean {
  // Among many clauses, most pairs plainly differ, and need no variables.
  const [wanted, given] = [conclusion(pattern), conclusion(type)];
  const isCompared = (at: number): boolean => modes === undefined || modes[at] === 'input';
  if (wanted.head !== given.head || wanted.args.some((arg, at) => isCompared(at) && clash(arg, given.args[at])))
    return false;
  const unifier = new Unifier(poll);
  const { args } = new OpenClause(type, unifier).named().head();
  const instance = new ClauseInstance(new Clause(pattern), unifier, 0);
  unifier.rigidBelow = unifier.nextSerial;
  return (
    args.every((arg, at) => !isCompared(at) || instance.match(wanted.args[at], arg)) &&
    unifier.wake() &&
    unifier.undecided().length === 0
  );
}

export function fitOf(environment: Reader, text: string, meant: Term, modes?: readonly Mode[]): Fit {
  const found = readType(environment, text);
  return found ? fitOfType(environment, found, meant, modes) : Fit.IllTyped;
}

export function fitOfType(environment: Reader, found: Term, meant: Term, modes?: readonly Mode[]): Fit {
  // What is left out under a binder may depend on its variable, and that would change what coverage must consider.
  const { subordination } = environment.theory;
  const intended = dependenciesOf(meant);
  const accidental = dependenciesOf(found).filter(
    ({ below, above }) =>
      !subordination.isBelow(below, above) && !intended.some((each) => each.below === below && each.above === above),
  );
  if (accidental.some(({ above }) => subordination.isFrozen(above))) return Fit.IllTyped;
  if (accidental.length > 0 || !subsumes(environment, found, meant, modes)) return Fit.WellTyped;
  const hasLooseEnds = telescope(found).binders.length > telescope(meant).binders.length;
  return !hasLooseEnds && subsumes(environment, meant, found, modes) ? Fit.Exact : Fit.General;
}
