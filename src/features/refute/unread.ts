// That no derivation exists can be said only of rules that were all read.
import { basename } from 'node:path';
import { familyOf } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import { constant, type Constant } from '../../lf/term.js';
import { Entry } from '../../project/entry.js';
import type { Loaded } from '../../project/loaded.js';
import { itemsOf, skippedOf } from '../../project/source.js';
import { readItems } from '../../syntax/parser.js';
import { conclusionOf, namesIn, spanOfPhrase, untrusted, type Phrase } from '../../syntax/structure.js';
import type { Declaration } from '../../syntax/tree.js';
import { argumentFamiliesOf } from '../../writing/terms.js';

/** Some text is missing or broken, and could have been a rule that the claim needs. */
interface UnreadRule {
  /** Names the place and what is wrong there. */
  readonly reason: string;
  /** The search for outputs knows which family lacks the rule, and gives no verdict where that could matter. */
  readonly isFamilyKnown: boolean;
}

type Lookup = (name: string) => Constant | undefined;

/** Tells whether a broken constant was to be a family of its own, whose rules no sound declaration can use. */
function isBrokenFamily({ role, provenance: { itemText, dialect } }: Constant): boolean {
  if (role !== 'broken') return false;
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  if (declaration.tag !== 'constant') return declaration.tag === 'theorem';
  return !declaration.value && conclusionOf([declaration.type ?? declaration.name])[0].tag === 'type';
}

/** A colon outside any binder most likely begins the next declaration, after a missing period. */
function runsOn(phrase: Phrase): boolean {
  return phrase.some((element) => element.tag === ':' || ('body' in element && runsOn(element.body.elements)));
}

/** Returns the families that a failed declaration was to add a rule to, or undefined if it could be any. */
function familiesMeant(
  declaration: Declaration,
  text: string,
  misfits: Span[],
  lookup: Lookup,
): Constant[] | undefined {
  if (declaration.tag === 'malformed')
    return declaration.keyword && declaration.keyword !== 'clause' && !text.includes(':') ? [] : undefined;
  if (declaration.tag !== 'constant') return [];
  const { type, value } = declaration;
  if ([type, value].some((part) => part && runsOn(part.elements))) return undefined;
  const conclusion = conclusionOf([type ?? value ?? declaration.name]);
  if (conclusion[0].tag === 'type' || (type && value)) return [];
  // A conclusion that is ill-typed may name the wrong family, such as `steps` for `step`.
  const { start, end } = spanOfPhrase(conclusion);
  if (!value && misfits.some((span) => span.start < end && start < span.end)) return undefined;
  const named = namesIn(conclusion).flatMap(({ text }) => lookup(text) ?? []);
  const families = named.filter(({ role }) => role === 'family');
  // A definition of a type may be a rule with `=` for its colon.
  if (value) return families.length > 0 ? undefined : [];
  return families.length > 0 || named.some(isBrokenFamily)
    ? families.map((each) => familyOf(constant(each)))
    : undefined;
}

/**
 * Looks through what is loaded, which the signature must not go beyond. Once `family` is frozen, a rule below the
 * item at `claimMark` would be an error, so the text there does not count.
 */
export function unreadRule(loaded: Loaded, family: Constant, claimMark = Infinity): UnreadRule | undefined {
  const { development, sequence, point } = loaded;
  const { signature, theory } = development.checker;
  const end = theory.subordination.isFrozen(family) ? claimMark : Infinity;
  const units = development.units.slice(0, sequence.sources.length);
  const anywhere = (reason: string): UnreadRule => ({ reason, isFamilyKnown: false });
  const gap = sequence.gaps.find(({ before }) => (units.at(before)?.mark ?? point.mark) < end);
  if (gap) return anywhere(gap.problem.message);

  const constants = signature.constants();
  const sound = new Set(constants.filter(({ role }) => role !== 'broken').map(({ origin }) => origin));
  const needed = theory.subordination.closureOf([family, ...argumentFamiliesOf(family)]);
  let found: UnreadRule | undefined;
  for (const unit of units.filter(({ mark }) => mark <= end)) {
    const { document } = unit;
    const placed = (offset: number): string => `${basename(document.file)}:${document.lineAt(offset)}`;
    const cut = skippedOf(unit).find(({ start }) => document.text.startsWith('%.', start));
    if (cut && unit.complete && unit.markBefore(unit.confirmed) < end)
      return anywhere(`the "%." at ${placed(cut.start)} ends its file`);
    for (const entry of unit.entries.slice(0, unit.confirmed)) {
      const failure = entry.diagnostics.at(0) ?? entry.caveat;
      if (!failure || entry.mark > Math.min(end, point.mark) || sound.has(entry)) continue;
      const [{ declaration, text }] = itemsOf(unit, entry.start);
      const isAbove = ({ origin }: Constant): boolean => origin instanceof Entry && origin.mark < entry.mark;
      const lookup: Lookup = (name) => constants.findLast((each) => each.name === name && isAbove(each));
      const misfits = entry.diagnostics
        .filter(({ kind }) => kind === 'type')
        .map(({ span }) => ({ start: span.start + entry.shift, end: span.end + entry.shift }));
      const meant = familiesMeant(untrusted(declaration), text, misfits, lookup);
      const reason = `${placed(entry.start)} did not check (${failure.message})`;
      if (meant === undefined) return anywhere(reason);
      if (meant.some((each) => needed.has(each))) found ??= { reason, isFamilyKnown: true };
    }
  }
  return found;
}
