// Three searches take turns at a proof, with ever more steps. The one for clauses is good at choosing among many lemmas
// that exist. The second is that search with leave to state routine lemmas. The free one goes by cases, conjectures and
// counterexamples, and also chooses the directives.
import { applied, changesTo, latestTexts } from '../../authoring/changes.js';
import type { Place } from '../../authoring/directives.js';
import type { Change } from '../../authoring/verify.js';
import type { Constant } from '../../lf/term.js';
import type { UnsavedText } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { counted } from '../text.js';
import { Budget, FIRST_ROUND, rounds } from './budget.js';
import { counterexampleTo, reportOf } from './counterexample.js';
import { finish, NOTHING, type Finishing, type Tools } from './finish.js';
import { lemmasForHoles } from './invention/holes.js';
import { invent, type Invention, type Means, type Method } from './invention/invent.js';
import { isStub, placesOf, subjectOf, type Subject } from '../../authoring/invention/subject.js';
import { withMends } from './mending.js';
import { familyOfReference, referenceTo, type Reference } from '../../authoring/reference.js';

/** The steps of each search for lemmas, for one step of the search for clauses in the same round. */
const SHARES = { routine: 2, free: 0.5 };
/** A proof without a clause gives the search for clauses nothing to follow, so the free search gets as many steps. */
const SHARE_OF_A_BARE_PROOF = 1;
/** The search for routine lemmas keeps every open case in memory, so it takes no part in rounds of more steps. */
const LAST_ROUTINE_ROUND = 320_000;
/** A proof by clauses alone is compared with an invented one only if it has so many words. */
const WORDS_WORTH_SHORTENING = 40;
const STEPS_TO_SHORTEN = 25_000;
/** An invented proof is taken instead if it has at most this share of the words. */
const SHORT_ENOUGH = 0.9;
/** A longer one is taken if each lemma saves the theorem so many clauses, since a needless split breaks as a language grows. */
const CLAUSES_FOR_A_LEMMA = 2;

function wordsIn(changes: readonly Change[]): number {
  return changes.reduce((sum, { edit }) => sum + edit.text.split(/[\s()]+/).length, 0);
}

function clausesIn({ progress }: Finishing): number {
  return progress.flatMap(({ clauses }) => clauses).length;
}

/** With `only`, it finishes just the clause that starts there. Throws a `Refusal`. */
export function proveFamily(tools: Tools, context: Context, family: Constant, only?: Place): Finishing {
  return withMends((...task) => new Stages(...task).run(), tools, context, family, only);
}

class Stages {
  private readonly whole: Budget;
  private readonly reference: Reference;
  private lacking: string | undefined;
  private fault: string | undefined;
  /** A search of this round has run out of steps or time. */
  private wasCutShort = false;

  constructor(
    private readonly tools: Tools,
    private readonly context: Context,
    private readonly family: Constant,
    private readonly only?: Place,
  ) {
    this.whole = new Budget(tools.limits);
    this.reference = referenceTo(context, family);
  }

  run(): Finishing {
    const { context, family, only } = this;
    const subject = subjectOf(context, family);
    if (!subject.worlds || !subject.total || isStub(subject)) return this.fromStatement(subject);
    let found = this.clauses(context, family, FIRST_ROUND, only);
    for (const steps of rounds(this.whole)) {
      if (steps > FIRST_ROUND && found.wasCutShort) {
        const further = this.clauses(context, family, steps, only, true);
        if (!this.whole.isOutOfTime || further.isFinished || clausesIn(further) > clausesIn(found)) found = further;
      }
      if (found.isFinished) return (only === undefined && this.shortened(subject, found)) || found;
      if (!found.isOpen || subject.computes) return found;
      this.wasCutShort = found.wasCutShort;
      const invented = this.withLemmas(subject, found, steps);
      if (invented !== undefined) return invented;
      if (!this.wasCutShort) break;
    }
    return {
      ...found,
      wasCutShort: this.wasCutShort,
      report: [...found.report, ...(found.wasComplete ? [] : this.lack())],
    };
  }

  /** To begin afresh leaves the order free. To go on from the clauses that were found leaves less to do. */
  private withLemmas(subject: Subject, found: Finishing, steps: number): Finishing | undefined {
    const { context, only } = this;
    if (only !== undefined) return this.withLemmasForHoles(subject, steps);
    const isBare = subject.group.every(({ clauses }) => clauses.length === 0);
    const afresh = subject.hasHoles
      ? this.withLemmasForHoles(subject, steps)
      : this.invented(context, subject, steps * (isBare ? SHARE_OF_A_BARE_PROOF : SHARES.free));
    const methods = [
      ...(steps <= LAST_ROUTINE_ROUND ? ['routine' as const] : []),
      ...(clausesIn(found) > 0 ? ['free' as const] : []),
    ];
    return afresh ?? this.afterProgress(context, found, steps, methods);
  }

  /** A theorem that lacks a directive has no order yet, so only the search that invents can begin it. */
  private fromStatement(subject: Subject): Finishing {
    const { context, family } = this;
    if (subject.computes && subject.group.every(({ clauses }) => clauses.length === 0)) {
      throw new Refusal(
        `${family.name} computes: the types of its outputs do not depend on its inputs, so only you can say what it returns`,
      );
    }
    if (subject.hasHoles)
      throw new Refusal(`A clause of ${family.name} has a hole. Write the directives first, with :ElfDirectives`);
    const families = subject.group.map(({ text }) => text.family);
    const invented = this.invented(context, subject, FIRST_ROUND);
    if (invented !== undefined) return invented;
    const obstacle = counterexampleTo(
      context,
      placesOf(context, subject, subject.group).late,
      subject.group.map(({ text }) => text),
    );
    if (obstacle !== undefined) {
      return {
        ...NOTHING,
        families,
        counterexample: obstacle.parts ?? [],
        report: reportOf(obstacle),
      };
    }
    return (
      this.invented(context, subject, Infinity) ?? {
        ...NOTHING,
        families,
        wasCutShort: this.wasCutShort,
        report: [`No proof of ${family.name} was found`, ...this.lack()],
      }
    );
  }

