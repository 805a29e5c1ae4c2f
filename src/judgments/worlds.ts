// `%worlds` claims that every call is made in a context that the callee's blocks describe, as far as it can see.
import { familyOf } from '../lf/normalise.js';
import { substitute } from '../lf/substitute.js';
import { free, Tag, type Constant, type Pi, type Term, type Variable } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import { assumptionsIn, type Block, type BlockMember } from './claims.js';
import { instantiateBlock, OpenClause, openGoal } from './open.js';
import { worldOf } from './preconditions.js';
import type { TheoryContext } from './theory.js';
import { checkEach, violate, type Path } from './violation.js';

/** Rule Worlds. */
export function checkWorlds(context: TheoryContext, family: Constant, world: readonly Block[]): void {
  const checker = new WorldChecker(context, family, world);
  checkEach(context.theory.clausesBehind(family), ({ type }) => checker.clause(type, [], 0));
  checkEach(assumptionsIn(world, family), (member) => checker.member(member));
}

/** Rule World-Clause, for a clause that comes after its family's `%worlds`. */
export function checkClauseWorlds(context: TheoryContext, clause: Term, world: readonly Block[]): void {
  new WorldChecker(context, familyOf(clause), world).clause(clause, [], 0);
}

/** Rule World-Subsumed. Returns the first block of `world` that `callee` cannot read as a sequence of its own. */
export function unsubsumedBlock(
  context: TheoryContext,
  world: readonly Block[],
  callee: Constant,
  allowed: readonly Block[],
): Block | undefined {
  return world.find((block) => {
    const isVisible = ({ domain }: Pi, at: number): boolean =>
      at >= block.some && context.theory.subordination.isAtOrBelow(familyOf(domain), callee);
    if (allowed.includes(block) || !block.binders.some(isVisible)) return false;
    const unifier = new Unifier(context.poll);
    const { members } = instantiateBlock(block, unifier, 0, (position) => position + 1);
    return new ContextMatcher(context, unifier, callee, allowed, members).firstMisfit() !== undefined;
  });
}

/** Rule Context. It reads hypotheses as a sequence of blocks. The levels of the hypotheses rise by one. */
class ContextMatcher {
  private furthest = 0;

  constructor(
    private readonly context: TheoryContext,
    private readonly unifier: Unifier,
    private readonly callee: Constant,
    private readonly blocks: readonly Block[],
    private readonly hypotheses: readonly Variable[],
  ) {}

  /** Returns the position that no reading gets past, which is the end where a block is left unfinished. */
  firstMisfit(): number | undefined {
    this.unifier.rigidBelow = this.unifier.nextSerial;
    const lastVisible = this.hypotheses.findLastIndex((hypothesis) => this.isVisible(hypothesis));
    const boundaries = new Set([0]);
    for (const start of boundaries) {
      if (start > lastVisible) return undefined;
      for (const block of this.blocks) {
        const end = this.unifier.tentatively(() => this.endOfBlock(block, start));
        if (end !== undefined) boundaries.add(end);
      }
    }
    const start = Math.max(this.furthest, ...boundaries);
    const misfit = this.hypotheses.findIndex((hypothesis, at) => at >= start && this.isVisible(hypothesis));
    return misfit < 0 ? this.hypotheses.length : misfit;
  }

  private isVisible({ type }: Variable): boolean {
    return this.context.theory.subordination.isAtOrBelow(familyOf(type), this.callee);
  }

  /**
   * Rule Context-Premise. `{Y:a} b (F Y)` becomes `a -> b M` where `F` drops its argument. That is a premise which
   * World-Block has never seen. Every goal that search poses has worlds, so a clause of another family is never used.
   */
  private addsPremise(clause: Term, member: Term): boolean {
    if (!this.hasWorlds(member)) return false;
    for (; clause.tag === Tag.Pi && member.tag === Tag.Pi; clause = clause.body, member = member.body) {
      if (!clause.dependent && (member.dependent || this.addsAssumption(clause.domain, member.domain))) return true;
    }
    return false;
  }

  /** Rule Context-Premise. In a premise, a parameter may likewise become an assumption, or gain a premise itself. */
  private addsAssumption(goal: Term, member: Term): boolean {
    for (; goal.tag === Tag.Pi && member.tag === Tag.Pi; goal = goal.body, member = member.body) {
      const becomesClause = member.dependent && !goal.dependent && this.hasWorlds(member.domain);
      if (becomesClause || this.addsPremise(goal.domain, member.domain)) return true;
    }
    return false;
  }

