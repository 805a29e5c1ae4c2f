import { request } from '../request.js';
import { AT, type At } from '../shapes.js';
import type { ProofHelp } from '../../authoring/proposal.js';

/** Each proposes edits for the clause or the family at the range, and changes nothing. */
export const requests = {
  missingCases: request<At, ProofHelp>('in-order', AT),
  split: request<At, ProofHelp>('in-order', AT),
  fill: request<At, ProofHelp>('in-order', AT),
};

export type ProofMethod = keyof typeof requests;
