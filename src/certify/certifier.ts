// Takes what a check has accepted, in the order of the text, and returns the kernel's ruling on each item.
import type { Claim } from '../kernel/claim.js';
import type { Certificate, Id } from '../kernel/input.js';
import { Kernel } from '../kernel/kernel.js';
import { Blocked, InDomain, Refusal } from '../kernel/refusal.js';
import type { Constant } from '../kernel/term.js';
import type { Assumption, Ruling, Submission } from './submission.js';
import { Theorems, Uncertified, type Directive } from './proofs/theorems.js';

const CERTIFIED: Ruling = { tag: 'certified' };

/** The kernel remembers the terms of a constant or a block, so only these are kept of it. */
type Known = Exclude<Submission, { tag: 'constant' | 'block' }> | { tag: 'constant' | 'clause' | 'block'; id: Id };

export class Certifier {
  readonly kernel: Kernel;
  private readonly theorems: Theorems;
  private readonly known = new Map<Id, Known>();
  /** Why each claim without a proof was assumed. One that is not listed is trusted. */
  private causes = new Map<Claim, Assumption['cause']>();
  private hasUncheckedInDomain = false;

  /** After `poll` or anything else has thrown, the signature must be restarted. Tests damage certificates in `inspect`. */
  constructor(poll: () => void, inspect: (certificate: Certificate) => Certificate = (certificate) => certificate) {
    this.kernel = new Kernel(poll);
    this.theorems = new Theorems(this.kernel, inspect);
  }

  /** Empties the signature. What each id means is remembered, and so is all that was checked. */
  restart(): void {
    this.kernel.restart();
    this.theorems.restart();
    this.causes = new Map();
    this.hasUncheckedInDomain = false;
  }

  submit(submission: Submission): Ruling {
    const { tag, id } = submission;
    if (tag === 'constant') this.known.set(id, { tag: submission.isClause ? 'clause' : tag, id });
    else this.known.set(id, tag === 'block' ? { tag, id } : submission);
    return this.rule(this.known.get(id) as Known, submission);
  }

  /** Adds a known submission again. A proof is checked again only if something that it relied on has changed. */
  resubmit(id: Id): Ruling {
    const known = this.known.get(id);
    return known ? this.rule(known, undefined) : { tag: 'refused', reason: 'it was never submitted' };
  }

  /** Adds a known `%total` with no proof. What comes to rest on it is then said to rest on a failure. */
  abandon(id: Id): void {
    try {
      this.assume(this.theorems.stateTotality(this.known.get(id) as Directive<'total'>), 'refused');
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  isTheorem(id: Id): boolean {
    return this.known.get(id)?.tag === 'total';
  }

  private rule(known: Known, fresh: Submission | undefined): Ruling {
    const { kernel, theorems } = this;
    try {
      if (known.tag === 'total') return this.ruleOnTotality(known);
      if (known.tag === 'reduces' || known.tag === 'unique') theorems.addDirective(known);
      else if (known.tag === 'thaw') kernel.thaw(known.families);
      else if (known.tag === 'block') kernel.declareBlock(fresh?.tag === 'block' ? fresh : known.id);
      else kernel.declare(fresh?.tag === 'constant' ? fresh : known.id);
      if (known.tag === 'clause') theorems.addClause(kernel.constant(known.id) as Constant);
      return CERTIFIED;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error instanceof Blocked) return { tag: 'blocked' };
      if (!(error instanceof InDomain)) return { tag: 'refused', reason: error.message };
      this.hasUncheckedInDomain = true;
      return { tag: 'in-domain' };
    }
  }

  /** A claim that is not certified is assumed, so that each later theorem gets a ruling of its own. */
  private ruleOnTotality(directive: Directive<'total'>): Ruling {
    const { kernel, theorems } = this;
    let claims: Claim[] = [];
    try {
      claims = theorems.stateTotality(directive);
      theorems.proveTotality(directive, claims);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const cause = this.causeOf(error, directive, claims);
      this.assume(claims, cause);
      const families = directive.claims.flatMap(({ family }) => kernel.constant(family) ?? []);
      if (cause !== 'refused' || error instanceof Blocked) {
        return { tag: 'assumes', assumptions: families.map(({ id, name }) => ({ family: id, name, cause })) };
      }
      const family = error instanceof Uncertified ? error.family : families.at(0);
      return { tag: 'refused', reason: error.message, family: family?.name };
    }
    const assumed = new Set(claims.flatMap((claim) => kernel.assumptionsOf(claim) as readonly Claim[]));
    const assumptions = [...assumed].map((claim): Assumption => ({
      family: claim.family.id,
      name: claim.family.name,
      cause: this.causes.get(claim) ?? 'trusted',
    }));
    return assumptions.length === 0 ? CERTIFIED : { tag: 'assumes', assumptions };
  }

  private assume(claims: readonly Claim[], cause: Assumption['cause']): void {
    for (const claim of claims) {
      this.kernel.assume(claim.id);
      this.causes.set(claim, cause);
    }
  }

  private causeOf(refusal: Refusal, { mayAssume }: Directive<'total'>, claims: readonly Claim[]): Assumption['cause'] {
    const { domains, signature } = this.kernel;
    if (mayAssume) return 'trusted';
    const reachesDomain = ({ family }: Claim): boolean =>
      domains.some((domain) => signature.isAtOrBelow(domain, family));
    return (refusal instanceof Blocked ? this.hasUncheckedInDomain : claims.some(reachesDomain)) ? 'domain' : 'refused';
  }
}
