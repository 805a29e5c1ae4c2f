// Two searches share the work on a proof. The one for clauses is good at choosing among many lemmas that exist. The one
// that invents goes by cases and counterexamples, and also chooses the directives. Each gets a share of the time in turn.
import { applied, changesTo, latestTexts } from '../../authoring/changes.js';
import type { Place } from '../../authoring/directives.js';
import type { Change } from '../../authoring/verify.js';
import type { Constant } from '../../lf/term.js';
import type { UnsavedText } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { counted } from '../text.js';
import { Budget, type Limits } from './budget.js';
import { counterexampleTo } from './counterexample.js';
import { finish, type Finishing, type Tools } from './finish.js';
import { lemmasForHoles } from './invention/holes.js';
import { invent, type Invention } from './invention/invent.js';
import { isStub, placesOf, subjectOf, type Subject } from '../../authoring/invention/subject.js';
import { withMends } from './mending.js';
import { familyOfReference, referenceTo, type Reference } from '../../authoring/reference.js';

/** Each stage may take this share of the time that is left when it begins. */
const SHARES = { firstClauses: 0.15, invention: 0.35, moreClauses: 0.5, holes: 0.5, rest: 1 };
/** A proof by clauses alone is compared with an invented one only if it has so many words. */
const WORDS_WORTH_SHORTENING = 40;
const STEPS_TO_SHORTEN = 25_000;
/** An invented proof is taken instead if it has at most this share of the words. */
const SHORT_ENOUGH = 0.9;

const NOTHING = {
  changes: [],
  texts: [],
  progress: [],
  wasComplete: false,
  isFinished: false,
  isOpen: false,
  counterexample: [],
};

function wordsIn(changes: readonly Change[]): number {
  return changes.reduce((sum, { edit }) => sum + edit.text.split(/[\s()]+/).length, 0);
}

/** With `only`, it finishes just the clause that starts there. Throws a `Refusal`. */
export function proveFamily(tools: Tools, context: Context, family: Constant, only?: Place): Finishing {
  return withMends((...task) => new Stages(...task).run(), tools, context, family, only);
}

class Stages {
  private readonly whole: Budget;
  private readonly reference: Reference;
  private lacking: string | undefined;

  constructor(
    private readonly tools: Tools,
    private readonly context: Context,
    private readonly family: Constant,
    private readonly only?: Place,
  ) {
    this.whole = new Budget(tools.limits, () => {});
    this.reference = referenceTo(context, family);
  }

