// The constants of a signature, by family. This trusts no check: a constructor that freezing refused counts too.
import { Clause } from '../../lf/clause.js';
import { conclusion, expose, familyOf, telescope } from '../../lf/normalise.js';
import type { Signature } from '../../lf/signature.js';
import { mentionsIndex } from '../../lf/substitute.js';
import { constant, pi, Tag, TYPE, type Constant, type ConstantRoot, type Root, type Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';

/** A domain offers those of these literals that it can read, after its first three values. */
const FURTHER_VALUES = ['~1', '1/2', '""'];
/** A domain also offers so many of the signature's literals, since rules change their behaviour there. */
const MOST_MENTIONED = 4;

function unfolded(type: Term): Term {
  type = expose(type);
  if (type.tag !== Tag.Pi) return type;
  const body = unfolded(type.body);
  return body === type.body ? type : pi(type.name, type.domain, body, type.dependent);
}

function hasSubstitution(term: Term, depth = 0): boolean {
  if (term.tag === Tag.Pi && hasSubstitution(term.domain, depth)) return true;
  if (term.tag === Tag.Pi || term.tag === Tag.Lambda) return hasSubstitution(term.body, depth + 1);
  const isLocal = (arg: Term): boolean => arg.tag === Tag.Bound && arg.head < depth && arg.args.length === 0;
  return term.tag === Tag.Bound ? !term.args.every(isLocal) : term.args.some((arg) => hasSubstitution(arg, depth));
}

/** An inference is a constant or a hypothesis, as a way to build a term. */
export class Inference extends Clause {
  /** The slots that no later type mentions, in the order that search solves them. */
  readonly premises: number[] = [];
  /** The premises that are judgments. */
  readonly derivations: number[];
  /** Its type ends in a defined family, under whose name Twelf's search lists it. */
  readonly isAliased: boolean;
  /** A general rule fits every goal of its family, as one of transitivity does, and so takes nothing apart. */
  readonly isGeneral: boolean;
  /** A premise applies a variable to more than variables, which can multiply the size of a term. */
  readonly substitutes: boolean;

  constructor(
    readonly proof: Root,
    type: Term,
  ) {
    super(unfolded(type));
    this.isAliased = conclusion(type).head !== this.head.head;
    this.isGeneral = this.head.args.every(({ tag }) => tag !== Tag.Constant);
    for (let slot = this.binders.length - 1; slot >= 0; slot--) {
      if (!this.binders[slot].dependent) this.premises.push(slot);
    }
    this.substitutes = this.premises.some((slot) => hasSubstitution(this.binders[slot].domain));
    this.derivations = this.premises.filter((slot) => isJudgment(familyOf(this.binders[slot].domain)));
  }
}

/** A judgment is a family with arguments, whose terms are derivations. */
export function isJudgment(family: Constant): boolean {
  return family.type !== TYPE && family.solver === undefined;
}

export function isDomainRelation(family: Constant): boolean {
  return family.type !== TYPE && family.solver !== undefined;
}

/** A rule scores for a constant in that argument, and more if each recursive premise has a part of it there. */
function drive({ head, binders, premises }: Inference, position: number): number {
  const pattern = head.args[position];
  if (pattern.tag !== Tag.Constant) return 0;
  const calls = premises.filter((slot) => conclusion(binders[slot].domain).head === head.head);
  const takesPart = (slot: number): boolean => {
    const { binders: own, target } = telescope(binders[slot].domain);
    const argument = target.args[position];
    return argument.tag === Tag.Bound && mentionsIndex(pattern, argument.head - own.length + binders.length - slot);
  };
  return calls.length > 0 && calls.every(takesPart) ? 3 : 1;
}

function literalsIn(constants: readonly Constant[]): Set<string> {
  const names = new Set<string>();
  const visit = (term: Term): void => {
    if (term.tag === Tag.Pi) visit(term.domain);
    if (term.tag === Tag.Pi || term.tag === Tag.Lambda) return visit(term.body);
    if (term.tag === Tag.Constant && term.head.interpreter && term.args.length === 0) names.add(term.head.name);
    term.args.forEach(visit);
  };
  for (const { type, definition } of constants) [type, definition?.value ?? TYPE].forEach(visit);
  return names;
}

/** Returns the names of the integers on either side of this one, if it is one. */
function neighboursOf(name: string): string[] {
  if (!/^~?\d+$/.test(name)) return [];
  return [1n, -1n].map((step) => String(BigInt(name.replace('~', '-')) + step).replace('-', '~'));
}

export function remembered<V>(known: Map<Constant, V>, family: Constant, make: () => V): V {
  let value = known.get(family);
  if (value === undefined) known.set(family, (value = make()));
  return value;
}

export class Program {
  private readonly members = new Map<Constant, Constant[]>();
  private readonly knownClauses = new Map<Constant, readonly Inference[]>();
  private readonly knownConstructors = new Map<Constant, readonly Inference[]>();
  private readonly knownKeys = new Map<Constant, readonly number[]>();
  private readonly inhabited = new Map<Constant, boolean>();
  private readonly lacking = new Map<Constant, boolean>();

  constructor(
    private readonly signature: Signature,
    private readonly constants: readonly Constant[],
    private readonly lostDeclaration: (family: Constant) => boolean,
  ) {
    for (const member of constants) {
      if (member.role !== 'object') continue;
      const isClause = !member.definition || signature.clauses.get(conclusion(member.type).head).includes(member);
      if (isClause) remembered(this.members, familyOf(member.type), () => []).push(member);
    }
  }

  /** The clauses in the order that search tries them, with the definitions of `%clause`. */
  clauses(family: Constant): readonly Inference[] {
    return remembered(this.knownClauses, family, () =>
      (this.members.get(family) ?? []).map((member) => new Inference(constant(member), member.type)),
    );
  }

  /** Every closed term of the family begins with one of these, unless it is a domain's. The simplest come first. */
  constructors(family: Constant): readonly Inference[] {
    return remembered(this.knownConstructors, family, () => {
      if (family.solver !== undefined)
        return this.values(family).map((value) => new Inference(value, constant(family)));
      const own = this.clauses(family).filter(({ proof }) => !(proof.head as Constant).definition);
      return own.sort((one, other) => one.premises.length - other.premises.length);
    });
  }

  /** The arguments that drive the family's rules: those that its recursion most often takes apart. */
  keys(family: Constant): readonly number[] {
    return remembered(this.knownKeys, family, () => {
      const rules = this.constructors(family);
      const scores = telescope(family.type).binders.map((_, position) =>
        rules.reduce((sum, rule) => sum + drive(rule, position), 0),
      );
      const best = Math.max(...scores);
      return scores.flatMap((score, position) => (score > 0.75 * best ? position : []));
    });
  }

  /** Tells whether the family may have terms that its constructors do not give, so that failing proves nothing. */
  isLacking(family: Constant): boolean {
    return remembered(this.lacking, family, () => {
      if (family.solver === undefined) return this.lostDeclaration(family);
      const isExtended = this.members.get(family)?.some(({ provenance }) => provenance !== family.provenance) ?? false;
      return isExtended || (family.type === TYPE && family.solver.attempts > 3);
    });
  }

  /** Tells whether the family has no arguments, and is known to have a closed term. */
  isInhabited(family: Constant): boolean {
    if (family.type !== TYPE) return false;
    return remembered(this.inhabited, family, () => {
      this.inhabited.set(family, false);
      const isReady = ({ binders }: Inference): boolean =>
        binders.every(({ domain }) => this.isInhabited(familyOf(domain)));
      return this.constructors(family).some(isReady);
    });
  }

  /** Lists the types of the arguments of the family and of its constants. */
  argumentTypes(family: Constant): Term[] {
    const types = [family, ...(this.members.get(family) ?? [])].map(({ type }) => type);
    return types.flatMap((type) => telescope(type).binders.map(({ domain }) => domain));
  }

  private values(family: Constant): Root[] {
    const { solver } = family;
    if (solver === undefined || family.type !== TYPE) return [];
    const unifier = new Unifier(() => {});
    const first = [0, 1, 2].slice(0, solver.attempts).map((at) => solver.solve(constant(family), unifier, 0, at));
    const readers = this.signature.literalReaders.get(undefined);
    const read = (name: string): Constant[] =>
      readers.flatMap((reader) => reader(name) ?? []).filter(({ type }) => familyOf(type) === family);
    const usual = [...(first as ConstantRoot[]).map(({ head }) => head), ...FURTHER_VALUES.flatMap(read)];
    const isNew = (name: string): boolean => read(name).length > 0 && usual.every((known) => known.name !== name);
    const mentioned = [...literalsIn(this.constants)].filter(isNew).slice(-MOST_MENTIONED);
    const further = [...new Set([...mentioned, ...mentioned.flatMap(neighboursOf)])].filter(isNew).flatMap(read);
    return [...usual, ...further].map((value) => constant(value));
  }
}
