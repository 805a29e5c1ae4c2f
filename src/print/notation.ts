// A notation spells the parts of a term. The printer decides what those parts are, and where parentheses go.
import type { Constant } from '../lf/term.js';

type Brackets = readonly [open: string, close: string];

export interface Notation {
  readonly arrow: string;
  readonly colon: string;
  /** Stands for what an abridged term leaves out. */
  readonly ellipsis: string;
  readonly pi: Brackets;
  readonly lambda: Brackets;
  readonly parentheses: Brackets;
  /** Without this, a constant goes by its name, and is marked if it is shadowed. */
  constant?(constant: Constant): string;
  /** `type` gives the variable's type as plain text, if that is known. */
  variable(name: string, type: () => string | undefined): string;
}

/** The notation of the language itself. */
export const PLAIN: Notation = {
  arrow: '->',
  colon: ':',
  ellipsis: '...',
  pi: ['{', '}'],
  lambda: ['[', ']'],
  parentheses: ['(', ')'],
  variable: (name) => name,
};
