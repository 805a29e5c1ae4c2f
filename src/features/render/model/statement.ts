// Reads a moded family as the statement that its `%total` would prove.
import type { Block } from '../../../judgments/claims.js';
import type { Mode } from '../../../lf/mode.js';
import { dependsOn, familyOf, telescope } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import { isJudgment, Typesetter, type Setting } from './typesetter.js';

/** A statement is read line by line, as in "for all N", "if even N", "then odd (s N)". */
export type Statement = { words: string; text: string }[];

/** The inputs, or the outputs. */
class Side {
  /** The variables of one type are listed together. */
  readonly variables = new Map<string, string[]>();
  readonly facts: string[] = [];

  quantify(variable: string, type: string): void {
    this.variables.set(type, [...(this.variables.get(type) ?? []), variable]);
  }
}

function spellBlock(setting: Setting, { label, binders, some }: Block): string {
  if (label) return setting.style.constant(label);
  const typesetter = new Typesetter(setting);
  const members = binders.map(({ domain, name }) => typesetter.enterHypothesis(domain, name)).slice(some);
  return setting.style.parentheses.join(members.join(', '));
}

/** Every mode must be an input or an output. `world` has the blocks of the contexts in which the statement is made. */
export function statementOf(
  setting: Setting,
  family: Constant,
  modes: readonly Mode[],
  world: readonly Block[],
): Statement {
  const typesetter = new Typesetter(setting);
  const { colon } = setting.style;
  const [inputs, outputs] = [new Side(), new Side()];
  let index = 0;
  const nextSide = (): Side => (modes[index++] === 'input' ? inputs : outputs);
  const explicit = typesetter.enterImplicit(family, (variable, type) => nextSide().quantify(variable, type));
  for (const binder of telescope(explicit).binders) {
    const side = nextSide();
    const { domain, body } = binder;
    const name = (): string => binder.name || typesetter.printer.names.forUnknown(domain);
    // A family without constructors, such as `void`, is a proposition although it has no indices.
    const isFact = isJudgment(domain) || setting.signature.clauses.get(familyOf(domain)).length === 0;
    if (!isFact) {
      const type = typesetter.typeOfVariable(domain);
      side.quantify(typesetter.enter(domain, name()), type);
    } else if (dependsOn(body, 0)) side.facts.push(typesetter.enterNamed({ ...binder, name: name() }));
    else {
      side.facts.push(typesetter.judgment(domain));
      typesetter.pass(domain);
    }
  }
  const lines: Statement = [];
  const add = (first: string, texts: readonly string[]): void =>
    texts.forEach((text, index) => lines.push({ words: index === 0 ? first : 'and', text }));
  const listed = (texts: readonly string[]): string[] => (texts.length > 0 ? [texts.join('; ')] : []);
  const variablesOf = ({ variables }: Side): string[] =>
    listed([...variables].map(([type, names]) => `${names.join(', ')} ${colon} ${type}`));
  const then = inputs.facts.length > 0;
  add('in worlds', listed(world.map((block) => spellBlock(setting, block))));
  add('for all', variablesOf(inputs));
  add('if', inputs.facts);
  add(outputs.facts.length === 0 ? 'there is' : then ? 'then for some' : 'for some', variablesOf(outputs));
  add(then && outputs.variables.size === 0 ? 'then' : 'we have', outputs.facts);
  if (modes.every((mode) => mode === 'input')) add('they satisfy', [setting.style.constant(family)]);
  return lines;
}
