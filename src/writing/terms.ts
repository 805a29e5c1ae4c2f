// Binding some of a term's variables while the others stay free.

import { tickWalk } from '../lf/budget.js';
import { asVariable, dependsOn, familyOf, forEachVariable, isJudgment, telescope, whnf } from '../lf/normalise.js';
import { shortLambda, substitute } from '../lf/substitute.js';
import {
  bound,
  free,
  isRoot,
  parameter,
  pi,
  Tag,
  withArgs,
  type Constant,
  type FreeRoot,
  type Pi,
  type Root,
  type Term,
  type Variable,
} from '../lf/term.js';

interface Binder {
  readonly variable: Variable;
  /** False makes it a premise. Unlike in reconstruction, this does not follow from whether the variable occurs. */
  readonly dependent: boolean;
}

/** Returns the variable that a closed term is, up to eta. */
export function variableOf(term: Term): Variable | undefined {
  const variable = asVariable(term);
  return typeof variable === 'object' ? variable : undefined;
}

export function termsOf(variables: readonly Variable[]): Term[] {
  return variables.map((variable) => free(variable));
}

/** Gives a parameter without a name for each of a type's binders. */
export function parametersFor(binders: readonly Pi[]): Variable[] {
  const variables: Variable[] = [];
  for (const { name, domain } of binders) variables.push(parameter(name, substitute(domain, termsOf(variables))));
  return variables;
}

export function argumentFamiliesOf(family: Constant): Constant[] {
  return telescope(family.type).binders.map(({ domain }) => familyOf(domain));
}

/** A family with a derivation among its arguments reads as a theorem, and any other as a relation or a program. */
export function isAboutDerivations(family: Constant): boolean {
  return argumentFamiliesOf(family).some(isJudgment);
}

export function universal(variables: readonly Variable[]): Binder[] {
  return variables.map((variable) => ({ variable, dependent: true }));
}

/** Puts in the solutions, and hands each unsolved variable, with its arguments done, to `replace`. */
export function mapVariables(term: Term, replace: (root: FreeRoot, depth: number) => Term, depth = 0): Term {
  term = whnf(term);
  if (!term.open) return term;
  tickWalk();
  if (term.tag === Tag.Lambda) return shortLambda(term.name, mapVariables(term.body, replace, depth + 1));
  if (term.tag === Tag.Pi) {
    const domain = mapVariables(term.domain, replace, depth);
    return pi(term.name, domain, mapVariables(term.body, replace, depth + 1), term.dependent);
  }
  const args = term.args.map((arg) => mapVariables(arg, replace, depth));
  const root = withArgs(term, args);
  return root.tag === Tag.Free ? replace(root, depth) : root;
}

/** Returns a copy that outlives the trail. */
export function settled(term: Term): Term {
  return mapVariables(term, (root) => root);
}

/** Returns the term as it stands under binders for `variables`, outermost first. */
export function bindVariables(variables: readonly Variable[], term: Term): Term {
  return mapVariables(term, (root, depth) => {
    const position = variables.indexOf(root.head);
    return position < 0 ? root : bound(depth + variables.length - 1 - position, root.args);
  });
}

export function quantify(binders: readonly Binder[], body: Term): Term {
  const variables = binders.map(({ variable }) => variable);
  return binders.reduceRight(
    (inner, { variable, dependent }, position) =>
      pi(variable.name, bindVariables(variables.slice(0, position), variable.type), inner, dependent),
    bindVariables(variables, body),
  );
}

/** Quantifies over all that is left open. A block's parameter becomes a variable like any other. */
export function closeType(type: Term): Term {
  const variables = new Set<Variable>();
  const visit = (variable: Variable): void => {
    if (variables.has(variable)) return;
    forEachVariable(variable.type, visit);
    variables.add(variable);
  };
  forEachVariable(type, visit);
  return quantify(universal([...variables]), type);
}

/** Returns the same type, in which a binder is a premise just if its variable does not occur. */
export function withExactFlags(type: Term): Term {
  if (type.tag !== Tag.Pi) return type;
  return pi(type.name, withExactFlags(type.domain), withExactFlags(type.body), dependsOn(type.body, 0));
}

/** Returns the variables that the types of these mention. */
export function indicesOf(variables: readonly Variable[]): Set<Variable> {
  const indices = new Set<Variable>();
  for (const { type } of variables) forEachVariable(type, (index) => indices.add(index));
  return indices;
}

/** Returns what stands under a term's binders. */
export function rootOf(term: Term): Root {
  for (term = whnf(term); !isRoot(term);) term = whnf(term.body);
  return term;
}

/** Returns what heads a term, under its binders. A bound variable counts as nothing. */
export function headOf(term: Term): Constant | Variable | undefined {
  const root = rootOf(term);
  return root.tag === Tag.Bound ? undefined : root.head;
}

/** Returns the constructor that a term starts with, under its binders. */
export function constructorOf(term: Term | undefined): Constant | undefined {
  const root = term && rootOf(term);
  return root?.tag === Tag.Constant ? root.head : undefined;
}

/** Returns the constant that this one only gives another name to. */
export function aliasedBy({ definition, implicit }: Constant): Constant | undefined {
  if (definition === undefined) return undefined;
  let [body, count] = [definition.value, 0];
  for (; body.tag === Tag.Lambda; count++) body = body.body;
  if (body.tag !== Tag.Constant || body.head.implicit !== implicit || body.args.length !== count) return undefined;
  return body.args.every((arg, at) => asVariable(arg) === count - 1 - at) ? body.head : undefined;
}