  private hasWorlds(type: Term): boolean {
    return this.context.theory.worlds.get(familyOf(type)) !== undefined;
  }

  /** Rule Context. Returns where an instance of the block ends, if one begins at `start`. */
  private endOfBlock({ binders, some }: Block, start: number): number | undefined {
    const { unifier, hypotheses } = this;
    const values: Term[] = [];
    while (values.length < some) {
      values.push(
        free(unifier.unknown(substitute(binders[values.length].domain, values), hypotheses[start].level - 1)),
      );
    }
    let at = start;
    for (; values.length < binders.length; at++) {
      this.furthest = Math.max(this.furthest, at);
      if (at === hypotheses.length) return undefined;
      const mark = unifier.mark();
      const { domain } = binders[values.length];
      const { type } = hypotheses[at];
      if (
        familyOf(domain) === familyOf(type) &&
        !this.addsPremise(type, domain) &&
        unifier.unify(type, substitute(domain, values))
      ) {
        values.push(free(hypotheses[at]));
      } else if (this.isVisible(hypotheses[at])) {
        return undefined;
      } else {
        unifier.undo(mark);
      }
    }
    return unifier.undecided().length === 0 ? at : undefined;
  }
}

/** Tells whether a variable of this type brings a clause with premises into some context. */
function holdsClauses(type: Term): boolean {
  for (; type.tag === Tag.Pi; type = type.body) if (type.domain.tag === Tag.Pi) return true;
  return false;
}

class WorldChecker {
  private readonly unifier: Unifier;
  private readonly subsuming = new Set<Constant>();

  constructor(
    private readonly context: TheoryContext,
    private readonly family: Constant,
    private readonly world: readonly Block[],
  ) {
    this.unifier = new Unifier(context.poll);
  }

  /** Rule World-Block. */
  member({ block, position }: BlockMember): void {
    const { members } = instantiateBlock(block, this.unifier, 0, (at) => at + 1);
    const { type, level } = members[position - block.some];
    this.clause(type, [], level - 1);
  }

  /** Rule World-Clause. `level` is that of the innermost hypothesis around the clause. */
  clause(type: Term, path: Path, level: number): void {
    let open: OpenClause | undefined;
    for (let rest = type, slot = 0; rest.tag === Tag.Pi; rest = rest.body, slot++) {
      const { domain, dependent } = rest;
      if (dependent && !holdsClauses(domain)) continue;
      const at = [...path, slot];
      const allowed = dependent ? undefined : this.worldOfCallee(familyOf(domain), at);
      if (domain.tag !== Tag.Pi) continue;
      open ??= new OpenClause(type, this.unifier, path, level).named();
      const { hypotheses } = openGoal(open.typeAt(slot), at, (position) => level + position + 1);
      if (allowed)
        this.call(
          familyOf(domain),
          allowed,
          hypotheses.map(({ variable }) => variable),
          at,
        );
      for (const { variable, path: inner } of hypotheses) this.clause(variable.type, inner, variable.level - 1);
    }
  }

  /** Rule World-Subsumed. */
  private worldOfCallee(callee: Constant, path: Path): readonly Block[] {
    const allowed = worldOf(this.context.theory, callee, path);
    const block = this.subsuming.has(callee) ? undefined : unsubsumedBlock(this.context, this.world, callee, allowed);
    this.subsuming.add(callee);
    if (block !== undefined) violate({ rule: 'World-Subsumed', caller: this.family, callee, block, allowed }, path);
    return allowed;
  }

  /** Rule World-Call. */
  private call(callee: Constant, allowed: readonly Block[], hypotheses: readonly Variable[], path: Path): void {
    const misfitIn = (blocks: readonly Block[]): number | undefined =>
      new ContextMatcher(this.context, this.unifier, callee, blocks, hypotheses).firstMisfit();
    const misfit = misfitIn(allowed);
    if (misfit === undefined) return;
    const position = Math.min(misfit, hypotheses.length - 1);
    const endsInBlock = misfit === hypotheses.length;
    const fits = (blocks: readonly Block[]): boolean => misfitIn(blocks) === undefined;
    violate({ rule: 'World-Call', callee, hypothesis: hypotheses[position], hypotheses, endsInBlock, allowed, fits }, [
      ...path,
      position,
    ]);
  }
}
