// Search is depth first and keeps its own stacks, so it can pause between solutions and go as deep as memory allows.
import { ClauseInstance } from '../lf/clause.js';
import { Inversion, patternOf } from '../lf/invert.js';
import { argumentTypes, conclusion, whnf } from '../lf/normalise.js';
import { Rule } from '../lf/rule.js';
import { apply, substitute } from '../lf/substitute.js';
import {
  free,
  parameter,
  Tag,
  withArgs,
  type ConstantRoot,
  type FreeRoot,
  type Root,
  type Term,
  type Variable,
} from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import type { Solver } from './domains/meaning.js';
import type { Program } from './program.js';
import {
  TOP,
  type Agenda,
  type Call,
  type Context,
  type Goal,
  type MachineObserver,
  type Role,
  type Tables,
  type Ways,
} from './state.js';

export class Machine<Observer extends MachineObserver = MachineObserver> {
  /** This counts the goals posed. Indexing does not change that, so a `Stepper` counts the same. */
  calls = 0;
  protected agenda: Agenda;
  protected readonly choices: Call[] = [];
  private started = false;

  constructor(
    private readonly program: Program,
    protected readonly unifier: Unifier,
    goals: readonly Goal[],
    /** Only a `Stepper` has one. */
    protected readonly observer?: Observer,
    private readonly tables?: Tables,
  ) {
    this.agenda = goals.reduceRight<Agenda>((rest, goal) => ({ tag: 'goal', goal, context: TOP, rest }), undefined);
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

  /** Adds a choice point. The next search starts from it. */
  offer(call: Call): void {
    this.choices.push(call);
  }

  private backtrack(): boolean {
    for (let call; (call = this.choices.pop());) {
      this.unifier.undo(call.mark);
      if (this.resume(call)) return true;
    }
    return false;
  }

  protected step(task: NonNullable<Agenda>): boolean {
    this.agenda = task.rest;
    if (task.tag === 'goal') return this.solve(task.goal.type, task.goal.proof, false, task.context);
    if (task.tag === 'test') return task.passes();
    if (task.tag === 'commit') {
      this.choices.length = task.choices;
      return true;
    }
    const { instance, slots, index, wantsProof, context, rest } = task;
    if (index + 1 < slots.length)
      this.agenda = { tag: 'premises', instance, slots, index: index + 1, wantsProof, context, rest };
    const slot = slots[index];
    const { domain, dependent } = instance.clause.binders[slot];
    if (!dependent) {
      return this.solve(instance.current(domain, slot), wantsProof ? instance.valueAt(slot) : undefined, true, context);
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
    const { rules, deterministic, isStatic, isTabled } = this.program.procedure(goal.head);
    if (isStatic) {
      this.observer?.passedOver?.(goal);
      return true;
    }
    const given = proof && (whnf(proof) as Root);
    if (given !== undefined && !(given.tag === Tag.Free && given.head.flexible && patternOf(given))) {
      return this.walk(given, goal, context);
    }
    // A tabled search keeps continuations for later, when their choice points are gone.
    const commits = deterministic && this.tables === undefined;
    const { solver } = goal.head;
    const call: Call = {
      goal: withHeadsResolved(goal),
      proof: given as FreeRoot | undefined,
      isFresh: isFresh && context === outerContext && given === proof,
      context,
      rest: this.agenda,
      mark: this.unifier.mark(),
      rules,
      assumptions: context.assumptions,
      ways: solver && this.waysToSolve(solver, goal, context),
      next: 0,
    };
    this.calls++;
    if (isTabled) this.tables?.consult(call);
    return this.begin(call, commits);
  }

  protected begin(call: Call, commits: boolean): boolean {
    if (commits) call.rest = { tag: 'commit', choices: this.choices.length, rest: call.rest };
    return this.resume(call);
  }

  private waysToSolve(solver: Solver, goal: ConstantRoot, { level }: Context): Ways {
    return { count: solver.attempts, attempt: (index) => solver.solve(goal, this.unifier, level, index) ?? false };
  }

  private extend(outer: Context, variable: Variable, dependent: boolean): Context {
    const { program } = this;
    const isAssumption = program.isElf ? !program.procedure(conclusion(variable.type).head).isStatic : !dependent;
    this.observer?.parameter?.(variable, isAssumption);
    const role: Role = !isAssumption ? 'parameter' : this.tables?.repeats(variable, outer) ? 'repeat' : 'assumption';
    let { assumptions } = outer;
    if (role === 'assumption') assumptions = { rule: new Rule(free(variable), variable.type), earlier: assumptions };
    return { level: variable.level, assumptions, innermost: { variable, role, outer } };
  }

  /** In Elf, a proof that is already there is searched for open variables, innermost first. */
  private walk(proof: Root, type: Term, context: Context): boolean {
    this.observer?.visited?.(proof, type);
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

  /** Takes the call's next alternative that applies. */
  private resume(call: Call): boolean {
    return call.ways === undefined ? this.tryRules(call) : this.tryWays(call, call.ways);
  }

  private tryWays(call: Call, ways: Ways): boolean {
    while (call.next < ways.count) {
      this.unifier.tick();
      const applies = this.takesWay(call, ways);
      call.next++;
      if (applies) {
        if (call.next < ways.count) this.choices.push(call);
        this.agenda = call.rest;
        return true;
      }
      this.unifier.undo(call.mark);
    }
    return false;
  }

  protected takesWay(call: Call, ways: Ways): boolean {
    const { unifier } = this;
    const proof = ways.attempt(call.next);
    return proof !== false && (!call.proof || !proof || unifier.equate(call.proof, proof)) && unifier.wake();
  }

  private tryRules(call: Call): boolean {
    for (let rule = this.peekRule(call, false); rule !== undefined;) {
      this.dropRule(call);
      // The next rule is looked for before this one solves anything, which would rule the others out.
      const other = this.peekRule(call, false);
      const instance = new ClauseInstance(rule, this.unifier, call.context.level);
      if (this.resolve(call, rule, instance)) {
        if (other !== undefined) this.choices.push(call);
        this.schedule(call, rule, instance);
        return true;
      }
      this.unifier.undo(call.mark);
      rule = other;
    }
    return false;
  }

  /** Unifies the head with the goal, and the clause's proof with the goal's. On failure the caller unwinds the trail. */
  protected resolve({ goal, proof, isFresh }: Call, rule: Rule, instance: ClauseInstance): boolean {
    if (!instance.matchAll(rule.head.args, goal.args) || !this.unifier.wake()) return false;
    if (proof === undefined) return true;
    const term = withArgs(rule.proof, instance.allValues());
    if (!isFresh) return this.unifier.unify(proof, term);
    this.unifier.bind(proof.head, term);
    return true;
  }

  protected schedule({ context, rest, proof }: Call, rule: Rule, instance: ClauseInstance): void {
    const slots = this.program.isElf ? rule.slots : rule.premises;
    const wantsProof = proof !== undefined;
    this.agenda = slots.length === 0 ? rest : { tag: 'premises', instance, slots, index: 0, wantsProof, context, rest };
  }

  /** Moves past the rules that cannot apply, so that a call with none left leaves no choice point. */
  protected peekRule(call: Call, triesAll: boolean): Rule | undefined {
    const { goal, rules } = call;
    for (; call.assumptions !== undefined; call.assumptions = call.assumptions.earlier) {
      this.unifier.tick();
      const { rule } = call.assumptions;
      if (rule.head.head === goal.head && (triesAll || rule.mayMatch(goal.args))) return rule;
    }
    while (call.next < rules.length && !triesAll && !rules[call.next].mayMatch(goal.args)) call.next++;
    return rules[call.next];
  }

  /** Moves past the rule that `peekRule` has found. */
  protected dropRule(call: Call): void {
    if (call.assumptions === undefined) call.next++;
    else call.assumptions = call.assumptions.earlier;
  }
}

/** Indexing looks at the head of each argument. */
function withHeadsResolved(goal: ConstantRoot): ConstantRoot {
  const { args } = goal;
  for (let i = 0; goal.open && i < args.length; i++) {
    const arg = args[i];
    if (arg.tag === Tag.Free && arg.head.value !== undefined) return withArgs(goal, args.map(whnf)) as ConstantRoot;
  }
  return goal;
}
