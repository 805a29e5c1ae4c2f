// The table has the goals that a tabled search has met, each with the answers found so far.
import type { Constant } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { Fingerprints } from './fingerprint.js';
import { subsumes, type Lemma } from './lemma.js';

export interface Entry {
  readonly family: Constant;
  /** Which of the goal's parameters are assumptions. */
  readonly roles: string;
  readonly goal: Lemma;
  readonly answers: Lemma[];
  /** How many answers there were when the stage began. Other calls of the goal see only those. */
  released: number;
  readonly fingerprints: Set<string>;
}

export class GoalTable {
  /** The entries are in order of creation. */
  readonly entries: Entry[] = [];
  private readonly byVariant = new Map<string, Entry>();
  private readonly byFamily = new Map<Constant, Entry[]>();
  private readonly fingerprints: Fingerprints;
  private hasNewGoals = false;

  constructor(
    private readonly unifier: Unifier,
    private readonly strategy: 'Variant' | 'Subsumption',
  ) {
    this.fingerprints = new Fingerprints(() => unifier.tick());
  }

  /** Returns the entry whose answers serve this goal. If there is none yet, it is made. */
  enter(family: Constant, roles: string, goal: Lemma): { entry: Entry; isNew: boolean } {
    const key = this.keyOf(roles, goal);
    const isGeneral = (entry: Entry): boolean => entry.roles === roles && subsumes(entry.goal, goal, this.unifier);
    const known =
      this.byVariant.get(key) ??
      (this.strategy === 'Subsumption' ? this.byFamily.get(family)?.find(isGeneral) : undefined);
    if (known !== undefined) return { entry: known, isNew: false };
    const entry = { family, roles, goal, answers: [], released: 0, fingerprints: new Set<string>() };
    this.add(entry, key);
    this.hasNewGoals = true;
    return { entry, isNew: true };
  }

  add(entry: Entry, key = this.keyOf(entry.roles, entry.goal)): void {
    this.entries.push(entry);
    this.byVariant.set(key, entry);
    if (!this.byFamily.get(entry.family)?.push(entry)) this.byFamily.set(entry.family, [entry]);
  }

  /** Notes the answer, and tells whether the entry had seen no variant of it before. */
  isNews({ fingerprints }: Entry, answer: Lemma): boolean {
    const { size } = fingerprints;
    return fingerprints.add(this.fingerprints.ofLemma(answer)).size > size;
  }

  /** Ends a stage. Returns whether it added a goal or an answer. */
  release(): boolean {
    let hasGrown = this.hasNewGoals;
    this.hasNewGoals = false;
    for (const entry of this.entries) {
      hasGrown ||= entry.released < entry.answers.length;
      entry.released = entry.answers.length;
    }
    return hasGrown;
  }

  private keyOf(roles: string, goal: Lemma): string {
    return `${roles}:${this.fingerprints.ofLemma(goal)}`;
  }
}
