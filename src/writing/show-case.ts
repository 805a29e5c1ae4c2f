// A goal that is not covered is shown as the user would write the clause for it.
import type { Block } from '../judgments/claims.js';
import { variablesOf } from '../lf/generalise.js';
import { conclusion, telescope } from '../lf/normalise.js';
import { Tag, type BlockInstance, type Term, type Variable } from '../lf/term.js';
import type { MissingCase } from '../syntax/diagnostic.js';
import { isUpperCase } from '../syntax/lexer.js';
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

/** A variable that stands alone in an implicit argument is called as the family's declaration calls that argument. */
function nameAfterFamily(naming: Naming, goal: Term, variables: readonly Variable[]): void {
  const { head, args } = conclusion(goal);
  const { binders } = telescope(head.type);
  args.slice(0, head.implicit).forEach((arg, at) => {
    const [only, other] = visibleVariables(arg);
    const { name } = binders[at];
    const isWanted = other === undefined && variables.includes(only) && !naming.names.has(only);
    if (isWanted && isUpperCase(name) && naming.isAvailable(name)) naming.give(only, name);
  });
}

/** An argument that can be anything is `_`. The parts of one that was split get names, since the proof will need them. */
export function showCase(context: PrintingContext, goal: Term): MissingCase {
  return showCaseWith(context, goal, []).shown;
}

/** Ascriptions bring the `telling` variables into view. `show` prints a part of the goal under the same names. */
export function showCaseWith(
  context: PrintingContext,
  goal: Term,
  telling: readonly Variable[],
): { shown: MissingCase; show(term: Term): string } {
  const { theory, poll } = context;
  const { signature } = theory;
  const instances = instancesIn(goal);
  const members = instances.flatMap((instance) => instance.members);
  const blanks = unconstrained(goal);
  for (const variable of telling) blanks.delete(variable);
  const naming = new Naming(new Habits(signature, conclusion(goal).head));
  const { names } = context.printer();
  for (const member of members) naming.give(member, names.ofVariable(member));
  for (const variable of variablesOf([goal])) {
    if (variable.name !== '' && !naming.names.has(variable)) naming.give(variable, names.ofVariable(variable));
  }
  const shown = [goal, ...members.map(({ type }) => type)].flatMap((term) => visibleVariables(term));
  nameAfterFamily(
    naming,
    goal,
    telling.filter((variable) => !shown.includes(variable)),
  );
  naming.giveAll(shown.filter((variable) => !blanks.has(variable)));
  naming.giveAll(telling);
  naming.giveAll(variablesOf([goal]));

  const newWriter = (ascribed: ReadonlySet<number>): Writer =>
    new Writer(context, { names: naming.names, blanks }, ascribed);
  const show = (term: Term, writer = newWriter(new Set())): string => writer.printer.render(writer.doc(term));
  const environment = { signature, theory, dialect: 'twelf', width: ONE_LINE, poll } as const;
  const meant = instances.length === 0 && goal.tag !== Tag.Pi ? closeType(goal) : undefined;
  const fitOfText = (text: string): Fit => (meant ? fitOf(environment, `- : ${text}.`, meant) : Fit.Exact);
  const plain = leastAscribed(newWriter, (writer) => ({
    result: writer.ascribed,
    fit: fitOfText(show(goal, writer)),
  }));
  const ascribed = new Set(plain.result);
  const hidden = (text: string): number =>
    telling.filter((variable) => !text.split(/[\s()]/).includes(naming.names.get(variable) as string)).length;
  const writer = newWriter(ascribed);
  let head = show(goal, writer);
  for (const site of writer.sites.keys()) {
    if (hidden(head) === 0) break;
    const text = show(goal, newWriter(new Set([...ascribed, site])));
    if (hidden(text) === hidden(head)) continue;
    ascribed.add(site);
    head = text;
  }
  if (telling.length > 0 && ascribed.size > 0) {
    const brief = show(goal, new Writer(context, { names: naming.names, blanks, telling: new Set(telling) }, ascribed));
    if (fitOfText(brief) >= plain.fit) head = brief;
  }
  const showInstance = (instance: BlockInstance): string => {
    const bindings = instance.members.map((member) => `{${naming.names.get(member)}:${show(member.type)}}`);
    return `${(instance.block as Block).name} ${bindings.join(' ')}`;
  };
  const showPart = (term: Term): string => {
    for (const variable of visibleVariables(term))
      if (!naming.names.has(variable)) naming.give(variable, variable.name || '_');
    return show(term);
  };
  return { shown: { head, blocks: instances.map(showInstance) }, show: showPart };
}
