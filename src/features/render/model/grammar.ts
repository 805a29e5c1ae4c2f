// Reads the constructors of a family without indices as the productions of a grammar.
import { conclusion, expose, telescope } from '../../../lf/normalise.js';
import { constant, lambda, Tag, TYPE, type Constant, type Term } from '../../../lf/term.js';
import { typesetterFor, type Setting } from './typesetter.js';

/** A simple type is made of arrows and of families without indices. */
function isSimple(type: Term): boolean {
  return type.tag === Tag.Pi
    ? isSimple(type.domain) && isSimple(type.body)
    : type.tag === Tag.Constant && type.args.length === 0;
}

export function hasGrammar(family: Constant, constructors: readonly Constant[]): boolean {
  return family.type === TYPE && constructors.every(({ type, implicit }) => implicit === 0 && isSimple(type));
}

/** A family's name stands for its members, under a binder for each variable that they may mention. */
function nonterminal(type: Term): Term {
  return type.tag === Tag.Pi ? lambda(type.name, nonterminal(type.body)) : type;
}

export function productionOf(setting: Setting, constructor: Constant): string {
  const args = telescope(constructor.type).binders.map(({ domain }) => nonterminal(expose(domain)));
  return typesetterFor(setting, true).show(constant(constructor, args), conclusion(constructor.type));
}
