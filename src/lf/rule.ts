// A rule is a clause that is ready to be tried, with quick tests that pass over most goals which it cannot match.
import { Clause, solution } from './clause.js';
import type { Signature } from './signature.js';
import { sameElements } from './tables.js';
import { constant, parameter, Tag, TYPE, type Constant, type Root, type Term, type Variable } from './term.js';

/** A place is an argument's position in the head, then perhaps a position in that argument, and one in that. */
interface Place {
  readonly first: number;
  readonly second: number;
  readonly third: number;
}

const NO_POSITION = -1;
const BLOCK_MEMBER = parameter('', TYPE);

/** Two terms with different rigid heads are never equal. */
export type RigidHead = Constant | Variable;

/** The rule's proof is a constant or an assumption. */
export class Rule extends Clause {
  /** The slots of all its binders, and of its premises alone, in the order of solving. */
  readonly slots: number[] = [];
  readonly premises: number[] = [];
  /** Search counts the uses here, and keeps its plans. Nothing else looks at either. */
  uses = 0;
  plans: unknown = undefined;
  /** The head has a constant or a parameter at each of these places. Each comes after the one above it. */
  private readonly keys: { readonly place: Place; readonly head: RigidHead }[] = [];
  /** The head has the same variable at both places of each pair. */
  private readonly repeats: { readonly one: Place; readonly other: Place }[] = [];

  constructor(
    readonly proof: Root,
    type: Term,
  ) {
    super(type);
    for (let slot = this.binders.length - 1; slot >= 0; slot--) {
      this.slots.push(slot);
      if (!this.binders[slot].dependent) this.premises.push(slot);
    }
    this.index(this.head.args, NO_POSITION, NO_POSITION, []);
  }

  /** `args` are in weak head normal form. */
  mayMatch(args: readonly Term[]): boolean {
    const { keys, repeats } = this;
    for (let i = 0; i < keys.length; i++) {
      const head = headAt(args, keys[i].place);
      if (head !== keys[i].head && head !== undefined) return false;
    }
    for (let i = 0; i < repeats.length; i++) {
      const one = headAt(args, repeats[i].one);
      if (one !== undefined && (headAt(args, repeats[i].other) ?? one) !== one) return false;
    }
    return true;
  }

  /** Returns the rigid head that an argument of the head had when the rule was made. */
  headOfArgument(position: number): RigidHead | undefined {
    return this.keys.find(({ place }) => place.first === position)?.head;
  }

  private index(templates: readonly Term[], first: number, second: number, seen: Place[]): void {
    for (let at = 0; at < templates.length; at++) {
      const template = solution(templates[at]);
      const place =
        first === NO_POSITION
          ? { first: at, second, third: NO_POSITION }
          : { first, second: second === NO_POSITION ? at : second, third: second === NO_POSITION ? NO_POSITION : at };
      const head = rigidHeadOf(template);
      if (head !== undefined) this.keys.push({ place, head });
      if (template.tag === Tag.Constant && template.head.isRigid && place.third === NO_POSITION) {
        this.index(template.args, place.first, place.second, seen);
      } else if (template.tag === Tag.Bound && template.args.length === 0) {
        const one = (seen[template.head] ??= place);
        if (one !== place) this.repeats.push({ one, other: place });
      }
    }
  }
}

/** Constants never change, so this memo is no state. */
const compiled = new WeakMap<Constant, Rule>();

export function ruleOf(clause: Constant): Rule {
  let rule = compiled.get(clause);
  if (rule === undefined) compiled.set(clause, (rule = new Rule(constant(clause), clause.type)));
  return rule;
}

const listed = new WeakMap<Constant, { readonly clauses: readonly Constant[]; readonly rules: readonly Rule[] }>();

/** Returns the same list for as long as the family has the same clauses, so that an index of the list is made once. */
export function rulesOf(signature: Signature, family: Constant): readonly Rule[] {
  const clauses = signature.clauses.get(family);
  let known = listed.get(family);
  if (known === undefined || !sameElements(known.clauses, clauses))
    listed.set(family, (known = { clauses: clauses.slice(), rules: clauses.map(ruleOf) }));
  return known.rules;
}

/** A member of a block may yet turn out to be that of another instance, so all members count as one head. */
export function rigidHeadOf(term: Term): RigidHead | undefined {
  if (term.tag === Tag.Constant) return term.head.rigidHead;
  if (term.tag !== Tag.Free || term.head.flexible || term.head.value !== undefined) return undefined;
  return term.head.instance === undefined ? term.head : BLOCK_MEMBER;
}

/** Tells whether no term is an instance of both templates. */
export function clash(one: Term, other: Term): boolean {
  if (one.tag !== Tag.Constant || other.tag !== Tag.Constant || !one.head.isRigid || !other.head.isRigid) return false;
  return one.head !== other.head || one.args.some((arg, at) => clash(arg, other.args[at]));
}

/** Returns undefined where the way to the place leads through anything but rigid constants. */
function headAt(args: readonly Term[], { first, second, third }: Place): RigidHead | undefined {
  let term = args[first];
  if (second !== NO_POSITION) {
    if (term.tag !== Tag.Constant || !term.head.isRigid) return undefined;
    term = solution(term.args[second]);
    if (third !== NO_POSITION) {
      if (term.tag !== Tag.Constant || !term.head.isRigid) return undefined;
      term = solution(term.args[third]);
    }
  }
  return rigidHeadOf(term);
}
