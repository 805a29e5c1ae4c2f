// A routine is a family compiled to a JavaScript function from its inputs to its outputs. It runs for as long as one
// rule plainly applies, and solves no unknown. Where more is needed, its calls become activations for the machine.
// The generated code holds only numbers, never the user's text.
import { solution } from '../lf/clause.js';
import { expose, simplify, whnf } from '../lf/normalise.js';
import { clash, rigidHeadOf, type Rule } from '../lf/rule.js';
import { substitute } from '../lf/substitute.js';
import { Tag, type Constant, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { Activation, type Ages } from './activation.js';
import { CodeWriter, isSmall } from './code-writer.js';
import { isOfDomain, isOutput, planOf, slotOf, slotsIn, IN_ORDER, WANTED, type Outputs, type Plan } from './plan.js';
import type { Procedure } from './procedure.js';
import type { Program } from './program.js';
import { TOP, type Context } from './state.js';
import { STACK_WORDS } from './thresholds.js';

/** A routine tries its rules in turn, so a larger family is better served by its index. */
const MAX_RULES = 60;
/** A frame has about so many words besides its variables. */
const FRAME_WORDS = 16;

export const enum Ending {
  Solved,
  Failed,
  /** The routine has not begun its goal. */
  Declined,
  /** The routine has left what remains in `Routines.unfinished`. */
  Unfinished,
}

/** A rule that has matched and got as far as a premise, or as its results if `index` is past the last. */
interface Frame {
  readonly plan: Plan;
  readonly index: number;
  readonly values: readonly (Term | undefined)[];
}

/** Builds a rule's results from `Routines.results` and the values that follow it. Returns the place after those. */
type Finisher = (returns: Returns, at: number) => number;
/** Rules that wait only to build their results, innermost first. A deep recursion has many, so they are kept flat. */
export type Returns = (Finisher | Term)[];

type Run = (room: number, ...args: Term[]) => Ending;

interface Routine {
  readonly family: Constant;
  readonly outputs: Outputs;
  readonly other: Routine | undefined;
  run: Run | undefined;
}

const declines: Run = () => Ending.Declined;

/** The routines of one search. */
export class Routines {
  /** The outputs of the routine that was solved last. */
  readonly results: Term[] = [];
  /** The innermost comes first. Each of the others waits for the one before it. */
  readonly unfinished: (Frame | Returns)[] = [];
  /** A routine assumes nothing, so all its calls have the context of the first. */
  private context = TOP;
  private readonly byFamily = new Map<Constant, Routine>();

  constructor(
    readonly program: Program,
    readonly unifier: Unifier,
    /** Counts each goal that a routine begins. */
    readonly machine: { calls: number },
    private readonly ages: Ages,
  ) {}

  call(family: Constant, outputs: Outputs, args: readonly Term[], context: Context): Ending {
    this.context = context;
    const routine = this.routineFor(family, outputs);
    return (routine.run ?? this.compile(routine))(STACK_WORDS, ...args);
  }

  /** Takes a goal that only one assumption can match, if that has no premise. Returns undefined if none can. */
  byAssumption(procedure: Procedure, outputs: Outputs, args: Term[]): Ending | undefined {
    const { unifier, context } = this;
    for (let at = 0; at < args.length; at++) args[at] = whnf(args[at]);
    const rule = context.assumptions?.onlyMatch(procedure.rules[0].head.head, args);
    if (rule === undefined) return undefined;
    if (rule === null || rule.premises.length > 0 || procedure.hasRuleFor(args)) return Ending.Declined;
    const plan = planOf(rule, outputs);
    if (!plan.canReturn) return Ending.Declined;
    const mark = unifier.mark();
    const use = new Activation(plan, unifier, context.level, this.ages);
    if (!use.matchHead(args) || unifier.mark() > mark) {
      unifier.undo(mark);
      return Ending.Declined;
    }
    this.machine.calls++;
    use.destination = this.results;
    use.targets = IN_ORDER;
    use.finish();
    return Ending.Solved;
  }

  /** Returns the list that takes the next rule to wait for its results. */
  returns(): Returns {
    const last = this.unfinished[this.unfinished.length - 1];
    if (Array.isArray(last)) return last;
    const returns: Returns = [];
    this.unfinished.push(returns);
    return returns;
  }

  /** Builds the results of the outermost rule from the outputs that the innermost waited for. */
  finish(returns: Returns, outputs: readonly Term[]): readonly Term[] {
    outputs.forEach((output, at) => (this.results[at] = output));
    for (let at = 0; at < returns.length;) at = (returns[at] as Finisher)(returns, at + 1);
    return this.results;
  }

  routineFor(family: Constant, outputs: Outputs): Routine {
    const other = this.byFamily.get(family);
    let routine = other;
    while (routine !== undefined && routine.outputs !== outputs) routine = routine.other;
    if (routine === undefined) this.byFamily.set(family, (routine = { family, outputs, other, run: undefined }));
    return routine;
  }

  compile(routine: Routine): Run {
    const procedure = this.program.procedure(routine.family);
    const { rules, traits } = procedure;
    const isPlain = !traits.deterministic && !routine.family.solver && rules.length > 0;
    const isFit = isPlain && rules.length <= MAX_RULES && rules.every(isSmall);
    return (routine.run = (isFit && new RoutineWriter(this, routine.outputs).write(procedure)) || declines);
  }
}

class RoutineWriter extends CodeWriter {
  /** For the rule being written, the name of each slot that has a value by now. */
  private slots: (string | undefined)[] = [];
  private readonly finishers: string[] = [];

  constructor(
    private readonly routines: Routines,
    private readonly outputs: Outputs,
  ) {
    super();
  }

  write(procedure: Procedure): Run | null {
    const { rules } = procedure;
    let words = 0;
    const blocks = rules.map((rule, at) => {
      this.names = 0;
      const block = this.rule(rule, rules.slice(at + 1));
      words = Math.max(words, FRAME_WORDS + this.names + rule.head.args.length);
      return block;
    });
    const args = rules[0].head.args.map((_, at) => `a${at}`).join();
    return this.evaluate(`(() => {${this.finishers.join('\n')} return function (room, ${args}) {
      if ((room -= ${words}) < 0) return ${Ending.Declined};
      if (${this.refer(procedure)}.isAssumed) {
        const ending = ${this.refer(this.routines)}.byAssumption(${this.refer(procedure)}, ${this.outputs}, [${args}]);
        if (ending !== undefined) return ending;
      }
      ${blocks.join('\n')} ${this.count()} return ${Ending.Failed};}})()`);
  }

  /** Returns a block that is left only if the rule cannot match. */
  private rule(rule: Rule, later: readonly Rule[]): string {
    const plan = planOf(rule, this.outputs);
    const inputs = rule.head.args.map((_, at) => at).filter((at) => !isOutput(this.outputs, at));
    this.slots = rule.binders.map(() => undefined);
    const tests = inputs.map((at) => this.match(rule, rule.head.args[at], `a${at}`)).join('');
    const isOnly = later.every((other) => areDisjoint(rule, other, this.outputs));
    const isDirect = plan.canReturn && inputs.every((at) => this.isKnown(rule.head.args[at], rule.binders.length));
    return `rule: {${tests} ${isOnly && isDirect ? this.count() + this.body(plan) : `return ${Ending.Declined};`}}`;
  }

  private match(rule: Rule, template: Term, source: string): string {
    const term = this.name();
    const decline = `return ${Ending.Declined};`;
    if (template.tag === Tag.Constant && template.head.isRigid) {
      const head = this.refer(template.head);
      const parts = template.args.map((arg, at) => this.match(rule, arg, `${term}.args[${at}]`));
      return `let ${term} = ${source};
        if (${term}.head !== ${head}) {
          const head = ${this.refer(rigidHeadOf)}(${term} = ${this.refer(whnf)}(${term}));
          if (head !== ${head} && head !== undefined) break rule;
          if (head === undefined || (${term} = ${this.refer(expose)}(${term})).head !== ${head}) ${decline}
        } ${parts.join('')}`;
    }
    const start = `let ${term} = ${source}; if (${term}.tag === ${Tag.Free}) ${term} = ${this.refer(solution)}(${term});`;
    const slot = slotOf(template, rule.binders.length);
    if (slot !== undefined && this.slots[slot] === undefined) {
      this.slots[slot] = term;
      return isOfDomain(rule, slot) ? `${start} ${term} = ${this.refer(simplify)}(${term});` : start;
    }
    if (!this.isKnown(template, rule.binders.length)) return decline;
    const statements: string[] = [];
    const known = this.build(template, rule.binders.length, statements);
    return `${start} ${statements.join('')} if (${term} !== ${known}) {
      if (${this.refer(differInHead)}(${term}, ${known})) break rule;
      if (${term}.open || ${known}.open) ${decline}
      if (!${this.refer(this.routines.unifier)}.equate(${term}, ${known})) break rule;}`;
  }

  private body(plan: Plan): string {
    const { routines } = this;
    const { binders } = plan.rule;
    const results = this.refer(routines.results);
    const statements: string[] = [];
    for (const [index, { slot, outputs, targets, isTail, isDirect }] of plan.premises.entries()) {
      const { domain } = binders[slot];
      if (domain.tag !== Tag.Constant || !isDirect) return statements.join('') + this.leave(plan, index);
      const args = domain.args.map((arg, at) =>
        isOutput(outputs, at) ? this.refer(WANTED) : this.build(arg, slot, statements),
      );
      const [callee, ending] = [this.refer(routines.routineFor(domain.head, outputs)), this.name()];
      const run = `(${callee}.run ?? ${this.refer(routines)}.compile(${callee}))`;
      statements.push(`const ${ending} = ${run}(room, ${args.join()});`);
      if (isTail && targets.length === plan.results.length)
        return `${statements.join('')} if (${ending} !== ${Ending.Declined}) return ${ending}; ${this.leave(plan, index)}`;
      const frame = this.leave(plan, index);
      const reads = targets
        .map((target, at) => `const ${(this.slots[target] = this.name())} = ${results}[${at}];`)
        .join('');
      const stores = index === plan.premises.length - 1 && this.stores(plan);
      const waits = stores
        ? `if (${ending} === ${Ending.Unfinished}) {${this.wait(plan, targets, reads + stores)}}`
        : '';
      statements.push(`if (${ending} !== ${Ending.Solved}) {
        if (${ending} === ${Ending.Failed}) return ${ending}; ${waits} ${frame}} ${reads}`);
    }
    const stores = this.stores(plan);
    return (
      statements.join('') +
      (stores === undefined ? this.leave(plan, plan.premises.length) : `${stores} return ${Ending.Solved};`)
    );
  }

  /** Returns statements that build the results, or undefined if those need a new unknown. */
  private stores({ rule: { binders }, results }: Plan): string | undefined {
    if (!results.every((result) => this.isKnown(result, binders.length))) return undefined;
    const statements: string[] = [];
    const built = results.map((result) => this.build(result, binders.length, statements));
    built.forEach((term, at) => statements.push(`${this.refer(this.routines.results)}[${at}] = ${term};`));
    return statements.join('');
  }

  /** Returns statements that leave the rule's `rest` to a finisher, with the values that it needs besides the `targets`. */
  private wait({ rule, results }: Plan, targets: readonly number[], rest: string): string {
    const needed = new Set(results.flatMap((result) => slotsIn(result, rule.binders.length)));
    const kept = [...needed].filter((slot) => !targets.includes(slot)).map((slot) => this.slots[slot]);
    const finisher = `f${this.finishers.length}`;
    const reads = kept.map((name) => `const ${name} = returns[at++];`).join('');
    this.finishers.push(`function ${finisher}(returns, at) {${reads} ${rest} return at;}`);
    return `${this.refer(this.routines)}.returns().push(${[finisher, ...kept].join()}); return ${Ending.Unfinished};`;
  }

  private leave(plan: Plan, index: number): string {
    const values = this.slots.map((name) => name ?? 'undefined').join();
    const frame = `{plan: ${this.refer(plan)}, index: ${index}, values: [${values}]}`;
    return `${this.refer(this.routines.unfinished)}.push(${frame}); return ${Ending.Unfinished};`;
  }

  private count(): string {
    return `${this.refer(this.routines.unifier)}.tick(); ${this.refer(this.routines.machine)}.calls++;`;
  }

  private isKnown(template: Term, count: number): boolean {
    return slotsIn(template, count).every((slot) => this.slots[slot] !== undefined);
  }

  protected variable(slot: number): string {
    return this.slots[slot] as string;
  }

  protected higherOrder(template: Term, count: number): string {
    const needed = slotsIn(template, count);
    const values = this.slots.map((name, slot) => (needed.includes(slot) ? name : 'undefined'));
    return `${this.refer(substitute)}(${this.refer(template)}, [${values.join()}], ${count})`;
  }
}

/** Tells whether no inputs match both rules. */
function areDisjoint(one: Rule, other: Rule, outputs: Outputs): boolean {
  return one.head.args.some((arg, at) => !isOutput(outputs, at) && clash(arg, other.head.args[at]));
}

function differInHead(one: Term, other: Term): boolean {
  const head = rigidHeadOf(one);
  return head !== undefined && (rigidHeadOf(other) ?? head) !== head;
}
