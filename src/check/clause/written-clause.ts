// A clause, taken apart as it is written. Each piece keeps its place in the text, and may be ill typed.
import type { Elaboration } from '../../elaborate/elaborate.js';
import type { Occurrence } from '../../elaborate/exact.js';
import type { Node } from '../../elaborate/node.js';
import { conclusion } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import { substitute } from '../../lf/substitute.js';
import { free, parameter, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';

export interface Argument {
  /** An implicit argument has none, nor has one that an abbreviation hides. */
  readonly node: Node | undefined;
  /** Absent if the formula has too many arguments. */
  readonly term: Term | undefined;
}

/** A type is `H1 -> … -> {x:A} … atom`, whichever way its arrows point. Its terms have parameters for bound variables. */
export interface Formula {
  readonly node: Node;
  readonly type: Term | undefined;
  /** Outermost first, so search solves a clause's premises from the last. */
  readonly hypotheses: readonly Hypothesis[];
  /** The parameters for all the binders around the atom, outermost first. */
  readonly scope: readonly Variable[];
  readonly atom: Node;
  readonly family: Constant | undefined;
  readonly args: readonly Argument[];
}

/** A binder has a `variable`, and the side of an arrow has a `formula`. */
export type Hypothesis =
  | { readonly variable: Variable; readonly name: Span; readonly formula?: undefined }
  | { readonly variable?: undefined; readonly formula: Formula };

/** A leaf is a variable or a `_` in the text. */
export interface Leaf {
  readonly occurrence: Occurrence;
  /** A `_` has none. */
  readonly variable: Variable | undefined;
}

export function isBlank({ span }: Occurrence): boolean {
  return (span as Node).tag === 'hole';
}

/** `(f a) b` has the head `f` and two arguments. */
export function headOf(node: Node): Node {
  return node.tag === 'apply' ? headOf(node.head) : node;
}

export function argumentsOf(node: Node): readonly Node[] {
  return node.tag === 'apply' ? [...argumentsOf(node.head), ...node.args] : [];
}

export class WrittenClause {
  /** Absent unless the elaboration was of a type alone. */
  readonly whole: Formula | undefined;
  /** The variables that stand for the binders of all the formulas. */
  readonly parameters: Variable[] = [];
  readonly occurrences: readonly Occurrence[];
  /** The free variables that have a name in the text. */
  readonly variables: readonly Variable[];
  readonly unifier: Unifier;
  private readonly byNode = new Map<Span, Occurrence>();

  constructor({ occurrences = [], freeVariables, unifier }: Elaboration) {
    [this.occurrences, this.variables, this.unifier] = [occurrences, freeVariables, unifier];
    for (const occurrence of occurrences) this.byNode.set(occurrence.span, occurrence);
    const last = occurrences.at(-1);
    const isType = last !== undefined && conclusion(last.type).head.role === 'sort';
    this.whole = isType ? this.formula(last.span as Node, []) : undefined;
  }

  occurrenceOf(node: Node): Occurrence | undefined {
    return this.byNode.get(node);
  }

  /** Lists the leaves of an argument of `formula`, left to right. Those in its type annotations come only if asked for. */
  leavesOf(formula: Formula, node: Node | undefined, inTypes = false): Leaf[] {
    const within = (...nodes: Node[]): Leaf[] => nodes.flatMap((each) => this.leavesOf(formula, each, inTypes));
    if (node === undefined || node.tag === 'constant') return [];
    if (node.tag === 'apply') return within(node.head, ...node.args);
    if (node.tag === 'ascribe') return inTypes ? within(node.term, node.type) : within(node.term);
    if ('domain' in node) return inTypes ? within(node.domain, node.body) : within(node.body);
    const occurrence = this.byNode.get(node);
    if (occurrence === undefined) return [];
    if (node.tag === 'hole') return [{ occurrence, variable: undefined }];
    const variable = node.tag === 'free' ? node.free.variable : formula.scope[occurrence.scope.size - 1 - node.index];
    return variable ? [{ occurrence, variable }] : [];
  }

  private formula(node: Node, outer: readonly Variable[]): Formula {
    const hypotheses: Hypothesis[] = [];
    const scope = [...outer];
    const type = this.termOf(node, scope);
    let atom = node;
    for (; atom.tag === 'arrow' || atom.tag === 'pi'; atom = atom.body) {
      if (atom.tag === 'arrow') {
        hypotheses.push({ formula: this.formula(atom.domain, scope) });
        continue;
      }
      const binder = this.byNode.get(atom.name)?.scope.entries().at(-1);
      if (binder === undefined) break;
      const variable = parameter(binder.name, closed(binder.type, scope));
      hypotheses.push({ variable, name: atom.name });
      scope.push(variable);
      this.parameters.push(variable);
    }
    return { node, type, hypotheses, scope, atom, ...this.application(atom, scope) };
  }

  private application(atom: Node, scope: readonly Variable[]): Pick<Formula, 'family' | 'args'> {
    const [head, nodes] = atom.tag === 'apply' ? [atom.head, atom.args] : [atom, []];
    const written = head.tag === 'constant' ? head.constant : undefined;
    const term = this.termOf(atom, scope);
    const root = term?.tag === Tag.Constant ? term : undefined;
    const family = root?.head ?? written;
    if (family?.role !== 'family') return { family: undefined, args: [] };
    const length = root?.args.length ?? family.implicit + nodes.length;
    const args = Array.from({ length }, (_, position) => ({
      node: family === written ? nodes[position - family.implicit] : undefined,
      term: root?.args[position],
    }));
    return { family, args };
  }

  private termOf(node: Node, scope: readonly Variable[]): Term | undefined {
    const occurrence = this.byNode.get(node);
    return occurrence && closed(occurrence.term, scope);
  }
}

/** Puts the parameters in the place of the bound variables that they stand for. */
export function closed(term: Term, scope: readonly Variable[]): Term {
  return substitute(
    term,
    scope.map((variable) => free(variable)),
  );
}

/** Lists a clause's premises in the order that search solves them. */
export function premisesOf({ hypotheses }: Formula): Formula[] {
  return hypotheses.flatMap(({ formula }) => formula ?? []).reverse();
}
