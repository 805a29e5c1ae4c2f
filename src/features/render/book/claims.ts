// Decides which families are theorems, and what may be said of each. Only a claim that passed with no caveat is proved.
import { CLAIMS } from '../../../authoring/directives.js';
import { doubtAbout, statusOfTheorem, type Doubt } from '../../../authoring/verdict.js';
import type { Checker } from '../../../check/checker.js';
import { calleesOf } from '../../../judgments/call-graph.js';
import { TYPE, type Constant } from '../../../lf/term.js';
import type { Outgrown } from '../../../project/outgrown.js';
import { itemsOf } from '../../../project/source.js';
import type { Status } from '../../../project/verdict.js';
import { theoremsOf } from '../../../prover/theorems.js';
import { familyNamesIn, namesIn } from '../../../syntax/structure.js';
import { argumentFamiliesOf, isAboutDerivations } from '../../../writing/terms.js';
import type { FileListing, ItemListing } from './catalog.js';

export interface ShownVerdict {
  readonly status: Status;
  /** A sentence, which is empty for what is proved. */
  readonly reason: string;
}

function reasonFor(doubt: Doubt): string {
  if (doubt.tag === 'error') return `Its %${doubt.directive} has an error: ${doubt.message}.`;
  if (doubt.tag === 'follows-gap') return 'A file before it could not be read.';
  if (doubt.tag !== 'caveat') return 'No %total or %prove is given for it.';
  const { reason, message } = doubt.caveat;
  return `${reason ? reason[0].toUpperCase() + reason.slice(1) : message}.`;
}

/** Only a family whose arguments are all known to be syntax is surely a function. */
function readsAsTheorem({ file, entry }: ItemListing, inForce: ReadonlyMap<string, Constant>): boolean {
  const [{ declaration }] = itemsOf(file.source, entry.start);
  if (declaration.tag !== 'constant' || !declaration.type) return true;
  return namesIn([declaration.type]).some(({ text }) => {
    const named = inForce.get(text);
    return named === undefined || named.role !== 'family' || named.type !== TYPE;
  });
}

/** A claim about a name that is no family's, as when the theorem's own name is misspelt. */
export interface StrayClaim {
  readonly name: string;
  readonly item: ItemListing;
  readonly verdict: ShownVerdict;
}

function isFamilyOrBroken(constant: Constant | undefined): constant is Constant {
  return constant?.role === 'family' || constant?.role === 'broken';
}

export class Claims {
  /** Has the first such claim about each name. */
  readonly strays = new Map<string, StrayClaim>();
  /** For each family, the directives about it, in order. */
  private readonly directives = new Map<Constant, ItemListing[]>();
  private readonly subjects = new Map<ItemListing, Constant[]>();
  /** A family that indexes another is the subject matter, and no theorem about it. */
  private readonly indices = new Set<Constant>();
  /** The declarations that failed. Each has whether it reads as a theorem, since it has no type to tell by. */
  private readonly broken = new Map<Constant, { item: ItemListing; isTheorem: boolean }>();
  private readonly verdicts = new Map<Constant, ShownVerdict | undefined>();

  constructor(
    private readonly checker: Checker,
    files: readonly FileListing[],
    private readonly outgrown: ReadonlyMap<Constant, Outgrown>,
  ) {
    const inForce = new Map<string, Constant>();
    for (const item of files.flatMap(({ items }) => items)) {
      const names = item.directive ? familyNamesIn(item.directive.declaration) : [];
      const families = [...new Set(names.map(({ text }) => inForce.get(text)))].filter(isFamilyOrBroken);
      for (const { text: name } of CLAIMS.includes(item.entry.tag) ? names : []) {
        if (isFamilyOrBroken(inForce.get(name)) || this.strays.has(name)) continue;
        const verdict = { status: 'unproved', reason: 'No family of this name is declared above its claim.' } as const;
        this.strays.set(name, { name, item, verdict });
      }
      if (families.length > 0) this.subjects.set(item, families);
      for (const family of families) this.directives.set(family, [...this.directivesOf(family), item]);
      for (const constant of item.constants) {
        if (constant.role === 'broken') this.broken.set(constant, { item, isTheorem: readsAsTheorem(item, inForce) });
        inForce.set(constant.name, constant);
        if (constant.role === 'family') for (const index of argumentFamiliesOf(constant)) this.indices.add(index);
      }
    }
  }

  /** Lists the families that a directive is about. */
  subjectsOf(item: ItemListing): readonly Constant[] {
    return this.subjects.get(item) ?? [];
  }

  /** A theorem comes from a `%theorem`, or is a moded family about derivations that no other family is about. */
  isTheorem(family: Constant): boolean {
    const broken = this.broken.get(family);
    if (broken) return broken.isTheorem && (broken.item.entry.tag === 'theorem' || this.directives.has(family));
    if (family.role !== 'family' || family.definition) return false;
    const { theory, signature } = this.checker;
    const modes = theory.modes.get(family);
    // Without a mode, a claim shows that the author meant to give one.
    if (modes ? modes.includes('ignored') : this.claimsOf(family).length === 0) return false;
    if (theoremsOf(signature).contexts.get(family)) return true;
    return !this.indices.has(family) && isAboutDerivations(family);
  }

  /** Returns undefined for a family that is no theorem, and of which no totality is claimed. */
  verdictOf(family: Constant): ShownVerdict | undefined {
    if (!this.verdicts.has(family)) this.verdicts.set(family, this.judge(family));
    return this.verdicts.get(family);
  }

  /** The kernel rules on every `%total`, and on no `%prove`. */
  isCertified(family: Constant): boolean {
    return (
      this.verdictOf(family)?.status === 'proved' && this.claimsOf(family).some(({ entry }) => entry.tag === 'total')
    );
  }

  /** Lists the families with a verdict that its clauses call, or that the prover used for it. */
  lemmasOf(family: Constant): Constant[] {
    const claims = this.claimsOf(family);
    const isByProver = claims.length > 0 && claims.every(({ entry }) => entry.tag !== 'total');
    const used = isByProver
      ? claims.flatMap(({ entry }) => entry.itemRecord?.subjects ?? [])
      : this.checker.signature.clauses.get(family).flatMap(({ type }) => calleesOf(type));
    return [...new Set(used)].filter((lemma) => lemma !== family && this.verdictOf(lemma));
  }

  private directivesOf(family: Constant): readonly ItemListing[] {
    return this.directives.get(family) ?? [];
  }

  private claimsOf(family: Constant): ItemListing[] {
    return this.directivesOf(family).filter(({ entry }) => CLAIMS.includes(entry.tag));
  }

  private judge(family: Constant): ShownVerdict | undefined {
    const claims = this.claimsOf(family).map(({ entry, verdict, file }) => ({
      tag: entry.tag,
      followsGap: file.followsGap,
      verdict: () => verdict,
    }));
    if (claims.length === 0 && !this.isTheorem(family)) return undefined;
    const failed = this.broken.get(family)?.item.verdict;
    if (failed) {
      const error = failed.diagnostics.at(0);
      const reason = error ? `Its statement has an error: ${error.message}.` : 'Its statement could not be checked.';
      return { status: 'unproved', reason };
    }
    // What came after the claim, such as a `%thaw`, counts too.
    const atEnd = this.checker.caveatOf({ caveat: undefined, subjects: [family] });
    const doubt = doubtAbout(claims, [atEnd, this.outgrown.get(family)?.caveat]);
    return { status: statusOfTheorem(doubt), reason: doubt ? reasonFor(doubt) : '' };
  }
}
