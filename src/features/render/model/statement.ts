// Reads a moded family as the statement that its `%total` would prove.
import { inWords, type StatedArgument } from '../../../authoring/statement.js';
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
  const args: StatedArgument<string, Fact>[] = [];
  const add = (argument: { variable: string; type: string } | { fact: Fact }): void =>
    void args.push({ ...argument, mode: modes[args.length] === 'input' ? 'input' : 'output' });
  const explicit = typesetter.enterImplicit(family, (variable, type) => add({ variable, type }));
  for (const [position, binder] of telescope(explicit).binders.entries()) {
    const { domain, body } = binder;
    const name = (): string => binder.name || typesetter.printer.names.forUnknown(domain);
    // A family without constructors, such as `void`, is a proposition although it has no indices.
    const isFact = isDerivation(domain) || setting.signature.clauses.get(familyOf(domain)).length === 0;
    if (!isFact) add({ type: typesetter.typeOfVariable(domain), variable: typesetter.enter(domain, name()) });
    else if (dependsOn(body, 0))
      add({ fact: { text: typesetter.enterNamed({ ...binder, name: name() }), ...notes.take(position) } });
    else {
      add({ fact: { text: typesetter.judgment(domain), ...notes.take(position) } });
      typesetter.pass(domain);
    }
  }
  const lines = inWords(args).map(({ words, ...line }) => {
    if ('fact' in line) return { words, ...line.fact };
    return { words, text: [...line.groups].map(([type, names]) => `${names.join(', ')} ${colon} ${type}`).join('; ') };
  });
  if (world.length > 0)
    lines.unshift({ words: 'in worlds', text: world.map((block) => spellBlock(setting, block)).join('; ') });
  if (modes.every((mode) => mode === 'input'))
    lines.push({ words: 'they satisfy', text: setting.style.constant(family) });
  return lines;
}
