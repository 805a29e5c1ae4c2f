// Has the kernel establish what the directives claim. A `%reduces` or `%unique` becomes a lemma when a proof asks for it.
import { measuredBy } from '../../judgments/claims.js';
import type { Claim } from '../../kernel/claim.js';
import type { Certificate, Id, LemmaInput, Proof, TotalityInput } from '../../kernel/input.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Measure } from '../../kernel/measure.js';
import { Refusal, refuse } from '../../kernel/refusal.js';
import { familyOf, NONE, openType, type Constant } from '../../kernel/term.js';
import { measuresOf, promisesFor } from './orders.js';
import { proveReduction, reductionLemma } from './reduction.js';
import { Steps, type Group } from './steps.js';
import type { Submission } from '../submission.js';
import { TotalFunction, type Lemmas } from './totality.js';
import { Contraction, proveUniqueness, uniquenessLemma, type Uniqueness } from './uniqueness.js';

export type Directive<Tag> = Extract<Submission, { tag: Tag }>;
type Auxiliary = Directive<'reduces' | 'unique'>;

/** No certificate was found for the claim about this family, or the kernel refused it. */
export class Uncertified extends Refusal {
  constructor(
    reason: string,
    readonly family: Constant,
  ) {
    super(reason);
  }
}

/** The lemmas of one directive, in one of the forms that proofs ask for. */
interface LemmaGroup {
  readonly directive: Auxiliary;
  readonly ids: readonly Id[];
}

/** A proof that the kernel has checked, with the lemmas that must be established before it can be repeated. */
interface Checked {
  readonly token: object;
  readonly lemmas: readonly LemmaGroup[];
}

/** What the present signature has. */
class Declared {
  readonly totalities = new Map<Constant, Claim>();
  readonly definedClauses = new Map<Constant, Constant[]>();
  readonly directives = new Map<Constant, Auxiliary[]>();
  /** A lemma may use only the directives before its own, so that none rests on itself. */
  readonly positions = new Map<Auxiliary, number>();
  readonly uniqueFamilies = new Set<Constant>();
  /** The key lists the ids of a group's lemmas. */
  readonly isEstablished = new Map<string, boolean>();
}

export class Theorems {
  private declared = new Declared();
  private readonly claimIds = new Map<string, Id>();
  private readonly checked = new Map<string, Checked>();
  /** The lemmas that the proof in hand has asked for. */
  private asked: LemmaGroup[] = [];

  constructor(
    private readonly kernel: Kernel,
    /** Sees each certificate before the kernel does. */
    private readonly inspect: (certificate: Certificate) => Certificate,
  ) {}

  restart(): void {
    this.declared = new Declared();
  }

  addClause(definition: Constant): void {
    const { definedClauses } = this.declared;
    definedClauses.set(definition.family, [...(definedClauses.get(definition.family) ?? []), definition]);
  }

  addDirective(directive: Auxiliary): void {
    const { directives, positions, uniqueFamilies } = this.declared;
    if (positions.has(directive)) return;
    positions.set(directive, positions.size);
    for (const family of new Set(directive.claims.map((claim) => this.constant(claim.family)))) {
      directives.set(family, [directive, ...(directives.get(family) ?? [])]);
      if (directive.tag === 'unique') uniqueFamilies.add(family);
    }
  }

  /** States the claims of a `%total`. From here on, premises of its families call them. */
  stateTotality({ claims }: Directive<'total'>): Claim[] {
    const stated = claims.map(({ family, modes, world }) =>
      this.state({ family, isInput: modes.map((mode) => mode === 'input'), world }),
    );
    for (const claim of stated) this.declared.totalities.set(claim.family, claim);
    return stated;
  }

  /** Throws unless the kernel establishes the claims. */
  proveTotality(directive: Directive<'total'>, claims: readonly Claim[]): void {
    const attempt = (which: number): void => {
      const inputs = directive.claims.map(({ orders }) => measuredBy(orders.at(which) as (typeof orders)[number]));
      this.establish(claims, inputs, undefined, (steps, lemmas) => {
        const { family } = steps.claim;
        const defined = this.declared.definedClauses.get(family) ?? NONE;
        return new TotalFunction(steps, lemmas).prove([...this.kernel.signature.constructorsOf(family), ...defined]);
      });
    };
    try {
      attempt(0);
    } catch (error) {
      // The assumptions of the blocks obey the family's first order, which may be another.
      if (!(error instanceof Refusal) || directive.claims.every(({ orders }) => orders.length === 1)) throw error;
      attempt(-1);
    }
  }

  private establish(
    claims: readonly Claim[],
    inputs: readonly number[][],
    own: LemmaGroup | undefined,
    prove: (steps: Steps, lemmas: Lemmas) => Proof | undefined,
  ): void {
    const { kernel } = this;
    const key = claims.map(({ id }) => id).join();
    const before = this.checked.get(key);
    if (before?.lemmas.every((lemmas) => this.isEstablished(lemmas)) && kernel.repeat(before.token)) return;

    const measures = measuresOf(kernel.signature, claims, inputs);
    const group: Group = new Map(claims.map((claim, at) => [claim, measures[at]]));
    const setting = kernel.newSetting();
    const outer = this.asked;
    this.asked = [];
    try {
      const certificate = [...group].map(([claim, measure]) => {
        const steps = new Steps(setting, claim, group);
        const proof = prove(steps, this.lemmasFor(steps, measure, own));
        if (proof === undefined) throw new Uncertified(steps.obstacle ?? 'a case is left', claim.family);
        const places = measure.map((place) =>
          typeof place === 'number' ? place : { ...place, floor: place.floor.id },
        );
        return { claim: claim.id, measure: places, inclusions: steps.inclusions, proof };
      });
      this.checked.set(key, { token: kernel.prove(this.inspect(certificate)), lemmas: this.asked });
    } finally {
      this.asked = outer;
    }
  }

