// Finds all the answers to each goal, round after round, until a round adds none. That ends where a rule such as
// transitivity keeps a depth-first search going for ever. Whatever is hard is taken to hold, so the answers cover every
// derivation, and a goal without one has no derivation.
import { Clause, ClauseInstance } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope, whnf } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, Tag, TYPE, withArgs, type Pi, type Term, type Variable } from '../../lf/term.js';
import { indicesOf, quantify, termsOf, universal } from '../../writing/terms.js';
import { limitExtent } from './extent.js';
import { Goal, hypothesesOf, levelOf, type Context, type Tools } from './goal.js';
import { Keys } from './keys.js';
import { MeteredUnifier } from './meter.js';

const MAX_NESTING = 80;
const MAX_HYPOTHESES = 8;

/** The goals that differ only in the names of their unknowns share an entry. */
interface Entry {
  /** The goal under its own hypotheses, after a binder for each of its unknowns. */
  readonly type: Term;
  readonly unknowns: number;
  /** The arguments of each head are values for the unknowns. */
  readonly answers: Map<string, Clause>;
  round: number;
}

export class Saturation {
  private readonly entries = new Map<string, Entry>();
  private readonly keys = new Keys();
  private round = 0;
  private nesting = 0;
  private hasGrown = false;
  /** Nothing has been taken to hold, so every answer has a derivation. */
  private isExact = true;

  /** The context has no unknowns. What lies below `depth` in an answer is forgotten, so that the answers run out. */
  constructor(
    private readonly context: Context,
    private readonly tools: Tools,
    private readonly depth: number,
  ) {}

  /** Tells whether the unknowns in `terms` can all have values. */
  decide(terms: readonly Term[]): 'found' | 'none' | 'undecided' {
    const { unifier, program } = this.tools;
    const unknowns = flexibleIn(terms);
    const mentioned = indicesOf(unknowns);
    const wanted = unknowns.filter(({ type }) => !program.isInhabited(familyOf(type)));
    const goals = wanted.map(({ type }) => new Goal(undefined, type, this.context));
    this.isExact = !wanted.some((unknown) => mentioned.has(unknown));
    do {
      this.round++;
      this.hasGrown = false;
      const isSolved = unifier.tentatively(() =>
        this.solve(goals, this.tools, () => (this.noteConstraints(unifier), true)),
      );
      if (isSolved) return this.isExact ? 'found' : 'undecided';
    } while (this.hasGrown);
    return 'none';
  }

  /** Calls `next` for each way to answer all the goals, until it returns true. */
  private solve(goals: readonly Goal[], tools: Tools, next: () => boolean): boolean {
    if (goals.length === 0) return next();
    const { unifier, program } = tools;
    const goal = goals.find((each) => each.isDriven(tools)) ?? goals.find((each) => !each.isBlind(tools)) ?? goals[0];
    const rest = (): boolean =>
      this.solve(
        goals.filter((each) => each !== goal),
        tools,
        next,
      );
    const family = goal.atom.head;
    const isTooDeep = this.nesting > MAX_NESTING || levelOf(goal.context) > levelOf(this.context) + MAX_HYPOTHESES;
    if (isTooDeep || program.isInhabited(family) || family.solver !== undefined || program.isLacking(family)) {
      this.isExact &&= program.isInhabited(family);
      return rest();
    }
    const { entry, unknowns } = this.entryFor(goal, tools);
    if (entry.round < this.round) this.extend(entry);
    const mark = unifier.mark();
    for (const answer of entry.answers.values()) {
      unifier.tick();
      const instance = new ClauseInstance(answer, unifier, levelOf(this.context));
      if (instance.matchAll(answer.head.args, unknowns) && unifier.wake() && rest()) return true;
      unifier.undo(mark);
    }
    return false;
  }

