import { DependencyLog } from './dependency-log.js';
import { TermPool } from './pool.js';
import { ListTable, Table } from './tables.js';
import type { Constant } from './term.js';

export type Fixity =
  | { readonly position: 'infix'; readonly precedence: number; readonly associativity: 'left' | 'right' | 'none' }
  | { readonly position: 'prefix' | 'postfix'; readonly precedence: number };

export type LiteralReader = (name: string) => Constant | undefined;

export interface NamePreference {
  readonly free: readonly string[];
  readonly bound: string;
}

/** The constants declared so far, and what the directives about syntax and search say of them. */
export class Signature extends DependencyLog {
  readonly fixities = new Table<Constant, Fixity>(this);
  readonly namePreferences = new Table<Constant, NamePreference>(this);
  /** For each family, the constants whose type ends in it, in order. */
  readonly clauses = new ListTable<Constant, Constant>(this);
  readonly deterministic = new Table<Constant, true>(this);
  /** What Elf's static files declare: search passes over those families and does not use those clauses. */
  readonly statics = new Table<Constant, true>(this);
  /** Those of the constraint domains in use. They are asked for a name that nothing declares. */
  readonly literalReaders = new ListTable<undefined, LiteralReader>(this);
  readonly pool = new TermPool();
  private readonly names = new Table<string, Constant>(this);
  private readonly declared = new ListTable<undefined, Constant>(this);

  declare(constant: Constant): void {
    this.names.set(constant.name, constant);
    this.declared.add(undefined, constant);
  }

  lookup(name: string): Constant | undefined {
    return this.names.get(name);
  }

  /** In order of declaration, shadowed ones too. */
  constants(): readonly Constant[] {
    return this.declared.get(undefined);
  }
}
