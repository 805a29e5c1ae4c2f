// A goal is a term that is still to be built, in a context of hypotheses. All three searches pose goals this way.
import { candidatesAmong } from '../../lf/clause-index.js';
import { ClauseInstance } from '../../lf/clause.js';
import { expose, familyOf, whnf } from '../../lf/normalise.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, parameter, Tag, withArgs, type Constant, type ConstantRoot, type Term } from '../../lf/term.js';
import type { Variable } from '../../lf/term.js';
import { limitExtent, looksGround } from './extent.js';
import type { MeteredUnifier } from './meter.js';
import type { Occurrence } from './occurrence.js';
import { Inference, type Program } from './program.js';

export interface Tools {
  readonly program: Program;
  readonly occurrence: Occurrence;
  readonly unifier: MeteredUnifier;
}

/** A context is its last hypothesis. The level of each is its position, counted from 1. */
export class Hypothesis {
  readonly variable: Variable;
  readonly family: Constant;
  private known: Inference | undefined;

  constructor(
    name: string,
    type: Term,
    /** Something mentions it, so a `%query` would not use it as a clause. */
    readonly isParameter: boolean,
    readonly outer: Context,
  ) {
    this.variable = parameter(name, type, levelOf(outer) + 1);
    this.family = familyOf(type);
  }

  get inference(): Inference {
    return (this.known ??= new Inference(free(this.variable), this.variable.type));
  }
}

export type Context = Hypothesis | undefined;

export function levelOf(context: Context): number {
  return context === undefined ? 0 : context.variable.level;
}

/** Lists them outermost first. */
export function hypothesesOf(context: Context): Hypothesis[] {
  const hypotheses: Hypothesis[] = [];
  for (; context !== undefined; context = context.outer) hypotheses.push(context);
  return hypotheses.reverse();
}

export class Goal {
  /** The goal's own hypotheses extend `outer` to `context`, where its type is `atom`. */
  readonly context: Context;
  readonly atom: ConstantRoot;
  private readonly parameters: Term[] = [];

  constructor(
    private readonly term: Term | undefined,
    readonly type: Term,
    readonly outer: Context,
    readonly parent?: Goal,
    readonly depth = 0,
  ) {
    let context = outer;
    let rest = expose(type);
    for (; rest.tag === Tag.Pi; rest = expose(rest.body)) {
      context = new Hypothesis(rest.name, substitute(rest.domain, this.parameters), rest.dependent, context);
      this.parameters.push(free(context.variable));
    }
    this.context = context;
    this.atom = substitute(rest, this.parameters) as ConstantRoot;
  }

  /** The unknown belongs to `context`, or to a part of it. */
  static of(unknown: Variable, context: Context, depth = 0): Goal {
    while (levelOf(context) > unknown.level) context = context?.outer;
    return new Goal(free(unknown), unknown.type, context, undefined, depth);
  }

  /** Lists the hypotheses and then those of `all` whose conclusion may unify with the goal. */
  candidates(all: readonly Inference[], unifier: MeteredUnifier): Inference[] {
    unifier.tick();
    const args = this.atom.args.map(whnf);
    const constants = candidatesAmong(all, args);
    const found: Inference[] = [];
    for (let hypothesis = this.context; hypothesis !== undefined; hypothesis = hypothesis.outer) {
      if (hypothesis.family !== this.atom.head) continue;
      if (mayUnifyAll(hypothesis.inference.head.args, args, unifier)) found.push(hypothesis.inference);
    }
    for (let i = 0; i < constants.length; i++) {
      if (mayUnifyAll(constants[i].head.args, args, unifier)) found.push(constants[i]);
    }
    return found;
  }

  /** Tells whether the rules would have to guess what they are meant to take apart. */
  isBlind({ program, unifier }: Tools): boolean {
    const keys = program.keys(this.atom.head);
    const isUnknown = (term: Term): boolean => {
      for (term = whnf(term); term.tag === Tag.Lambda;) term = whnf(term.body);
      return term.tag === Tag.Free && unifier.isFlexible(term.head);
    };
    return keys.length > 0 && keys.every((position) => isUnknown(this.atom.args[position]));
  }

  /** Tells whether the rules have a whole term to take apart, so that they need guess none of it. */
  isDriven({ program, unifier }: Tools): boolean {
    return program.keys(this.atom.head).some((position) => looksGround(this.atom.args[position], unifier));
  }

  /** Unifies the goal with the conclusion. On failure the caller unwinds the trail. */
  resolve(inference: Inference, unifier: MeteredUnifier): ClauseInstance | undefined {
    unifier.tick();
    const instance = new ClauseInstance(inference, unifier, levelOf(this.context));
    return instance.matchAll(inference.head.args, this.atom.args) && unifier.wake() ? instance : undefined;
  }

  premise(instance: ClauseInstance, slot: number, depth: number): Goal {
    const type = instance.current(instance.clause.binders[slot].domain, slot);
    if ((instance.clause as Inference).substitutes) limitExtent([type]);
    return new Goal(this.term && instance.valueAt(slot), type, this.context, this, depth);
  }

  /** Makes `body` the goal's term, under its own hypotheses. */
  fill(body: Term, unifier: MeteredUnifier): boolean {
    return unifier.unify(apply(this.term as Term, this.parameters), body);
  }

  fillBy(instance: ClauseInstance, unifier: MeteredUnifier): boolean {
    return this.fill(withArgs((instance.clause as Inference).proof, instance.allValues()), unifier);
  }
}

/** A derivation that no type mentions is built only once it is needed, which is rarely. The last step comes first. */
export type Steps = { readonly goal: Goal; readonly instance: ClauseInstance; readonly earlier: Steps } | undefined;

export function build(steps: Steps, unifier: MeteredUnifier): boolean {
  for (; steps !== undefined; steps = steps.earlier) if (!steps.goal.fillBy(steps.instance, unifier)) return false;
  return true;
}

function mayUnifyAll(templates: readonly Term[], terms: readonly Term[], unifier: MeteredUnifier): boolean {
  for (let i = 0; i < templates.length; i++) {
    if (templates[i].tag !== Tag.Bound && !mayUnify(templates[i], terms[i], unifier)) return false;
  }
  return true;
}

/** Returns false only where two different rigid heads stand at one place. */
function mayUnify(template: Term, term: Term, unifier: MeteredUnifier): boolean {
  template = whnf(template);
  if (!isRigid(template, unifier)) return true;
  term = whnf(term);
  if (!isRigid(term, unifier)) return true;
  if (template.head === term.head) return mayUnifyAll(template.args, term.args, unifier);
  if (term.tag === Tag.Free && term.head.flexible) unifier.blocker ??= term.head;
  else if (template.tag === Tag.Free && template.head.flexible) unifier.blocker ??= template.head;
  return false;
}

function isRigid(term: Term, unifier: MeteredUnifier): term is Term & { tag: Tag.Constant | Tag.Free } {
  return term.tag === Tag.Constant ? term.head.isRigid : term.tag === Tag.Free && !unifier.isFlexible(term.head);
}
