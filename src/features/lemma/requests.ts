import { EFFORT, type Effort, type Proving } from '../prove/index.js';
import { request } from '../request.js';
import { AT, isString, listOf, optional, type At } from '../shapes.js';
import type { Offer } from './offers.js';

/** None changes a file. */
export const requests = {
  /** Quickly names what `lemma` would do at the range, and for a hole that is all. */
  lemmaSubject: request<At, { isHole: boolean; family: string }>('in-order', AT),
  lemmaOffers: request<At, { offers: Offer[] }>('background', AT),
  /** On a hole, `names` may have the lemma's name. Elsewhere each is an offer's name or topic, or `all`. */
  lemma: request<At & Effort & { names?: string[] }, Proving>('background', {
    ...AT,
    ...EFFORT,
    names: optional(listOf(isString)),
  }),
};
