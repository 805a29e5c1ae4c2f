// Depth-first search with its own stacks, so that it can pause between solutions and go as deep as memory allows.
import { ClauseInstance } from '../core/clause.js';
import { Inversion, patternOf } from '../core/invert.js';
import { argumentTypes, conclusion, whnf } from '../core/normalise.js';
import { apply, substitute } from '../core/substitute.js';
import { free, Tag, withArgs, type ConstantRoot, type FreeRoot, type Root, type Term } from '../core/term.js';
import type { Unifier } from '../core/unify.js';
import { parameter, type Variable } from '../core/variable.js';
import { Rule, type Program } from './program.js';

export interface Observer {
  goal(goal: Term): void;
  parameter(variable: Variable, isAssumption: boolean): void;
  failed(rule: Rule, goal: ConstantRoot, level: number): void;
  resolved(rule: Rule, subgoals: () => Term[]): void;
  passedOver(goal: Term): void;
  visited(term: Term, type: Term): void;
}

export interface Goal {
  readonly type: Term;
  /** The proof, or as much of it as is given. Absent where nobody will look at it. */
  readonly proof: Term | undefined;
}

/** Newest first. */
type Assumptions = { readonly rule: Rule; readonly earlier: Assumptions } | undefined;

interface Context {
  /** How many parameters are in scope. */
  readonly level: number;
  readonly assumptions: Assumptions;
}

/** What remains to be done, first task first. Choice points share these lists. */
type Agenda =
  | { readonly tag: 'goal'; readonly goal: Goal; readonly context: Context; readonly rest: Agenda }
  | {
      readonly tag: 'premise';
      readonly instance: ClauseInstance;
      readonly slot: number;
      readonly wantsProof: boolean;
      readonly context: Context;
      readonly rest: Agenda;
    }
  /** A deterministic goal has succeeded: the choices made since it began are dropped. */
  | { readonly tag: 'commit'; readonly choices: number; readonly rest: Agenda }
  | undefined;

/** An atomic goal, and the rules not yet tried for it. */
interface Call {
  readonly goal: ConstantRoot;
  readonly proof: FreeRoot | undefined;
  /** The proof is a premise's own unknown, which nothing else mentions. */
  readonly isFresh: boolean;
  readonly context: Context;
  readonly rest: Agenda;
  readonly mark: number;
  readonly rules: readonly Rule[];
  assumptions: Assumptions;
  nextRule: number;
}

export class Machine {
  private agenda: Agenda;
  private readonly choices: Call[] = [];
  private started = false;

  constructor(
    private readonly program: Program,
    private readonly unifier: Unifier,
    goals: readonly Goal[],
    private readonly observer?: Observer,
  ) {
    const context: Context = { level: 0, assumptions: undefined };
    this.agenda = goals.reduceRight<Agenda>((rest, goal) => ({ tag: 'goal', goal, context, rest }), undefined);
  }

  /** Finds the next solution, and leaves it in the query's variables. */
  next(): boolean {
    if (this.started && !this.backtrack()) return false;
    this.started = true;
    while (this.agenda !== undefined) {
      this.unifier.tick();
      if (!this.step(this.agenda) && !this.backtrack()) return false;
    }
    return true;
  }

  private backtrack(): boolean {
    for (let call; (call = this.choices.pop());) {
      this.unifier.undo(call.mark);
      if (this.resume(call)) return true;
    }
    return false;
  }

  private step(task: NonNullable<Agenda>): boolean {
    this.agenda = task.rest;
    if (task.tag === 'goal') return this.solve(task.goal.type, task.goal.proof, false, task.context);
    if (task.tag === 'commit') {
      this.choices.length = task.choices;
      return true;
    }
    const { instance, slot, context } = task;
    if (!instance.clause.binders[slot].dependent) {
      return this.solve(instance.typeAt(slot), task.wantsProof ? instance.valueAt(slot) : undefined, true, context);
    }
    const argument = this.withSolutions(instance.valueAt(slot));
    return (!argument.open && !this.observer) || this.solve(instance.typeAt(slot), argument, false, context);
  }

  /** Replaces solved variables, so that a term found to be ground is not walked again. */
  private withSolutions(term: Term): Term {
    return term.open ? new Inversion(this.unifier, parameter('', term), Infinity, []).invert(term, 0, true) : term;
  }

