// Writes the chosen standard lemmas one after another, so that each can use those before it.
import { applied, changesTo, latestTexts } from '../../authoring/changes.js';
import { ClauseLayout } from '../../authoring/clause-layout.js';
import { loadTo, type Place } from '../../authoring/directives.js';
import { helpOf, locatedIn } from '../../authoring/proposal.js';
import { familyOfReference, referenceTo } from '../../authoring/reference.js';
import type { Constant } from '../../lf/term.js';
import type { UnsavedText } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import type { Proving, Tools } from '../prove/index.js';
import { counted } from '../text.js';
import { draftsAbout, placeFor, type Draft } from './offers.js';
import { proveNamed } from './proving.js';

const MAX_NAMED = 3;

function chosenOf(drafts: readonly Draft[], family: Constant, names: readonly string[]): Draft[] {
  if (drafts.length === 0) throw new Refusal(`Each standard lemma about ${family.name} is there already, or is false`);
  const goesBy = ({ name, topic }: Draft, word: string): boolean => [name, topic, 'all'].includes(word);
  const unknown = names.find((word) => !drafts.some((draft) => goesBy(draft, word)));
  if (unknown !== undefined)
    throw new Refusal(
      `${unknown} is not on offer for ${family.name}. These are: ${drafts.map(({ name }) => name).join(', ')}`,
    );
  return drafts.filter((draft) => names.length === 0 || names.some((word) => goesBy(draft, word)));
}

function errorsIn(context: Context): string[] {
  const end = { index: context.everything().sources.length - 1, offset: Infinity };
  return loadTo(context, end)
    .earlyFindings()
    .problems.map(({ message }) => message);
}

/** A lemma whose proof is not found is left out, with the types that only it needs. */
export function writeStandard(tools: Tools, original: Context, family: Constant, names: readonly string[]): Proving {
  const reference = referenceTo(original, family);
  const chosen = chosenOf(draftsAbout(original, family), family, names);
  const [written, notes]: string[][] = [[], []];
  let [context, texts]: [Context, UnsavedText[]] = [original, []];
  let floor: Place = { index: 0, offset: 0 };
  for (const { number } of chosen) {
    // The proof of an earlier one may have needed this lemma, and written it.
    const draft = draftsAbout(context, familyOfReference(context, reference) as Constant, { number, floor }).at(0);
    if (draft === undefined) continue;
    const { index, offset } = placeFor(context, draft);
    const { document } = context.everything().sources[index];
    const layout = new ClauseLayout(document, { start: 0, end: 0 }, false);
    const edit = layout.insertion(document, offset, [draft.paragraphs.join('\n\n')], true);
    const stated = applied(context, [{ index, edit }]);
    const { proof, report } = proveNamed(tools, context.withTexts(stated), index, draft.name);
    notes.push(...report);
    if (proof === undefined) continue;
    written.push(draft.name);
    texts = latestTexts(texts, latestTexts(stated, proof));
    context = original.withTexts(texts);
    const { text } = context.everything().sources[index].document;
    floor = { index, offset: text.slice(0, edit.end + text.length - document.text.length).trimEnd().length };
  }
  if (written.length === 0) return helpOf([], notes);
  const before = errorsIn(original);
  const broken = errorsIn(context).find((message) => !before.includes(message));
  if (broken !== undefined) throw new Refusal(`Nothing was written, since later text would then fail: ${broken}`);
  const edits = locatedIn(original.everything().sources, changesTo(original, texts));
  const what =
    written.length > MAX_NAMED ? `${counted(written.length, 'lemma')} about ${family.name}` : written.join(', ');
  return helpOf([{ title: `Stated and proved ${what}`, edits }], notes);
}
