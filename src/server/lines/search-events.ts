// The steps of a search as the events of Twelf's trace: numbered goals that succeed, are retried and fail.
import { constantOf } from '../../features/debug/index.js';
import { conclusion } from '../../lf/normalise.js';
import type { Rule } from '../../lf/rule.js';
import { free, Tag, type Constant, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { variablesIn } from '../../print/names.js';
import type { Printer } from '../../print/printer.js';
import { whyNot } from '../../search/clash.js';
import type { Observer } from '../../search/stepper.js';
import type { Frame, Step } from '../../search/stepper.js';

export interface SearchEvent {
  /** The least `Trace.detail` that shows it. */
  detail: 1 | 2;
  family: Constant;
  clause?: Constant;
  frame: Frame;
  /** A port is an event at which the goal is posed, succeeds, is retried or fails. */
  isPort?: boolean;
  /** Valid until the search goes on. */
  text(): string;
}

/** The parameters and hypotheses in scope at a goal and not at `outer`, outermost first. */
export function localsOf({ context }: Frame, outer?: Frame): { variable: Variable; role: string }[] {
  const locals = [];
  for (let local = context.innermost; local && local !== outer?.context.innermost; local = local.outer.innermost)
    locals.push(local);
  return locals.reverse();
}

export class SearchEvents implements Observer {
  /** Those of each goal when it was posed. */
  private readonly unknowns = new WeakMap<Frame, readonly Variable[]>();

  constructor(
    private readonly unifier: Unifier,
    private readonly printer: Printer,
    private readonly hear: (event: SearchEvent) => void,
  ) {}

  step({ port, frame, rule }: Step): void {
    if (frame === undefined) return;
    const goal = (): string => `${frame.number}:\n${this.printer.show(frame.goal)}. `;
    const used = frame.use?.rule;
    const tellPort = (text: (name: string) => string, about = used): void =>
      this.tell(frame, about, text, { isPort: true });
    if (rule) this.tell(frame, rule, (name) => `% Trying clause ${name}`, { detail: 2 });
    if (port === 'call') {
      this.introduce(frame);
      tellPort(() => `% Goal ${goal()}`);
    } else if (port === 'mismatch') {
      const why = (): string => whyNot(rule, frame, this.unifier, (term) => this.printer.show(term));
      this.tell(frame, rule, (name) => `% Unification failed with clause ${name}:\n${why()}. `, { detail: 2 });
    } else if (port === 'match') {
      if (rule) this.tell(frame, rule, (name) => `% Resolved with clause ${name}\n${this.instantiation(frame)}.`);
    } else if (port === 'exit') {
      tellPort(() => `% Goal ${frame.number} succeeded`);
      if (frame.commits) tellPort(() => `% Goal ${frame.number} committed to first solution`);
      for (const local of this.eventsOfLocals(frame, (kind, name) => `% Discharging ${kind} ${name}`).reverse())
        this.hear(local);
    } else if (port === 'retry') {
      // A constraint domain solves its goals without clauses.
      tellPort((name) => `${used ? `% Backtracking from clause ${name}\n` : ''}% Retrying goal ${goal()}`);
    } else {
      this.hear({
        detail: 1,
        family: frame.goal.head,
        frame,
        isPort: true,
        text: () => `% Failed goal ${frame.number}`,
      });
    }
  }

  /** The unknowns of the goal. */
  instantiation(frame: Frame): string {
    return this.bindings(this.unknowns.get(frame) ?? []);
  }

  bindings(unknowns: readonly Variable[]): string {
    const { printer } = this;
    const lines = unknowns.map((each) => `${printer.names.ofVariable(each)} = ${printer.show(free(each), each.type)}`);
    return lines.join(';\n') || 'Empty Substitution';
  }

  /** The unknown of that name in the goal, or in one above it. */
  unknownCalled(name: string, innermost: Frame): Variable | undefined {
    for (let frame: Frame | undefined = innermost; frame; frame = frame.parent) {
      const found = this.unknowns.get(frame)?.find((each) => this.printer.names.ofVariable(each) === name);
      if (found) return found;
    }
    return undefined;
  }

  private introduce(frame: Frame): void {
    const { goal, parent, slot } = frame;
    const variables = variablesIn(goal, () => this.unifier.tick());
    this.unknowns.set(
      frame,
      variables.filter(({ flexible }) => flexible),
    );
    const rule = parent?.use?.rule;
    if (rule) {
      const subgoals = rule.premises.includes(slot) ? rule.premises : rule.slots;
      const text = (name: string): string => `% Solving subgoal (${subgoals.indexOf(slot) + 1}) of clause ${name}`;
      this.tell(parent, rule, text, { frame });
    }
    const introducing = (kind: string, name: string, { type }: Variable): string =>
      `% Introducing ${kind}\n${name}:${this.printer.show(type)}. `;
    for (const local of this.eventsOfLocals(frame, introducing)) this.hear(local);
  }

  /** `text` is given the name of the clause or assumption. */
  private tell(
    frame: Frame,
    rule: Rule | undefined,
    text: (name: string) => string,
    more: Partial<SearchEvent> = {},
  ): void {
    const { names } = this.printer;
    const clause = constantOf(rule);
    const name = (): string =>
      rule?.proof.tag === Tag.Free ? names.ofVariable(rule.proof.head) : clause ? names.ofConstant(clause) : '_';
    this.hear({ detail: 1, family: frame.goal.head, clause, frame, text: () => text(name()), ...more });
  }

  private eventsOfLocals(
    frame: Frame,
    text: (kind: string, name: string, variable: Variable) => string,
  ): SearchEvent[] {
    const locals = localsOf(frame, frame.parent);
    // All locals are named in order, whichever of them is traced.
    const names = (): string[] => locals.map(({ variable }) => this.printer.names.ofVariable(variable));
    return locals.map(({ variable, role }, index) => ({
      detail: 1,
      family: conclusion(variable.type).head,
      frame,
      text: () => text(role === 'parameter' ? role : 'hypothesis', names()[index], variable),
    }));
  }
}
