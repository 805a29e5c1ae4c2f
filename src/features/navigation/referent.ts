// What a name stands for. Two mentions mean the same thing if and only if they share one referent.
import type { Span } from '../../lf/provenance.js';
import type { Declared } from '../../project/outline.js';
import type { Source } from '../../project/source.js';

export interface DeclaredConstant {
  readonly tag: 'constant';
  readonly source: Source;
  readonly declared: Declared;
}

/** The variables of a directive, such as the X of `%mode p +X`, count as free. */
export type Referent = DeclaredConstant | { readonly tag: 'bound' | 'free' | 'undeclared' };

export const UNDECLARED: Referent = { tag: 'undeclared' };

/** The span is the name alone, without Elf's quotes or a mode's sign. */
export interface Mention extends Span {
  readonly name: string;
  readonly referent: Referent;
  /** A declaration, a binder, or the first mention of a free variable. */
  readonly introduces: boolean;
}

/** The constants as one item sees them. */
export interface Surroundings {
  /** In force before the item. */
  lookup(name: string): DeclaredConstant | undefined;
  /** Declared by the item. */
  declared(name: string): DeclaredConstant | undefined;
}
