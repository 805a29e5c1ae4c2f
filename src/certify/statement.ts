// What an item declared or claimed, in the engine's own terms. The kernel hears of nothing else.
import type { Block, Comparison, Order } from '../judgments/claims.js';
import type { Mode } from '../lf/mode.js';
import type { Constant } from '../lf/term.js';

export interface Subject {
  readonly family: Constant;
  readonly world: readonly Block[];
}

interface Claims<Tag, Detail> {
  readonly tag: Tag;
  readonly claims: readonly (Subject & Detail)[];
  /** The directive stands under `%trustme`. */
  readonly isTrusted: boolean;
}

export type Claiming =
  | Claims<'total', { readonly modes: readonly Mode[]; readonly orders: readonly Order[] }>
  | Claims<'reduces', { readonly reduction: Comparison }>
  | Claims<'unique', { readonly modes: readonly Mode[] }>;

export type Statement =
  | { readonly tag: 'constant'; readonly constant: Constant }
  | { readonly tag: 'block'; readonly block: Block }
  | { readonly tag: 'thaw'; readonly families: readonly Constant[] }
  | Claiming;
