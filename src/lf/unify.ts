// Higher-order pattern unification. Equations outside the pattern fragment wait as constraints, and definitions stay
// folded until two heads differ. Treating all older unknowns as rigid turns it into matching.
import { haveOtherDigests } from './digest.js';
import { Inversion, Obstacle, patternOf, restrict, type Pattern } from './invert.js';
import { asPi, expose, familyOf, isDefined, isInterpreted, isSaturated, whnf } from './normalise.js';
import { Scope } from './scope.js';
import { Store, type Constraint } from './store.js';
import { abstractOver, apply, functionBody, substitute } from './substitute.js';
import {
  bound,
  free,
  isRoot,
  Tag,
  withArgs,
  type ConstantRoot,
  type FreeRoot,
  type InterpreterFor,
  type Root,
  type Term,
  type Variable,
} from './term.js';

/** A term can be exponentially larger as a tree, so an equality that took so many comparisons is remembered. */
const WORTH_REMEMBERING = 100;

const isOfDomain = (type: Term): boolean => familyOf(type).solver !== undefined;

export class Unifier extends Store {
  /** Tells whether a domain's operator can occur in a term of the type. Whoever knows subordination replaces it. */
  mayHoldOperator = isOfDomain;
  private equals: WeakMap<Term, Term> | undefined = undefined;
  private comparisons = 0;

  /** Γ ⊢ left = right : A, for terms of the same type. On failure the caller unwinds the trail. */
  unify(left: Term, right: Term): boolean {
    return this.equate(left, right) && this.wake();
  }

  /** Tells whether the terms are equal as they stand, and solves nothing. */
  convertible(left: Term, right: Term): boolean {
    const { rigidBelow } = this;
    this.rigidBelow = Infinity;
    const equal = this.equate(left, right);
    this.rigidBelow = rigidBelow;
    return equal;
  }

  /** Returns the constraints, oldest first, less those whose sides have become equal. */
  undecided(): Constraint[] {
    return this.pendingConstraints().filter(({ left, right }) => !this.convertible(left, right));
  }

  /** Retries the constraints and suspensions of which a blocker has been solved since. */
  wake(): boolean {
    while (this.constraints !== undefined || this.suspensions.length > 0) {
      let ready = this.constraints;
      while (ready !== undefined && !isUnblocked(ready)) ready = ready.earlier;
      if (ready !== undefined) {
        this.setConstraints(without(this.constraints as Constraint, ready));
        if (!this.equate(ready.left, ready.right)) return false;
        continue;
      }
      const suspension = this.suspensions.find(isUnblocked);
      if (suspension === undefined) break;
      this.replaceSuspension(suspension, undefined);
      if (!suspension.resume()) return false;
    }
    return true;
  }

  /** Works as `unify` does, but leaves waking the constraints to the caller. */
  equate(left: Term, right: Term): boolean {
    for (;;) {
      if (left === right) return true;
      this.tick();
      left = whnf(left);
      right = whnf(right);
      if (left === right) return true;
      if (needsInterpreter(left, right)) return this.interpret(left as ConstantRoot, right);
      if (needsInterpreter(right, left)) return this.interpret(right as ConstantRoot, left);
      if (left.tag === Tag.Free && this.isFlexible(left.head) && !this.isFlexibleFunction(right)) {
        const bothFlexible = right.tag === Tag.Free && this.isFlexible(right.head);
        return bothFlexible ? this.equateUnknowns(left, right as FreeRoot) : this.solve(left, right);
      }
      if (right.tag === Tag.Free && this.isFlexible(right.head) && !this.isFlexibleFunction(left)) {
        return this.solve(right, left);
      }
      if (left.tag === Tag.Lambda || right.tag === Tag.Lambda) {
        left = functionBody(left);
        right = functionBody(right);
      } else if (left.tag === Tag.Pi && right.tag === Tag.Pi) {
        if (!this.equate(left.domain, right.domain)) return false;
        left = left.body;
        right = right.body;
      } else if (isRoot(left) && isRoot(right) && (left.head === right.head || this.mergeBlocks(left, right))) {
        return left.open || right.open ? this.equateAll(left.args, right.args) : this.compareArguments(left, right);
      } else if (isDefined(left) || isDefined(right)) {
        if (
          this.comparisons > WORTH_REMEMBERING &&
          isDefined(left) &&
          isDefined(right) &&
          haveOtherDigests(left, right)
        )
          return false;
        if (heightOf(left) >= heightOf(right)) left = unfold(left);
        else right = unfold(right);
      } else {
        return false;
      }
    }
  }

