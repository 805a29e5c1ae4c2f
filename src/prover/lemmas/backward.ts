// Finds terms by chaining backwards from their types, through facts, rules, lemmas and the induction hypothesis.
// Each method calls `next` for each solution until that returns true, and takes back what it solved before it returns.
import { candidatesAmong } from '../../lf/clause-index.js';
import { variablesOf } from '../../lf/generalise.js';
import { expose, familyOf, telescope, whnf } from '../../lf/normalise.js';
import { rulesOf } from '../../lf/rule.js';
import { apply, substitute } from '../../lf/substitute.js';
import { constant, free, parameter, Tag, Variable, type ConstantRoot, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { quantify, termsOf, universal, withExactFlags } from '../../writing/terms.js';
import { asInstances, blockFor, blocksOfLemmas } from './blocks.js';
import { factOf, type Call, type Case, type Fact } from './case.js';
import { builtPartsOf, isEarlier, isSmaller, partsOf } from './measure.js';
import type { Member, Theorem, Workshop } from './workshop.js';

type Next = () => boolean;

export interface Scope {
  readonly hypotheses: readonly Variable[];
  /** A new unknown may mention the parameters up to this level. */
  readonly level: number;
  /** In the inputs of a call, this lists its further hypotheses. A fact that is a function may add to them. */
  readonly added?: Variable[];
  /** The levels of `added` count up from here. */
  readonly base?: number;
}

export const TOP: Scope = { hypotheses: [], level: 0 };

/** A call may be made under so many further hypotheses. */
const MAX_ADDED = 12;
/** The value of one leftover may bring the next, without end. */
const MAX_LEFTOVERS = 16;

export function premiseOf(hypotheses: readonly Variable[], atom: Term): Term {
  return withExactFlags(quantify(universal(hypotheses), atom));
}

/** Goes under the binders of a goal, which become hypotheses. */
function opened(goal: Variable, outer: Scope): { term: Term; target: ConstantRoot; scope: Scope } {
  let [term, type]: Term[] = [free(goal), expose(goal.type)];
  let scope = outer;
  while (type.tag === Tag.Pi) {
    const hypothesis = parameter(type.name, type.domain, scope.level + 1);
    scope = { hypotheses: [...scope.hypotheses, hypothesis], level: hypothesis.level };
    [term, type] = [apply(term, [free(hypothesis)]), expose(substitute(type.body, [free(hypothesis)]))];
  }
  return { term, target: type as ConstantRoot, scope };
}

export class Backward {
  /** The calls that the solution so far makes. */
  readonly calls: (() => Call | undefined)[] = [];
  readonly results: Variable[] = [];
  /** The goals that the solution so far leaves open. */
  readonly holes: Variable[] = [];
  maxHoles = 0;
  mayCall = true;
  /** Without this, no call is an appeal to induction. */
  mayRecur = true;
  readonly shop: Workshop;
  readonly unifier: Unifier;

  constructor(readonly present: Case) {
    ({ shop: this.shop, unifier: this.unifier } = present.attempt);
  }

  /** Solves the unknowns from the last to the first, since a derivation settles the indices of its type. */
  solveAll(goals: readonly Variable[], scope: Scope, depth: number, next: Next, count = goals.length): boolean {
    if (count === 0) return next();
    const goal = goals[count - 1];
    const rest: Next = () => this.solveAll(goals, scope, depth, next, count - 1);
    const isOpen = goal.value === undefined && this.shop.isEvidence(familyOf(goal.type));
    return isOpen ? this.solve(goal, scope, depth, rest) : rest();
  }

  /** Gives any values to the unknowns that are left in the terms. */
  solveLeftovers(terms: () => readonly Term[], next: Next, most = MAX_LEFTOVERS): boolean {
    const isLeft = (each: Variable): boolean => this.unifier.isFlexible(each) && !this.holes.includes(each);
    const left = variablesOf(terms()).findLast(isLeft);
    if (left === undefined) return next();
    if (most === 0) return false;
    let isTried = false;
    return this.solve(left, TOP, 2, () => !isTried && (isTried = true) && this.solveLeftovers(terms, next, most - 1));
  }

  solve(goal: Variable, outer: Scope, depth: number, next: Next): boolean {
    const { term, target, scope } = opened(goal, outer);
    const done = (solution: Term): boolean => this.given(term, solution, next);
    const local = [...scope.hypotheses, ...(scope.added ?? []), ...this.results, ...this.holes].filter(
      (each) => familyOf(each.type) === target.head,
    );
    for (const fact of [...local.map(factOf), ...this.present.facts]) {
      if (fact.family === target.head && this.useFact(fact, target, scope, depth, done)) return true;
    }
    if (depth > 0) {
      const indices = target.args.map(whnf);
      for (const rule of candidatesAmong(rulesOf(this.shop.theory.signature, target.head), indices, this.unifier)) {
        const { head } = rule.proof as ConstantRoot;
        if (
          rule.mayMatch(indices) &&
          this.shop.isInView(head) &&
          this.use(rule.proof, head.type, target, scope, depth - 1, done)
        )
          return true;
      }
      if (this.mayCall && this.callFor(target, scope, depth - 1, done)) return true;
    }
    if (this.holes.length >= this.maxHoles || scope.added?.length) return false;
    return during(this.holes, scope.hypotheses.length === 0 ? goal : parameter('', target), next);
  }

  /** A function may be applied to parameters, which a call then takes as further hypotheses, or to any terms. */
  useFact({ term, type }: Fact, target: Term, scope: Scope, depth: number, done: (solution: Term) => boolean): boolean {
    if (expose(type).tag !== Tag.Pi) return this.given(type, target, () => done(term));
    if (scope.added && this.useUnderParameters(term, type, target, scope, [], done)) return true;
    return this.use(term, type, target, scope, Math.max(depth - 1, 0), done, depth === 0);
  }

  /** Solves the inputs of a call. `args` has an unknown for each. The measure goes first, since it has few candidates. */
  solveInputs(
    callee: Theorem,
    member: Member | undefined,
    args: readonly Term[],
    scope: Scope,
    depth: number,
    next: Next,
  ): boolean {
    const unknowns = args.flatMap((arg, at) => (callee.modes[at] === 'input' && arg.tag === Tag.Free ? arg.head : []));
    const rest: Next = () => this.solveAll(unknowns, scope, depth, next);
    if (member === undefined) return rest();
    const { present } = this;
    const own = present.attempt.member.measure.map((position) => present.args[position] as Term);
    const solveFrom = (place: number): boolean => {
      if (place === own.length) return isEarlier(present, member) && rest();
      const { head: goal } = args[member.measure[place]] as Term & { head: Variable };
      const takes = (fact: Fact): boolean => {
        if (fact.family !== familyOf(goal.type)) return false;
        if (telescope(fact.type).binders.length <= telescope(goal.type).binders.length)
          return this.given(fact.type, goal.type, () => this.given(free(goal), fact.term, rest), true);
        // A part with more binders than the measure has is applied to the measure's own, and to the call's hypotheses.
        const inner = opened(goal, scope);
        return this.useUnderParameters(fact.term, fact.type, inner.target, { ...scope, ...inner.scope }, [], (value) =>
          this.given(inner.term, value, rest),
        );
      };
      if (partsOf(own[place]).map(factOf).some(takes)) return true;
      const family = familyOf(goal.type);
      const built = this.shop.isEvidence(family) ? [] : builtPartsOf(own[place], family);
      if (built.some((term) => takes({ term, type: constant(family), family }))) return true;
      const type = substitute(
        present.theorem.binders[present.attempt.member.measure[place]].domain,
        present.args as Term[],
        present.attempt.member.measure[place],
      );
      return this.given(type, goal.type, () => this.given(free(goal), own[place], () => solveFrom(place + 1)), true);
    };
    return solveFrom(0);
  }

  /** Returns the hypotheses that a call of these terms is made under, and the block that it needs if the world lacks one. */
  hypothesesFor(
    callee: Theorem,
    isRecursive: boolean,
    terms: readonly Term[],
    scope: Scope,
  ): (Pick<Call, 'block'> & { hypotheses: Variable[] }) | undefined {
    const { attempt } = this.present;
    const mentioned = variablesOf(terms);
    const inOrder = [...scope.hypotheses, ...(scope.added ?? [])].filter((each) => mentioned.includes(each));
    const isData = ({ type }: Variable): boolean => !type.open && !this.shop.isEvidence(familyOf(type));
    const needed = [...inOrder.filter(isData), ...inOrder.filter((each) => !isData(each))];
    const world = isRecursive ? attempt.world : (this.shop.theory.worlds.get(callee.family) ?? []);
    const hypotheses = asInstances(this.shop, this.unifier, needed, world);
    if (hypotheses !== undefined) return { hypotheses };
    if (!isRecursive || !attempt.mayChange(undefined)) return undefined;
    for (const block of blocksOfLemmas(this.shop)) {
      const members = asInstances(this.shop, this.unifier, needed, [block]);
      if (members !== undefined) return { hypotheses: members, block };
    }
    return { hypotheses: needed, block: blockFor(needed) };
  }

  /** Returns a variable for an output, and that variable applied to the hypotheses that can occur in it. */
  resultOf(type: Term, hypotheses: readonly Variable[], make: (type: Term) => Variable): [Variable, Term] {
    const { subordination } = this.shop.theory;
    const visible = hypotheses.filter((each) => subordination.isAtOrBelow(familyOf(each.type), familyOf(type)));
    const result = make(visible.length === 0 ? type : premiseOf(visible, type));
    return [result, free(result, termsOf(visible))];
  }

  /** With `mayDiffer`, the two may be types of different shapes. */
  given(left: Term, right: Term, next: Next, mayDiffer = false): boolean {
    const { unifier } = this;
    this.shop.spend();
    if (
      mayDiffer &&
      (familyOf(left) !== familyOf(right) || (expose(left).tag === Tag.Pi) !== (expose(right).tag === Tag.Pi))
    )
      return false;
    const mark = unifier.mark();
    const isFound = unifier.unify(left, right) && next();
    unifier.undo(mark);
    return isFound;
  }

  /** With `isShallow`, the premises may not use functions in their turn. */
  private use(
    head: Term,
    type: Term,
    target: Term,
    scope: Scope,
    depth: number,
    done: (solution: Term) => boolean,
    isShallow = false,
  ): boolean {
    if (isShallow && this.isInShallow) return false;
    const args: Variable[] = [];
    for (type = expose(type); type.tag === Tag.Pi; type = expose(type.body)) {
      args.push(this.unifier.unknown(substitute(type.domain, termsOf(args)), scope.level));
    }
    const values = termsOf(args);
    const was = this.isInShallow;
    const resuming = (isShallow: boolean, work: Next): boolean => {
      const before = this.isInShallow;
      this.isInShallow = isShallow;
      const isFound = work();
      this.isInShallow = before;
      return isFound;
    };
    return this.given(substitute(type, values), target, () =>
      resuming(was || isShallow, () =>
        this.solveAll(args, scope, depth, () => resuming(was, () => done(apply(head, values)))),
      ),
    );
  }

  private isInShallow = false;

  private useUnderParameters(
    term: Term,
    type: Term,
    target: Term,
    scope: Scope,
    used: readonly Variable[],
    done: (solution: Term) => boolean,
  ): boolean {
    const fn = expose(type);
    if (fn.tag !== Tag.Pi) return this.given(fn, target, () => done(term));
    const { added = [], base = 0 } = scope;
    const goOn = (argument: Variable): boolean =>
      this.useUnderParameters(
        apply(term, [free(argument)]),
        substitute(fn.body, [free(argument)]),
        target,
        scope,
        [...used, argument],
        done,
      );
    const unused = [...scope.hypotheses, ...added].filter(
      (each) => familyOf(each.type) === familyOf(fn.domain) && !used.includes(each),
    );
    // A second assumption of one family about the same parameters would make a block in which little is true.
    if (unused.length > 0) return unused.some((each) => this.given(each.type, fn.domain, () => goOn(each), true));
    if (added.length >= MAX_ADDED) return false;
    const argument = parameter(fn.name, fn.domain, base + added.length + 1);
    if (during(added, argument, () => goOn(argument))) return true;
    // A result about one of two parameters of a type could mention the other, unless they are the same.
    const twin = this.shop.isEvidence(familyOf(fn.domain))
      ? undefined
      : used.find(({ type }) => this.unifier.convertible(type, fn.domain));
    return twin !== undefined && goOn(twin);
  }

  private callFor(target: ConstantRoot, scope: Scope, depth: number, done: (solution: Term) => boolean): boolean {
    // The inputs of a call are found outside its hypotheses, so they make no calls under those.
    if (scope.added?.length) return false;
    const { group, world } = this.present.attempt;
    const recursive = this.mayRecur
      ? group.filter((member) => member.measure.length > 0 || isEarlier(this.present, member))
      : [];
    const tries = (callee: Theorem, member: Member | undefined): boolean =>
      callee.binders.some(({ domain }, at) => {
        if (callee.modes[at] === 'input' || familyOf(domain) !== target.head || expose(domain).tag === Tag.Pi)
          return false;
        const scopes = member || scope.hypotheses.length === 0 ? [scope.hypotheses] : [[], scope.hypotheses];
        return scopes.some((hypotheses) => this.call(callee, member, at, target, hypotheses, scope.level, depth, done));
      });
    return (
      recursive.some((member) => tries(member.theorem, member)) ||
      this.shop.lemmasGiving(target.head, world).some((lemma) => tries(lemma, undefined))
    );
  }

  private call(
    callee: Theorem,
    member: Member | undefined,
    wanted: number,
    target: Term,
    hypotheses: readonly Variable[],
    base: number,
    depth: number,
    done: (solution: Term) => boolean,
  ): boolean {
    const scope: Scope = { hypotheses, level: base + MAX_ADDED, added: [], base };
    const args: Term[] = [];
    const outputs: { provisional: Variable; type: Term }[] = [];
    // The serial 0 keeps a result as it is, like the variables of the case.
    const rigid = (type: Term): Variable => new Variable(true, 0, 0, type, undefined, 0);
    callee.binders.forEach(({ domain }, at) => {
      const type = substitute(domain, args);
      if (callee.modes[at] === 'input') return args.push(free(this.unifier.unknown(type, scope.level)));
      const [provisional, applied] = this.resultOf(type, hypotheses, rigid);
      outputs.push({ provisional, type });
      return args.push(applied);
    });
    const inputs = args.filter((_, at) => callee.modes[at] === 'input');
    const made = (): boolean =>
      this.unifier.tentatively(() => {
        // Only now is it known where the type of a result mentions the hypotheses.
        const results = outputs.map(({ provisional, type }) => {
          const [result] = this.resultOf(type, hypotheses, rigid);
          this.unifier.bind(provisional, free(result));
          return result;
        });
        const whole = { ...scope, added: [...(scope.added as Variable[])] };
        const call = (): Call | undefined => {
          if (member && !isSmaller(this.present, member, args)) return undefined;
          const found = this.hypothesesFor(callee, member !== undefined, args, whole);
          return (
            found && {
              premise: premiseOf(found.hypotheses, constant(callee.family, args)),
              inputs,
              results,
              block: found.block,
            }
          );
        };
        const others = hypotheses.length === 0 ? results : [];
        this.results.push(...others);
        const isFound = during(this.calls, call, () => done(args[wanted]));
        this.results.length -= others.length;
        return isFound;
      });
    const type = substitute(callee.binders[wanted].domain, args, wanted);
    return this.given(type, target, () => this.solveInputs(callee, member, args, scope, depth, made));
  }
}

function during<T>(list: T[], element: T, work: Next): boolean {
  list.push(element);
  const isFound = work();
  list.pop();
  return isFound;
}
