// Checks what the prover built as if a user had written it, so that nothing need be believed of the prover.
import type { Block } from '../judgments/claims.js';
import { checkModes } from '../judgments/modes/clauses.js';
import { dependenciesOf, type Dependency } from '../judgments/subordination.js';
import { checkTotality } from '../judgments/totality.js';
import { violate } from '../judgments/violation.js';
import { checkWorlds } from '../judgments/worlds.js';
import { verify } from '../certify/verify.js';
import { conclusion } from '../lf/normalise.js';
import { BUILT_IN } from '../lf/provenance.js';
import { shift, substitute } from '../lf/substitute.js';
import { Constant, pi, Tag, TYPE, type Pi, type Term } from '../lf/term.js';
import type { PrintingContext } from '../writing/context.js';
import type { Families, Proof } from './proof.js';
import type { Statement } from './theorems.js';

function over(binders: readonly Pi[], body: Term): Term {
  return binders.reduceRight((inner, { name, domain, dependent }) => pi(name, domain, inner, dependent), body);
}

/** Returns the type of a variable, in which nothing is a premise to be solved. */
function asData(type: Term): Term {
  return type.tag === Tag.Pi ? pi(type.name, asData(type.domain), asData(type.body), true) : type;
}

/** A certificate declares into the theory, so the caller must take that back. */
export class Certificate {
  /** The families and clauses, in order. */
  readonly constants: Constant[] = [];
  /** For each block, the same block with the cases that it assumes. */
  readonly blocks = new Map<Block, Block>();

  /** Each proof comes after those that it uses. */
  constructor(
    private readonly context: PrintingContext,
    private readonly families: Families,
    private readonly proofs: readonly Proof[],
  ) {}

  /** Throws a `Violation` or a `KernelError`. */
  check(): void {
    for (const { theorem, world, pins, groups, clauses } of this.proofs) {
      if (theorem.assumed) {
        this.declare(groups.flat(), theorem.blocks, []);
        continue;
      }
      const blocks = world.map((block) => this.extended(block));
      const types = clauses.flatMap(({ type, block }) => (block ? [] : this.finished(type)));
      for (const pin of pins) this.declareRule(pin);
      for (const group of groups) this.prove(group, blocks, types);
    }
  }

  private extended(block: Block): Block {
    let extended = this.blocks.get(block);
    if (extended === undefined) {
      const cases = this.proofs.flatMap(({ clauses }) => clauses.filter((clause) => clause.block === block));
      const own = block.binders.map(({ name, domain }) => pi(name, asData(domain), TYPE, true));
      const assumed = cases.map(({ type }, at) => pi('', shift(this.finished(type), at), TYPE, false));
      this.blocks.set(block, (extended = { ...block, binders: [...own, ...assumed] }));
    }
    return extended;
  }

  /** Puts the cases of a block for its marker. */
  private finished(type: Term): Term {
    if (type.tag !== Tag.Pi) return type;
    const { name, domain, dependent } = type;
    const body = this.finished(type.body);
    const [block] = [...this.families.markers].find(([, marker]) => marker === conclusion(domain).head) ?? [];
    if (block === undefined) return pi(name, dependent ? asData(domain) : this.finished(domain), body, dependent);
    const cases = this.extended(block).binders.slice(block.binders.length);
    const template = over(cases, TYPE);
    const graft = (rest: Term, depth: number): Term =>
      rest.tag === Tag.Pi ? pi('', rest.domain, graft(rest.body, depth + 1), false) : shift(shift(body, -1), depth);
    return graft(substitute(template, conclusion(domain).args), 0);
  }

  private prove(group: readonly Statement[], world: readonly Block[], types: readonly Term[]): void {
    const { context } = this;
    const clauses = this.declare(group, world, types);
    for (const clause of clauses) checkModes(context, clause.type, 'groundness');
    for (const { family } of group) checkWorlds(context, family, world);
    for (const { family } of group) checkTotality(context, family);
  }

  /** Takes those of `types` that are clauses of the group. */
  private declare(group: readonly Statement[], world: readonly Block[], types: readonly Term[]): Constant[] {
    const { theory } = this.context;
    const families = group.map(({ family }) => family);
    for (const { family, modes, order } of group) {
      this.admit(family, family);
      theory.modes.set(family, modes);
      theory.worlds.set(family, world);
      theory.declareTermination(family, order, families);
      theory.total.set(family, true);
    }
    return families.flatMap((family) =>
      types
        .filter((type) => conclusion(type).head === family)
        .map((type) => {
          const clause = new Constant('-', 'object', type, implicitIn(type), undefined, BUILT_IN);
          this.admit(clause, family);
          theory.signature.clauses.add(family, clause);
          return clause;
        }),
    );
  }

  private declareRule(rule: Constant): void {
    const family = conclusion(rule.type).head;
    this.admit(family, family);
    this.admit(rule, family);
    this.context.theory.signature.clauses.add(family, rule);
  }

  private admit(declared: Constant, family: Constant): void {
    const { subordination } = this.context.theory;
    verify(declared.type);
    this.constants.push(declared);
    const isNew = ({ below, above }: Dependency): boolean => below !== above || !subordination.isFrozen(above);
    const refused = subordination.add(dependenciesOf(declared.type, family).filter(isNew));
    if (refused !== undefined) violate({ rule: 'Frozen', dependency: refused });
  }
}

function implicitIn(type: Term): number {
  return type.tag === Tag.Pi && type.dependent ? 1 + implicitIn(type.body) : 0;
}
