// Finishes the proofs of a development one after another, so that each can use those before it.
import { declares } from '../../authoring/directives.js';
import { placeOf } from '../../authoring/family.js';
import type { Constant } from '../../lf/term.js';
import type { Location } from '../../project/document.js';
import { outlineOf } from '../../project/outline.js';
import { firstOf, signatureOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import { finish, type Tools } from './finish.js';
import { BreaksOtherProject, requireFitsOthers } from './other-projects.js';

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

/** An edit makes new constants, so a family goes by its source, its name, and how many of that name precede it there. */
interface Subject {
  readonly index: number;
  readonly name: string;
  readonly ordinal: number;
}

function namesakes(context: Context, index: number, name: string): Constant[] {
  const sequence = firstOf(context.everything(), index + 1);
  const { file } = sequence.sources[index].document;
  const { development, point } = context.load(sequence, forAsking(context.settings));
  return development.at(point, () =>
    development.checker.signature
      .constants()
      .filter((each) => each.name === name && each.role === 'family' && each.origin.file === file),
  );
}

function subjectsNamed(context: Context, name: string, count: number): Subject[] {
  return context
    .everything()
    .sources.slice(0, count)
    .flatMap((source, index) => {
      return declares(source, name)
        ? namesakes(context, index, name).map((_, ordinal) => ({ index, name, ordinal }))
        : [];
    });
}

/** The families with a mode in which something failed, in the order in which that showed. */
function failingSubjects(context: Context, count: number): Subject[] {
  const sequence = signatureOf(firstOf(context.everything(), count));
  const { development, point } = context.load(sequence, forAsking(context.settings));
  const { signature, theory, unverified } = development.checker;
  return development.at(point, () => {
    const families = signature.constants().filter(({ role }) => role === 'family');
    const failures = unverified
      .under(families)
      .filter(({ family, cause }) => cause !== 'trusted' && theory.total.get(family));
    return [...new Set(failures.map(({ family }) => family))].map((family) => {
      const { name, origin } = family;
      const { index } = placeOf(sequence, family);
      const ordinal = families.filter((each) => each.name === name && each.origin.file === origin.file).indexOf(family);
      return { index, name, ordinal };
    });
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
  const subjects = name === undefined ? failingSubjects(original, count) : subjectsNamed(original, name, count);
  const places = subjects.map(({ index, name, ordinal }) => {
    const source = original.everything().sources[index];
    const declared = outlineOf(source).filter((each) => each.name === name);
    return source.document.locate(declared.at(ordinal) ?? { start: 0, end: 0 });
  });
  const edited = new Map<string, string>();
  const done = new Set<string>();
  const reports: ProofReport[] = [];
  let context = original;
  for (const [at, subject] of subjects.entries()) {
    const family = namesakes(context, subject.index, subject.name).at(subject.ordinal);
    if (family === undefined || done.delete(family.name)) continue;
    try {
      const { statement, texts, wasComplete, isFinished, report, counterexample } = finish(tools, context, family);
      requireFitsOthers(context, others, texts);
      others = others.map((other) => other.withTexts(texts));
      for (const text of statement.texts) if (text.family !== family) done.add(text.family.name);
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
