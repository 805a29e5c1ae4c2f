// Search is depth first and keeps its own stacks, so it can pause between solutions and go as deep as memory allows.
import { Inversion, patternOf } from '../lf/invert.js';
import { argumentTypes, whnf } from '../lf/normalise.js';
import type { Rule } from '../lf/rule.js';
import { apply } from '../lf/substitute.js';
import { free, parameter, Tag, withArgs, type ConstantRoot, type FreeRoot, type Root, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import { Activation, type Ages, type Destination } from './activation.js';
import type { Solver } from './domains/meaning.js';
import { Hypotheses } from './hypotheses.js';
import { IN_ORDER, isOutput, planOf, type Outputs, type Premise } from './plan.js';
import { withHeadsResolved, type Procedure } from './procedure.js';
import type { Program } from './program.js';
import { relayPlan } from './relay.js';
import { Ending, Routines, type Returns } from './routine.js';
import {
  TOP,
  type Agenda,
  type Call,
  type Context,
  type Goal,
  type MachineObserver,
  type Tables,
  type Ways,
} from './state.js';
import { CALLS_AFTER_A_MISS, CALLS_BEFORE_ROUTINES, CALLS_WORTH_A_ROUTINE } from './thresholds.js';

export class Machine<Observer extends MachineObserver = MachineObserver> {
  /** The number of goals posed. Indexing does not change it, so a `Stepper` counts the same. */
  calls = 0;
  protected agenda: Agenda;
  protected readonly choices: Call[] = [];
  protected readonly ages: Ages;
  /** Whether a goal that only one rule can match may do without a `Call`. */
  protected runsAhead: boolean;
  private readonly hypotheses: Hypotheses;
  private readonly routines: Routines;
  private started = false;

  constructor(
    protected readonly program: Program,
    protected readonly unifier: Unifier,
    goals: readonly Goal[],
    /** Only a `Stepper` has one. */
    protected readonly observer?: Observer,
    private readonly tables?: Tables,
  ) {
    this.runsAhead = tables === undefined && !program.isElf;
    this.hypotheses = new Hypotheses(program, observer, tables);
    this.ages = { newestChoice: 0, unreachableFrom: unifier.nextSerial };
    this.routines = new Routines(program, unifier, this, this.ages);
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
    const { ages } = this;
    call.earlierChoice = ages.newestChoice;
    ages.newestChoice = ages.unreachableFrom = this.unifier.nextSerial;
    this.choices.push(call);
  }

  private backtrack(): boolean {
    for (let call; (call = this.choices.pop());) {
      this.ages.newestChoice = call.earlierChoice;
      this.unifier.undo(call.mark);
      if (this.resume(call)) return true;
    }
    return false;
  }

  /** Drops all but the first `count` choice points. */
  private commit(count: number): true {
    if (this.choices.length > count) this.ages.newestChoice = this.choices[count].earlierChoice;
    this.choices.length = count;
    return true;
  }

  protected step(task: NonNullable<Agenda>): boolean {
    this.agenda = task.rest;
    if (task.tag === 'goal') return this.solve(task.goal.type, task.goal.proof, false, task.context);
    if (task.tag === 'test') return task.passes();
    if (task.tag === 'commit') return this.commit(task.choices);
    const { instance, slots, index, wantsProof, context, rest } = task;
    if (this.runsAhead && !wantsProof) return this.runAhead(instance, index, context);
    if (index + 1 < slots.length)
      this.agenda = { tag: 'premises', instance, slots, index: index + 1, wantsProof, context, rest };
    const slot = slots[index];
    if (!instance.clause.binders[slot].dependent) {
      return this.solve(instance.premise(slot), wantsProof ? instance.valueAt(slot) : undefined, true, context);
    }
    const argument = this.withSolutions(instance.valueAt(slot));
    return (!argument.open && !this.observer) || this.solve(instance.typeAt(slot), argument, false, context);
  }

  /** Solves a premise, and then the first premise of its rule and so on, for as long as there is no choice to make. */
  private runAhead(instance: Activation, index: number, context: Context): boolean {
    const { unifier, ages } = this;
    for (let family, procedure; ; index = 0) {
      const { premises } = instance.plan;
      if (index === premises.length) return instance.finish();
      const premise = premises[index];
      const { slot, isTail } = premise;
      if (!isTail) this.continueWith(instance, index + 1, context);
      let atom = instance.clause.binders[slot].domain;
      if (atom.tag === Tag.Pi) ({ atom, context } = this.hypotheses.enter(atom, context, instance, slot));
      else atom = instance.call(premise);
      if (atom.tag !== Tag.Constant) return this.solve(atom, undefined, true, context);
      if (atom.head !== family || procedure === undefined) procedure = this.program.procedure((family = atom.head));
      let goal = withHeadsResolved(atom);
      const rule = family.solver ? undefined : procedure.onlyRuleFor(goal, context.assumptions);
      const relay =
        rule === undefined || premise.functions === 0 ? undefined : this.relay(goal, premise.functions, context);
      if (relay !== undefined) {
        instance = relay;
        continue;
      }
      // While equations wait, it matters which of two unknowns is solved by the other.
      let plan = rule !== undefined && unifier.constraints === undefined ? planOf(rule, premise.outputs) : undefined;
      if (plan === undefined || !plan.canReturn) {
        if (premise.outputs !== 0) goal = instance.withUnknowns(goal, premise);
        if (rule === undefined) return this.solve(goal, undefined, true, context);
        plan = planOf(rule, 0);
      } else if (plan.isDirect && ++procedure.directCalls > CALLS_BEFORE_ROUTINES) {
        const ending = this.callRoutine(procedure, goal, premise, context);
        if (ending !== Ending.Declined) return ending !== Ending.Failed && this.takeOver(instance, premise, context);
      }
      this.calls++;
      unifier.tick();
      const before = unifier.mark();
      const callee = new Activation(plan, unifier, context.level, ages);
      if (!callee.matchHead(goal.args) || !unifier.wake()) return false;
      unifier.forget(before, ages.unreachableFrom);
      instance.delegate(premise, callee);
      instance = callee;
    }
  }

  /**
   * Returns the activation that poses the goal in its place, and puts the solving of the `functions` on the agenda.
   * A result that leaves a choice or an equation open is dropped, and the goal is posed again, with its unknowns.
   */
  private relay(goal: ConstantRoot, functions: Outputs, context: Context): Activation | undefined {
    const { unifier, program, choices, calls, agenda: rest } = this;
    const plan = relayPlan(program, goal.head, functions);
    if (plan === undefined || unifier.constraints !== undefined) return undefined;
    let isDropped = false;
    const ways: Ways = { count: 1, attempt: () => (isDropped ? undefined : false) };
    const again: Agenda = { tag: 'goal', goal: { type: goal, proof: undefined }, context, rest };
    const place = choices.length;
    const unused = { proof: undefined, isFresh: true, rules: [], assumptions: undefined, next: 0, earlierChoice: 0 };
    this.offer({ goal, context, rest: again, mark: unifier.mark(), ways, ...unused });

    const relay = new Activation(plan, unifier, context.level, this.ages);
    const results: Term[] = (relay.destination = []);
    relay.targets = IN_ORDER;
    relay.matchHead(goal.args);
    const passes = (): boolean => {
      isDropped = choices.length > place + 1 || unifier.constraints !== undefined;
      this.commit(isDropped ? place + 1 : place);
      const wanted = goal.args.filter((_, at) => isOutput(functions, at));
      if (!isDropped) return unifier.equateAll(wanted, results) && unifier.wake();
      program.procedure(goal.head).relays.set(functions, undefined);
      this.calls = calls;
      return false;
    };
    this.agenda = { tag: 'test', passes, rest };
    return relay;
  }

  private callRoutine(
    procedure: Procedure,
    { head, args }: ConstantRoot,
    { outputs }: Premise,
    context: Context,
  ): Ending {
    const { calls } = this;
    const ending = this.routines.call(head, outputs, args, context);
    const isDecided = ending === Ending.Solved || ending === Ending.Failed;
    if (!isDecided && this.calls - calls < CALLS_WORTH_A_ROUTINE) procedure.directCalls -= CALLS_AFTER_A_MISS;
    return ending;
  }

  /** Goes on from where a routine has stopped with a premise of `caller`. */
  private takeOver(caller: Activation, premise: Premise, context: Context): true {
    const { results, unfinished } = this.routines;
    if (unfinished.length === 0) {
      for (let i = 0; i < premise.targets.length; i++) caller.values[premise.targets[i]] = results[i];
      return !premise.isTail || caller.finish();
    }
    const next: Destination = { destination: [], targets: [] };
    caller.delegate(premise, next);
    for (let frame; (frame = unfinished.pop());) {
      if (Array.isArray(frame)) {
        Object.assign(next, this.awaitReturns(frame, next));
        continue;
      }
      const { plan, index, values } = frame;
      const callee = new Activation(plan, this.unifier, context.level, this.ages);
      for (let i = 0; i < values.length; i++) callee.values[i] = values[i] as Term;
      callee.destination = next.destination;
      callee.targets = next.targets;
      if (unfinished.length === 0) this.continueWith(callee, index, context);
      else {
        if (!plan.premises[index].isTail) this.continueWith(callee, index + 1, context);
        callee.delegate(plan.premises[index], next);
      }
    }
    return true;
  }

  /** Puts the building of results on the agenda, and returns where that expects the outputs that it waits for. */
  private awaitReturns(returns: Returns, { destination, targets }: Destination): Destination {
    const outputs: Term[] = [];
    const passes = (): true => {
      const results = this.routines.finish(returns, outputs);
      results.slice(0, targets.length).forEach((result, at) => (destination[targets[at]] = result));
      return true;
    };
    this.agenda = { tag: 'test', passes, rest: this.agenda };
    return { destination: outputs, targets: IN_ORDER };
  }

  private continueWith(instance: Activation, index: number, context: Context): void {
    const slots = instance.plan.rule.premises;
    this.agenda = { tag: 'premises', instance, slots, index, wantsProof: false, context, rest: this.agenda };
  }

  /** Replaces solved variables, so that a term found to be ground is not walked again. */
  private withSolutions(term: Term): Term {
    return term.open ? new Inversion(this.unifier, parameter('', term), Infinity, []).invert(term, 0, true) : term;
  }

  private solve(type: Term, proof: Term | undefined, isFresh: boolean, context: Context): boolean {
    const outerContext = context;
    if (type.tag === Tag.Pi) {
      const entered = this.hypotheses.enter(type, context);
      ({ atom: type, context } = entered);
      proof &&= apply(proof, entered.parameters);
    }
    const goal = type as ConstantRoot;
    const procedure = this.program.procedure(goal.head);
    const { deterministic, isStatic, isTabled } = procedure.traits;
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
    const resolved = withHeadsResolved(goal);
    const call: Call = {
      goal: resolved,
      proof: given as FreeRoot | undefined,
      isFresh: isFresh && context === outerContext && given === proof,
      context,
      rest: this.agenda,
      mark: this.unifier.mark(),
      rules: procedure.index.clausesFor(resolved.args),
      assumptions: context.assumptions?.candidatesFor(resolved.head, resolved.args),
      ways: solver && this.waysToSolve(solver, goal, context),
      next: 0,
      earlierChoice: 0,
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
        if (call.next < ways.count) this.offer(call);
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
      const instance = new Activation(planOf(rule, 0), this.unifier, call.context.level, this.ages);
      if (this.resolve(call, rule, instance)) {
        if (other !== undefined) this.offer(call);
        // A table goes back to earlier states by the trail, so it needs all of it.
        else if (this.tables === undefined) this.unifier.forget(call.mark, this.ages.unreachableFrom);
        this.schedule(call, rule, instance);
        return true;
      }
      this.unifier.undo(call.mark);
      rule = other;
    }
    return false;
  }

  /** Unifies the head with the goal, and the clause's proof with the goal's. On failure the caller unwinds the trail. */
  protected resolve({ goal, proof, isFresh }: Call, rule: Rule, instance: Activation): boolean {
    if (!instance.matchHead(goal.args) || !this.unifier.wake()) return false;
    if (proof === undefined) return true;
    const term = withArgs(rule.proof, instance.allValues());
    if (!isFresh) return this.unifier.unify(proof, term);
    this.unifier.bind(proof.head, term);
    return true;
  }

  protected schedule({ context, rest, proof }: Call, rule: Rule, instance: Activation): void {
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
