// Reads a moded family as the statement that its `%total` would prove.
import type { Block } from '../../../judgments/claims.js';
import type { Mode } from '../../../lf/mode.js';
import { dependsOn, familyOf, isDerivation, telescope } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import type { NoteTaker } from './notes.js';
import { typesetterFor, type Setting } from './typesetter.js';

/** A statement is read line by line, as in "for all N", "if even N", "then odd (s N)". */
export type Statement = (Fact & { words: string })[];

interface Fact {
  text: string;
  /** The comment beside the argument, as Markdown. */
  note?: string;
}

/** The inputs, or the outputs. */
class Side {
  /** The variables of one type are listed together. */
  readonly variables = new Map<string, string[]>();
  readonly facts: Fact[] = [];

  quantify(variable: string, type: string): void {
    this.variables.set(type, [...(this.variables.get(type) ?? []), variable]);
  }
}

function spellBlock(setting: Setting, { label, binders, some }: Block): string {
  if (label) return setting.style.constant(label);
  const typesetter = typesetterFor(setting);
  const members = binders.map(({ domain, name }) => typesetter.enterHypothesis(domain, name)).slice(some);
  return setting.style.parentheses.join(members.join(', '));
}

/** Every mode must be an input or an output. `world` has the blocks of the contexts in which the statement is made. */
export function statementOf(
  setting: Setting,
  family: Constant,
  modes: readonly Mode[],
  world: readonly Block[],
  notes: NoteTaker,
): Statement {
  const typesetter = typesetterFor(setting);
  typesetter.isClosed = world.length === 0;
  const { colon } = setting.style;
  const [inputs, outputs] = [new Side(), new Side()];
  let index = 0;
  const nextSide = (): Side => (modes[index++] === 'input' ? inputs : outputs);
  const explicit = typesetter.enterImplicit(family, (variable, type) => nextSide().quantify(variable, type));
  for (const [position, binder] of telescope(explicit).binders.entries()) {
    const side = nextSide();
    const { domain, body } = binder;
    const name = (): string => binder.name || typesetter.printer.names.forUnknown(domain);
    // A family without constructors, such as `void`, is a proposition although it has no indices.
    const isFact = isDerivation(domain) || setting.signature.clauses.get(familyOf(domain)).length === 0;
    if (!isFact) {
      const type = typesetter.typeOfVariable(domain);
      side.quantify(typesetter.enter(domain, name()), type);
    } else if (dependsOn(body, 0))
      side.facts.push({ text: typesetter.enterNamed({ ...binder, name: name() }), ...notes.take(position) });
    else {
      side.facts.push({ text: typesetter.judgment(domain), ...notes.take(position) });
      typesetter.pass(domain);
    }
  }
  const lines: Statement = [];
  const add = (first: string, facts: readonly Fact[]): void =>
    facts.forEach((fact, index) => lines.push({ words: index === 0 ? first : 'and', ...fact }));
  const listed = (texts: readonly string[]): Fact[] => (texts.length > 0 ? [{ text: texts.join('; ') }] : []);
  const variablesOf = ({ variables }: Side): Fact[] =>
    listed([...variables].map(([type, names]) => `${names.join(', ')} ${colon} ${type}`));
  const then = inputs.facts.length > 0;
  add('in worlds', listed(world.map((block) => spellBlock(setting, block))));
  add('for all', variablesOf(inputs));
  add('if', inputs.facts);
  add(outputs.facts.length === 0 ? 'there is' : then ? 'then for some' : 'for some', variablesOf(outputs));
  add(then && outputs.variables.size === 0 ? 'then' : 'we have', outputs.facts);
  if (modes.every((mode) => mode === 'input')) add('they satisfy', [{ text: setting.style.constant(family) }]);
  return lines;
}
