// What the server and its front ends exchange, whichever transport carries it. Each feature declares its own requests.
import type { MethodsOf } from '../features/request.js';
import type { FeatureEvent, REQUESTS } from './features.js';
import type { Findings, Follow, UnusedParts } from './live/request.js';

export type { CheckReport, ItemReport, ProjectInfo } from '../features/checking/index.js';
export type { Completion, Suggestion } from '../features/completion/index.js';
export type { Hint } from '../features/hints/index.js';
export type { Highlight, Lines, SymbolInfo, TextEdit } from '../features/navigation/index.js';
export type { ProofHelp } from '../authoring/proposal.js';
export type { ProofMethod } from '../features/proof-help/index.js';
export type { Solution, SolveResult } from '../features/solve/index.js';
export type { SubtermInfo } from '../features/types/index.js';
export type { Unused } from '../features/unused/index.js';
export type { FileKind } from '../project/config.js';
export type { Location, Position, Range } from '../project/document.js';
export type { Caveat, Problem } from '../project/problem.js';
export type { Settings } from '../project/settings.js';
export type { Target } from '../project/workspace.js';
export type { Findings, UnusedParts };

export type Methods = MethodsOf<typeof REQUESTS> & { follow: Follow };
export type Method = keyof Methods;

export type ServerEvent =
  | { type: 'progress'; file: string; index: number; total: number }
  /** A few words on how far a search is, which replace the last ones. */
  | { type: 'status'; text: string }
  /** Chatter, traces and the answers of each `%query` come as whole lines. */
  | { type: 'output'; text: string }
  | Findings
  | UnusedParts
  | FeatureEvent;

export interface Failure {
  /** `refused` is the user's to mend, such as a cursor outside any declaration; `message` is written for them. */
  reason: 'interrupted' | 'refused' | 'internal';
  message: string;
}

/** Whatever answers requests. `signal` interrupts that request alone. */
export interface Backend {
  request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    onEvent?: (event: ServerEvent) => void,
    signal?: AbortSignal,
  ): Promise<Methods[M]['result']>;
}

/** A client sends `{id, method, params}`, `{cancel: id}` or `{interrupt: true}`, and these frames come back. */
export type ServerFrame =
  | { id: number; event: ServerEvent }
  | { id: number; result: Methods[Method]['result'] }
  | { id: number; failure: Failure };
