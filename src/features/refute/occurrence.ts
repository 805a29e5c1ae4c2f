// Which families' terms can occur in which others'. This is worked out afresh, apart from the checks' subordination.
import { familyOf, telescope } from '../../lf/normalise.js';
import { TYPE, type Constant, type Term } from '../../lf/term.js';
import { remembered, type Inference, type Program } from './program.js';

export class Occurrence {
  private readonly parts = new Map<Constant, Set<Constant>>();
  private readonly closures = new Map<Constant, Set<Constant>>();
  private readonly circular = new Map<Constant, boolean>();
  private readonly read = new Set<Constant>();

  /** Covers the terms of `family` and of all that it mentions, in contexts whose hypotheses have those types. */
  constructor(
    private readonly program: Program,
    family: Constant,
    hypotheses: readonly Term[],
  ) {
    this.read.add(family);
    for (const type of hypotheses) this.addHypothesis(type);
    for (const owner of this.read) for (const type of program.argumentTypes(owner)) this.addPart(type, owner);
  }

  /** Lists the constraint domains whose values can occur in a term of one of these types, or in the type. */
  domainsIn(types: readonly Term[]): Constant[] {
    const isDomain = (family: Constant): boolean => family.solver !== undefined && family.type === TYPE;
    const occurs = (part: Constant): boolean => types.some((type) => this.canOccurIn(part, familyOf(type)));
    return [...this.read].filter((family) => isDomain(family) && occurs(family));
  }

  /** Tells whether a derivation of the family can use a rule that takes nothing apart and leads back to itself. */
  hasCircularRule(family: Constant): boolean {
    const isCircular = ({ isGeneral, derivations, binders, head }: Inference): boolean =>
      isGeneral && derivations.some((slot) => this.canOccurIn(head.head, familyOf(binders[slot].domain)));
    return remembered(this.circular, family, () =>
      [...this.read].some((part) => this.canOccurIn(part, family) && this.program.constructors(part).some(isCircular)),
    );
  }

  canOccurIn(part: Constant, whole: Constant): boolean {
    let closure = this.closures.get(whole);
    if (closure === undefined) {
      this.closures.set(whole, (closure = new Set([whole])));
      for (const family of closure) for (const below of this.parts.get(family) ?? []) closure.add(below);
    }
    return closure.has(part);
  }

  private addPart(type: Term, whole: Constant): void {
    this.parts.set(whole, (this.parts.get(whole) ?? new Set<Constant>()).add(familyOf(type)));
    this.addHypothesis(type);
  }

  private addHypothesis(type: Term): void {
    const { binders, target } = telescope(type);
    this.read.add(target.head);
    for (const { domain } of binders) this.addPart(domain, target.head);
  }
}
