// The work on one family goes from its missing cases and holes to the edits that finish them.
import { ClauseLayout } from '../../authoring/clause-layout.js';
import { constructorsIn, endsInCounter } from '../../authoring/clause-names.js';
import { writeHead, type WrittenCase } from '../../authoring/clause-text.js';
import type { Place } from '../../authoring/directives.js';
import type { FamilyText } from '../../authoring/family.js';
import { findGaps } from '../../authoring/gaps.js';
import { placesFor, styleAt, type LatePlace } from '../../authoring/placing.js';
import { PremiseLayout } from '../../authoring/premise-layout.js';
import { computes } from '../../authoring/proof-group.js';
import { blockNotes } from '../../authoring/proposal.js';
import type { Change, NewClause } from '../../authoring/verify.js';
import { ItemCheck } from '../../check/item-check.js';
import { calleesOf } from '../../judgments/call-graph.js';
import type { Mode } from '../../lf/mode.js';
import { ruleOf } from '../../lf/rule.js';
import type { Constant, Term } from '../../lf/term.js';
import { Refusal } from '../../project/refusal.js';
import { itemsOf } from '../../project/source.js';
import type { Task } from '../../prover/clauses/case-search.js';
import { Case, type CaseResult } from '../../prover/clauses/cases.js';
import { Library } from '../../prover/clauses/library.js';
import { isCovered } from '../../prover/clauses/splitting.js';
import { guideTo, type Guide } from '../../prover/clauses/usage.js';
import { Habits } from '../../writing/naming.js';
import { Fit } from '../../writing/reading.js';
import type { Budget } from './budget.js';
import { isReliable } from './trust.js';
import { CandidateCheck } from '../../authoring/candidate-check.js';

interface Job {
  readonly search: Case<WrittenCase> | undefined;
  readonly sketch: Term;
  /** The user's clause, if the job is to complete one. */
  readonly own?: { readonly clause: Constant; readonly check: ItemCheck };
}

export class FamilyWork {
  readonly notes: string[] = [];
  readonly jobs: Job[] = [];
  /** False if the family would fail its checks even with every job done. */
  isCompletable = true;
  readonly computes: boolean;
  private readonly modes: readonly Mode[];
  private readonly siblings: readonly Constant[];
  private readonly habits: Habits;
  private readonly candidates: CandidateCheck;
  private readonly premises: PremiseLayout;
  private usage: Guide | undefined;

  /**
   * `check` sees the signature after the family's directives. With `only`, the work is on the clause that starts there.
   */
  constructor(
    private readonly text: FamilyText,
    private readonly check: ItemCheck,
    private readonly late: LatePlace,
    private readonly budget: Budget,
    private readonly refuted: readonly string[],
    only: Place | undefined,
  ) {
    const { family } = text;
    const { theory, signature, unverified } = check;
    this.modes = theory.modes.get(family) ?? [];
    this.siblings = [...signature.clauses.get(family)];
    // Names such as `+X1 +X2 -X3` say nothing about their types.
    const isNumbered = text.modeNames.every((name) => /^X\d+$/.test(name));
    this.habits = new Habits(signature, family, isNumbered ? [] : text.modeNames);
    this.candidates = new CandidateCheck(check, late.mark, {
      modes: this.modes,
      habits: this.habits,
      layout: (this.premises = PremiseLayout.of(theory, this.siblings)),
    });
    this.computes = computes(check, family, this.modes);
    const holed = this.siblings.filter((clause) => theory.illModed.get(clause));
    for (const clause of holed) {
      const { index, start } = text.placeOf(clause);
      if (only && (only.index !== index || only.offset !== start)) continue;
      const [item] = itemsOf(text.sourceAt(index), start);
      const own = new ItemCheck(item, check.source, theory, unverified, check.settings, check.host);
      const task = this.taskFor(signature.constants().lastIndexOf(clause), own);
      const search = task && new Case(task, clause.type, this.siblings.length === 1);
      this.jobs.push({ sketch: clause.type, search, own: { clause, check: own } });
    }
    if (only) return;
    const failures = unverified.under([family]).filter((each) => each.family === family && each.cause === 'incomplete');
    if (failures.length > holed.length)
      throw new Refusal(`A clause of ${family.name} does not type-check: mend it first`);
    const gaps = findGaps(check, family, this.modes, theory.worlds.get(family) ?? []);
    // A case may be missing only because no clause leads coverage to the split that shows it impossible.
    const patterns = this.siblings.map(ruleOf);
    const possible = gaps.clauses.filter((sketch) => !isCovered(check, patterns, sketch));
    const sketches = possible.length > 0 ? possible : gaps.clauses;
    const task = sketches.length > 0 ? this.taskFor(Infinity, undefined) : undefined;
    if (task && sketches.length > 1) this.jobs.push({ sketch: sketches[0], search: Case.ofAll(task, sketches) });
    else
      this.jobs.push(
        ...sketches.map((sketch) => ({ sketch, search: task && new Case(task, sketch, this.siblings.length === 0) })),
      );
    this.notes.push(...blockNotes(gaps.inBlocks));
    this.isCompletable = gaps.inBlocks.length === 0;
  }

  /** False if a clause would have no place for a hole. */
  get hasOutputs(): boolean {
    return !this.computes || this.modes.slice(this.text.family.implicit).some((mode) => mode !== 'input');
  }