  private solve(type: Term, proof: Term | undefined, isFresh: boolean, context: Context): boolean {
    const outerContext = context;
    if (type.tag === Tag.Pi) {
      const parameters: Term[] = [];
      for (; type.tag === Tag.Pi; type = type.body) {
        const variable = parameter(type.name, substitute(type.domain, parameters), context.level + 1);
        context = this.extend(context, variable, type.dependent);
        parameters.push(free(variable));
      }
      type = substitute(type, parameters);
      proof &&= apply(proof, parameters);
    }
    const goal = type as ConstantRoot;
    const { rules, deterministic, isStatic } = this.program.procedure(goal.head);
    if (isStatic) {
      this.observer?.passedOver(goal);
      return true;
    }
    const given = proof && (whnf(proof) as Root);
    if (given !== undefined && !(given.tag === Tag.Free && given.head.flexible && patternOf(given))) {
      return this.walk(given, goal, context);
    }
    this.observer?.goal(goal);
    const commit: Agenda = deterministic
      ? { tag: 'commit', choices: this.choices.length, rest: this.agenda }
      : undefined;
    return this.resume({
      goal: withHeadsResolved(goal),
      proof: given as FreeRoot | undefined,
      isFresh: isFresh && context === outerContext && given === proof,
      context,
      rest: commit ?? this.agenda,
      mark: this.unifier.mark(),
      rules,
      assumptions: context.assumptions,
      nextRule: 0,
    });
  }

  private extend({ assumptions }: Context, variable: Variable, dependent: boolean): Context {
    const { program } = this;
    const isAssumption = program.isElf ? !program.procedure(conclusion(variable.type).head).isStatic : !dependent;
    this.observer?.parameter(variable, isAssumption);
    if (isAssumption) assumptions = { rule: new Rule(free(variable), variable.type), earlier: assumptions };
    return { level: variable.level, assumptions };
  }

  /** Elf: a proof that is already there is searched for open variables, innermost first. */
  private walk(proof: Root, type: Term, context: Context): boolean {
    this.observer?.visited(proof, type);
    if (proof.tag === Tag.Bound || !proof.open) return true;
    const goals = argumentTypes(proof.head.type, proof.args).map((argumentType, index) => ({
      type: argumentType,
      proof: proof.args[index],
    }));
    if (proof.tag === Tag.Free && proof.head.flexible) {
      this.agenda = { tag: 'goal', goal: { type, proof }, context, rest: this.agenda };
      goals.splice(0, goals.length, { type: proof.head.type, proof: free(proof.head) });
    }
    for (const goal of goals) this.agenda = { tag: 'goal', goal, context, rest: this.agenda };
    return true;
  }

  private resume(call: Call): boolean {
    for (let rule = this.takeRule(call); rule !== undefined; rule = this.takeRule(call)) {
      const instance = new ClauseInstance(rule, this.unifier, call.context.level);
      if (
        instance.matchAll(rule.head.args, call.goal.args) &&
        this.unifier.wake() &&
        this.prove(call, rule, instance)
      ) {
        if (this.peekRule(call) !== undefined) this.choices.push(call);
        this.schedule(call, rule, instance);
        return true;
      }
      this.unifier.undo(call.mark);
      this.observer?.failed(rule, call.goal, call.context.level);
    }
    return false;
  }

  private prove({ proof, isFresh }: Call, rule: Rule, instance: ClauseInstance): boolean {
    if (proof === undefined) return true;
    const term = withArgs(rule.proof, instance.allValues());
    if (!isFresh) return this.unifier.unify(proof, term);
    this.unifier.bind(proof.head, term);
    return true;
  }

  private schedule({ context, rest, proof }: Call, rule: Rule, instance: ClauseInstance): void {
    const isGoal = (slot: number): boolean => this.program.isElf || !rule.binders[slot].dependent;
    const wantsProof = proof !== undefined;
    for (let slot = 0; slot < rule.binders.length; slot++) {
      if (isGoal(slot)) rest = { tag: 'premise', instance, slot, wantsProof, context, rest };
    }
    this.agenda = rest;
    this.observer?.resolved(rule, () =>
      rule.binders.flatMap((_, slot) => (isGoal(slot) ? instance.typeAt(slot) : [])).reverse(),
    );
  }

  /** Moves past the rules that cannot apply, so that a call with none left leaves no choice point. */
  private peekRule(call: Call): Rule | undefined {
    const { goal, rules } = call;
    const triesAll = this.observer !== undefined;
    for (; call.assumptions !== undefined; call.assumptions = call.assumptions.earlier) {
      const { rule } = call.assumptions;
      if (rule.head.head === goal.head && (triesAll || rule.mayMatch(goal.args))) return rule;
    }
    while (call.nextRule < rules.length && !triesAll && !rules[call.nextRule].mayMatch(goal.args)) call.nextRule++;
    return rules[call.nextRule];
  }

  private takeRule(call: Call): Rule | undefined {
    const rule = this.peekRule(call);
    if (call.assumptions === undefined) call.nextRule++;
    else call.assumptions = call.assumptions.earlier;
    return rule;
  }
}

function withHeadsResolved(goal: ConstantRoot): ConstantRoot {
  return goal.open ? (withArgs(goal, goal.args.map(whnf)) as ConstantRoot) : goal;
}
