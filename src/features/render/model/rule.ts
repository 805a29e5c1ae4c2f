// Reads a constant as an inference rule.
import { dependsOn } from '../../../lf/normalise.js';
import { functionBody } from '../../../lf/substitute.js';
import { Tag, type Constant, type Definition } from '../../../lf/term.js';
import type { Step, Tree } from './tree.js';
import { isJudgment, Typesetter, type Setting } from './typesetter.js';

/**
 * A variable in braces is schematic, as an implicit one is. But if it is a derivation, or occurs nowhere else, hiding
 * it would make the rule look stronger than it is. So it is shown, before the premises that search solves.
 */
export function ruleOf(setting: Setting, rule: Constant): Tree {
  const typesetter = new Typesetter(setting);
  const [given, solved]: string[][] = [[], []];
  let rest = typesetter.enterImplicit(rule);
  for (; rest.tag === Tag.Pi; rest = rest.body) {
    const { domain, name } = rest;
    if (!rest.dependent) {
      solved.unshift(typesetter.judgment(domain));
      typesetter.pass(domain);
    } else if (isJudgment(domain) || !dependsOn(rest.body, 0)) given.push(typesetter.enterNamed(rest));
    else typesetter.enter(domain, name);
  }
  return [
    { depth: 0, judgment: typesetter.show(rest), ground: 'rule', label: setting.style.label(rule), rule },
    ...[...given, ...solved].map((judgment): Step => ({ depth: 1, judgment, ground: 'premise', label: '' })),
  ];
}

/** Spells a constant's type or kind, without its implicit arguments. */
export function classifierOf(setting: Setting, constant: Constant): string {
  const typesetter = new Typesetter(setting);
  return typesetter.show(typesetter.enterImplicit(constant));
}

/** Spells a defined constant's classifier and its value, which share its implicit arguments. */
export function definitionOf(setting: Setting, constant: Constant): { classifier: string; value: string } {
  const typesetter = new Typesetter(setting);
  const rest = typesetter.enterImplicit(constant);
  let { value } = constant.definition as Definition;
  for (let count = 0; count < constant.implicit; count++) value = functionBody(value);
  return { classifier: typesetter.show(rest), value: typesetter.show(value, rest) };
}
