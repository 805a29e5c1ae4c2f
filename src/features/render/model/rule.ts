// Reads a constant as an inference rule.
import { dependsOn, isDerivation } from '../../../lf/normalise.js';
import { functionBody } from '../../../lf/substitute.js';
import { Tag, type Constant, type Definition } from '../../../lf/term.js';
import { NoteTaker } from './notes.js';
import type { Step, Tree } from './tree.js';
import { typesetterFor, type Setting } from './typesetter.js';

/**
 * A variable in braces is schematic, as an implicit one is. But if it is a derivation, or occurs nowhere else, hiding
 * it would make the rule look stronger than it is. So it is shown, before the premises that search solves.
 */
export function ruleOf(setting: Setting, rule: Constant, notes = new NoteTaker()): Tree {
  const typesetter = typesetterFor(setting);
  const [given, solved]: Step[][] = [[], []];
  let rest = typesetter.enterImplicit(rule);
  for (let position = 0; rest.tag === Tag.Pi; rest = rest.body, position++) {
    const { domain, name } = rest;
    const premise = (judgment: string): Step => ({
      depth: 1,
      judgment,
      ground: 'premise',
      label: '',
      ...notes.take(position),
    });
    if (!rest.dependent) {
      solved.unshift(premise(typesetter.judgment(domain)));
      typesetter.pass(domain);
    } else if (isDerivation(domain) || !dependsOn(rest.body, 0)) given.push(premise(typesetter.enterNamed(rest)));
    else typesetter.enter(domain, name);
  }
  const root: Step = {
    depth: 0,
    judgment: typesetter.judgment(rest),
    ground: 'rule',
    label: setting.style.label(rule),
    rule,
  };
  const conditions = typesetter.conditions();
  return [conditions.length > 0 ? { ...root, conditions } : root, ...given, ...solved];
}

/** Spells a constant's type or kind, without its implicit arguments. */
export function classifierOf(setting: Setting, constant: Constant): string {
  const typesetter = typesetterFor(setting);
  return typesetter.show(typesetter.enterImplicit(constant));
}

/** Spells a defined constant's classifier and its value, which share its implicit arguments. */
export function definitionOf(setting: Setting, constant: Constant): { classifier: string; value: string } {
  const typesetter = typesetterFor(setting);
  const rest = typesetter.enterImplicit(constant);
  let { value } = constant.definition as Definition;
  for (let count = 0; count < constant.implicit; count++) value = functionBody(value);
  return { classifier: typesetter.show(rest), value: typesetter.show(value, rest) };
}
