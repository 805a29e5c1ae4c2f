import type { Rule } from '../lf/rule.js';
import { Tag, type ConstantRoot, type Term, type Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import type { Printer } from '../print/printer.js';
import { whyNot } from './clash.js';
import type { Observer, Step, Use } from './stepper.js';

/** Reports a search at one of Elf's five levels of detail. */
export class Tracer implements Observer {
  constructor(
    private readonly level: number,
    private readonly isElf: boolean,
    private readonly unifier: Unifier,
    private readonly printer: Printer,
    private readonly output: (text: string) => void,
  ) {}

  step({ port, frame, rule }: Step): void {
    const show = (term: Term): string => this.printer.show(term);
    if (port === 'call') this.say(1, () => `Solving goal ${show(frame.goal)}`);
    if (port === 'mismatch')
      this.say(2, () => `Tried ${this.nameOf(rule)}: ${whyNot(rule, frame, this.unifier, show)}`);
    if (port !== 'match' || rule === undefined) return;
    this.say(1, () => `Resolved with ${this.nameOf(rule)}`);
    for (const slot of this.isElf ? rule.slots : rule.premises)
      this.say(5, () => `Subgoal ${show((frame.use as Use).typeAt(slot))}`);
  }

  parameter(variable: Variable, isAssumption: boolean): void {
    const what = isAssumption ? 'Assuming' : 'Introducing parameter';
    this.say(1, () => `${what} ${this.printer.names.ofVariable(variable)} : ${this.printer.show(variable.type)}`);
  }

  passedOver(goal: Term): void {
    this.say(3, () => `Passing over static goal ${this.printer.show(goal)}`);
  }

  visited(term: Term, type: Term): void {
    this.say(4, () => `Visiting ${this.printer.show(term)} : ${this.printer.show(type)}`);
  }

  private say(level: number, line: () => string): void {
    if (this.level >= level) this.output(`% ${line().replaceAll('\n', '\n% ')}\n`);
  }

  private nameOf({ proof }: Rule): string {
    const { names } = this.printer;
    return proof.tag === Tag.Free ? `assumption ${names.ofVariable(proof.head)}` : `clause ${this.headName(proof)}`;
  }

  private headName(proof: Term): string {
    return this.printer.names.ofConstant((proof as ConstantRoot).head);
  }
}