  private lemmasFor(steps: Steps, measure: Measure, own: LemmaGroup | undefined): Lemmas {
    const { totalities, directives, positions, uniqueFamilies } = this.declared;
    const { claim, setting } = steps;
    const limit = own ? (positions.get(own.directive) as number) : Infinity;
    const usable = (family: Constant): { directive: Auxiliary; at: number }[] =>
      (directives.get(family) ?? NONE)
        .filter((directive) => (positions.get(directive) as number) <= limit)
        .flatMap((directive) =>
          directive.claims.flatMap((each, at) => (each.family === family.id ? { directive, at } : [])),
        );
    const claimOf = (directive: Auxiliary, at: number, find: () => LemmaGroup | undefined): Claim | undefined => {
      const lemmas = directive === own?.directive ? own : find();
      return lemmas && this.kernel.state(lemmas.ids[at]);
    };
    const compared = own ? claim.promises.flat() : measure.filter((place) => typeof place !== 'number');
    const floors = [...new Set(compared.map(({ floor }) => floor))];
    const uniquenessOf = (family: Constant): Uniqueness[] =>
      usable(family).flatMap(({ directive, at }) => {
        if (directive.tag !== 'unique') return [];
        const claim = (): Claim | undefined => claimOf(directive, at, () => this.uniqueness(directive, at, steps));
        return { modes: directive.claims[at].modes, claim };
      });
    const mayContract = [...uniqueFamilies].some((family) => setting.view.isAtOrBelow(family, claim.family));
    return {
      totalityOf: (family) => totalities.get(family),
      contraction: new Contraction(steps, mayContract ? uniquenessOf : undefined),
      reductionsOf: (family, hypotheses, inputs) =>
        usable(family).flatMap(({ directive, at }) => {
          if (directive.tag !== 'reduces') return [];
          return (directive === own?.directive ? floors.slice(0, 1) : floors).map((floor) => () => {
            const callee = claimOf(directive, at, () => this.reduction(directive, floor));
            return callee && { callee, hypotheses, inputs };
          });
        }),
    };
  }

  /** Uniqueness may hold in a larger world than its own, so a caller from another one adds its blocks. */
  private uniqueness(directive: Directive<'unique'>, at: number, caller: Steps): LemmaGroup | undefined {
    const stated = (further: readonly Id[]): Claim[] =>
      directive.claims.map(({ family, modes, world }) =>
        this.state({ ...uniquenessLemma(this.constant(family), modes), world: [...new Set([...world, ...further])] }),
      );
    return this.lemmas(directive, () => {
      const plain = stated(NONE);
      return caller.reaches(plain[at]) ? plain : stated(caller.claim.world.map(({ id }) => id));
    });
  }

  /** The heights in the lemma count what the caller's do, wherever the caller counts the smaller argument at all. */
  private reduction(directive: Directive<'reduces'>, floor: Constant): LemmaGroup | undefined {
    const { signature } = this.kernel;
    return this.lemmas(directive, () =>
      directive.claims.map(({ family: id, reduction, world }) => {
        const family = this.constant(id);
        signature.freeze(family);
        const floorOf = (argument: number): Constant => {
          const own = familyOf(openType(family.type).domains[argument]);
          return signature.isAtOrBelow(floor, own) && !signature.isAtOrBelow(own, floor) ? floor : own;
        };
        return this.state({ ...reductionLemma(family, promisesFor(reduction, floorOf)), world });
      }),
    );
  }

  private lemmas(directive: Auxiliary, state: () => Claim[]): LemmaGroup | undefined {
    const lemmas = unlessRefused(() => ({ directive, ids: state().map(({ id }) => id) }));
    if (lemmas === undefined || !this.isEstablished(lemmas)) return undefined;
    if (!this.asked.some(({ ids }) => ids[0] === lemmas.ids[0])) this.asked.push(lemmas);
    return lemmas;
  }

  private isEstablished(lemmas: LemmaGroup): boolean {
    const { kernel, declared } = this;
    const { directive, ids } = lemmas;
    if (!declared.positions.has(directive)) return false;
    const key = ids.join();
    const known = declared.isEstablished.get(key);
    if (known !== undefined) return known;
    declared.isEstablished.set(key, false);
    const claims = unlessRefused(() => ids.map((id) => kernel.state(id)));
    if (claims === undefined) return false;
    const derivations = claims.map(({ binders }) => [binders.length - (directive.tag === 'unique' ? 2 : 1)]);
    const isProved = unlessRefused(() => {
      this.establish(claims, derivations, lemmas, (steps, { contraction, reductionsOf }) =>
        directive.tag === 'unique' ? proveUniqueness(steps, contraction) : proveReduction(steps, reductionsOf),
      );
      return true;
    });
    if (!isProved && directive.mayAssume) for (const id of ids) kernel.assume(id);
    declared.isEstablished.set(key, isProved ?? directive.mayAssume);
    return isProved ?? directive.mayAssume;
  }

  /** Equal claims get one id, so a proof stands for as long as its callees claim what they did. */
  private state(claim: Omit<TotalityInput, 'id'> | Omit<LemmaInput, 'id'>): Claim {
    const key = JSON.stringify(claim);
    let id = this.claimIds.get(key);
    if (id === undefined) this.claimIds.set(key, (id = this.claimIds.size + 1));
    return this.kernel.state({ ...claim, id });
  }

  private constant(id: Id): Constant {
    return this.kernel.constant(id) ?? refuse('an id stands for nothing');
  }
}

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
