import { perSignature } from '../lf/per-signature.js';
import { ruleOf } from '../lf/rule.js';
import type { Signature } from '../lf/signature.js';
import { Table } from '../lf/tables.js';
import { isRoot, Tag, type Constant, type Term } from '../lf/term.js';
import { Procedure } from './procedure.js';

/**
 * The families of `%tabled`, and those of `%keepTable`, whose complete tables last from one query to the
 * next.
 */
export const tabledFamilies = perSignature((log) => new Table<Constant, 'tabled' | 'keepTable'>(log));

/** A program copies the clauses that a query can reach, so that a paused search outlives changes to the signature. */
export class Program {
  private readonly procedures = new Map<Constant, Procedure>();

  constructor(
    private readonly signature: Signature,
    goals: readonly Term[],
    /** Under Elf's rules of search, dependent arguments are goals too. */
    readonly isElf: boolean,
  ) {
    const waiting = [...goals];
    for (let type; (type = waiting.pop());) {
      if (!isRoot(type)) waiting.push(type.body, ...(type.tag === Tag.Pi ? [type.domain] : []));
      else if (type.tag === Tag.Constant && !this.procedures.has(type.head)) {
        for (const { proof } of this.procedure(type.head).rules) waiting.push((proof.head as Constant).type);
      }
    }
  }

  get families(): Constant[] {
    return [...this.procedures.keys()];
  }

  procedure(family: Constant): Procedure {
    let procedure = this.procedures.get(family);
    if (procedure === undefined) this.procedures.set(family, (procedure = this.compile(family)));
    return procedure;
  }

  private compile(family: Constant): Procedure {
    const { clauses, statics, deterministic } = this.signature;
    const isStatic = (declared: Constant): boolean => this.isElf && statics.get(declared) === true;
    const usable = isStatic(family) ? [] : clauses.get(family).filter((clause) => !isStatic(clause));
    return new Procedure(usable.map(ruleOf), {
      deterministic: deterministic.get(family) === true,
      isTabled: tabledFamilies(this.signature).get(family) !== undefined,
      isStatic: isStatic(family),
    });
  }
}
