// Finishing a proof: the search for its clauses, and the check of the text that has them.
import type { Place } from '../../authoring/directives.js';
import { latePlaceOf } from '../../authoring/placing.js';
import { proofGroupOf } from '../../authoring/proof-group.js';
import { refusing } from '../../authoring/proposal.js';
import { verify, type Change } from '../../authoring/verify.js';
import type { ItemCheck } from '../../check/item-check.js';
import { hasRunOut } from '../../lf/budget.js';
import type { Constant } from '../../lf/term.js';
import type { UnsavedText } from '../../project/files.js';
import { statusOf } from '../../project/verdict.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import { counted, layOutParts } from '../text.js';
import { Budget, type Limits } from './budget.js';
import { counterexampleTo, reportOf } from './counterexample.js';
import { FamilyWork } from './family-work.js';

export interface Tools {
  readonly limits: Limits;
  status(text: string): void;
  /** Earlier searches for this proof have taken so long. */
  readonly secondsBefore?: number;
  /** A search for a counterexample has found none. */
  readonly isTested?: boolean;
  /** Names the theorems that have been found to be false. */
  readonly refuted?: readonly string[];
}

export interface Finishing {
  readonly families: readonly Constant[];
  readonly changes: readonly Change[];
  /** The changes less the clauses that still have holes. */
  readonly progress: readonly Change[];
  /** Lemmas or other directives may yet finish the proof. */
  readonly isOpen: boolean;
  /** More steps may yet finish it. */
  readonly wasCutShort: boolean;
  /** The edited files. */
  readonly texts: readonly UnsavedText[];
  /** The proof had neither a missing case nor a hole. */
  readonly wasComplete: boolean;
  /** Nothing that was asked for is left. */
  readonly isFinished: boolean;
  /** The proof passes its own checks, even if it rests on one that does not. */
  readonly isWhole: boolean;
  /** Shown under the report, if the statement is false. */
  readonly counterexample: Part[];
  /** The first line sums it up. */
  readonly report: string[];
}

/** What a search that has found nothing returns, besides its families and its report. */
export const NOTHING = {
  changes: [],
  texts: [],
  progress: [],
  wasComplete: false,
  isFinished: false,
  isWhole: false,
  isOpen: false,
  wasCutShort: false,
  counterexample: [],
};

const FIRST_STEPS = 400;
const GROWTH = 2.5;
const MAX_LISTED = 20;

/** Each round gives every case more steps than the last. */
function search(works: readonly FamilyWork[], budget: Budget): void {
  const cases = works.flatMap(({ jobs }) => jobs.flatMap((job) => job.search ?? []));
  try {
    for (let steps = FIRST_STEPS; steps < Number.MAX_SAFE_INTEGER; steps *= GROWTH) {
      for (const each of cases) each.attempt(steps);
      if (cases.every(({ isOver }) => isOver)) return;
    }
  } catch (error) {
    if (!hasRunOut(budget, error)) throw error;
  }
}

function progressOf(works: readonly FamilyWork[]): string {
  const outcomes = works.flatMap(({ jobs }) => jobs.flatMap((job) => job.search?.outcomes ?? []));
  return `${outcomes.filter((outcome) => 'clause' in outcome).length} of ${counted(outcomes.length, 'case')}`;
}

