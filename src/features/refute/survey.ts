// Gathers the claims of a loaded development, each with its place, and chooses those that a request is about.
import type { Checker } from '../../check/checker.js';
import type { Constant } from '../../lf/term.js';
import { itemSource } from '../../project/development.js';
import type { Location } from '../../project/document.js';
import type { Entry } from '../../project/entry.js';
import { itemsOf } from '../../project/source.js';
import type { Unit } from '../../project/unit.js';
import type { Loaded } from '../../project/loaded.js';
import { claimsOf, statementOf, type Claim, type ClaimKind } from './claims.js';

/** A site is an item that has been loaded. */
export interface Site {
  readonly unit: Unit;
  readonly entry: Entry;
}

export interface PlacedClaim extends Claim {
  readonly site: Site;
  /** The claim is about the signature at this mark: its end, unless a `%thaw` comes first. */
  readonly horizon: number;
}

const THEOREMS: readonly ClaimKind[] = ['total', 'covers', 'terminates', 'reduces', 'unique'];
const DIRECTIVES: readonly string[] = [...THEOREMS, 'mode', 'worlds', 'prove', 'establish', 'assert', 'theorem'];

export function locationOf({ unit, entry }: Site): Location {
  return unit.document.locate(entry.span, entry.shift);
}

export function hasFailed({ site: { entry } }: PlacedClaim): boolean {
  return entry.diagnostics.length > 0 || entry.caveat !== undefined;
}

export class Survey {
  readonly checker: Checker;
  readonly claims: PlacedClaim[] = [];
  readonly sites: Site[];

  /** With `names`, it reads only the directives that mention one of them. */
  constructor(
    readonly loaded: Loaded,
    names?: readonly string[],
  ) {
    const { development, sequence, point } = loaded;
    this.checker = development.checker;
    this.sites = development.units
      .slice(0, sequence.sources.length)
      .flatMap((unit) => unit.entries.slice(0, unit.confirmed).map((entry) => ({ unit, entry })));
    const isWanted = ({ entry: { tag, fingerprint } }: Site): boolean =>
      DIRECTIVES.includes(tag) && (names?.some((name) => fingerprint.includes(name)) ?? true);
    const thaws = this.sites.flatMap(({ entry }, at) =>
      entry.tag === 'thaw' && at > 0 ? this.sites[at - 1].entry.mark : [],
    );
    const horizonOf = ({ entry }: Site): number => thaws.find((mark) => mark >= entry.mark) ?? point.mark;
    this.visit(this.sites.filter(isWanted), (site) => {
      const { unit, entry } = site;
      const [item] = itemsOf(unit, entry.span.start + entry.shift);
      for (const claim of claimsOf(this.checker, item, itemSource(unit.kind, { file: entry.file, shift: 0 }))) {
        this.claims.push({ ...claim, site, horizon: horizonOf(site) });
      }
    });
  }

  /** Lists the families whose theorems are taken on trust. */
  trusted(): Set<Constant> {
    const all = this.sites.some(({ entry }) => entry.caveat?.kind === 'trusted');
    const causes = all ? this.checker.unverified.under(this.claims.map(({ family }) => family)) : [];
    return new Set(causes.filter(({ cause }) => cause === 'trusted').map(({ family }) => family));
  }

  /** The theorems, and the `%worlds` that did not check. */
  theorems(): PlacedClaim[] {
    return this.claims.filter(
      (claim) => THEOREMS.includes(claim.kind) || (claim.kind === 'worlds' && hasFailed(claim)),
    );
  }

  /** Without a `%total`, the family's `%mode` is read as the statement of a theorem. */
  about(family: Constant): PlacedClaim[] {
    const own = this.claims.filter((claim) => claim.family === family);
    const theorems = this.theorems().filter((claim) => claim.family === family);
    const last = own.findLast(({ kind }) => !THEOREMS.includes(kind));
    if (last === undefined || theorems.some(({ kind }) => kind === 'total')) return theorems;
    const { signature, theory } = this.checker;
    return signature.at(last.horizon, () => {
      const statement = statementOf(this.checker, family);
      const isIllModed = signature.clauses.get(family).some((clause) => theory.illModed.get(clause));
      const mode = isIllModed ? own.findLast(({ kind }) => kind === 'mode') : undefined;
      return [...(statement ? [{ ...last, ...statement }] : []), ...theorems, ...(mode ? [mode] : [])];
    });
  }

  /** Returns what the family's `%mode` calls its explicit arguments. */
  argumentNames(family: Constant): readonly string[] {
    return this.claims.findLast((claim) => claim.family === family && claim.kind === 'mode')?.names ?? [];
  }

  /** Going back to a mark costs as much as all that follows it, so this halves the list rather than start afresh. */
  private visit(sites: readonly Site[], work: (site: Site) => void): void {
    if (sites.length === 0) return;
    this.checker.signature.at((sites.at(-1) as Site).entry.mark, () => {
      if (sites.length === 1) return work(sites[0]);
      this.visit(sites.slice(0, sites.length >> 1), work);
      this.visit(sites.slice(sites.length >> 1), work);
    });
  }
}
