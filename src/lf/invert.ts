// Inversion solves `X x1 … xn = M` by rewriting M over the xi, with the occurs check and pruning.
import { asPi, asVariable, isInterpreted, simplify, whnf } from './normalise.js';
import type { Store } from './store.js';
import { abstractOver, isIdentity } from './substitute.js';
import { bound, free, lambda, pi, Tag, withArgs, type FreeRoot, type Root, type Term, type Variable } from './term.js';

/**
 * A pattern is a list of distinct bound variables and parameters, none of which the unknown could mention by itself.
 */
export type Pattern = readonly (number | Variable)[];

/** Most patterns are all the variables in scope, in order, so those are shared. */
const IDENTITIES: readonly Pattern[] = Array.from({ length: 32 }, (_, size) =>
  Array.from({ length: size }, (_, at) => size - 1 - at),
);
const NO_VARIABLES = IDENTITIES[0];

export function patternOf({ head, args }: FreeRoot): Pattern | undefined {
  if (args.length < IDENTITIES.length && isIdentity(args, args.length)) return IDENTITIES[args.length];
  const pattern = new Array<number | Variable>(args.length);
  for (let i = 0; i < args.length; i++) {
    const variable = asVariable(args[i]);
    if (variable === undefined || pattern.includes(variable)) return undefined;
    if (typeof variable !== 'number' && (variable.flexible || variable.level <= head.level)) return undefined;
    pattern[i] = variable;
  }
  return pattern;
}

/** A term with fewer roots is walked by recursion alone. */
const LONG = 100;

export const enum Obstacle {
  None,
  /** Something forbidden stands among the arguments of an unknown, which may yet drop it. */
  Stuck,
  /** The unknown occurs in its own solution, but may yet have one: `X f = f (X ([y] z))` is solved by `[f] f z`. */
  Recursive,
  Clash,
}

/** Rewrites terms into the scope of `pattern`. The result means something only while `obstacle` is `None`. */
export class Inversion {
  obstacle = Obstacle.None;
  /** The number of binders at the top of the term, which take further arguments of the target. */
  private leading = 0;
  /** The number of the target's arguments that head a term around the present one. */
  private argumentsAbove = 0;
  private roots = 0;

  constructor(
    private readonly store: Store,
    /** The target is the unknown being solved, and must not occur. */
    private readonly target: Variable,
    private readonly level: number,
    private readonly pattern: Pattern,
  ) {}

  /** Returns the solution of the target that makes it equal to `term`, under the binders of the pattern. */
  solution(term: Term): Term {
    for (let rest = whnf(term); rest.tag === Tag.Lambda; rest = whnf(rest.body)) this.leading++;
    return this.invert(term, 0, true);
  }

  /** `rigid` says that no unknown stands above the term. */
  invert(term: Term, depth: number, rigid: boolean): Term {
    if ((!term.open && term.loose <= depth) || this.obstacle === Obstacle.Clash) return term;
    this.store.tick();
    switch (term.tag) {
      case Tag.Constant:
        if (term.head.interpreter === undefined) return this.invertArgs(term, depth, rigid);
        return this.invertOperation(simplify(term), depth, rigid);
      case Tag.Bound:
        if (term.head >= depth) return this.rename(term, term.head - depth, depth, rigid);
        if (depth - term.head <= this.leading) return this.invertUnderArgument(term, depth, rigid);
        return this.invertArgs(term, depth, rigid);
      case Tag.Free:
        return this.invertFree(term, depth, rigid);
      case Tag.Lambda: {
        const body = this.invert(term.body, depth + 1, rigid);
        return body === term.body ? term : lambda(term.name, body);
      }
      case Tag.Pi: {
        const domain = this.invert(term.domain, depth, rigid);
        return pi(term.name, domain, this.invert(term.body, depth + 1, rigid), term.dependent);
      }
    }
  }

  private invertArgs(term: Root, depth: number, rigid: boolean): Root {
    if (++this.roots > LONG && endsInConstructor(term)) return this.invertChain(term, depth, rigid);
    const changed = this.changedArgs(term.args, term.args.length, depth, rigid);
    return changed === undefined ? term : withArgs(term, changed);
  }