  private familyIn(edited: Context): Constant {
    return familyOfReference(edited, this.reference) as Constant;
  }

  /** Runs the search for lemmas. */
  private inventing<T>(steps: number, search: (means: Means) => T): T {
    const { family, tools, whole } = this;
    const budget = new Budget(whole.part(steps), () =>
      tools.status(`${family.name}: lemmas, ${Math.floor(whole.seconds)} s`),
    );
    const outcome = search({ budget, refuted: tools.refuted ?? [] });
    this.wasCutShort ||= budget.isSpent;
    return outcome;
  }

  private clauses(context: Context, family: Constant, steps: number, only?: Place, isTested = false): Finishing {
    const { tools, whole } = this;
    const found = finish(
      { ...tools, limits: whole.part(steps), secondsBefore: whole.seconds, isTested },
      context,
      family,
      only,
    );
    this.wasCutShort ||= found.wasCutShort;
    return found;
  }

  /** So many `earlier` clauses have been found by this run, and are in `context` already. */
  private invented(
    context: Context,
    subject: Subject,
    steps: number,
    method: Method = 'free',
    earlier = 0,
  ): Finishing | undefined {
    const outcome = this.inventing(steps, (means) => invent(context, subject, means, method));
    if (!('lacking' in outcome)) return finishing({ ...outcome, clauses: earlier + outcome.clauses });
    this.lacking = outcome.lacking ?? this.lacking;
    this.fault = outcome.fault ?? this.fault;
    return undefined;
  }

  /** The search for clauses splits inputs where one lemma would do, and may take a detour. */
  private shortened(subject: Subject, found: Finishing): Finishing | undefined {
    const words = wordsIn(found.changes);
    if (subject.hasHoles || words < WORDS_WORTH_SHORTENING) return undefined;
    const outcome = this.inventing(STEPS_TO_SHORTEN, (means) => invent(this.context, subject, means, 'as written'));
    if ('lacking' in outcome) return undefined;
    const saved = found.changes.flatMap(({ clauses }) => clauses).length - outcome.clauses;
    const splitsLess = saved >= CLAUSES_FOR_A_LEMMA * Math.max(outcome.lemmas.length, 1);
    return splitsLess || wordsIn(outcome.changes) <= words * SHORT_ENOUGH ? finishing(outcome) : undefined;
  }

  private withLemmasForHoles(subject: Subject, steps: number): Finishing | undefined {
    const { context, only } = this;
    const found = this.inventing(steps, (means) => lemmasForHoles(context, subject, means, only));
    if (found === undefined) return undefined;
    const texts = applied(context, found.changes);
    const edited = context.withTexts(texts);
    const before = found.changes.filter(({ index, edit }) => index === only?.index && edit.start <= only.offset);
    const moved = only && {
      ...only,
      offset: before.reduce((offset, { edit }) => offset + edit.text.length - (edit.end - edit.start), only.offset),
    };
    const rest = this.clauses(edited, this.familyIn(edited), steps, moved, true);
    const finished = rest.isFinished ? rest : only ? undefined : this.afterProgress(edited, rest, steps, ['free']);
    if (finished === undefined) return undefined;
    const [summary, ...others] = finished.report;
    const wrote = found.lemmas.length > 0 ? `, and wrote ${found.lemmas.join(', ')}` : '';
    return this.combined(texts, {
      ...finished,
      report: [summary + wrote, ...found.notes, ...others],
    });
  }

  /** Keeps the clauses that have been found in `context`, and invents what the other cases need. */
  private afterProgress(
    context: Context,
    found: Finishing,
    steps: number,
    methods: readonly (keyof typeof SHARES)[],
  ): Finishing | undefined {
    const texts = applied(context, found.progress);
    const edited = context.withTexts(texts);
    const rest = subjectOf(edited, this.familyIn(edited));
    for (const method of rest.hasHoles ? [] : methods) {
      const finished = this.invented(edited, rest, steps * SHARES[method], method, clausesIn(found));
      if (finished) return this.combined(texts, finished);
    }
    return undefined;
  }

  /** Returns the outcome of two rounds of edits as one. */
  private combined(first: readonly UnsavedText[], second: Finishing): Finishing {
    const texts = latestTexts(first, second.texts);
    const changes = changesTo(this.context, texts);
    return { ...second, families: [this.family], changes, texts };
  }

  private lack(): string[] {
    const { fault, lacking } = this;
    const statement = lacking?.split('\n').map((line) => `  ${line}`);
    return [
      ...(fault ? [`A proof was tried, but ${fault}`] : []),
      ...(statement ? ['The first case that is stuck lacks this:', ...statement] : []),
    ];
  }
}

function finishing({ families, changes, texts, clauses, lemmas, notes, caveat }: Invention): Finishing {
  const name = families.map((family) => family.name).join(', ');
  const parts = [
    ...(clauses > 0 || lemmas.length === 0 ? [counted(clauses, 'clause')] : []),
    ...(lemmas.length > 0 ? [counted(lemmas.length, 'lemma')] : []),
  ];
  const summary = clauses + lemmas.length > 0 ? `Finished ${name} with ${parts.join(' and ')}` : `Finished ${name}`;
  return {
    ...NOTHING,
    families,
    changes,
    texts,
    isFinished: true,
    isWhole: true,
    report: [caveat ? `${summary}. ${caveat}` : summary, ...notes],
  };
}