  /** An unknown that may mention the goal's hypotheses becomes a function of them, so that the goal can be closed. */
  private entryFor({ atom, context }: Goal, { unifier, occurrence }: Tools): { entry: Entry; unknowns: Term[] } {
    limitExtent([atom]);
    const base = levelOf(this.context);
    const added = hypothesesOf(context).slice(base);
    for (const unknown of flexibleIn([...added.map(({ variable }) => variable.type), atom])) {
      if (unknown.level <= base) continue;
      const seen = added
        .slice(0, unknown.level - base)
        .filter(({ family }) => occurrence.canOccurIn(family, familyOf(unknown.type)))
        .map(({ variable }) => variable);
      unifier.bind(unknown, free(unifier.unknown(quantify(universal(seen), unknown.type), base), termsOf(seen)));
    }
    const closed = quantify(universal(added.map(({ variable }) => variable)), atom);
    const unknowns = flexibleIn([closed]);
    const type = quantify(universal(unknowns), closed);
    const key = this.keys.of([type], unifier) + unknowns.length;
    let entry = this.entries.get(key);
    if (entry === undefined) {
      this.entries.set(key, (entry = { type, unknowns: unknowns.length, answers: new Map(), round: 0 }));
    }
    return { entry, unknowns: termsOf(unknowns) };
  }

  /** Uses a unifier of its own, since the equations that one caller has postponed do not bind the others. */
  private extend(entry: Entry): void {
    const unifier = new MeteredUnifier(this.tools.unifier.meter);
    const tools = { ...this.tools, unifier };
    const values: Term[] = [];
    let { type } = entry;
    for (; values.length < entry.unknowns; type = (type as Pi).body) {
      values.push(free(unifier.unknown(substitute((type as Pi).domain, values), levelOf(this.context))));
    }
    const goal = new Goal(undefined, substitute(type, values), this.context);
    entry.round = this.round;
    this.nesting++;
    for (const inference of goal.candidates(tools.program.constructors(goal.atom.head), unifier)) {
      // A goal without unknowns has at most one answer.
      if (values.length === 0 && entry.answers.size > 0) break;
      const instance = goal.resolve(inference, unifier);
      if (instance !== undefined) {
        this.isExact &&= inference.binders.every(
          ({ domain, dependent }) => !dependent || tools.program.isInhabited(familyOf(domain)),
        );
        const premises = inference.premises.map((slot) => goal.premise(instance, slot, 0));
        this.solve(premises, tools, () => (this.record(entry, values, unifier), values.length === 0));
      }
      unifier.undo(0);
    }
    this.nesting--;
  }

  private record(entry: Entry, values: readonly Term[], unifier: MeteredUnifier): void {
    limitExtent(values);
    this.noteConstraints(unifier);
    const isSimple = entry.unknowns === 0 || !isDependent(entry.type, entry.unknowns);
    const kept = isSimple ? values.map((value) => this.cut(value, this.depth, unifier)) : values;
    const type = quantify(universal(flexibleIn(kept)), constant(TYPE.head, kept));
    const key = this.keys.of([type], unifier);
    if (entry.answers.has(key)) return;
    entry.answers.set(key, new Clause(type));
    this.hasGrown = true;
  }

  /** Puts unknowns for the parts at `depth`, where no type depends on them. */
  private cut(term: Term, depth: number, unifier: MeteredUnifier): Term {
    term = whnf(term);
    if (depth === Infinity || term.tag !== Tag.Constant || !term.head.isRigid) return term;
    const { binders, target } = telescope(term.head.type);
    if (target.args.length > 0 || term.args.length !== binders.length) return term;
    if (binders.some(({ domain }) => domain.loose > 0)) return term;
    if (depth > 0)
      return withArgs(
        term,
        term.args.map((arg) => this.cut(arg, depth - 1, unifier)),
      );
    this.isExact = false;
    return free(unifier.unknown(target, levelOf(this.context)));
  }

  private noteConstraints(unifier: MeteredUnifier): void {
    this.isExact &&= unifier.isSettled;
  }
}

function flexibleIn(terms: readonly Term[]): Variable[] {
  return variablesOf(terms).filter(({ flexible }) => flexible);
}

/** Tells whether one of the first `count` binders has a type that mentions an earlier one. */
function isDependent(type: Term, count: number): boolean {
  return telescope(type)
    .binders.slice(0, count)
    .some(({ domain }) => domain.loose > 0);
}
