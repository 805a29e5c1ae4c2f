// Splitting lists the ways in which a ground term can begin.
import { candidatesAmong } from '../../lf/clause-index.js';
import { ClauseInstance } from '../../lf/clause.js';
import { restrict } from '../../lf/invert.js';
import { remembered } from '../../lf/lists.js';
import { expose, familyOf, isInterpreted, simplify, whnf } from '../../lf/normalise.js';
import { rulesOf, type Rule } from '../../lf/rule.js';
import { Scope } from '../../lf/scope.js';
import { abstractOver, substitute } from '../../lf/substitute.js';
import {
  bound,
  constant,
  free,
  Tag,
  withArgs,
  type Constant,
  type ConstantRoot,
  type Root,
  type Term,
  type Variable,
} from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { assumptionsIn, type Block } from '../claims.js';
import { instantiateBlock } from '../open.js';
import type { Theory } from '../theory.js';

interface SplitOptions {
  /** The variable stands for a parameter of the context, so the blocks have its only cases. */
  readonly isParameter?: boolean;
  /** Each of these variables is a further case, before all others. */
  readonly hypotheses?: readonly Variable[];
  /** Called while the case that cannot be decided is in place. */
  readonly onUndecided?: () => void;
}

export class Splitter {
  private readonly rules = new Map<Constant, readonly Rule[]>();

  constructor(
    private readonly theory: Theory,
    private readonly unifier: Unifier,
    private readonly world: readonly Block[],
  ) {}

  /** Rule Strengthen. The new unknown depends on just those variables of `scope` that can occur in it. */
  unknownIn(scope: Scope, type: Term): Term {
    const unknown = this.unifier.unknownIn(scope, type);
    if (scope.size === 0) return unknown;
    const family = familyOf(type);
    const kept = scope.entries().map((entry) => this.theory.subordination.isAtOrBelow(familyOf(entry.type), family));
    if (kept.includes(false)) restrict(this.unifier, unknown.head, kept, 0, []);
    return whnf(unknown);
  }

  /**
   * Rule Cover-Split. Calls `visit` with the variable set to each case that its type allows: one of its own arguments,
   * a parameter of a block, or a constructor. Returns false, at once, if `visit` does, if a case leaves an equation
   * undecided, or for a constraint domain, whose values are not listed, unless it has none.
   */
  forEachCase(variable: Variable, visit: () => boolean, options: SplitOptions = {}): boolean {
    const { unifier } = this;
    let scope = Scope.EMPTY;
    let rest = variable.type;
    for (; rest.tag === Tag.Pi; rest = rest.body) scope = scope.extend(rest.name, rest.domain);
    const target = rest as ConstantRoot;
    const mark = unifier.mark();
    const conclude = (isPossible: boolean): boolean => {
      const isUndecided = isPossible && unifier.constraints !== undefined && unifier.undecided().length > 0;
      if (isUndecided) options.onUndecided?.();
      const goesOn = !isPossible || (!isUndecided && visit());
      unifier.undo(mark);
      return goesOn;
    };
    for (const hypothesis of options.hypotheses ?? []) {
      const { type } = hypothesis;
      if (familyOf(type) === target.head && !conclude(this.tryHead(variable, scope, target, free(hypothesis), type)))
        return false;
    }
    if (target.head.solver !== undefined) return scope.size === 0 && this.isFalseFact(target);
    for (let index = scope.size - 1; index >= 0 && !options.isParameter; index--) {
      const type = scope.typeOf(index);
      if (familyOf(type) === target.head && !conclude(this.tryHead(variable, scope, target, bound(index), type)))
        return false;
    }
    for (const { block, position } of assumptionsIn(this.world, target.head)) {
      const instance = instantiateBlock(block, unifier);
      for (const member of instance.members) member.instance = instance;
      const member = instance.members[position - block.some];
      if (!conclude(this.tryHead(variable, scope, target, free(member), member.type))) return false;
    }
    if (options.isParameter) return true;
    const indices = target.args.map(whnf);
    const rules = candidatesAmong(this.rulesOf(target.head), indices);
    for (let at = 0; at < rules.length; at++) {
      const rule = rules[at];
      const { head } = rule.proof as ConstantRoot;
      if (head.definition || !rule.mayMatch(indices)) continue;
      const isPossible =
        scope.size === 0
          ? this.tryRule(variable, indices, rule)
          : this.tryHead(variable, scope, target, constant(head), head.type);
      if (!conclude(isPossible)) return false;
    }
    return true;
  }

  /** Rule Cover-Fact. A declared constant or a parameter would give the domain's relations proofs that it lacks. */
  private isFalseFact({ head, args }: ConstantRoot): boolean {
    const { theory, unifier, world } = this;
    const values = args.map((arg) => simplify(expose(arg)));
    if (values.length === 0 || !values.every((value) => isInterpreted(value) && value.args.length === 0)) return false;
    const isExtended = (family: Constant): boolean =>
      family.type.tag === Tag.Pi &&
      (theory.signature.clauses.get(family).some(({ definition }) => !definition) ||
        assumptionsIn(world, family).length > 0);
    if ([...theory.subordination.closureOf([head])].some(isExtended)) return false;
    return unifier.tentatively(() => head.solver?.solve(constant(head, values), unifier, 0, 0) === undefined);
  }

  private rulesOf(family: Constant): readonly Rule[] {
    return remembered(this.rules, family, () => rulesOf(this.theory.signature, family));
  }

  /** With no binders to raise over, the constructor's variables can take their values straight from the type. */
  private tryRule(variable: Variable, indices: readonly Term[], rule: Rule): boolean {
    const instance = new ClauseInstance(rule, this.unifier, 0);
    if (!instance.matchAll(rule.head.args, indices)) return false;
    return this.unifier.unify(free(variable), withArgs(rule.proof, instance.allValues()));
  }

  private tryHead(variable: Variable, scope: Scope, target: Term, head: Root, type: Term): boolean {
    const args: Term[] = [];
    for (; type.tag === Tag.Pi; type = type.body) args.push(this.unknownIn(scope, substitute(type.domain, args)));
    if (!this.unifier.unify(target, substitute(type, args))) return false;
    return this.unifier.unify(free(variable), abstractOver(scope.size, withArgs(head, args)));
  }
}
