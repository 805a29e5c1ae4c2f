import type { Location, Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import type { Drawing } from '../render/index.js';
import { request } from '../request.js';
import { AT, type At, isFlag, isInteger, isRange, isString, optional, TARGET } from '../shapes.js';
import type { ClaimKind } from './claims.js';
import type { Reason } from './properties.js';

export interface NamedTerm {
  name: string;
  type: string;
  value: string;
}

/** A case of a claim, in the user's own names and operators. */
export interface ShownCase {
  /** Each hypothesis is `x : A`. */
  context: string[];
  objects: NamedTerm[];
  derivations: NamedTerm[];
  /** The explicit inputs, in order. */
  inputs: string[];
}

export interface ShownCounterexample extends ShownCase {
  refutes: 'statement' | 'proof';
  reason: Reason;
  /** The types of the outputs that do not exist, or the goal on which the search goes wrong. */
  goals: string[];
  /** The search for that goal goes wrong at this one. */
  culprit?: string;
  /** The debugger can run this. */
  query: string;
  /** The inputs as trees. */
  drawing: Drawing;
  /** Declarations that have passed the checker, at `pasteAfter`. */
  declarations: string[];
  pasteAfter: Location;
}

/** A finding is what the search has to say about one claim. */
export interface Finding {
  family: string;
  claim: ClaimKind;
  location: Location;
  counterexample?: ShownCounterexample;
  /** Why a rule may be missing, if that leaves the claim undecided. */
  unread?: string;
  /** The time ran out while a smaller counterexample was being looked for. */
  mayShrink: boolean;
  /** Every case up to this size was tried. */
  size: number;
  /** No case is left untried. */
  isComplete: boolean;
  cases: number;
  /** So many cases were left open, since their search did not end. The first few are listed. */
  undecided: number;
  undecidedCases: ShownCase[];
  /** The family has clauses, and no directive says that they bear out this statement. */
  hasUntriedClauses: boolean;
  /** The constraint domains that were given only a few values. */
  domains: string[];
}

export interface RefuteParams extends Target {
  /** Without either of these, every claim is tried. */
  range?: Range;
  family?: string;
  size?: number;
  /** The time for each claim. */
  seconds?: number;
  /** Without `seconds`, a limit in steps gives the same answer on every machine. */
  steps?: number;
  upToFile?: boolean;
  /** With this, it begins at that claim, counted from 0, and returns as soon as it has something to show. */
  from?: number;
}

export interface RefuteResult {
  findings: Finding[];
  /** Claims remain, from this one on. */
  next?: number;
  /** The errors other than failed claims, because of which the signature may not be what its author meant. */
  problems: Problem[];
}

export const requests = {
  /** Looks for counterexamples to the claims at the range, to those about a family, or to all. */
  refute: request<RefuteParams, RefuteResult>('background', {
    ...TARGET,
    range: optional(isRange),
    family: optional(isString),
    size: optional(isInteger),
    seconds: optional((value) => typeof value === 'number' && value > 0),
    steps: optional(isInteger),
    upToFile: isFlag,
    from: optional(isInteger),
  }),
  /** Names the families that the item at the range makes a claim about. A clause counts only `inClause`. */
  refutable: request<At & { inClause: boolean }, { families: string[] }>('syntax', { ...AT, inClause: isFlag }),
  /** Tries briefly to refute the `%total` that has an error at the range, and returns what to add to the error. */
  refuteBriefly: request<At, { parts: Part[] }>('yielding', AT),
};
