// Whether a theorem or a rule fits a pattern, and how closely.
import { openGoal } from '../../judgments/open.js';
import type { Mode } from '../../lf/mode.js';
import { expose, familyOf, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, isRoot, Tag, type Constant, type Pi, type Root, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Pattern } from './pattern.js';
import type { MatchRole } from './requests.js';

export interface Fit {
  readonly role: MatchRole;
  /** Zero if the statement has just the form of the pattern. */
  readonly distance: number;
}

/** What the pattern asks for and the statement leaves open weighs more than any detail that the statement adds. */
const MISSING = 1000;
const UNDER_HYPOTHESES = 100;
/** The distance only ranks, so it need not look far into a term, which may be vast once its definitions are unfolded. */
const MAX_VISITS = 200;
const ROLES: Record<Mode, MatchRole | undefined> = {
  input: 'takes',
  output: 'gives',
  unique: 'gives',
  ignored: undefined,
};

function writtenArguments(term: Root): readonly Term[] {
  return term.tag === Tag.Constant ? term.args.slice(term.head.implicit) : [];
}

/** Counts the constants that only one side has, and the variables that only one side repeats. */
function distanceBetween(sought: Term, stated: Term): number {
  const [partners, converse] = [new Map<Root['head'], Root['head']>(), new Map<Root['head'], Root['head']>()];
  const differs = (pairs: typeof partners, one: Root, other: Root): number => {
    if (!pairs.has(one.head)) pairs.set(one.head, other.head);
    return Number(pairs.get(one.head) !== other.head);
  };
  let visits = 0;
  const constantsIn = (part: Term): number => {
    if (++visits > MAX_VISITS) return 0;
    const term = expose(part);
    if (!isRoot(term)) return constantsIn(term.body);
    return writtenArguments(term).reduce((sum, arg) => sum + constantsIn(arg), Number(term.tag === Tag.Constant));
  };
  const walk = (left: Term, right: Term): number => {
    if (++visits > MAX_VISITS) return 0;
    const [one, other] = [expose(left), expose(right)];
    if (!isRoot(one) || !isRoot(other)) return walk(isRoot(one) ? one : one.body, isRoot(other) ? other : other.body);
    if (one.tag === Tag.Free && other.tag === Tag.Free)
      return MISSING * differs(partners, one, other) + differs(converse, other, one);
    if (one.head !== other.head) return MISSING * constantsIn(one) + constantsIn(other);
    const others = writtenArguments(other);
    return writtenArguments(one).reduce((sum, arg, at) => sum + (at < others.length ? walk(arg, others[at]) : 0), 0);
  };
  return walk(sought, stated);
}

/** An equation that unification has to postpone may well have a solution, so it counts as a distant fit. */
function distanceIfUnifiable(unifier: Unifier, sought: Term, stated: Term): number {
  const undecided = unifier.tentatively(() => (unifier.unify(sought, stated) ? unifier.undecided().length : Infinity));
  return undecided === Infinity ? Infinity : distanceBetween(sought, stated) + undecided;
}

/** Puts an unknown in the place of each of the binders that `type` lies under. */
function opened(unifier: Unifier, binders: readonly Pi[], type: Term): Term {
  const values: Term[] = [];
  for (const { domain } of binders) values.push(free(unifier.unknown(substitute(domain, values))));
  return substitute(type, values);
}

function atomOf(type: Term): Term {
  for (type = expose(type); type.tag === Tag.Pi;) type = expose(openGoal(type, []).atom);
  return type;
}

/** A hole with hypotheses can be filled under them. A typed pattern without any also finds the judgments that have some. */
function distanceOfArgument({ type, unifier, isHole }: Pattern, stated: Term): number {
  const [wanted, had] = [type, stated].map((each) => telescope(each).binders.length);
  if (wanted === had) return distanceIfUnifiable(unifier, type, stated);
  if ((isHole ? had : wanted) > 0) return Infinity;
  return UNDER_HYPOTHESES + distanceIfUnifiable(unifier, atomOf(type), atomOf(stated));
}

export function fitsOfTheorem(pattern: Pattern, family: Constant, modes: readonly Mode[]): Fit[] {
  const sought = familyOf(pattern.type);
  const { binders } = telescope(family.type);
  return binders.flatMap(({ domain }, position) => {
    const role = position < family.implicit ? undefined : ROLES[modes[position]];
    if (role === undefined || (pattern.isHole && role === 'takes') || familyOf(domain) !== sought) return [];
    const distance = distanceOfArgument(pattern, opened(pattern.unifier, binders.slice(0, position), domain));
    return distance < Infinity ? { role, distance } : [];
  });
}

export function fitsOfRule({ type, unifier, isHole }: Pattern, rule: Constant): Fit[] {
  if (familyOf(rule.type) !== familyOf(type)) return [];
  const sought = isHole ? atomOf(type) : type;
  const { binders, target } = telescope(rule.type);
  // The hypotheses of a pattern stand for the rule's last premises.
  const count = binders.length - telescope(sought).binders.length;
  if (count < 0) return [];
  const distance = distanceIfUnifiable(
    unifier,
    sought,
    opened(unifier, binders.slice(0, count), binders[count] ?? target),
  );
  return distance < Infinity ? [{ role: 'rule', distance }] : [];
}
