// The syntax tree does not depend on the signature, so operators stay in flat sequences until elaboration.
import type { Mode } from '../lf/mode.js';
import type { Span } from '../lf/provenance.js';
import type { Fixity } from '../lf/signature.js';
import type { Diagnostic } from './diagnostic.js';

export interface Name extends Span {
  readonly tag: 'name';
  readonly text: string;
  /** Elf's `'+'` is the name without its fixity. */
  readonly quoted: boolean;
}

export interface Atom extends Span {
  readonly tag: 'type' | 'hole' | '->' | '<-' | ':';
}

/** A binding is `{x:A}` or `[x:A]`. The name `_` binds nothing. */
export interface Binding extends Span {
  readonly name: Name;
  readonly type: Expression | undefined;
}

export interface Binder extends Span {
  readonly tag: 'pi' | 'lambda';
  readonly binding: Binding;
  readonly body: Expression;
}

/** An expression has operands and operators side by side. Its span includes its parentheses, if there are any. */
export interface Expression extends Span {
  readonly tag: 'sequence';
  readonly elements: readonly Element[];
}

export type Element = Name | Atom | Binder | Expression;

export type ModeSyntax =
  | { readonly form: 'short'; readonly family: Name; readonly modes: readonly { mode: Mode; name: Name }[] }
  | { readonly form: 'full'; readonly modes: readonly { mode: Mode; binding: Binding }[]; readonly body: Expression };

export interface CallPattern extends Span {
  readonly family: Name;
  /** `_` stands for an argument without a name. */
  readonly args: readonly Name[];
}

export type OrderSyntax =
  | (Span & { readonly tag: 'argument'; readonly names: readonly Name[] })
  | (Span & { readonly tag: 'lexicographic' | 'simultaneous'; readonly orders: readonly OrderSyntax[] });

export interface BlockSyntax {
  readonly some: readonly Binding[];
  readonly block: readonly Binding[];
}

/** Stands for `c : A.`, `c : A = M.` or `c = M.`; the name `_` declares nothing. */
export interface ConstantDeclaration {
  readonly tag: 'constant';
  readonly keyword: 'none' | 'abbrev' | 'clause';
  readonly name: Name;
  readonly type: Expression | undefined;
  readonly value: Expression | undefined;
  /** In Elf the whole right side is read as this type if a constant `=` is declared. */
  readonly typeWithEquals?: Expression;
}

export interface Define extends Span {
  readonly name: Name;
  readonly value: Expression;
  readonly type: Expression | undefined;
}

export type Declaration =
  | ConstantDeclaration
  | { readonly tag: 'fixity'; readonly fixity: Fixity; readonly names: readonly Name[] }
  | { readonly tag: 'name'; readonly family: Name; readonly free: readonly Name[]; readonly bound: Name | undefined }
  /** A goal is `A.` or `M : A.` in one of Elf's query files, or at a prompt. */
  | { readonly tag: 'goal'; readonly goal: Expression }
  /** A bound of `*` is `Infinity`. */
  | {
      readonly tag: 'query' | 'querytabled';
      readonly expected: number;
      readonly limit: number;
      readonly goal: Expression;
    }
  | { readonly tag: 'solve'; readonly defines: readonly Define[]; readonly name: Name; readonly goal: Expression }
  | {
      readonly tag: 'compile' | 'deterministic' | 'freeze' | 'thaw' | 'tabled' | 'keepTable';
      readonly families: readonly Name[];
    }
  | { readonly tag: 'subord'; readonly pairs: readonly (readonly [Name, Name])[] }
  | { readonly tag: 'mode' | 'covers' | 'unique'; readonly modes: readonly ModeSyntax[] }
  | ({ readonly tag: 'block'; readonly name: Name } & BlockSyntax)
  | { readonly tag: 'blockUnion'; readonly name: Name; readonly blocks: readonly Name[] }
  | { readonly tag: 'worlds'; readonly blocks: readonly Name[]; readonly patterns: readonly CallPattern[] }
  | { readonly tag: 'terminates' | 'total'; readonly order: OrderSyntax; readonly patterns: readonly CallPattern[] }
  | {
      readonly tag: 'reduces';
      readonly smaller: OrderSyntax;
      readonly relation: '<' | '<=' | '=';
      readonly larger: OrderSyntax;
      readonly patterns: readonly CallPattern[];
    }
  | {
      readonly tag: 'theorem';
      readonly name: Name;
      readonly contexts: readonly BlockSyntax[];
      readonly implicit: readonly Binding[];
      readonly inputs: readonly Binding[];
      readonly outputs: readonly Binding[];
    }
  | {
      readonly tag: 'prove' | 'establish';
      readonly depth: number;
      readonly order: OrderSyntax;
      readonly patterns: readonly CallPattern[];
    }
  | { readonly tag: 'assert'; readonly patterns: readonly CallPattern[] }
  | { readonly tag: 'trustme'; readonly declaration: Declaration }
  | { readonly tag: 'use'; readonly domain: Name }
  /** Text that does not parse. `name` is what it set out to declare, and `mentions` has every name in it. */
  | {
      readonly tag: 'malformed';
      readonly error: Diagnostic;
      readonly keyword: string | undefined;
      readonly name: Name | undefined;
      readonly mentions: readonly Name[];
    };

/** An item is one declaration, directive or query, from its first token to its period. */
export interface Item extends Span {
  readonly text: string;
  readonly declaration: Declaration;
  /** A missing or misplaced period is an error, but leaves the declaration whole. */
  readonly periodError: Diagnostic | undefined;
}

/** The declarations whose tag may be `T`. */
export type DeclarationOf<T extends Declaration['tag'], Each = Declaration> = Each extends { readonly tag: infer Tags }
  ? T extends Tags
    ? Each
    : never
  : never;
