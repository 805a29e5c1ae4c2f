import type { ProofHelp } from '../../authoring/proposal.js';
import type { Location, Range } from '../../project/document.js';
import { request } from '../request.js';
import { AT, type At, oneOf } from '../shapes.js';

/** The location is that of the name. */
export interface FamilyInfo extends Location {
  name: string;
  /** The declaration, and its text on one line. */
  extent: Range;
  statement: string;
}

export interface FamilyCalls {
  family: FamilyInfo;
  /** The premises that make the calls. */
  places: Location[];
}

export type Direction = 'lemmas' | 'users';

export const requests = {
  /** Gives the family that is named at the range, or else the one that the item there belongs to. */
  theoremAt: request<At, FamilyInfo>('syntax', AT),
  /** Lists the families that the clauses of that family call, or those whose clauses call it. */
  calls: request<At & { direction: Direction }, FamilyCalls[]>('syntax', {
    ...AT,
    direction: oneOf('lemmas', 'users'),
  }),
  /** Proposes the edit that moves what the item at the range uses too early above it. */
  moveUp: request<At, ProofHelp>('in-order', AT),
};