  /** Inverts the first `count` arguments, and returns a copy of all if that changes any. */
  private changedArgs(args: readonly Term[], count: number, depth: number, rigid: boolean): Term[] | undefined {
    let changed: Term[] | undefined;
    for (let i = 0; i < count; i++) {
      const arg = this.invert(args[i], depth, rigid);
      if (arg !== args[i]) (changed ??= args.slice())[i] = arg;
    }
    return changed;
  }

  /** Follows the last arguments in a loop, as in a long list, since V8 is slow to replace the code of a deep recursion. */
  private invertChain(term: Root, depth: number, rigid: boolean): Root {
    const above: { term: Root; changed: Term[] | undefined }[] = [];
    for (; endsInConstructor(term); term = term.args[term.args.length - 1] as Root) {
      this.store.tick();
      above.push({ term, changed: this.changedArgs(term.args, term.args.length - 1, depth, rigid) });
    }
    return above.reduceRight(
      (last, { term, changed }) => {
        if (last !== term.args[term.args.length - 1]) (changed ??= term.args.slice())[term.args.length - 1] = last;
        return changed === undefined ? term : withArgs(term, changed);
      },
      this.invert(term, depth, rigid) as Root,
    );
  }

  /** What stands under a domain's operator may yet cancel out. */
  private invertOperation(term: Term, depth: number, rigid: boolean): Term {
    return isInterpreted(term) ? this.invertArgs(term, depth, false) : this.invert(term, depth, rigid);
  }

  /** Rule Scope. */
  private rename(term: Root, variable: number | Variable, depth: number, rigid: boolean): Term {
    const position = this.pattern.indexOf(variable);
    if (position < 0) return this.obstruct(term, rigid);
    const index = depth + this.pattern.length - 1 - position;
    const inverted = this.invertUnderArgument(term, depth, rigid);
    return inverted.head === index ? inverted : bound(index, inverted.args);
  }

  private invertUnderArgument(term: Root, depth: number, rigid: boolean): Root {
    this.argumentsAbove++;
    const inverted = this.invertArgs(term, depth, rigid);
    this.argumentsAbove--;
    return inverted;
  }

  private obstruct(term: Term, rigid: boolean): Term {
    this.obstacle = Math.max(this.obstacle, rigid ? Obstacle.Clash : Obstacle.Stuck);
    return term;
  }

  /**
   * Rule Occurs. The equation has no solution if the target's occurrence is as large as the target, or lies on a path
   * that no instance can change. Under one of the target's own arguments, and applied to other terms, it is neither.
   */
  private occurs(term: FreeRoot, rigid: boolean): Term {
    if (!rigid || this.argumentsAbove === 0 || term.args.every(isBoundOrParameter)) return this.obstruct(term, rigid);
    this.obstacle = Math.max(this.obstacle, Obstacle.Recursive);
    return term;
  }

  private invertFree(term: FreeRoot, depth: number, rigid: boolean): Term {
    const { head } = term;
    if (head.value !== undefined) {
      if (term.args.length > 0) return this.invert(whnf(term), depth, rigid);
      const value = this.invert(head.value, depth, rigid);
      // Remembering that a solution is ground saves every later occurs check the walk.
      if (head.value.open && !value.open && value.loose === 0) this.store.rebind(head, value);
      return value;
    }
    if (head === this.target) return this.occurs(term, rigid);
    if (this.store.isFlexible(head)) return this.invertUnknown(term, depth, rigid);
    if (head.level > this.level) return this.rename(term, head, depth, rigid);
    if (!rigid && !head.flexible && this.occursInTypeOf(head)) return this.obstruct(term, false);
    if (head.instance !== undefined) for (const some of head.instance.some) this.invert(some, depth, rigid);
    return this.invertArgs(term, depth, rigid);
  }

  /**
   * With `A : val X`, solving `X = Y A` as it stands would make the type of A mention A. The equation has to wait
   * until Y is known, since Y may drop its argument.
   */
  private occursInTypeOf(parameter: Variable): boolean {
    const seen = new Set([parameter]);
    const occursIn = (term: Term): boolean => {
      if (!term.open) return false;
      this.store.tick();
      term = whnf(term);
      if (term.tag === Tag.Lambda) return occursIn(term.body);
      if (term.tag === Tag.Pi) return occursIn(term.domain) || occursIn(term.body);
      if (term.tag === Tag.Free) {
        if (term.head === this.target) return true;
        if (!term.head.flexible) seen.add(term.head);
      }
      return term.args.some(occursIn);
    };
    for (const { type } of seen) if (occursIn(type)) return true;
    return false;
  }

