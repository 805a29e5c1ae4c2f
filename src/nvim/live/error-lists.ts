// Keeps our quickfix lists true as live checks go on: an error that is mended leaves, and the others follow their text.
import type { Editor } from '../editor.js';
import { type VimDiagnostic, ERROR, INFO, MAX_PER_FILE } from './diagnostics.js';

/** Vim has kept `line` up to date through the edits. `file` is a real path. */
interface Entry {
  file: string;
  line: number;
  text: string;
}

/** `index` counts the list's old entries from 1. `now` is the error that the entry has become, if that is known. */
interface Kept {
  index: number;
  now?: VimDiagnostic;
}

/** What a check found in `files`, as of the text's `revision`. */
interface Check {
  files: string[];
  diagnostics: Record<string, VimDiagnostic[] | undefined>;
  revision: number;
  /** The check of the edited file comes first, and says nothing of the rest of the project. */
  isWhole: boolean;
}

declare module '../editor.js' {
  interface Calls {
    /** Gives the lists of errors that are about another revision of the text. */
    'error_lists.outdated': [{ revision: number }, { id: number; tick: number; entries: Entry[] }[]];
    /** Returns false, and changes nothing, if any text has changed since `revision`. */
    'error_lists.revise': [
      { revision: number; isWhole: boolean; lists: { id: number; tick: number; kept: Kept[] }[] },
      boolean,
    ];
  }
}

type Match = (entry: Entry, diagnostic: VimDiagnostic) => boolean;

const hasSameMessage: Match = ({ text }, { user_data }) => user_data?.summary === text;
const isOnSameLine: Match = ({ line }, { lnum }) => lnum + 1 === line;
/** From the surest match to the least sure. */
const MATCHES: Match[] = [(...pair) => hasSameMessage(...pair) && isOnSameLine(...pair), hasSameMessage, isOnSameLine];

function errorsNow(entries: Entry[], { diagnostics }: Check): Map<Entry, VimDiagnostic> {
  const errors = new Map<Entry, VimDiagnostic>();
  const taken = new Set<VimDiagnostic>();
  for (const matches of MATCHES) {
    for (const entry of entries.filter((each) => !errors.has(each))) {
      const now = diagnostics[entry.file]?.find(
        (each) => each.severity === ERROR && !taken.has(each) && matches(entry, each),
      );
      if (!now) continue;
      errors.set(entry, now);
      taken.add(now);
    }
  }
  return errors;
}

/** A check says nothing of a file that it left out, of errors past its limit, or of an item that it did not check. */
function isUndecided({ file, line }: Entry, { files, diagnostics }: Check): boolean {
  const found = diagnostics[file] ?? [];
  const isUnchecked = found.some(
    ({ severity, lnum, end_lnum }) => severity === INFO && lnum < line && line <= end_lnum + 1,
  );
  return !files.includes(file) || found.length >= MAX_PER_FILE || isUnchecked;
}

function keptOf(entries: Entry[], check: Check): Kept[] {
  const errors = errorsNow(entries, check);
  return entries.flatMap((entry, at) =>
    errors.has(entry) || isUndecided(entry, check) ? { index: at + 1, now: errors.get(entry) } : [],
  );
}

/** Returns false if the text changed before the lists could be revised. */
export async function reviseErrorLists(editor: Editor, check: Check): Promise<boolean> {
  const { revision, isWhole } = check;
  const outdated = await editor.call('error_lists.outdated', { revision });
  const lists = outdated.map(({ id, tick, entries }) => ({ id, tick, kept: keptOf(entries, check) }));
  return lists.length === 0 || editor.call('error_lists.revise', { revision, isWhole, lists });
}
