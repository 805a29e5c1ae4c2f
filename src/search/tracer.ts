import { ClauseInstance } from '../core/clause.js';
import { whnf } from '../core/normalise.js';
import type { Printer } from '../core/print.js';
import { Tag, type ConstantRoot, type Term } from '../core/term.js';
import type { Unifier } from '../core/unify.js';
import type { Variable } from '../core/variable.js';
import type { Observer } from './observer.js';
import type { Rule } from './rule.js';

/** Reports a search at one of Elf's five levels of detail. */
export class Tracer implements Observer {
  constructor(
    private readonly level: number,
    private readonly unifier: Unifier,
    private readonly printer: Printer,
    private readonly output: (text: string) => void,
  ) {}

  goal(goal: Term): void {
    this.say(1, () => `Solving goal ${this.printer.show(goal)}`);
  }

  parameter(variable: Variable, isAssumption: boolean): void {
    const what = isAssumption ? 'Assuming' : 'Introducing parameter';
    this.say(1, () => `${what} ${this.printer.names.ofVariable(variable)} : ${this.printer.show(variable.type)}`);
  }

  failed(rule: Rule, goal: ConstantRoot, level: number): void {
    this.say(2, () => `Tried ${this.nameOf(rule)}: ${this.unifier.tentatively(() => this.whyNot(rule, goal, level))}`);
  }

  resolved(rule: Rule, subgoals: () => Term[]): void {
    this.say(1, () => `Resolved with ${this.nameOf(rule)}`);
    if (this.level >= 5) for (const subgoal of subgoals()) this.say(5, () => `Subgoal ${this.printer.show(subgoal)}`);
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

  private whyNot(rule: Rule, goal: ConstantRoot, level: number): string {
    const head = new ClauseInstance(rule, this.unifier, level).build(rule.head);
    const clash = this.firstClash(goal, head)?.map((term) => this.printer.show(term));
    return clash
      ? `${clash[0]} does not unify with ${clash[1]}`
      : 'a postponed equation or the given proof rules it out';
  }

  private firstClash(left: Term, right: Term): [Term, Term] | undefined {
    left = whnf(left);
    right = whnf(right);
    if (left.tag === Tag.Constant && right.tag === Tag.Constant && left.head === right.head && left.head.isRigid) {
      for (let i = 0; i < left.args.length; i++) {
        const clash = this.firstClash(left.args[i], right.args[i]);
        if (clash) return clash;
      }
      return undefined;
    }
    const mark = this.unifier.mark();
    if (this.unifier.equate(left, right)) return undefined;
    this.unifier.undo(mark);
    return [left, right];
  }
}