  private invertUnknown(term: FreeRoot, depth: number, rigid: boolean): Term {
    const { head } = term;
    const seesMore = head.level > this.level;
    if (!seesMore && this.admitsAll(term.args, depth)) return this.invertArgs(term, depth, false);
    if (term.args.length === 0 && this.pattern.length === 0 && !head.type.open && rigid) {
      this.store.lower(head, this.level);
      return term;
    }
    return this.prune(term, depth, rigid);
  }

  private prune(term: FreeRoot, depth: number, rigid: boolean): Term {
    const { head } = term;
    const seesMore = head.level > this.level;
    const pattern = patternOf(term);
    const kept = pattern?.map((variable) => this.admits(variable, depth)) ?? [];
    if (!seesMore && !kept.includes(false)) return this.invertArgs(term, depth, false);
    const raised = seesMore ? this.parametersUpTo(head.level) : [];
    const losesNothing = !kept.includes(false) && raised.length === head.level - this.level;
    // Rule Prune. An argument that is no variable could drop or cancel what the unknown is about to lose.
    if (!losesNothing && (!rigid || pattern === undefined)) return this.obstruct(term, false);
    const obstacle = restrict(this.store, head, kept, Math.min(head.level, this.level), raised);
    // What stands in the unknown's type need not stand in its value, so an obstacle there is no clash.
    return obstacle === Obstacle.None ? this.invert(term, depth, rigid) : this.obstruct(term, false);
  }

  /** Spares the usual unknown, applied to bound variables that are all allowed, the search for something to prune. */
  private admitsAll(args: readonly Term[], depth: number): boolean {
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (arg.tag !== Tag.Bound || !this.admits(arg.head, depth)) return false;
    }
    return true;
  }

  private admits(variable: number | Variable, depth: number): boolean {
    if (typeof variable === 'number') return variable < depth || this.pattern.includes(variable - depth);
    return variable.level <= this.level || this.pattern.includes(variable);
  }

  private parametersUpTo(level: number): Variable[] {
    const parameters = this.pattern.filter((variable) => typeof variable !== 'number');
    return parameters.filter((variable) => variable.level <= level).sort((a, b) => a.level - b.level);
  }
}

function endsInConstructor({ args }: Root): boolean {
  const last = args.length > 0 ? args[args.length - 1] : undefined;
  return last?.tag === Tag.Constant && last.head.isRigid && (last.open || last.loose > 0);
}

function isBoundOrParameter(term: Term): boolean {
  const variable = asVariable(term);
  return typeof variable === 'number' || variable?.flexible === false;
}

/**
 * Narrows what `unknown` may depend on: of its first arguments only those `kept`, and of the parameters above `level`
 * only those `raised`, which become arguments.
 */
export function restrict(
  store: Store,
  unknown: Variable,
  kept: readonly boolean[],
  level: number,
  raised: readonly Variable[],
): Obstacle {
  let obstacle = Obstacle.None;
  const narrow = (type: Term, pattern: Pattern): Term => {
    const inversion = new Inversion(store, unknown, level, pattern);
    const narrowed = inversion.invert(type, 0, true);
    if (inversion.obstacle > obstacle) obstacle = inversion.obstacle;
    return narrowed;
  };
  if (raised.length === 0 && !kept.includes(false)) {
    narrow(unknown.type, NO_VARIABLES);
    if (obstacle === Obstacle.None) store.lower(unknown, level);
    return obstacle;
  }
  const binders = raised.map(({ name, type }, index) => ({ name, domain: narrow(type, raised.slice(0, index)) }));
  let visible: Pattern = raised;
  let rest = unknown.type;
  for (const keep of kept) {
    const { name, domain, body } = asPi(rest);
    if (keep) binders.push({ name, domain: narrow(domain, visible) });
    const underBinder = visible.map((variable) => (typeof variable === 'number' ? variable + 1 : variable));
    visible = keep ? [...underBinder, 0] : underBinder;
    rest = body;
  }
  const type = binders.reduceRight((body, { name, domain }) => pi(name, domain, body, true), narrow(rest, visible));
  if (obstacle !== Obstacle.None) return obstacle;
  const args = visible.map((variable) => (typeof variable === 'number' ? bound(variable) : free(variable)));
  store.bind(unknown, abstractOver(kept.length, free(store.unknown(type, level), args)));
  return obstacle;
}
