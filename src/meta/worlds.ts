// Regular worlds: every call is made in a context that the callee's blocks describe, up to what it cannot see.
import type { Constant } from '../core/constant.js';
import { fill, glue } from '../core/layout.js';
import { familyOf } from '../core/normalise.js';
import { substitute } from '../core/substitute.js';
import { free, Tag, type Term } from '../core/term.js';
import { Unifier } from '../core/unify.js';
import type { Variable } from '../core/variable.js';
import type { Part } from '../syntax/diagnostic.js';
import { instantiateBlock, OpenClause, openGoal } from './open.js';
import type { Block } from './theory.js';
import { forEachClause, violate, type Path, type Workbench } from './violation.js';

export function checkWorlds(workbench: Workbench, family: Constant, world: readonly Block[]): void {
  const checker = new WorldChecker(workbench, family, world);
  forEachClause(workbench.theory.signature.clauses.get(family), ({ type }) => checker.clause(type, [], 0));
}

/** The first block of `world` that is not, as far as `callee` can see, a sequence of `callee`'s own. */
export function unsubsumedBlock(
  workbench: Workbench,
  world: readonly Block[],
  callee: Constant,
  allowed: readonly Block[],
): Block | undefined {
  return world.find((block) => {
    if (allowed.includes(block)) return false;
    const unifier = new Unifier(workbench.poll);
    const { members } = instantiateBlock(block, unifier, 0, (position) => position + 1);
    return new ContextMatcher(workbench, unifier, callee, allowed, members).firstMisfit() !== undefined;
  });
}

/** Reads hypotheses as a sequence of blocks. The levels of the hypotheses rise by one. */
class ContextMatcher {
  private furthest = 0;

  constructor(
    private readonly workbench: Workbench,
    private readonly unifier: Unifier,
    private readonly callee: Constant,
    private readonly blocks: readonly Block[],
    private readonly hypotheses: readonly Variable[],
  ) {}

  /** The position that no reading gets past, which is the end where a block is left unfinished. */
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
    return this.workbench.theory.subordination.isAtOrBelow(familyOf(type), this.callee);
  }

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
      if (familyOf(domain) === familyOf(type) && unifier.unify(type, substitute(domain, values))) {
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

/** Whether a variable of this type brings a clause with premises into some context. */
function holdsClauses(type: Term): boolean {
  for (; type.tag === Tag.Pi; type = type.body) if (type.domain.tag === Tag.Pi) return true;
  return false;
}

class WorldChecker {
  private readonly unifier: Unifier;
  private readonly subsuming = new Set<Constant>();

  constructor(
    private readonly workbench: Workbench,
    private readonly family: Constant,
    private readonly world: readonly Block[],
  ) {
    this.unifier = new Unifier(workbench.poll);
  }

  /** `level` is that of the innermost hypothesis around the clause. */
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

  private worldOfCallee(callee: Constant, path: Path): readonly Block[] {
    const allowed = this.workbench.theory.worlds.get(callee);
    if (allowed === undefined) {
      violate({
        kind: 'world',
        message: `${callee.name} has no %worlds declaration`,
        place: { path },
        lacking: callee,
      });
    }
    const block = this.subsuming.has(callee) ? undefined : unsubsumedBlock(this.workbench, this.world, callee, allowed);
    this.subsuming.add(callee);
    if (block === undefined) return allowed;
    const message = `${this.family.name} may run with the block ${block.name}, which the worlds of ${callee.name} do not allow`;
    const parts = [{ label: 'block', text: this.showBlock(block) }, ...this.showAllowed(allowed)];
    return violate({ kind: 'world', message, parts, place: { path } });
  }

  private call(callee: Constant, allowed: readonly Block[], hypotheses: readonly Variable[], path: Path): void {
    const misfit = new ContextMatcher(this.workbench, this.unifier, callee, allowed, hypotheses).firstMisfit();
    if (misfit === undefined) return;
    const position = Math.min(misfit, hypotheses.length - 1);
    const { name, type } = hypotheses[position];
    const shown = this.workbench.printer().show(type);
    const message =
      misfit === hypotheses.length
        ? `The hypotheses of this call to ${callee.name} end in the middle of a block`
        : `This hypothesis fits no block in the worlds of ${callee.name}`;
    const parts = [
      { label: 'hypothesis', text: name === '' ? shown : `${name} : ${shown}` },
      ...this.showAllowed(allowed),
    ];
    violate({ kind: 'world', message, parts, place: { path: [...path, position], whole: true } });
  }

  private showAllowed(blocks: readonly Block[]): Part[] {
    const texts =
      blocks.length === 0
        ? ['no blocks: it runs in the empty context only']
        : blocks.map((block) => this.showBlock(block));
    return texts.map((text) => ({ label: 'allowed', text }));
  }

  private showBlock({ name, binders, some }: Block): string {
    const printer = this.workbench.printer();
    const docs = binders.map((binder, position) => {
      const word = position === some ? 'block ' : position === 0 ? 'some ' : '';
      const domain = printer.doc(binder.domain);
      return glue(`${word}{${printer.enter(binder.name, binder.domain)}:`, domain, '}');
    });
    return printer.render(fill([`${name} :`, ...docs]));
  }
}
