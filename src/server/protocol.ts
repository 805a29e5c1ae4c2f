// The requests that the Elf server answers, whichever transport carries them.
import type { ItemReport } from '../features/checking/check-item.js';
import type { Completion } from '../features/completion/completions.js';
import type { DebugMethods, Stop } from '../features/debug/requests.js';
import type { Highlight, Lines, Singleton } from '../features/navigation/highlights.js';
import type { NameInfo, Reference } from '../features/navigation/references.js';
import type { Renaming, TextEdit } from '../features/navigation/rename.js';
import type { SymbolInfo } from '../features/navigation/symbols.js';
import type { ProofHelp } from '../features/proof-help/index.js';
import type { ConstantInfo } from '../features/types/constant.js';
import type { SubtermInfo } from '../features/types/subterms.js';
import type { Dialect } from '../lf/provenance.js';
import type { FileKind } from '../project/config.js';
import type { Location, Range } from '../project/document.js';
import type { Caveat, Problem } from '../project/problem.js';
import type { Target } from '../project/workspace.js';

export type { Location, Position } from '../project/document.js';
export type { Settings } from '../project/settings.js';
export type { Caveat, Completion, ConstantInfo, FileKind, ItemReport, Problem, Range, SubtermInfo, Target };
export type { Highlight, Lines, ProofHelp, Singleton, SymbolInfo, TextEdit };

export interface ProjectInfo {
  /** Absent for a file that is checked alone. */
  config?: string;
  /** For such a file, the nearest configuration, to which it could be added. */
  nearestConfig?: { file: string; dialect: Dialect };
  dialect: Dialect;
  files: { file: string; kind: FileKind }[];
  problems: Problem[];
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

export interface LiveReport extends Pick<CheckReport, 'project' | 'problems' | 'caveats'> {
  /** The files that it speaks for. */
  checked: string[];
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
  /** From `solve`: the errors in what was loaded before the query. The search runs despite them. */
  earlier?: Problem[];
  /** With `explain`, if there is no solution: the deepest goal that failed. */
  failure?: Stop | 'too-long';
}

/** An empty range is the cursor; any other is a selection. */
type At = Target & { range: Range };

/** These read the syntax alone, so they can be answered beside a check. */
export interface Readings {
  /** Of the name at the range, or of the constant `name` as seen from there. */
  definition: { params: At & { name?: string }; result: NameInfo & { locations: Location[] } };
  references: { params: At & { name?: string }; result: NameInfo & { references: Reference[] } };
  /** The edits that would give the name at the range that new name. Nothing is written. */
  rename: { params: At & { name: string }; result: Renaming };
  /** What the target's file declares, or with `everywhere` its whole project. */
  symbols: { params: Target & { everywhere?: boolean }; result: SymbolInfo[] };
  /** Without `lines`, for the whole file. */
  highlights: { params: Target & { lines?: Lines[] }; result: Highlight[] };
  /** The free variables that are used only once. */
  singletons: { params: Target; result: Singleton[] };
}

/** Each proposes edits for the clause or the family at the range, and changes nothing. */
export type ProofMethod = 'missingCases' | 'split' | 'fill';

export interface Methods extends Readings, DebugMethods, Record<ProofMethod, { params: At; result: ProofHelp }> {
  project: { params: Target; result: ProjectInfo };
  /**
   * The whole configuration, or with `upToFile` what precedes the target's file and the file itself.
   * `quiet` runs each `%query` without printing its answers.
   */
  check: { params: Target & { upToFile?: boolean; quiet?: boolean }; result: CheckReport };
  /** As `check`, in silence and with a small budget for each search. Any later request interrupts it. */
  live: { params: Target & { upToFile?: boolean }; result: LiveReport };
  /** The item at the cursor, where it stands. Changes nothing. `query` reads a bare `A.` as a query in any file. */
  checkItem: { params: At & { query: boolean }; result: ItemReport };
  /** The same for an item given as text, at the end of the target. */
  checkText: { params: Target & { text: string; query: boolean }; result: ItemReport };
  /** The query at the cursor, or one given as text. `count` is -1 for all. A new search replaces a paused one. */
  solve: { params: Target & { query: Range | string; count: number; explain?: boolean }; result: SolveResult };
  /** Solves each query in the file `queries`, at the end of the target. The answers are `output` events. */
  batch: { params: Target & { queries: string }; result: { problems: Problem[] } };
  more: { params: { count: number }; result: SolveResult };
  /** Ends the search that is paused or being debugged. */
  stop: { params: Record<string, never>; result: { stopped: boolean } };
  /** The smallest subterm that encloses the range, then each term around it. */
  typeAt: { params: At & { query: boolean }; result: { subterms: SubtermInfo[]; problems: Problem[] } };
  expectedType: { params: At & { query: boolean }; result: SubtermInfo };
  /** The constant of that name as seen from the range, or the one at the range. */
  constant: { params: Target & { range?: Range; name?: string }; result: ConstantInfo };
  completions: { params: At & { query: boolean }; result: SubtermInfo & { candidates: Completion[] } };
  /** Prints the signature, or only its clauses, as `output` events. */
  print: { params: Target & { what: 'signature' | 'program' }; result: { count: number } };
  /** The declared names that start with `prefix`. */
  names: { params: Target & { prefix: string }; result: { name: string; kind: string }[] };
  /**
   * With `onlyIfPresent`, a tags file that does not exist stays so, and one made for something else is left alone.
   * `problems` names the files that are left out.
   */
  tags: {
    params: Target & { onlyIfPresent?: boolean; etags?: boolean };
    result: { file: string; count: number; written: boolean; problems: Problem[] };
  };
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

/** Requests are answered in order, but `Readings` wait only for each other. An interrupt ends the running request and every waiting one. */
export type ClientFrame =
  { [M in Method]: { id: number; method: M; params: Methods[M]['params'] } }[Method] | { interrupt: true };

export type ServerFrame =
  | { id: number; event: ServerEvent }
  | { id: number; result: Methods[Method]['result'] }
  | { id: number; failure: Failure };
