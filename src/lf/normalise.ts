// Looks at a term's head, through solved variables and, on request, through definitions.
import { tickWalk } from './budget.js';
import { apply, substitute } from './substitute.js';
import {
  isRoot,
  Tag,
  type Constant,
  type ConstantRoot,
  type InterpreterFor,
  type Pi,
  type Term,
  type Variable,
} from './term.js';

/** Returns the weak head normal form, with definitions left folded. */
export function whnf(term: Term): Term {
  while (term.tag === Tag.Free && term.head.value !== undefined) term = apply(term.head.value, term.args);
  return term;
}

export function isDefined(term: Term): term is ConstantRoot {
  return term.tag === Tag.Constant && term.head.definition !== undefined;
}

/** Returns the weak head normal form with no definition at the head. */
export function expose(term: Term): Term {
  for (;;) {
    term = whnf(term);
    if (term.tag !== Tag.Constant || term.head.definition === undefined) return term;
    term = apply(term.head.definition.value, term.args);
  }
}

/** Tells whether a literal or an operator of a domain is at the head, perhaps under definitions. */
export function isInterpreted(term: Term): term is ConstantRoot {
  return term.tag === Tag.Constant && term.head.interpreter !== undefined;
}

/** Tells whether the constant has all its arguments. */
export function isSaturated({ head, args }: ConstantRoot): boolean {
  let rest = expose(head.type);
  for (let i = 0; i < args.length; i++) rest = expose((rest as Pi).body);
  return rest.tag !== Tag.Pi;
}

function isOperation(term: Term): term is ConstantRoot {
  return isInterpreted(term) && term.args.length > 0 && term.head.definition === undefined && isSaturated(term);
}

/** Works out a domain's operator at the head. */
export function simplify(term: Term): Term {
  return isOperation(term) ? (term.head.interpreter as InterpreterFor<object>).simplify(term) : term;
}

/** Returns the weak head normal form, with a domain's operator at the head worked out for printing. */
export function forDisplay(term: Term): Term {
  term = whnf(term);
  return isOperation(term) ? (term.head.interpreter as InterpreterFor<object>).display(term) : term;
}

/** Throws unless the type is a function type, which the caller must know it to be. */
export function asPi(type: Term): Pi {
  const exposed = type.tag === Tag.Pi ? type : expose(type);
  if (exposed.tag !== Tag.Pi) throw new Error('A function type was expected');
  return exposed;
}

/** Returns what a type or kind ends in, under its binders. */
export function conclusion(type: Term): ConstantRoot {
  while (!isRoot(type)) type = type.body;
  return type as ConstantRoot;
}

/** Returns the declared family that a type ends in, through definitions. For a kind that is `type`. */
export function familyOf(type: Term): Constant {
  const { head } = conclusion(type);
  return head.definition === undefined ? head : familyOf(head.definition.value);
}

/** A family with arguments is a judgment, whose terms are derivations. Any other is plain data. */
export function isJudgment(family: Constant): boolean {
  return family.type.tag === Tag.Pi;
}

export function isDerivation(type: Term): boolean {
  return isJudgment(familyOf(type));
}

/**
 * Returns the binders of a type, through definitions. Each domain lies under the binders before it, `target` under all.
 */
export function telescope(type: Term): { binders: Pi[]; target: ConstantRoot } {
  const binders: Pi[] = [];
  let rest = expose(type);
  for (; rest.tag === Tag.Pi; rest = expose(rest.body)) binders.push(rest);
  return { binders, target: rest as ConstantRoot };
}

/** Returns the type of a head of type `type` applied to the first `count` of `args`. */
export function typeAfter(type: Term, args: readonly Term[], count = args.length): Term {
  for (let i = 0; i < count; i++) type = asPi(type).body;
  return substitute(type, args, count);
}

/** Returns the type of each argument. */
export function argumentTypes(type: Term, args: readonly Term[]): Term[] {
  return args.map((_, index) => {
    const { domain, body } = asPi(type);
    type = body;
    return substitute(domain, args, index);
  });
}

/** Returns the index or `Variable` that the term is, up to eta. */
export function asVariable(term: Term): number | Variable | undefined {
  let binders = 0;
  for (term = whnf(term); term.tag === Tag.Lambda; term = whnf(term.body)) binders++;
  if ((term.tag !== Tag.Bound && term.tag !== Tag.Free) || term.args.length !== binders) return undefined;
  for (let i = 0; i < binders; i++) if (asVariable(term.args[i]) !== binders - 1 - i) return undefined;
  if (term.tag === Tag.Free) return term.head;
  return term.head >= binders ? term.head - binders : undefined;
}

/** Tells whether the index occurs once solved variables are replaced. */
export function dependsOn(term: Term, index: number): boolean {
  if (term.loose <= index) return false;
  tickWalk();
  term = whnf(term);
  if (term.tag === Tag.Lambda) return dependsOn(term.body, index + 1);
  if (term.tag === Tag.Pi) return dependsOn(term.domain, index) || dependsOn(term.body, index + 1);
  return (term.tag === Tag.Bound && term.head === index) || term.args.some((arg) => dependsOn(arg, index));
}

/** Calls `visit` at each occurrence of an unsolved variable, left to right. */
export function forEachVariable(term: Term, visit: (variable: Variable) => void): void {
  while (term.open) {
    tickWalk();
    term = simplify(whnf(term));
    if (isRoot(term)) {
      if (term.tag === Tag.Free) visit(term.head);
      for (let i = 0; i < term.args.length; i++) forEachVariable(term.args[i], visit);
      return;
    }
    if (term.tag === Tag.Pi) forEachVariable(term.domain, visit);
    term = term.body;
  }
}
