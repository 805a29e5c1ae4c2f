import { remembered } from '../lf/lists.js';
import { perSignature } from '../lf/per-signature.js';
import { rulesOf, type Rule } from '../lf/rule.js';
import type { Signature } from '../lf/signature.js';
import { Table } from '../lf/tables.js';
import { Tag, type Constant, type Term } from '../lf/term.js';
import { Procedure } from './procedure.js';

/**
 * The families of `%tabled`, and those of `%keepTable`, whose complete tables last from one query to the
 * next.
 */
export const tabledFamilies = perSignature((log) => new Table<Constant, 'tabled' | 'keepTable'>(log));

/** Many queries may ask the same long list of rules, so each list is read once. */
const mentioned = new WeakMap<readonly Rule[], readonly Constant[]>();

function familiesIn(types: readonly Term[]): Constant[] {
  const families = new Set<Constant>();
  const waiting = [...types];
  for (let type; (type = waiting.pop());) {
    if (type.tag === Tag.Pi) waiting.push(type.body, type.domain);
    else if (type.tag === Tag.Constant) families.add(type.head);
  }
  return [...families];
}

/** A program copies the clauses that a query can reach, so that a paused search outlives changes to the signature. */
export class Program {
  private readonly procedures = new Map<Constant, Procedure>();

  constructor(
    private readonly signature: Signature,
    goals: readonly Term[],
    /** Under Elf's rules of search, dependent arguments are goals too. */
    readonly isElf: boolean,
  ) {
    const waiting = familiesIn(goals);
    for (let family; (family = waiting.pop());) {
      if (this.procedures.has(family)) continue;
      const { rules } = this.procedure(family);
      const others = remembered(mentioned, rules, () =>
        familiesIn(rules.map(({ proof }) => (proof.head as Constant).type)),
      );
      for (const other of others) waiting.push(other);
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
    const { statics, deterministic } = this.signature;
    const isStatic = (declared: Constant): boolean => this.isElf && statics.get(declared) === true;
    const rules = isStatic(family) ? [] : rulesOf(this.signature, family);
    return new Procedure(this.isElf ? rules.filter(({ proof }) => !isStatic(proof.head as Constant)) : rules, {
      deterministic: deterministic.get(family) === true,
      isTabled: tabledFamilies(this.signature).get(family) !== undefined,
      isStatic: isStatic(family),
    });
  }
}
