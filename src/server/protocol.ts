// The requests that the Elf server answers, whichever transport carries them.
import type { DiagnosticKind, Part } from '../syntax/diagnostic.js';
import type { Dialect } from '../syntax/tree.js';

/** Both count from 1; the column counts the bytes of the line in UTF-8, as a Neovim buffer does. */
export interface Position {
  line: number;
  column: number;
}

/** The end is exclusive. */
export interface Range {
  start: Position;
  end: Position;
}

export interface Location extends Range {
  file: string;
}

export interface Problem extends Location {
  kind: DiagnosticKind;
  message: string;
  parts: Part[];
}

export type FileKind = 'static' | 'dynamic' | 'query' | 'twelf';

export interface Settings {
  /** Elf's levels: 0 errors and file notes, 1 also the files that a search uses, 2 also each declaration. */
  chatter: number;
  /** 0 to 5. */
  trace: number;
  unsafe: boolean;
  doubleCheck: boolean;
  /** The line width for printed terms. */
  width: number;
}

/** What a request is about. Every request carries all of it, so a restarted server needs no set-up. Paths are absolute. */
export interface Target {
  /** A signature, a query file or a configuration. */
  file: string;
  /** Overrides the search for the nearest configuration that lists `file`. */
  config?: string;
  /** Unsaved text, which stands in for the file on disk. */
  buffers?: { file: string; text: string }[];
  settings?: Partial<Settings>;
}

export interface ProjectInfo {
  /** Absent for a file that is checked alone. */
  config?: string;
  /** For such a file, the nearest configuration, to which it could be added. */
  nearestConfig?: { file: string; dialect: Dialect };
  dialect: Dialect;
  files: { file: string; kind: FileKind }[];
  problems: Problem[];
}

/** An item that is neither right nor wrong: nothing was verified, or what was rests on something unverified. */
export interface Caveat extends Location {
  kind: 'not-checked' | 'rests-on-failure' | 'trusted' | 'rests-on-trust';
  message: string;
}

export interface CheckReport {
  project: ProjectInfo;
  problems: Problem[];
  caveats: Caveat[];
  files: number;
  declarations: number;
  /** The verdict in one line, the same in every front end. */
  summary: string;
}

export interface Solution {
  bindings: { name: string; value: string }[];
  constraints: string[];
  /** The solution laid out in the dialect's style. */
  text: string;
}

export interface SolveResult {
  /** `paused` keeps the search for `more` or `stop`. `failed` means that `problems` says why it could not run or go on. */
  state: 'paused' | 'exhausted' | 'failed';
  /** Solutions since the search began. */
  solutions: number;
  problems: Problem[];
}

export interface SubtermInfo {
  range: Range;
  term: string;
  type: string;
  /** Bound variables in scope, outermost first, then the item's free variables. */
  variables: { name: string; type: string; bound: boolean }[];
}

export interface ConstantInfo {
  name: string;
  declaration: string;
  mode?: string;
  comment?: string;
  location: Location;
}

export interface Completion {
  /** As listed: `^X` for a free variable, `!x` for a bound one. */
  label: string;
  /** What replaces the range: no mark, and the parentheses that it needs there. */
  insert: string;
  type: string;
}

/** An empty range is the cursor; any other is a selection. */
type At = Target & { range: Range };

export interface Methods {
  project: { params: Target; result: ProjectInfo };
  /** The whole configuration, or with `upToFile` what precedes the target's file and the file itself. */
  check: { params: Target & { upToFile?: boolean }; result: CheckReport };
  /** The item at the cursor, where it stands. Changes nothing. `query` reads a bare `A.` as a query in any file. */
  checkItem: {
    params: At & { query: boolean };
    result: { range: Range; text: string; problems: Problem[]; caveats: Caveat[] };
  };
  /** The query at the cursor, or one given as text. `count` is -1 for all. A new search replaces a paused one. */
  solve: { params: Target & { query: Range | string; count: number }; result: SolveResult };
  more: { params: { count: number }; result: SolveResult };
  stop: { params: Record<string, never>; result: { stopped: boolean } };
  /** The smallest subterm that encloses the range, then each term around it. */
  typeAt: { params: At & { query: boolean }; result: { subterms: SubtermInfo[]; problems: Problem[] } };
  expectedType: { params: At & { query: boolean }; result: SubtermInfo };
  /** The constant of that name as seen from the range, or the one at the range. */
  constant: { params: At & { name?: string }; result: ConstantInfo };
  completions: { params: At & { query: boolean }; result: SubtermInfo & { candidates: Completion[] } };
  /** The declared names that start with `prefix`. */
  names: { params: Target & { prefix: string }; result: { name: string; kind: string }[] };
  /** With `onlyIfPresent`, a tags file that does not exist stays so. */
  tags: { params: Target & { onlyIfPresent?: boolean }; result: { file: string; count: number; written: boolean } };
  /** Appends the target's file to `config`. */
  addFile: { params: Target & { config: string; kind: FileKind }; result: ProjectInfo };
}

export type Method = keyof Methods;

export type ServerEvent =
  | { type: 'progress'; file: string; index: number; total: number }
  /** Chatter, traces, and the answers of each `%query`: whole lines for the server's buffer. */
  | { type: 'output'; text: string }
  /** The query has been read and its search begins. */
  | { type: 'solving'; query: string; dialect: Dialect }
  | { type: 'solution'; solution: Solution };

export interface Failure {
  /** `refused` is the user's to mend, such as a cursor outside any declaration; `message` is written for them. */
  reason: 'interrupted' | 'refused' | 'internal';
  message: string;
}

/** Requests are answered in order. An interrupt ends the running request and every waiting one. */
export type ClientFrame =
  { [M in Method]: { id: number; method: M; params: Methods[M]['params'] } }[Method] | { interrupt: true };

export type ServerFrame =
  | { id: number; event: ServerEvent }
  | { id: number; result: Methods[Method]['result'] }
  | { id: number; failure: Failure };