  equateAll(left: readonly Term[], right: readonly Term[]): boolean {
    for (let i = 0; i < left.length; i++) if (!this.equate(left[i], right[i])) return false;
    return true;
  }

  /** Neither term has a variable, so the answer holds for good. */
  private compareArguments(left: Root, right: Root): boolean {
    if (this.equals?.get(left) === right) return true;
    const before = this.comparisons++;
    if (!this.equateAll(left.args, right.args)) return false;
    if (this.comparisons - before > WORTH_REMEMBERING) {
      (this.equals ??= new WeakMap()).set(left, right);
      this.comparisons = before;
    }
    return true;
  }

  /** Solves `unknown` as `value` for a domain, if that needs no guess and no waiting. Otherwise it changes nothing. */
  trySolve(unknown: Term, value: Term): boolean {
    const pattern = unknown.tag === Tag.Free && this.isFlexible(unknown.head) ? patternOf(unknown) : undefined;
    if (pattern === undefined) return false;
    const { head } = unknown as FreeRoot;
    const mark = this.mark();
    const inversion = new Inversion(this, head, head.level, pattern);
    const body = inversion.solution(value);
    if (inversion.obstacle === Obstacle.None) this.bind(head, abstractOver(pattern.length, body));
    else this.undo(mark);
    return inversion.obstacle === Obstacle.None;
  }

  private interpret(own: ConstantRoot, other: Term): boolean {
    if (!isSaturated(own)) return this.equate(functionBody(own), functionBody(other));
    return (own.head.interpreter as InterpreterFor<Unifier>).equate(own, other, this);
  }

  /** `[x] F x` may be the unknown on the other side in disguise, so it cannot simply be assigned. */
  private isFlexibleFunction(term: Term): boolean {
    if (term.tag !== Tag.Lambda) return false;
    while (term.tag === Tag.Lambda) term = whnf(term.body);
    return term.tag === Tag.Free && this.isFlexible(term.head);
  }

  /** Members at the same position of two instances of a block are equal if the instances are one. */
  private mergeBlocks(left: Root, right: Root): boolean {
    if (left.tag !== Tag.Free || right.tag !== Tag.Free || this.rigidBelow > 0) return false;
    const [from, to] = [left.head.instance, right.head.instance];
    if (from === undefined || to === undefined || from.block !== to.block) return false;
    if (from.members.indexOf(left.head) !== to.members.indexOf(right.head)) return false;
    if (!this.equateAll(from.some, to.some)) return false;
    if (left.head.value !== undefined || right.head.value !== undefined) return this.equate(left, right);
    from.members.forEach((member, index) => this.bind(member, free(to.members[index])));
    return true;
  }

  postpone(left: Term, right: Term, blockers: readonly Variable[]): true {
    this.setConstraints({ left, right, blockers, earlier: this.constraints });
    return true;
  }

  /** Rule Same-Unknown. */
  private equateArguments(left: FreeRoot, right: FreeRoot): boolean {
    const leftPattern = patternOf(left);
    const rightPattern = patternOf(right);
    if (leftPattern === undefined || rightPattern === undefined) {
      return this.convertible(left, right) || this.postpone(left, right, [left.head]);
    }
    const kept = leftPattern.map((variable, index) => variable === rightPattern[index]);
    if (!kept.includes(false)) return true;
    const mayCommute = exchangesVariables(leftPattern, rightPattern) && this.mayHoldOperator(left.head.type);
    const isPruned = !mayCommute && restrict(this, left.head, kept, left.head.level, []) === Obstacle.None;
    return isPruned || this.postpone(left, right, [left.head]);
  }

  private equateUnknowns(left: FreeRoot, right: FreeRoot): boolean {
    if (left.head === right.head) return this.equateArguments(left, right);
    const leftPattern = patternOf(left);
    const rightPattern = patternOf(right);
    // Which side is solved decides which constraints wake, and so whether they get stuck. Twelf solves the left.
    const mayChoose = this.constraints === undefined || left.head.level !== right.head.level;
    if (rightPattern !== undefined && (leftPattern === undefined || (mayChoose && seesMore(right, left)))) {
      return this.assign(right, rightPattern, left);
    }
    return leftPattern === undefined ? this.postpone(left, right, [left.head]) : this.assign(left, leftPattern, right);
  }