  run(): Finishing {
    const { context, family, only } = this;
    const subject = subjectOf(context, family);
    if (!subject.worlds || !subject.total || isStub(subject)) return this.fromStatement(subject);
    let found = this.clauses(context, family, SHARES.firstClauses, only);
    if (found.isFinished) return (only === undefined && this.shortened(subject, found)) || found;
    if (!found.isOpen || subject.computes) return found;
    const isWhole = only === undefined && !subject.hasHoles;
    const invented = isWhole
      ? this.invented(context, subject, SHARES.invention)
      : this.withLemmasForHoles(context, subject, only);
    if (invented !== undefined) return invented;
    if (found.wasComplete) return found;
    if (this.tools.limits.seconds < Infinity) found = this.clauses(context, family, SHARES.moreClauses, only);
    if (found.isFinished) return found;
    const rest = only === undefined ? this.afterProgress(found) : undefined;
    return rest ?? { ...found, report: [...found.report, ...this.lack()] };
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
    const invented = this.invented(context, subject, SHARES.firstClauses);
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
        report: [obstacle.verdict, ...(obstacle.parts ? ['These inputs have no outputs:'] : [])],
      };
    }
    return (
      this.invented(context, subject, SHARES.rest) ?? {
        ...NOTHING,
        families,
        report: [`No proof of ${family.name} was found`, ...this.lack()],
      }
    );
  }

  private familyIn(edited: Context): Constant {
    return familyOfReference(edited, this.reference) as Constant;
  }

  private limits(share: number, steps = Infinity): Limits {
    const { limits } = this.tools;
    return {
      ...limits,
      seconds: Math.max(limits.seconds - this.whole.seconds, Number.MIN_VALUE) * share,
      steps: Math.min(limits.steps, steps),
    };
  }

  private budget(share: number, steps?: number): Budget {
    const { family, tools, whole } = this;
    return new Budget(this.limits(share, steps), () =>
      tools.status(`${family.name}: lemmas, ${Math.floor(whole.seconds)} s`),
    );
  }

  private clauses(context: Context, family: Constant, share: number, only?: Place): Finishing {
    return finish(
      { ...this.tools, limits: this.limits(share), secondsBefore: this.whole.seconds },
      context,
      family,
      only,
    );
  }

  private invented(context: Context, subject: Subject, share: number): Finishing | undefined {
    const outcome = invent(context, subject, this.budget(share));
    if (!('lacking' in outcome)) return finishing(outcome);
    this.lacking = outcome.lacking ?? this.lacking;
    return undefined;
  }

  /** The search for clauses splits inputs where one lemma would do, and may take a detour. */
  private shortened(subject: Subject, found: Finishing): Finishing | undefined {
    const words = wordsIn(found.changes);
    if (subject.hasHoles || words < WORDS_WORTH_SHORTENING) return undefined;
    const outcome = invent(this.context, subject, this.budget(SHARES.firstClauses, STEPS_TO_SHORTEN), false);
    return 'lacking' in outcome || wordsIn(outcome.changes) > words * SHORT_ENOUGH ? undefined : finishing(outcome);
  }

  private withLemmasForHoles(context: Context, subject: Subject, only: Place | undefined): Finishing | undefined {
    const found = lemmasForHoles(context, subject, this.budget(SHARES.holes), only);
    if (found === undefined) return undefined;
    const texts = applied(context, found.changes);
    const edited = context.withTexts(texts);
    const before = found.changes.filter(({ index, edit }) => index === only?.index && edit.start <= only.offset);
    const moved = only && {
      ...only,
      offset: before.reduce((offset, { edit }) => offset + edit.text.length - (edit.end - edit.start), only.offset),
    };
    const rest = new Stages({ ...this.tools, limits: this.limits(SHARES.rest) }, edited, this.familyIn(edited), moved);
    const finished = only ? rest.clauses(edited, rest.family, SHARES.rest, moved) : rest.withoutHoles();
    if (!finished?.isFinished) return undefined;
    const [summary, ...others] = finished.report;
    const wrote = found.lemmas.length > 0 ? `, and wrote ${found.lemmas.join(', ')}` : '';
    return this.combined(texts, {
      ...finished,
      report: [summary + wrote, ...found.notes, ...others],
    });
  }

  private withoutHoles(): Finishing | undefined {
    const found = this.clauses(this.context, this.family, SHARES.moreClauses);
    return found.isFinished ? found : this.afterProgress(found);
  }

  /** Keeps the clauses that have been found, and invents what the other cases need. */
  private afterProgress({ progress }: Finishing): Finishing | undefined {
    const texts = applied(this.context, progress);
    const edited = this.context.withTexts(texts);
    const rest = subjectOf(edited, this.familyIn(edited));
    const finished = rest.hasHoles ? undefined : this.invented(edited, rest, SHARES.rest);
    return finished && this.combined(texts, finished);
  }

  /** Returns the outcome of two rounds of edits as one. */
  private combined(first: readonly UnsavedText[], second: Finishing): Finishing {
    const texts = latestTexts(first, second.texts);
    const changes = changesTo(this.context, texts);
    return { ...second, families: [this.family], changes, texts };
  }

  private lack(): string[] {
    return this.lacking
      ? ['The first case that is stuck lacks this:', ...this.lacking.split('\n').map((line) => `  ${line}`)]
      : [];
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
    report: [caveat ? `${summary}. ${caveat}` : summary, ...notes],
  };
}