  get wasLeftUnfinished(): boolean {
    return this.jobs.some(({ search }) => search?.outcomes.some((outcome) => 'sketch' in outcome));
  }

  /** Names the user's clauses that were left alone and whose inputs do not exist, so that no term need fill their holes. */
  get needless(): string[] {
    const isLeft = (job: Job): boolean => outcomesOf(job).some((outcome) => 'sketch' in outcome);
    return this.jobs.flatMap((job) =>
      job.own && isLeft(job) && isCovered(this.check, [], job.sketch) ? job.own.clause.name : [],
    );
  }

  /** Lists the heads of the cases that have no clause. */
  get unfinished(): string[] {
    return this.jobs.flatMap((job) =>
      outcomesOf(job).flatMap((each) => ('sketch' in each ? this.headOf(each.sketch).text : [])),
    );
  }

  /** The missing cases go after the family's last clause, or with `isLate` as far down as they can. */
  changes(isLate: boolean, hasHoles = true): Change[] {
    const { text, check, siblings, modes } = this;
    const place = isLate ? this.late : placesFor(text, siblings).near;
    const { layout, names, insert } = styleAt(text, check.theory, siblings, place);
    const start = (name: string, part: string): string => layout.clause(name, part);
    const changes: Change[] = [];
    const added: NewClause[] = [];
    for (const job of this.jobs) {
      const all = outcomesOf(job);
      const outcomes = all.filter((outcome) => hasHoles || 'clause' in outcome);
      if (job.own && outcomes.length < all.length) continue;
      const known = job.own ? constructorsIn(job.sketch, modes) : [];
      const nameOf = (type: Term): string => {
        const constructors = constructorsIn(type, modes);
        const isMoreTelling = known.length === 0 && constructors.length > 0;
        if (job.own && outcomes.length === 1 && !(isMoreTelling && endsInCounter(job.own.clause.name)))
          return job.own.clause.name;
        if (!job.own || known.length === 0) return names.forCase(constructors);
        return names.forPart(
          job.own.clause.name,
          constructors.find((each) => !known.includes(each)),
        );
      };
      if (job.own && outcomes.length === 1 && 'sketch' in outcomes[0]) continue;
      const clauses = outcomes.map((outcome): NewClause | undefined => {
        if ('clause' in outcome)
          return { text: outcome.clause.text(nameOf(outcome.clause.type), start), unfinished: undefined };
        const head = this.headOf(outcome.sketch);
        const name = nameOf(outcome.sketch);
        const plain = head.fit === Fit.IllTyped ? undefined : this.premises.clause(name, [head.text], start);
        const written = job.own ? this.candidates.instantiate(job.own.check, outcome.sketch)?.text(name, start) : plain;
        return written === undefined ? undefined : { text: written, unfinished: head.text };
      });
      const written = clauses.filter((clause) => clause !== undefined);
      if (job.own === undefined) added.push(...written);
      else if (written.length === clauses.length) changes.push(this.replacement(job.own.clause, written));
    }
    if (added.length > 0)
      changes.push({ index: place.index, edit: insert(added.map((each) => each.text)), clauses: added });
    return changes;
  }

  private replacement(clause: Constant, clauses: readonly NewClause[]): Change {
    const { index, ...span } = this.text.placeOf(clause);
    const { gap } = new ClauseLayout(this.text.sourceAt(index).document, span, true);
    return { index, edit: { ...span, text: clauses.map(({ text }) => text).join(gap) }, clauses };
  }

  private headOf(sketch: Term): ReturnType<typeof writeHead> {
    const { check, late, modes, habits } = this;
    return check.signature.at(late.mark, () => writeHead(check, sketch, modes, habits, this.premises));
  }

  /** The clause may use the first `visibleCount` constants. A family that computes gets no search. */
  private taskFor(visibleCount: number, own: ItemCheck | undefined): Task<WrittenCase> | undefined {
    if (this.computes) return undefined;
    const usage = (this.usage ??= guideTo(this.newLibrary()));
    return {
      usage,
      patterns: this.check.theory.wellModedClauses(this.text.family).map(ruleOf),
      allows: (constant) => usage.library.placeOf(constant) < Math.min(visibleCount, usage.library.size),
      judge: (candidate) => {
        const verdict = this.candidates.judge(candidate, own);
        if ('accepted' in verdict) this.budget.reward();
        return verdict;
      },
      tick: () => this.budget.tick(this.check.poll),
    };
  }

  /** A lemma that did not check may be false, so it is used only if the proof calls it already. */
  private newLibrary(): Library {
    const { check, text, siblings, refuted } = this;
    const { theory } = check;
    const accepted = [
      ...(theory.terminations.get(text.family)?.group ?? []),
      ...siblings.flatMap(({ type }) => calleesOf(type)).filter(({ name }) => !refuted.includes(name)),
    ];
    const { signature } = check;
    return new Library(
      check,
      text.family,
      signature.at(this.late.mark, () => signature.constants().length),
      (lemma) => accepted.includes(lemma) || isReliable(check, lemma, refuted),
    );
  }
}

function outcomesOf({ search, sketch }: Job): CaseResult<WrittenCase>[] {
  return search?.outcomes ?? [{ sketch }];
}
