// A goal that is not covered, written as the user would write the clause for it.
import { collectVariables } from '../../core/generalise.js';
import { asVariable, conclusion, whnf } from '../../core/normalise.js';
import { isRoot, Tag, type Term } from '../../core/term.js';
import type { BlockInstance, Variable } from '../../core/variable.js';
import type { MissingCase } from '../../syntax/diagnostic.js';
import type { Block } from '../theory.js';
import type { Workbench } from '../violation.js';

/** Counts the occurrences that get printed. */
function countVisible(term: Term, counts: Map<Variable, number>): void {
  term = whnf(term);
  if (!isRoot(term)) {
    if (term.tag === Tag.Pi) countVisible(term.domain, counts);
    return countVisible(term.body, counts);
  }
  if (term.tag === Tag.Free) counts.set(term.head, (counts.get(term.head) ?? 0) + 1);
  for (const arg of term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0)) countVisible(arg, counts);
}

/** An argument that can be anything is `_`. The parts of one that was split get names, since the proof will need them. */
export function showCase(workbench: Workbench, goal: Term): MissingCase {
  const printer = workbench.printer({ brief: true, keepBinders: true });
  const counts = new Map<Variable, number>();
  countVisible(goal, counts);
  for (const arg of conclusion(goal).args) {
    const variable = asVariable(arg);
    if (typeof variable === 'object' && variable.flexible && counts.get(variable) === 1)
      printer.names.give(variable, '_');
  }
  const head = printer.show(goal);
  const instances = new Set([...collectVariables([goal]).keys()].flatMap(({ instance }) => instance ?? []));
  const showInstance = ({ block, members }: BlockInstance): string => {
    const bindings = members.map((member) => `{${printer.names.ofVariable(member)}:${printer.show(member.type)}}`);
    return `${(block as Block).name} ${bindings.join(' ')}`;
  };
  return { head, blocks: [...instances].map(showInstance) };
}
