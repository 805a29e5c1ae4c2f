// A search as the events of Twelf's trace: numbered goals that succeed, are retried and fail.
import { ClauseInstance } from '../../core/clause.js';
import type { Constant } from '../../core/constant.js';
import { variablesIn } from '../../core/names.js';
import { conclusion } from '../../core/normalise.js';
import type { Printer } from '../../core/print.js';
import { type ConstantRoot, free, Tag } from '../../core/term.js';
import type { Unifier } from '../../core/unify.js';
import type { Variable } from '../../core/variable.js';
import type { Attempt, Observer } from '../../search/observer.js';
import type { Rule } from '../../search/program.js';

export interface SearchEvent {
  /** The least `Trace.detail` that shows it. */
  detail: 1 | 2;
  family: Constant;
  clause?: Constant;
  /** Valid until the search goes on. */
  text(): string;
}

interface Local {
  variable: Variable;
  isAssumption: boolean;
}

/** The premise that is solved next. */
interface Place {
  frame: Frame;
  premise: number;
}

interface Frame {
  readonly number: number;
  readonly goal: ConstantRoot;
  /** Those of the goal when it was posed. */
  readonly unknowns: readonly Variable[];
  /** What was introduced for this goal. */
  readonly locals: readonly Local[];
  readonly place: Place | undefined;
  rule?: Rule;
}

export class SearchEvents implements Observer {
  private readonly frames = new WeakMap<Attempt, Frame>();
  private goals = 0;
  /** The goal whose clauses are being tried. */
  private trying: Frame | undefined;
  private place: Place | undefined;
  private locals: Local[] = [];

  constructor(
    private readonly unifier: Unifier,
    private readonly printer: Printer,
    private readonly hear: (event: SearchEvent) => void,
  ) {}

  parameter(variable: Variable, isAssumption: boolean): void {
    this.locals.push({ variable, isAssumption });
  }

  entered(attempt: Attempt): void {
    const { place } = this;
    const { goal } = attempt;
    const unknowns = variablesIn(goal, () => this.unifier.tick()).filter(({ flexible }) => flexible);
    const frame = { number: ++this.goals, goal, unknowns, locals: this.locals.splice(0), place };
    this.frames.set(attempt, (this.trying = frame));
    if (place) this.tell(place.frame, (name) => `% Solving subgoal (${place.premise}) of clause ${name}`);
    for (const local of frame.locals) {
      this.tellOf(
        frame,
        local,
        (kind, name) => `% Introducing ${kind}\n${name}:${this.printer.show(local.variable.type)}. `,
      );
    }
    this.hear({ detail: 1, family: goal.head, text: () => `% Goal ${frame.number}:\n${this.printer.show(goal)}. ` });
  }

  failed(rule: Rule, goal: ConstantRoot, level: number): void {
    const { unifier, printer } = this;
    const head = (): string =>
      unifier.tentatively(() => printer.show(new ClauseInstance(rule, unifier, level).build(rule.head)));
    this.tell({ goal, rule }, (name) => `% Trying clause ${name}`, 2);
    this.tell(
      { goal, rule },
      (name) => `% Unification failed with clause ${name}:\n${head()} = ${printer.show(goal)}. `,
      2,
    );
  }

  resolved(rule: Rule): void {
    const frame = this.trying;
    if (!frame) return;
    frame.rule = rule;
    this.place = { frame, premise: 1 };
    this.tell(frame, (name) => `% Trying clause ${name}`, 2);
    this.tell(frame, (name) => `% Resolved with clause ${name}\n${this.substitution(frame.unknowns)}.`);
  }

  succeeded(attempt: Attempt, committed: boolean): void {
    const frame = this.frameOf(attempt);
    this.place = frame.place && { ...frame.place, premise: frame.place.premise + 1 };
    this.tell(frame, () => `% Goal ${frame.number} succeeded`);
    if (committed) this.tell(frame, () => `% Goal ${frame.number} committed to first solution`);
    for (const local of frame.locals.toReversed())
      this.tellOf(frame, local, (kind, name) => `% Discharging ${kind} ${name}`);
  }

  retried(attempt: Attempt): void {
    const frame = (this.trying = this.frameOf(attempt));
    const retrying = (): string => `% Retrying goal ${frame.number}:\n${this.printer.show(frame.goal)}. `;
    // A constraint domain solves its goals without clauses.
    this.tell(frame, (name) => (frame.rule ? `% Backtracking from clause ${name}\n` : '') + retrying());
  }

  exhausted(attempt: Attempt): void {
    this.hear({ detail: 1, family: attempt.goal.head, text: () => `% Failed goal ${this.frameOf(attempt).number}` });
  }

  /** What was introduced for a goal that is not searched for belongs to no event. */
  passedOver(): void {
    this.locals = [];
  }

  visited(): void {
    this.locals = [];
  }

  goal(): void {}

  private frameOf(attempt: Attempt): Frame {
    return this.frames.get(attempt) as Frame;
  }

  /** `text` is given the name of the clause or assumption. */
  private tell({ goal, rule }: Pick<Frame, 'goal' | 'rule'>, text: (name: string) => string, detail: 1 | 2 = 1): void {
    const { names } = this.printer;
    const proof = rule?.proof;
    const clause = proof?.tag === Tag.Constant ? proof.head : undefined;
    const name = (): string =>
      proof?.tag === Tag.Free ? names.ofVariable(proof.head) : clause ? names.ofConstant(clause) : '_';
    this.hear({ detail, family: goal.head, clause, text: () => text(name()) });
  }

  private tellOf(
    { locals }: Frame,
    { variable, isAssumption }: Local,
    text: (kind: string, name: string) => string,
  ): void {
    const kind = isAssumption ? 'hypothesis' : 'parameter';
    const family = conclusion(variable.type).head;
    // They are named in order, whichever of them is traced.
    const names = (): string[] => locals.map((local) => this.printer.names.ofVariable(local.variable));
    const index = locals.findIndex((local) => local.variable === variable);
    this.hear({ detail: 1, family, text: () => text(kind, names()[index]) });
  }

  private substitution(unknowns: readonly Variable[]): string {
    const { printer } = this;
    const bindings = unknowns.map(
      (each) => `${printer.names.ofVariable(each)} = ${printer.show(free(each), each.type)}`,
    );
    return bindings.join(';\n') || 'Empty Substitution';
  }
}
