// What proof help answers: edits for the user to choose from, a note, or a refusal.
import { explain } from '../check/explain/explain.js';
import type { ItemCheck } from '../check/item-check.js';
import { Blocked } from '../elaborate/elaborate.js';
import { Violation } from '../judgments/violation.js';
import { LimitExceeded } from '../lf/interrupt.js';
import { Document, type Location } from '../project/document.js';
import { Draft, type Edit } from '../project/draft.js';
import { Refusal } from '../project/refusal.js';
import type { Source } from '../project/source.js';
import { Rejection, type MissingCase } from '../syntax/diagnostic.js';

/** An edit of the source at `index`. */
export interface SourceEdit {
  readonly index: number;
  readonly edit: Edit;
}

export interface ProofChoice {
  /** Names the action in a menu. */
  title: string;
  /** What to say once the edits are made, where the title would read as an order to the user. */
  done?: string;
  /** In order, and they do not overlap. */
  edits: (Location & { text: string })[];
  /** In the text as it is after the edits. */
  cursor?: Location;
}

export interface ProofHelp {
  /** None if there is only something to say. */
  choices: ProofChoice[];
  note?: string;
}

const PAST = { Add: 'Added', Change: 'Changed', Insert: 'Inserted', Move: 'Moved', Remove: 'Removed', Write: 'Wrote' };

export function titled(verb: keyof typeof PAST, object: string): Pick<ProofChoice, 'title' | 'done'> {
  return { title: `${verb} ${object}`, done: `${PAST[verb]} ${object}` };
}

export function helpOf(choices: ProofChoice[], notes: readonly string[]): ProofHelp {
  return notes.length > 0 ? { choices, note: notes.join('\n') } : { choices };
}

export function located(document: Document, edits: readonly Edit[]): ProofChoice['edits'] {
  return edits.map((edit) => ({ ...document.locate(edit), text: edit.text }));
}

/** In the text of `at`, which is one of the edits: on its first hole if `seeksHole`, or else at its start. */
export function cursorIn(document: Document, edits: readonly Edit[], at: Edit, seeksHole = true): Location {
  const draft = Draft.ofWhole(document.text, edits);
  const hole = !seeksHole ? -1 : at.text.search(/(?<=[\s(])_(?=[\s).])/);
  const start = draft.spanOf(at).start + (hole >= 0 ? hole : Math.max(at.text.search(/\S/), 0));
  return new Document(document.file, draft.text).locate({ start, end: start });
}

export function blockNotes(cases: readonly MissingCase[]): string[] {
  const lines = [...new Set(cases.map(({ head, blocks }) => `  ${head}   % in the block ${blocks.join(', ')}`))];
  if (lines.length === 0) return [];
  const subject = lines.length === 1 ? 'One case is' : `${lines.length} cases are`;
  return [`${subject} about a block's parameter, which no clause can mention. The block must assume:`, ...lines];
}

/** Turns the engine's objections into a refusal that begins with `prefix`. */
export function refusing<T>(check: ItemCheck, prefix: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Violation) throw new Refusal(prefix + explain(check, error).message);
    const isObjection = [Rejection, Blocked, LimitExceeded].some((expected) => error instanceof expected);
    throw isObjection ? new Refusal(prefix + (error as Error).message) : error;
  }
}

/** Returns the edits of one source in order. The clauses of two families may go to one place, and are then joined. */
export function editsIn(changes: readonly SourceEdit[], index: number): Edit[] {
  const edits = changes.filter((change) => change.index === index).map(({ edit }) => edit);
  const joined: Edit[] = [];
  for (const edit of edits.sort((one, other) => one.start - other.start)) {
    const last = joined.at(-1);
    if (last?.start === edit.start) joined[joined.length - 1] = { ...last, text: last.text.trimEnd() + edit.text };
    else joined.push(edit);
  }
  return joined;
}

export function locatedIn(sources: readonly Source[], changes: readonly SourceEdit[]): ProofChoice['edits'] {
  const indices = [...new Set(changes.map(({ index }) => index))];
  return indices.flatMap((index) => located(sources[index].document, editsIn(changes, index)));
}
