// A stopped search as text.
import type { Query } from '../../check/queries/query.js';
import type { Rule } from '../../lf/rule.js';
import { free, Tag, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Printer } from '../../print/printer.js';
import { isUnknown, RULED_OUT, withClash, type Clash } from '../../search/clash.js';
import { Use, type Frame, type Port, type Step } from '../../search/stepper.js';
import { abridge } from './abridge.js';
import { constantOf, siteOfGoal, siteOfHead, siteOfStep, type Site } from './sites.js';

/** How many symbols of a term are shown. */
const SIZE = { inList: 40, usual: 300, alone: 3000 };
/** A long stack is shown by its two ends. */
const [INNERMOST, OUTERMOST] = [20, 4];
const MOST_LOCALS = 40;

/** `Where` is a place in the text. */
export interface SearchState<Where> {
  port: Port;
  /** The clause whose head has just been tried. */
  clause?: string;
  where?: Where;
  goal?: { number: number; depth: number; text: string };
  /** After a mismatch, that clause; after a failure, all. One without a `reason` matched, and a premise failed. */
  tried: { clause: string; reason?: string; where?: Where }[];
  /** The goal has had solutions. */
  hasSucceeded: boolean;
  /** The goal, then those above it. Each is `within` the clause that posed it. */
  stack: { depth: number; goal: string; within?: string; where?: Where }[];
  /** Parameters and assumptions, outermost first. */
  locals: string[];
  bindings: string[];
  constraints: string[];
}

export class StopPrinter {
  private readonly printer: Printer;
  private readonly unifier: Unifier;
  /** The innermost of those in scope, outermost first. */
  private readonly locals: Variable[] = [];
  private readonly hasMoreLocals: boolean;

  constructor(
    private readonly query: Query,
    private readonly step: Step,
  ) {
    this.printer = query.printer({ brief: true });
    this.unifier = query.elaboration.unifier;
    let local = step.frame?.context.innermost;
    for (; local && this.locals.length < MOST_LOCALS; local = local.outer.innermost)
      this.locals.unshift(local.variable);
    this.hasMoreLocals = local !== undefined;
    const { names } = this.printer;
    for (const { name, term } of query.named()) if (term.tag === Tag.Free) names.give(term.head, name);
    // Named in this order, each keeps its name from one stop to the next.
    for (const variable of this.locals) names.give(variable, names.forBinder(variable.name, variable.type));
  }

  state<Where>(place: (site: Site) => Where | undefined): SearchState<Where> {
    const { port, frame, rule } = this.step;
    const { printer, query } = this;
    const size = port === 'solution' ? SIZE.alone : SIZE.usual;
    const locals = this.locals.map((local) => `${printer.names.ofVariable(local)} : ${this.show(local.type)}`);
    return {
      port,
      clause: rule && this.nameOf(rule),
      where: place(siteOfStep(this.step)),
      goal: frame && { number: frame.number, depth: frame.depth, text: this.show(frame.goal) },
      tried: this.tried().map((each) => {
        const clause = constantOf(each);
        const reason = this.whyNot(each, frame as Frame) ?? (port === 'mismatch' ? RULED_OUT : undefined);
        return { clause: this.nameOf(each), reason, where: clause && place(siteOfHead(clause)) };
      }),
      hasSucceeded: frame?.hasSucceeded ?? false,
      stack: endsOfStack(frame).map((each) => ({
        depth: each.depth,
        goal: this.show(each.goal, SIZE.inList),
        within: each.parent?.use && this.nameOf(each.parent.use.rule),
        where: place(siteOfGoal(each)),
      })),
      locals: this.hasMoreLocals ? ['…', ...locals] : locals,
      bindings: port === 'end' ? [] : query.named().map(({ name, term }) => this.binding(name, term, size)),
      constraints: port === 'end' ? [] : query.constraints(printer),
    };
  }

