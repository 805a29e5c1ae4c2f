// A profile says what kind of case a clause is about, and where each term in it comes from.
import type { Theory } from '../../judgments/theory.js';
import { Clause } from '../../lf/clause.js';
import { conclusion, familyOf, telescope } from '../../lf/normalise.js';
import { isRoot, Tag, type Constant, type ConstantRoot, type Term } from '../../lf/term.js';
import type { Renaming } from './analogy.js';
import { contextKey } from './callee.js';
import { mix } from './patterns.js';

/** A term begins with a constructor or a bound variable, or is part of the inputs or of what some family returned. */
export type Supplier = Constant | 'input' | 'parameter' | 'induction';

/** The argument of `parent` at `position`, which is of `family`, came from `source`. */
interface Use {
  readonly parent: Constant;
  readonly position: number;
  readonly family: Constant;
  readonly source: Supplier;
}

export interface Profile {
  readonly family: Constant;
  readonly type: Term;
  /** The constructors that are written in the inputs, from left to right. */
  readonly rules: readonly Constant[];
  readonly features: ReadonlySet<number>;
  /** The family of each variable in the inputs. */
  readonly given: readonly Constant[];
  readonly uses: readonly Use[];
  readonly callees: ReadonlySet<Constant>;
  /** The `contextKey` of each premise. */
  readonly contexts: readonly number[];
}

function rulesIn(term: Term): Constant[] {
  while (!isRoot(term)) term = term.body;
  return term.tag === Tag.Constant ? [term.head, ...term.args.slice(term.head.implicit).flatMap(rulesIn)] : [];
}

/** With `rename`, it is the profile of the clause that has other constants in the same places. */
export function profileOf({ modes }: Theory, type: Term, rename: Renaming = (each) => each): Profile {
  const { binders, head } = new Clause(type);
  const sources: Supplier[] = [];
  const features = new Set<number>();
  const uses: Use[] = [];
  const given: Constant[] = [];

  const addFeature = (feature: number): void => {
    while (features.has(feature)) feature = mix(feature, 1);
    features.add(feature);
  };
  // The term lies under `size` binders, of which the first `own` are the clause's variables.
  const learn = (term: Term, size: number, own: number, source: Supplier): void => {
    for (; !isRoot(term); size++) term = term.body;
    const slot = term.tag === Tag.Bound ? size - 1 - term.head : own;
    if (slot < own && sources[slot] === undefined) {
      sources[slot] = source;
      const variable = telescope(binders[slot].domain);
      if (source === 'input') addFeature(mix(rename(variable.target.head).hash, variable.binders.length));
      if (source === 'input') given.push(rename(variable.target.head));
    }
    if (term.tag === Tag.Constant && source === 'input') features.add(rename(term.head).hash);
    for (const arg of term.args) learn(arg, size, own, source);
  };
  const use = (root: ConstantRoot, size: number, own: number, isUsed: (position: number) => boolean): void => {
    const parent = root.head;
    const renamed = rename(parent);
    const shift = renamed.implicit - parent.implicit;
    const domains = telescope(parent.type).binders;
    for (let position = parent.implicit; position < Math.min(root.args.length, domains.length); position++) {
      if (!isUsed(position)) continue;
      let [term, depth] = [root.args[position], size];
      for (; !isRoot(term); depth++) term = term.body;
      const slot = term.tag === Tag.Bound ? depth - 1 - term.head : own;
      const source = term.tag === Tag.Constant ? rename(term.head) : slot < own ? sources[slot] : 'parameter';
      if (source)
        uses.push({
          parent: renamed,
          position: position + shift,
          family: rename(familyOf(domains[position].domain)),
          source,
        });
      if (term.tag === Tag.Constant) use(term, depth, own, () => true);
    }
  };
  const isInput = (atom: ConstantRoot, position: number): boolean => modes.get(atom.head)?.[position] === 'input';

  head.args.forEach((arg, at) => isInput(head, at) && learn(arg, binders.length, binders.length, 'input'));
  for (const { domain } of telescope(head.head.type).binders.slice(head.head.implicit))
    addFeature(rename(conclusion(domain).head).hash);
  const callees = new Set<Constant>();
  const contexts: number[] = [];
  for (let slot = binders.length - 1; slot >= 0; slot--) {
    if (binders[slot].dependent) continue;
    const { binders: hypotheses, head: atom } = new Clause(binders[slot].domain);
    const size = slot + hypotheses.length;
    use(atom, size, slot, (position) => isInput(atom, position));
    const source = atom.head === head.head ? 'induction' : rename(atom.head);
    atom.args.forEach((arg, at) => isInput(atom, at) || learn(arg, size, slot, source));
    callees.add(rename(atom.head));
    contexts.push(
      contextKey(
        atom.head,
        hypotheses.map(({ domain }) => familyOf(domain)),
      ),
    );
  }
  use(head, binders.length, binders.length, (position) => !isInput(head, position));
  const rules = head.args.flatMap((arg, at) => (at >= head.head.implicit && isInput(head, at) ? rulesIn(arg) : []));
  return { family: head.head, type, rules, features, given, uses, callees, contexts };
}

/** Returns a number from 0, for nothing in common, to 1. */
export function similarity({ features: one }: Profile, { features: other }: Profile): number {
  let shared = 0;
  for (const feature of one) if (other.has(feature)) shared++;
  return shared / Math.max(one.size + other.size - shared, 1);
}