/** With `only`, it finishes just the clause that starts there. Throws a `Refusal`. */
export function finish(
  { limits, status, secondsBefore = 0, isTested, refuted = [] }: Tools,
  context: Context,
  family: Constant,
  only?: Place,
): Finishing {
  const statement = proofGroupOf(context, family);
  const { total, end } = statement;
  const texts = statement.texts.filter((text) => !only || text.family === family);
  const name = texts.map((text) => text.family.name).join(', ');
  const places = texts.map((text) => latePlaceOf(text, statement));
  const works: FamilyWork[] = [];
  const atEnd = <T>(work: (check: ItemCheck) => T): T =>
    texts[0].at(end, total, (check) => refusing(check, '', () => work(check)));
  const budget: Budget = new Budget(limits, () =>
    status(`${name}: ${progressOf(works)}, ${Math.floor(secondsBefore + budget.seconds)} s`),
  );
  const { unfinished, needless, placings, progress } = atEnd((check) => {
    works.push(...texts.map((text, at) => new FamilyWork(text, check, places[at], budget, refuted, only)));
    check.watched(budget.keepTime, () => search(works, budget));
    return {
      unfinished: works.flatMap((work) => work.unfinished),
      needless: works.flatMap((work) => work.needless),
      placings: [false, true].map((isLate) => works.flatMap((work) => work.changes(isLate))),
      progress: works.flatMap((work) => work.changes(true, false)),
    };
  });
  const wasCutShort = budget.isSpent;
  const doubtful = texts.filter((_, at) => !isTested && works[at].wasLeftUnfinished);
  const obstacle = counterexampleTo(context, end, doubtful);
  const notes = [
    ...works.flatMap((work) => work.notes),
    ...needless.map((clause) => `The case of ${clause} cannot occur, so delete that clause`),
  ];
  const families = statement.texts.map((text) => text.family);
  const failure = { ...NOTHING, families, isOpen: true };
  if (obstacle?.parts) return { ...failure, isOpen: false, counterexample: obstacle.parts, report: reportOf(obstacle) };
  const isCompletable = works.every((work) => work.isCompletable);
  if (works.every(({ jobs }) => jobs.length === 0)) {
    const report = isCompletable
      ? [`${only ? 'This clause has no hole' : `${name} has no missing case and no hole`}`]
      : notes;
    const isOpen = only === undefined && !verify(context, statement, []).holds;
    return { ...failure, wasComplete: isCompletable, isOpen, report };
  }

  // Without a hole, a guess at a case would pass for a true one.
  const bare = works.find((work) => work.jobs.length > 0 && !work.hasOutputs);
  if (bare) {
    const summary = `${texts[works.indexOf(bare)].family.name} has no outputs, so only you can say whether these hold:`;
    return { ...failure, isOpen: false, report: [summary, ...listed(bare.unfinished)] };
  }

  let [changes] = placings;
  let verification = verify(context, statement, changes);
  if (verification.fault !== undefined) verification = verify(context, statement, (changes = placings[1]));
  const { fault, holds, error, restsOn, doubt } = verification;
  if (fault !== undefined) return { ...failure, report: [`What was found for ${name} does not check: ${fault}`] };

  const found = changes.flatMap(({ clauses }) => clauses).filter((clause) => clause.unfinished === undefined).length;
  const isDone = unfinished.length === 0 && isCompletable;
  const isFinished = isDone && (only !== undefined || holds);
  const computing = works.flatMap((work, at) => (work.computes && work.jobs.length > 0 ? texts[at].family.name : []));
  const report = isFinished
    ? [
        only && !holds
          ? `Finished the clause${found > 1 ? `, in ${found} cases` : ''}`
          : `Finished ${name} with ${counted(found, 'clause')}`,
      ]
    : [summaryOfFailure(name, found, unfinished.length, computing)];
  report.push(...listed(unfinished));
  if (isDone && !isFinished && error) report.push(`  ${error.message}`, ...layOutParts(error.parts));
  if (obstacle && !isFinished) report[0] = `${obstacle.verdict} ${report[0]}`;
  const failed = restsOn.filter(({ isTrusted }) => !isTrusted);
  const doubted = (failed.length > 0 ? failed : restsOn).map((each) => each.name).join(', ');
  if (isFinished && doubted)
    report[0] += `, but it rests on ${doubted}, ${failed.length > 0 ? 'which did not check' : 'taken on trust'}`;
  if (isFinished && doubt?.caveat) report[0] += `. ${doubt.caveat.message}`;
  return {
    families,
    changes,
    progress,
    isOpen: obstacle === undefined && !(isDone && failed.length > 0),
    wasCutShort: wasCutShort && obstacle === undefined,
    texts: verification.texts,
    wasComplete: false,
    isFinished: isFinished && failed.length === 0 && !(doubt && statusOf(doubt) === 'unproved'),
    isWhole: isFinished,
    counterexample: [],
    report: [...report, ...notes],
  };
}

function listed(heads: readonly string[]): string[] {
  const more = heads.length > MAX_LISTED ? [`and ${heads.length - MAX_LISTED} more`] : [];
  return [...heads.slice(0, MAX_LISTED), ...more].map((head) => `  ${head.replace(/\n\s*/g, ' ')}`);
}

function summaryOfFailure(name: string, found: number, left: number, computing: readonly string[]): string {
  if (computing.length > 0)
    return `${computing.join(', ')} computes: the types of its outputs do not depend on its inputs, so only you can say what these return:`;
  const progress = found > 0 ? `Found ${counted(found, 'clause')} of ${name}, but` : `In ${name},`;
  return left > 0
    ? `${progress} ${counted(left, 'case')} ${left === 1 ? 'is' : 'are'} left unfinished:`
    : `${progress} it still fails a check`;
}