  private solve(flexible: FreeRoot, other: Term): boolean {
    const pattern = patternOf(flexible);
    return pattern === undefined
      ? this.postpone(flexible, other, [flexible.head])
      : this.assign(flexible, pattern, other);
  }

  private assign(flexible: FreeRoot, pattern: Pattern, other: Term): boolean {
    const { head } = flexible;
    if ((other.open || other.loose > 0) && !(pattern.length === 0 && this.isVisibleVariable(other, head))) {
      const inversion = new Inversion(this, head, head.level, pattern);
      const body = inversion.solution(other);
      if (inversion.obstacle === Obstacle.Clash) return false;
      // Copying the head could go on for ever here.
      if (inversion.obstacle === Obstacle.Recursive) return this.postpone(flexible, other, [head]);
      if (inversion.obstacle === Obstacle.Stuck) return this.imitate(flexible, pattern, whnf(other));
      other = body;
    }
    this.bind(head, abstractOver(pattern.length, other));
    return true;
  }

  /** Tells whether the term is just another unsolved variable, which `unknown` may mention as it is. */
  private isVisibleVariable(term: Term, unknown: Variable): boolean {
    if (term.tag !== Tag.Free || term.args.length > 0) return false;
    const { head } = term;
    return head !== unknown && head.value === undefined && head.level <= unknown.level && head.instance === undefined;
  }

  /** Where only part of `other` can be assigned, copies its head, so that the rest waits alone. */
  private imitate(flexible: FreeRoot, pattern: Pattern, other: Term): boolean {
    const { head } = flexible;
    if (other.tag === Tag.Free && this.isFlexible(other.head)) return this.postpone(other, flexible, [other.head]);
    let scope = Scope.EMPTY;
    let type = head.type;
    for (let i = 0; i < pattern.length; i++) {
      const binder = asPi(type);
      scope = scope.extend(binder.name, binder.domain);
      type = binder.body;
    }
    if (!isRoot(other) || expose(type).tag === Tag.Pi) return this.equate(functionBody(flexible), functionBody(other));
    const position = other.tag === Tag.Constant ? -1 : pattern.indexOf(other.head);
    const copy = position < 0 ? withArgs(other, []) : bound(pattern.length - 1 - position);
    let rest = copy.tag === Tag.Bound ? scope.typeOf(copy.head) : copy.head.type;
    const args: Term[] = [];
    while (args.length < other.args.length) {
      const binder = asPi(rest);
      args.push(this.unknownIn(scope, substitute(binder.domain, args), head.level));
      rest = binder.body;
    }
    this.bind(head, abstractOver(pattern.length, withArgs(copy, args)));
    return this.equate(flexible, other);
  }
}

/** Against a variable, a literal is a constant like any other. */
function needsInterpreter(term: Term, other: Term): boolean {
  return isInterpreted(term) && (term.args.length > 0 || (other.tag === Tag.Constant && !hasOperands(other)));
}

function hasOperands(term: Term): boolean {
  return isInterpreted(term) && term.args.length > 0;
}

/** Tells whether some variables only trade places, as in `F x y = F y x`, which `[x] [y] x + y` solves. */
function exchangesVariables(left: Pattern, right: Pattern): boolean {
  return left.some((variable, start) => {
    let at = right.indexOf(variable);
    if (at === start) return false;
    while (at >= 0 && at !== start) at = right.indexOf(left[at]);
    return at === start;
  });
}

function isUnblocked({ blockers }: { readonly blockers: readonly Variable[] }): boolean {
  for (let i = 0; i < blockers.length; i++) if (blockers[i].value !== undefined) return true;
  return false;
}

function without(list: Constraint, unwanted: Constraint): Constraint | undefined {
  const { left, right, blockers, earlier } = list;
  return list === unwanted ? earlier : { left, right, blockers, earlier: without(earlier as Constraint, unwanted) };
}

/** Of two unknowns, solving the one that sees more needs less pruning, and keeps the older one's name in answers. */
function seesMore(one: FreeRoot, other: FreeRoot): boolean {
  const difference =
    one.head.level - other.head.level || one.args.length - other.args.length || one.head.serial - other.head.serial;
  return difference > 0;
}

function heightOf(term: Term): number {
  return term.tag === Tag.Constant ? (term.head.definition?.height ?? 0) : 0;
}

function unfold(term: Term): Term {
  return term.tag === Tag.Constant && term.head.definition ? apply(term.head.definition.value, term.args) : term;
}
