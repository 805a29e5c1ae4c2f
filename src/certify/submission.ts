// What a check hands on to be certified, and what it hears back. Both are plain data, so they can cross threads.
import type { Comparison, Order } from '../judgments/claims.js';
import type { BlockInput, ConstantInput, Id } from '../kernel/input.js';
import type { Mode } from '../lf/mode.js';

/** A family with the blocks of its `%worlds`. */
export interface Subject {
  readonly family: Id;
  readonly world: readonly Id[];
}

export interface TotalSubject extends Subject {
  /** There is a mode for every argument, the implicit ones too. */
  readonly modes: readonly Mode[];
  /** The order of the `%total`, and then that of the family's first `%terminates` if it is another. */
  readonly orders: readonly Order[];
}

interface Directive<Tag, Claim> {
  readonly tag: Tag;
  readonly id: Id;
  /** In the directive's order. */
  readonly claims: readonly Claim[];
  /** The directive is trusted, or rests on trust. If no certificate is found, the kernel assumes its claims. */
  readonly mayAssume: boolean;
}

/** Ids are positive. Whatever a submission mentions has been submitted before it. */
export type Submission =
  /** `isClause` marks a `%clause` definition. */
  | ({ readonly tag: 'constant'; readonly isClause: boolean } & ConstantInput)
  | ({ readonly tag: 'block' } & BlockInput)
  | Directive<'total', TotalSubject>
  /** A `%reduces` or `%unique` is certified only when a proof uses it. */
  | Directive<'reduces', Subject & { readonly reduction: Comparison }>
  | Directive<'unique', Subject & { readonly modes: readonly Mode[] }>
  | { readonly tag: 'thaw'; readonly id: Id; readonly families: readonly Id[] };

/** A claim about this family that the kernel has taken without a proof. */
export interface Assumption {
  readonly family: Id;
  readonly name: string;
  readonly cause: 'trusted' | 'domain' | 'refused';
}

export type Ruling =
  | { readonly tag: 'certified' }
  /** The proof is certified given these claims, among which its own may be. */
  | { readonly tag: 'assumes'; readonly assumptions: readonly Assumption[] }
  /** A declaration that only a constraint domain's equations make well typed. No theorem above it is certified. */
  | { readonly tag: 'in-domain' }
  /** A declaration that mentions one that was refused. */
  | { readonly tag: 'blocked' }
  /** `reason` is a clause in lower case. For a `%total`, `family` is the one whose proof failed. */
  | { readonly tag: 'refused'; readonly reason: string; readonly family?: string };
