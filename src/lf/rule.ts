// A rule is a clause that is ready to be tried, with quick tests that pass over most goals which it cannot match.
import { Clause, solution } from './clause.js';
import { constant, Tag, type Constant, type Root, type Term } from './term.js';

/** A path is an argument's position in the head, then a position in that argument, and so on. */
type Path = readonly number[];

const MAX_DEPTH = 3;

/** The rule's proof is a constant or an assumption. */
export class Rule extends Clause {
  /** These are the slots of all its binders, and of its premises alone, in the order of solving. */
  readonly slots: readonly number[];
  readonly premises: readonly number[];
  /** The head has a constant at each of these places. Each comes after the one above it. */
  private readonly keys: { readonly path: Path; readonly constant: Constant }[] = [];
  /** The head has the same variable at both places of each pair. */
  private readonly repeats: { readonly first: Path; readonly second: Path }[] = [];

  constructor(
    readonly proof: Root,
    type: Term,
  ) {
    super(type);
    this.slots = this.binders.map((_, slot) => slot).reverse();
    this.premises = this.slots.filter((slot) => !this.binders[slot].dependent);
    this.index(this.head.args, [], new Map());
  }

  /** `args` are in weak head normal form. */
  mayMatch(args: readonly Term[]): boolean {
    const { keys, repeats } = this;
    for (let i = 0; i < keys.length; i++) {
      const term = termAt(args, keys[i].path);
      if (term === undefined) continue;
      if (term.tag === Tag.Free && !term.head.flexible && term.head.value === undefined) return false;
      if ((headOf(term) ?? keys[i].constant) !== keys[i].constant) return false;
    }
    for (let i = 0; i < repeats.length; i++) {
      const one = headOf(termAt(args, repeats[i].first));
      if (one !== undefined && (headOf(termAt(args, repeats[i].second)) ?? one) !== one) return false;
    }
    return true;
  }

  private index(templates: readonly Term[], above: Path, seen: Map<number, Path>): void {
    templates.forEach((template, position) => {
      const path = [...above, position];
      if (template.tag === Tag.Bound && template.args.length === 0) {
        const first = seen.get(template.head);
        if (first === undefined) seen.set(template.head, path);
        else this.repeats.push({ first, second: path });
      } else if (template.tag === Tag.Constant && template.head.rigidHead !== undefined) {
        this.keys.push({ path, constant: template.head.rigidHead });
        if (template.head.isRigid && path.length < MAX_DEPTH) this.index(template.args, path, seen);
      }
    });
  }
}

/** Constants never change, so this memo is no state. */
const compiled = new WeakMap<Constant, Rule>();

export function ruleOf(clause: Constant): Rule {
  let rule = compiled.get(clause);
  if (rule === undefined) compiled.set(clause, (rule = new Rule(constant(clause), clause.type)));
  return rule;
}

/** Returns undefined where the path leads through anything but rigid constants. */
function termAt(args: readonly Term[], path: Path): Term | undefined {
  let term = args[path[0]];
  for (let i = 1; i < path.length; i++) {
    if (term.tag !== Tag.Constant || !term.head.isRigid) return undefined;
    term = solution(term.args[path[i]]);
  }
  return term;
}

function headOf(term: Term | undefined): Constant | undefined {
  return term?.tag === Tag.Constant ? term.head.rigidHead : undefined;
}
