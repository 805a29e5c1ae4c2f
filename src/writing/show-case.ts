// A goal that is not covered is shown as the user would write the clause for it.
import type { Block } from '../judgments/claims.js';
import { variablesOf } from '../lf/generalise.js';
import { conclusion } from '../lf/normalise.js';
import { Tag, type BlockInstance, type Term, type Variable } from '../lf/term.js';
import type { MissingCase } from '../syntax/diagnostic.js';
import type { PrintingContext } from './context.js';
import { Habits, Naming, visibleVariables } from './naming.js';
import { Fit, fitOf } from './reading.js';
import { closeType, variableOf } from './terms.js';
import { leastAscribed, ONE_LINE, Writer } from './writer.js';

export function instancesIn(term: Term): BlockInstance[] {
  return [...new Set(variablesOf([term]).flatMap(({ instance }) => instance ?? []))];
}

/** Returns the arguments that can be anything. */
function unconstrained(goal: Term): Set<Variable> {
  const visible = visibleVariables(goal);
  const { head, args } = conclusion(goal);
  const variables = args.slice(head.implicit).flatMap((arg) => variableOf(arg) ?? []);
  return new Set(variables.filter((one) => !one.instance && visible.indexOf(one) === visible.lastIndexOf(one)));
}

/** An argument that can be anything is `_`. The parts of one that was split get names, since the proof will need them. */
export function showCase(context: PrintingContext, goal: Term): MissingCase {
  const { theory, poll } = context;
  const { signature } = theory;
  const instances = instancesIn(goal);
  const members = instances.flatMap((instance) => instance.members);
  const blanks = unconstrained(goal);
  const naming = new Naming(new Habits(signature, conclusion(goal).head));
  const { names } = context.printer();
  for (const member of members) naming.give(member, names.ofVariable(member));
  for (const variable of variablesOf([goal])) {
    if (variable.name !== '' && !naming.names.has(variable)) naming.give(variable, names.ofVariable(variable));
  }
  const shown = [goal, ...members.map(({ type }) => type)].flatMap((term) => visibleVariables(term));
  naming.giveAll(shown.filter((variable) => !blanks.has(variable)));
  naming.giveAll(variablesOf([goal]));

  const newWriter = (ascribed: ReadonlySet<number>): Writer =>
    new Writer(context, { names: naming.names, blanks }, ascribed);
  const show = (term: Term, writer = newWriter(new Set())): string => writer.printer.render(writer.doc(term));
  const environment = { signature, theory, dialect: 'twelf', width: ONE_LINE, poll } as const;
  const meant = instances.length === 0 && goal.tag !== Tag.Pi ? closeType(goal) : undefined;
  const { result: head } = leastAscribed(newWriter, (writer) => {
    const text = show(goal, writer);
    return { result: text, fit: meant ? fitOf(environment, `- : ${text}.`, meant) : Fit.Exact };
  });
  const showInstance = (instance: BlockInstance): string => {
    const bindings = instance.members.map((member) => `{${naming.names.get(member)}:${show(member.type)}}`);
    return `${(instance.block as Block).name} ${bindings.join(' ')}`;
  };
  return { head, blocks: instances.map(showInstance) };
}
