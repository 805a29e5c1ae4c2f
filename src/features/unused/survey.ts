// A loaded project as a list of items, with its proofs and how they are used.
import { calleesOf } from '../../judgments/call-graph.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Origin } from '../../lf/provenance.js';
import type { Constant, Term } from '../../lf/term.js';
import type { Entry } from '../../project/entry.js';
import type { Loaded } from '../../project/loaded.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import { statusOf } from '../../project/verdict.js';
import { isAboutDerivations } from '../../writing/terms.js';

interface Step {
  /** The entry is in the source of this index, and was checked in the signature of this mark. */
  readonly index: number;
  readonly mark: number;
  readonly entry: Entry;
}

/** A proof is a total family that speaks of derivations. To change any other would change what it means. */
export interface Proof {
  readonly family: Constant;
  /** The families that its `%total` proves. */
  readonly group: readonly Constant[];
  readonly clauses: readonly Constant[];
  /** Its `%total` has passed the check, with none of its own clauses failed or taken on trust. */
  readonly holds: boolean;
  /** The position of its last directive among the steps. */
  readonly last: number;
}

const RUNS: ReadonlySet<Entry['tag']> = new Set(['query', 'querytabled', 'solve', 'goal']);

/** Lists the families that a clause's premises call, and those that the clauses which they assume call. */
function callsOf(clause: Term): Constant[] {
  return telescope(clause).binders.flatMap(({ domain, dependent }) =>
    dependent ? [] : [familyOf(domain), ...telescope(domain).binders.flatMap((assumed) => callsOf(assumed.domain))],
  );
}

export class Survey {
  readonly loaded: Loaded;
  readonly steps: Step[] = [];
  readonly proofs: Proof[];
  private readonly positions = new Map<Origin, number>();

  constructor(context: Context) {
    this.loaded = context.load(context.everything(), forAsking(context.settings));
    const { development, sequence, point } = this.loaded;
    sequence.sources.forEach((_, index) => {
      development.entriesOf(index, sequence.sources.length, point).forEach((entry, at) => {
        this.positions.set(entry, this.steps.length);
        this.steps.push({ index, entry, mark: development.units[index].markBefore(at) });
      });
    });
    this.proofs = development.at(point, () => this.findProofs());
  }

  positionOf({ origin }: Constant): number {
    return this.positions.get(origin) ?? -1;
  }

  /** Returns the families whose derivations something looks at: a query, a definition, or a theorem about them. */
  observed(): Set<Constant> {
    const { development, point } = this.loaded;
    const { signature } = development.checker;
    return development.at(point, () => {
      const found = new Set(this.namedBy(({ tag }) => RUNS.has(tag)));
      for (const { role, type, definition } of signature.constants()) {
        if (role === 'family') for (const { domain } of telescope(type).binders) found.add(familyOf(domain));
        if (definition) found.add(familyOf(role === 'family' ? definition.value : type));
      }
      for (const family of found)
        for (const { type } of signature.clauses.get(family)) for (const callee of calleesOf(type)) found.add(callee);
      return found;
    });
  }

  /** Lists the proofs that nothing outside their own group calls. Whatever a failed item names may be called. */
  uncalled(): Proof[] {
    const { development, point } = this.loaded;
    const { signature, theory } = development.checker;
    const called = this.observed();
    development.at(point, () => {
      for (const constant of signature.constants()) {
        const blocks = theory.blocks.get(constant) ?? [];
        const assumed = blocks.flatMap(({ binders }) => binders.map(({ domain }) => domain));
        for (const clause of constant.role === 'object' ? [constant.type] : assumed) {
          const caller = familyOf(clause);
          const group = theory.terminations.get(caller)?.group ?? [caller];
          for (const callee of callsOf(clause)) if (!group.includes(callee)) called.add(callee);
        }
      }
      const hasFailed = (entry: Entry): boolean =>
        (entry.tag === 'constant' || entry.tag === 'malformed') && statusOf(entry) === 'unproved';
      for (const family of this.namedBy(hasFailed)) called.add(family);
    });
    return this.proofs.filter(({ group }) => !group.some((member) => called.has(member)));
  }

  /** Lists the families that have a name which is a word of one of the items that pass. */
  private namedBy(passes: (entry: Entry) => boolean): Constant[] {
    const texts = this.steps.filter(({ entry }) => passes(entry)).map(({ entry }) => entry.fingerprint);
    const words = new Set(texts.flatMap((text) => text.split(/[\s:.()[\]{}%]+/)));
    const { signature } = this.loaded.development.checker;
    return signature.constants().filter(({ role, name }) => role === 'family' && words.has(name));
  }

  private findProofs(): Proof[] {
    const { signature, theory } = this.loaded.development.checker;
    const lasts = new Map<Constant, number>();
    const holding = new Set<Constant>();
    this.steps.forEach(({ entry }, position) => {
      const subjects = entry.itemRecord?.subjects ?? [];
      for (const family of subjects) lasts.set(family, position);
      if (entry.tag === 'total' && (entry.caveat === undefined || entry.caveat.kind === 'rests-on-trust'))
        for (const family of subjects) holding.add(family);
    });
    return signature.constants().flatMap((family) => {
      if (!theory.total.get(family) || !isAboutDerivations(family)) return [];
      const group = theory.terminations.get(family)?.group ?? [family];
      const clauses = [...signature.clauses.get(family)];
      return { family, group, clauses, holds: holding.has(family), last: lasts.get(family) ?? -1 };
    });
  }
}
