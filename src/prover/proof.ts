// The prover builds families and clauses, as one would write them by hand.
import type { Block } from '../judgments/claims.js';
import type { Mode } from '../lf/mode.js';
import { asPi } from '../lf/normalise.js';
import { BUILT_IN } from '../lf/provenance.js';
import { substitute } from '../lf/substitute.js';
import { Constant, TYPE, type Term } from '../lf/term.js';
import type { Statement, Theorem } from './theorems.js';

export interface ProofClause {
  /** The type lies under the binders of `block` if there is one, and is otherwise closed. */
  readonly type: Term;
  /** The case of a parameter has a block, which must assume it. */
  readonly block: Block | undefined;
  readonly lemmas: readonly Theorem[];
  /** How many of its premises are not lemmas. */
  readonly appeals: number;
}

/** A proof's families are new ones, so that it cannot touch what the user declared. */
export interface Proof {
  readonly theorem: Theorem;
  /** The theorem's own blocks, and those of the theorems that use it. */
  readonly world: readonly Block[];
  /** Each is the one constructor of a new family. */
  readonly pins: readonly Constant[];
  /** Each group is proved by one induction and uses only those before it. The last has the theorem. */
  readonly groups: readonly (readonly Statement[])[];
  readonly clauses: readonly ProofClause[];
}

export function newFamily(name: string, kind: Term, implicit = 0): Constant {
  return new Constant(name, 'family', kind, implicit, undefined, BUILT_IN);
}

/** The new families of one run of the prover. */
export class Families {
  /**
   * In a premise, `marker S1 … Sm x1 … xn` follows the members of a block. It stands for the cases that the block will
   * assume, which are known only when the proof is done.
   */
  readonly markers = new Map<Block, Constant>();
  private readonly copies = new Map<Theorem, readonly Statement[]>();

  statementsOf(theorem: Theorem): readonly Statement[] {
    let copies = this.copies.get(theorem);
    if (copies === undefined) {
      copies = theorem.statements.map(({ family: { name, type, implicit }, modes, order }) => ({
        family: newFamily(name, type, implicit),
        modes,
        order,
      }));
      this.copies.set(theorem, copies);
    }
    return copies;
  }

  markerOf(block: Block): Constant {
    const marker = this.markers.get(block) ?? newFamily(block.name, TYPE);
    this.markers.set(block, marker);
    return marker;
  }
}

/** Makes the arguments of one mode. Those of the other come from `given`; no input's type mentions an output. */
export function argumentsOf(
  { family, modes }: Statement,
  mode: Mode,
  make: (type: Term, name: string) => Term,
  given: readonly Term[] = [],
): Term[] {
  const args: Term[] = [];
  let rest = family.type;
  for (const own of modes) {
    const { name, domain, body } = asPi(rest);
    args.push(own === mode ? make(substitute(domain, args), name) : (given[args.length] ?? TYPE));
    rest = body;
  }
  return args;
}
