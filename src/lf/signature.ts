import { DependencyLog } from './dependency-log.js';
import { ListTable, sameData, Table } from './tables.js';
import { TermPool } from './term-pool.js';
import type { Constant } from './term.js';

export type Fixity =
  | { readonly position: 'infix'; readonly precedence: number; readonly associativity: 'left' | 'right' | 'none' }
  | { readonly position: 'prefix' | 'postfix'; readonly precedence: number };

export type LiteralReader = (name: string) => Constant | undefined;

interface NamePreference {
  readonly free: readonly string[];
  readonly bound: string;
}

/** A signature holds the constants declared so far, and what the directives about syntax and search say of them. */
export class Signature extends DependencyLog {
  readonly fixities = new Table<Constant, Fixity>(this, sameData);
  readonly namePreferences = new Table<Constant, NamePreference>(this, sameData);
  /** For each family, the constants whose type ends in it, in order. */
  readonly clauses = new ListTable<Constant, Constant>(this);
  readonly deterministic = new Table<Constant, true>(this);
  /** Elf's static files declare these. Search passes over those families and does not use those clauses. */
  readonly statics = new Table<Constant, true>(this);
  /** Each constraint domain in use has a reader, which is asked for a name that nothing declares. */
  readonly literalReaders = new ListTable<undefined, LiteralReader>(this);
  readonly terms = new TermPool();
  private readonly names = new Table<string, Constant>(this);
  private readonly declared = new ListTable<undefined, Constant>(this);

  declare(constant: Constant): void {
    this.names.set(constant.name, constant);
    this.declared.add(undefined, constant);
  }

  lookup(name: string): Constant | undefined {
    return this.names.get(name);
  }

  isShadowed(constant: Constant): boolean {
    return (this.lookup(constant.name) ?? constant) !== constant;
  }

  /** Lists the constants in order of declaration, shadowed ones too. */
  constants(): readonly Constant[] {
    return this.declared.get(undefined);
  }
}
