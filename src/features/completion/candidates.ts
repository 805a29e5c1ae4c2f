// What could stand in a hole: variables and constants that, applied to holes, have its type.
import type { Elaboration } from '../../elaborate/elaborate.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { asPi, conclusion, expose, familyOf, telescope } from '../../lf/normalise.js';
import type { Fixity, Signature } from '../../lf/signature.js';
import { apply, substitute } from '../../lf/substitute.js';
import { bound, constant, free, Tag, type Constant, type Term } from '../../lf/term.js';
import type { SubtermSite } from '../types/index.js';

export interface Candidate {
  /** With `^` before a free variable and `!` before a bound one. */
  readonly label: string;
  readonly text: string;
  /** An atomic term needs no parentheses anywhere. */
  readonly atomic: boolean;
  readonly type: string;
  /** The term's head, unless that is an operator or a lambda. */
  readonly name?: string;
  readonly holes: number;
}

interface Head {
  readonly mark: string;
  readonly name: string;
  readonly term: Term;
  readonly type: Term;
  readonly implicit: number;
  readonly fixity?: Fixity | undefined;
}

function headsInView(signature: Signature, elaboration: Elaboration, { scope, type }: Occurrence): Head[] {
  const boundNames = scope
    .entries()
    .map(({ name }) => name)
    .reverse();
  const family = familyOf(type);
  const isVisible = (constant: Constant): boolean =>
    (constant.role === 'object' || constant.role === 'family') &&
    familyOf(constant.type) === family &&
    signature.lookup(constant.name) === constant;
  const unbound = [
    ...elaboration.freeVariables.map((variable) => ({
      mark: '^',
      name: variable.name,
      term: free(variable),
      type: variable.type,
      implicit: 0,
    })),
    ...signature
      .constants()
      .filter(isVisible)
      .map((declared) => {
        const { name, type, implicit, definition } = declared;
        const term = definition?.abbreviation ? definition.value : constant(declared);
        return { mark: '', name, term, type, implicit, fixity: signature.fixities.get(declared) };
      }),
  ];
  return [
    ...boundNames.flatMap((name, index) =>
      name !== '' && boundNames.indexOf(name) === index
        ? [{ mark: '!', name, term: bound(index), type: scope.typeOf(index), implicit: 0 }]
        : [],
    ),
    ...unbound.filter(({ name }) => !boundNames.includes(name)),
  ];
}

/** Undefined for an operator that would lack operands, which cannot be written. */
function written({ fixity }: Head, name: string, holes: number): string | undefined {
  const operands = fixity === undefined ? 0 : fixity.position === 'infix' ? 2 : 1;
  if (holes < operands) return undefined;
  const core =
    fixity === undefined ? name : { infix: `_ ${name} _`, prefix: `${name} _`, postfix: `_ ${name}` }[fixity.position];
  return (operands > 0 && holes > operands ? `(${core})` : core) + ' _'.repeat(holes - operands);
}

/** Only heads whose names start with `prefix` are tried. */
export function candidatesFor(
  { signature, elaboration, occurrence: hole, newPrinter }: SubtermSite,
  prefix: string,
): Candidate[] {
  const { unifier } = elaboration;
  const { scope } = hole;
  const arity = telescope(hole.type).binders.length;
  // The printer is made before any candidate is tried, since trying one solves unknowns for a while.
  const printer = newPrinter();
  const show = (type: Term): string => printer.within(scope, () => printer.show(type));
  const fits = (head: Head, count: number): boolean => {
    const args: Term[] = [];
    let rest = head.type;
    for (; args.length < count; rest = asPi(rest).body)
      args.push(unifier.unknownIn(scope, substitute(asPi(rest).domain, args)));
    const type = substitute(rest, args);
    if (!sameShape(type, hole.type) || !unifier.unify(hole.type, type)) return false;
    // The rest of the item may have fixed what the hole is, or part of it.
    return conclusion(type).head.role === 'sort' || unifier.unify(hole.term, apply(head.term, args));
  };
  const candidates = headsInView(signature, elaboration, hole).flatMap((head): Candidate[] => {
    if (!head.name.startsWith(prefix)) return [];
    const count = telescope(head.type).binders.length - arity;
    const holes = count - head.implicit;
    const [label, text] = [head.mark + head.name, head.name].map((name) =>
      holes < 0 ? undefined : written(head, name, holes),
    );
    if (label === undefined || text === undefined || !unifier.tentatively(() => fits(head, count))) return [];
    return [
      { label, text, atomic: holes === 0, type: show(head.type), name: head.fixity ? undefined : head.name, holes },
    ];
  });
  if (arity === 0) return candidates;
  const { names } = newPrinter();
  for (const { name } of scope.entries()) names.hold(name);
  const binders = telescope(hole.type).binders.map(({ name, domain }) => {
    const chosen = names.forBinder(name, domain);
    names.hold(chosen);
    return `[${chosen}]`;
  });
  const abstraction = `${binders.join(' ')} _`;
  return [...candidates, { label: abstraction, text: abstraction, atomic: false, type: show(hole.type), holes: 1 }];
}

/** Unification takes this for granted. */
function sameShape(one: Term, other: Term): boolean {
  const [left, right] = [expose(one), expose(other)];
  if (left.tag === Tag.Pi && right.tag === Tag.Pi)
    return sameShape(left.domain, right.domain) && sameShape(left.body, right.body);
  return left.tag === Tag.Constant && right.tag === Tag.Constant && left.head === right.head;
}
