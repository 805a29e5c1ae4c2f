// Finishes the proofs of a development one after another, so that each can use those before it.
import { changesTo } from '../../authoring/changes.js';
import { declares } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { locatedIn, type ProofChoice } from '../../authoring/proposal.js';
import type { Constant } from '../../lf/term.js';
import type { Location } from '../../project/document.js';
import { firstOf, signatureOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import type { Tools } from './finish.js';
import { isStubDirective } from '../../authoring/invention/subject.js';
import { BreaksOtherProject, requireFitsOthers, requireNoEarlyFreeze } from './breakage.js';
import { familyOfReference, namesakes, referenceTo, type Reference } from '../../authoring/reference.js';
import { proveFamily } from './stages.js';

export interface ProofReport {
  /** Where the family is declared, before any edit. */
  place: Location;
  isFinished: boolean;
  lines: string[];
  counterexample: Part[];
  /** A proof was found, but another project that loads its file would not accept it. */
  isHeldBack?: boolean;
}

export interface Proofs {
  /** False if no family has the name that was asked for. */
  isKnown: boolean;
  reports: ProofReport[];
  /** The texts have LF line ends. `before` is what the search started from, whatever has been saved since. */
  files: { file: string; before: string; after: string }[];
}

export interface ProofEdits {
  reports: ProofReport[];
  edits: ProofChoice['edits'];
}

const LEFT_ALONE = 'Nothing was written. :ElfProve on the proof writes as much as it can';

function familiesNamed(context: Context, name: string, count: number): Reference[] {
  const sources = context.everything().sources.slice(0, count);
  return sources
    .flatMap((source, index) =>
      (declares(source, name) ? namesakes(context, { index, name }) : []).map((_, ordinal) => ({
        index,
        name,
        ordinal,
      })),
    )
    .filter((reference) => familyOfReference(context, reference));
}

/** Lists the families whose `%total` failed, in the order in which that showed, and the stubs. */
function unfinishedFamilies(context: Context, count: number): Reference[] {
  const sequence = signatureOf(firstOf(context.everything(), count));
  const { development, point } = context.load(sequence, forAsking(context.settings));
  const { signature, theory, unverified } = development.checker;
  return development.at(point, () => {
    const isStubbed = (family: Constant): boolean =>
      signature.clauses.get(family).length === 0 && isStubDirective(new FamilyText(context, family).first('total'));
    const families = signature.constants().filter(({ role }) => role === 'family');
    const failures = unverified
      .under(families)
      .filter(({ family, cause }) => theory.total.get(family) && (cause !== 'trusted' || isStubbed(family)));
    const found = [...new Set(failures.map(({ family }) => family))];
    // Outside unsafe mode a stub leaves no `%total`. Such a family goes before the first one that is declared after it.
    const ranks = new Map(families.map((family, rank) => [family, rank]));
    for (const [family, rank] of ranks) {
      if (theory.total.get(family) || !theory.modes.get(family) || !isStubbed(family)) continue;
      const next = found.findIndex((other) => (ranks.get(other) ?? 0) > rank);
      found.splice(next < 0 ? found.length : next, 0, family);
    }
    return found.map((family) => referenceTo(context, family));
  });
}

/** With `upToFile`, the work ends with the target's file. No edit may break one of the `others`. */
export function proveEverywhere(
  tools: Tools,
  original: Context,
  name: string | undefined,
  upToFile: boolean,
  others: readonly Context[],
): Proofs {
  const count = (upToFile ? original.upToFile() : original.everything()).sources.length;
  const subjects = name === undefined ? unfinishedFamilies(original, count) : familiesNamed(original, name, count);
  const places = subjects.map((subject) =>
    original.everything().sources[subject.index].document.locate(namesakes(original, subject)[subject.ordinal]),
  );
  const edited = new Map<string, string>();
  const done = new Set<string>();
  const refuted: string[] = [];
  const reports: ProofReport[] = [];
  let context = original;
  for (const [at, subject] of subjects.entries()) {
    const family = familyOfReference(context, subject);
    if (family === undefined || done.delete(family.name)) continue;
    try {
      const found = proveFamily({ ...tools, refuted }, context, family);
      const { families, wasComplete, isFinished, counterexample } = found;
      if (counterexample.length > 0) refuted.push(...families.map((each) => each.name));
      // Clauses with holes would stop a file from loading, and nobody is at them to fill the holes.
      const isLeft = !found.isWhole && found.texts.length > 0;
      const [texts, report] = isLeft ? [[], [...found.report, LEFT_ALONE]] : [found.texts, found.report];
      requireNoEarlyFreeze(context, family, texts);
      requireFitsOthers(context, others, texts);
      others = others.map((other) => other.withTexts(texts));
      for (const { name } of families) if (name !== family.name) done.add(name);
      for (const { file, text } of texts) edited.set(file, text);
      context = context.withTexts(texts);
      if (!wasComplete || name !== undefined)
        reports.push({ place: places[at], isFinished: isFinished || wasComplete, lines: report, counterexample });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const isHeldBack = error instanceof BreaksOtherProject;
      reports.push({ place: places[at], isFinished: false, isHeldBack, lines: [error.message], counterexample: [] });
    }
  }
  const files = [...edited].map(([file, after]) => ({ file, before: original.files.read(file).text, after }));
  return { isKnown: name === undefined || subjects.length > 0, reports, files };
}

export function proveProject(tools: Tools, context: Context): ProofEdits {
  const { reports, files } = proveEverywhere(tools, context, undefined, false, []);
  const texts = files.map(({ file, after }) => ({ file, text: after }));
  return { reports, edits: locatedIn(context.everything().sources, changesTo(context, texts)) };
}