  /**
   * What the variable `name` stands for in a use of a clause that `isMeant`, or failing that in the query.
   * The search for that use starts at the goal at `depth`, and goes outwards.
   */
  valueOf(name: string, depth: number, isMeant: (rule: Rule) => boolean): string | undefined {
    const { port, frame } = this.step;
    const rule = this.tried().find(isMeant);
    if (frame && rule && depth >= frame.depth) {
      const use = new Use(rule, frame, this.unifier, true);
      return withClash(use, this.unifier, () => this.valueIn(use, name));
    }
    const isAtWork = (each: Frame): boolean => each !== frame || port === 'match' || port === 'exit';
    let found: [Use, inner: Frame | undefined] | undefined;
    for (let each = frame, inner; each && !(found && found[0].frame.depth <= depth); inner = each, each = each.parent) {
      if (each.use && isAtWork(each) && isMeant(each.use.rule)) found = [each.use, inner];
    }
    return found && (this.valueIn(found[0], name) ?? this.parameterOf(found[1], name));
  }

  /** A variable of the query, or a parameter in scope. */
  valueInQuery(name: string): string | undefined {
    const found = this.query.named().find((each) => each.name === name);
    return found
      ? this.binding(name, found.term, SIZE.alone)
      : this.parameterOf(endsOfStack(this.step.frame).at(-1), name);
  }

  private tried(): Rule[] {
    const { port, frame, rule } = this.step;
    return port === 'mismatch' ? [rule] : port === 'fail' ? rulesFor(frame) : [];
  }

  private valueIn({ rule, values }: Use, name: string): string | undefined {
    const slot = rule.binders.findLastIndex((binder) => binder.name === name);
    return slot < 0 ? undefined : this.binding(name, values[slot], SIZE.alone);
  }

  /** One of those that were introduced for this goal. */
  private parameterOf(frame: Frame | undefined, name: string): string | undefined {
    const outside = frame?.parent?.context.innermost;
    for (let local = frame?.context.innermost; local && local !== outside; local = local.outer.innermost) {
      const { variable } = local;
      if (variable.name === name)
        return `${name} is the parameter ${this.show(free(variable))} : ${this.show(variable.type)}`;
    }
    return undefined;
  }

  private binding(name: string, term: Term | undefined, size: number): string {
    const value = term && this.show(term, size);
    return value === undefined || value === name ? `${name} has no value yet` : `${name} = ${value}`;
  }

  private show(term: Term, size = SIZE.usual): string {
    return this.printer.show(abridge(term, size));
  }

  private nameOf({ proof }: Rule): string {
    const { names } = this.printer;
    if (proof.tag === Tag.Constant) return names.ofConstant(proof.head);
    return `assumption ${names.ofVariable(proof.head as Variable)}`;
  }

  private whyNot(rule: Rule, frame: Frame): string | undefined {
    const { unifier } = this;
    const use = new Use(rule, frame, unifier, true);
    return withClash(use, unifier, (clash) => {
      if (clash) return new StopPrinter(this.query, this.step).wordsFor(clash, use);
      return frame.use && unifier.wake() ? undefined : RULED_OUT;
    });
  }

  /** The clause's variables get the names that they are written with, which spoils this printer for any other clause. */
  private wordsFor({ inGoal, inHead, variable }: Clash, { rule, values }: Use): string {
    const { names } = this.printer;
    values.forEach((value, slot) => {
      const { name } = rule.binders[slot];
      if (value.tag === Tag.Free && names.isAvailable(name)) names.give(value.head, name);
    });
    const [ours, theirs] = [inGoal, inHead].map((term) => this.show(term, SIZE.inList));
    const words = `the goal has ${ours} where the head has ${theirs}${variable ? ` (from ${variable})` : ''}`;
    const isImpossible = isUnknown(inGoal) || isUnknown(inHead);
    return isImpossible ? `${words}, and an unknown cannot contain itself or a later parameter` : words;
  }
}

/** In the order in which they are tried. */
function rulesFor({ goal, context, rules }: Frame): Rule[] {
  const assumed: Rule[] = [];
  for (let each = context.assumptions; each && assumed.length < MOST_LOCALS; each = each.earlier) {
    if (each.rule.head.head === goal.head) assumed.push(each.rule);
  }
  return goal.head.solver ? [] : [...assumed, ...rules];
}

function endsOfStack(innermost: Frame | undefined): Frame[] {
  const frames: Frame[] = [];
  for (let frame = innermost; frame; frame = frame.parent) {
    if (frames.length < INNERMOST || frame.depth <= OUTERMOST) frames.push(frame);
  }
  return frames;
}
