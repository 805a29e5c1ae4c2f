// A clause that is narrower than it looks is made general before any search, which then has only its holes to fill.
import { applied, changesTo, latestTexts } from '../../authoring/changes.js';
import { endOf, type Place } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { mendsInWords, mendsOf, type Mend } from '../../authoring/mends.js';
import { proofGroupOf } from '../../authoring/proof-group.js';
import { refusing } from '../../authoring/proposal.js';
import { familyOfReference, referenceTo } from '../../authoring/reference.js';
import { verify } from '../../authoring/verify.js';
import type { Constant } from '../../lf/term.js';
import type { Context } from '../../project/workspace.js';
import { Budget, rounds } from './budget.js';
import type { Finishing, Tools } from './finish.js';

type Search = (tools: Tools, context: Context, family: Constant, only?: Place) => Finishing;

/** One mend may bring the next to light. */
const MAX_ROUNDS = 4;

/** Lists the mends of all the families that are proved together, or with `only` that of the clause which starts there. */
export function mendsFor(context: Context, family: Constant, only?: Place): Mend[] {
  const own = new FamilyText(context, family);
  const total = own.first('total');
  if (total === undefined || !own.first('worlds')) return [];
  const group = own.at(endOf(total), total.item, ({ theory }) => theory.terminations.get(family)?.group ?? []);
  return group.flatMap((each) => {
    const text = each === family ? own : new FamilyText(context, each);
    const mends = text.at(endOf(total), total.item, (check) => {
      const modes = check.theory.modes.get(each);
      return modes && check.theory.worlds.get(each) ? refusing(check, '', () => mendsOf(text, check, modes)) : [];
    });
    return mends.filter(({ clause }) => {
      const { index, start } = text.placeOf(clause);
      return only === undefined || (only.index === index && only.offset === start);
    });
  });
}

export function withMends(search: Search, tools: Tools, context: Context, family: Constant, only?: Place): Finishing {
  const reference = referenceTo(context, family);
  const whole = new Budget(tools.limits);
  const within = (steps: number): Tools => ({ ...tools, limits: whole.part(steps) });
  const mends: Mend[] = [];
  let [edited, mended, texts] = [context, family, latestTexts([], [])];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = mendsFor(edited, mended, only);
    if (next.length === 0) break;
    mends.push(...next);
    texts = latestTexts(
      texts,
      applied(
        edited,
        next.flatMap(({ changes }) => changes),
      ),
    );
    edited = context.withTexts(texts);
    mended = familyOfReference(edited, reference) as Constant;
  }
  if (mends.length === 0) return search(tools, context, family, only);

  // A case that differs from the clause by a constructor may need a proof of its own.
  const mayAdd = only === undefined && mends.some(({ isFinished, preventsTwin }) => !isFinished && !preventsTwin);
  let found!: Finishing;
  let isFinished = false;
  for (const steps of mayAdd ? rounds(whole) : [Infinity]) {
    found = search(within(steps), edited, mended, only);
    if (found.counterexample.length > 0) return found;
    isFinished =
      found.isFinished ||
      (found.wasComplete && (only !== undefined || verify(edited, proofGroupOf(edited, mended), []).holds));
    if (isFinished || !mayAdd) break;
    const added = search(within(steps), context, family);
    if (added.isFinished) return added;
    if (!found.wasCutShort && !added.wasCutShort) break;
  }
  const all = latestTexts(texts, found.texts);
  const summary = mendsInWords('Generalised', mends);
  const rest = found.wasComplete
    ? [isFinished ? summary : `${summary}, but ${family.name} still fails a check`]
    : [`${summary}. ${found.report[0]}`];
  return {
    ...found,
    changes: changesTo(context, all),
    texts: all,
    wasComplete: false,
    isFinished,
    isWhole: isFinished || found.isWhole,
    report: [...rest, ...found.report.slice(1)],
  };
}
