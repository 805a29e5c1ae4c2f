// Writes the `%mode`, `%block`, `%worlds` and `%total` that the family at the cursor lacks.
import { ClauseLayout } from '../../../authoring/clause-layout.js';
import { familiesAt } from '../../../authoring/cursor.js';
import { CLAIMS, latest, loadTo, type Directive, type Place } from '../../../authoring/directives.js';
import { FamilyText } from '../../../authoring/family.js';
import { afterClauses, afterDeclaration } from '../../../authoring/placing.js';
import { helpOf, located, titled, type ProofChoice, type ProofHelp } from '../../../authoring/proposal.js';
import { calleesOf } from '../../../judgments/call-graph.js';
import type { Theory } from '../../../judgments/theory.js';
import { isJudgment } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import type { Range } from '../../../project/document.js';
import { focusAt } from '../../../project/focus.js';
import type { Loaded } from '../../../project/loaded.js';
import { Refusal } from '../../../project/refusal.js';
import type { Context } from '../../../project/workspace.js';
import { familyNamesIn } from '../../../syntax/structure.js';
import { Refuter, statementOf, unreadRule } from '../../refute/index.js';
import { Planner, type DirectivePlan } from './plan.js';
import { Trial } from './trial.js';

const STEPS_TO_REFUTE = 40_000;

/** Returns the families that call `family` and that it calls, itself among them, in the order of their declarations. */
function groupOf({ signature, total }: Theory, family: Constant): Constant[] {
  const reachedFrom = (start: Constant): Set<Constant> => {
    const reached = new Set([start]);
    for (const caller of reached) {
      const callees = signature.clauses.get(caller).flatMap(({ type }) => calleesOf(type));
      for (const callee of callees) if (!total.get(callee)) reached.add(callee);
    }
    return reached;
  };
  const members = [...reachedFrom(family)].filter((other) => reachedFrom(other).has(family));
  return signature.constants().filter((constant) => members.includes(constant));
}

function claimedBy({ signature }: Theory, claim: Directive | undefined): Constant[] {
  const named = claim ? familyNamesIn(claim.declaration).flatMap(({ text }) => signature.lookup(text) ?? []) : [];
  return named.filter(({ role }) => role === 'family');
}

/** The family's modes must be in force. A rule that did not check may be just the one that a counterexample lacks. */
function isFalse(loaded: Loaded, family: Constant): boolean {
  const { checker } = loaded.development;
  const statement = statementOf(checker, family);
  if (statement === undefined || unreadRule(loaded, family)) return false;
  return new Refuter(checker).refute(statement, { steps: STEPS_TO_REFUTE }).counterexample?.reason === 'no-outputs';
}

function editsOf(
  texts: readonly FamilyText[],
  plan: DirectivePlan,
  end: Place,
  isApart: boolean,
  claim: Directive | undefined,
): ProofChoice['edits'] {
  const groups = texts.flatMap((text) => {
    const mode = plan.modes.get(text.family);
    return mode ? { ...afterDeclaration(text), lines: [mode], isApart: false } : [];
  });
  const shared = groups.find(({ index, offset }) => index === end.index && offset === end.offset);
  const closing = claim ? [] : plan.closing;
  if (shared) shared.lines.push(...closing);
  else if (closing.length > 0) groups.push({ ...end, lines: [...closing], isApart });
  const edits = groups.flatMap(({ index, offset, lines, isApart }) => {
    const { document } = texts[0].sourceAt(index);
    const model = texts.map((text) => text.placeOf(text.family)).find((place) => place.index === index);
    const layout = new ClauseLayout(document, model ?? { start: 0, end: 0 }, false);
    return located(document, [layout.insertion(document, offset, lines, isApart)]);
  });
  if (claim === undefined || plan.closing.length === 0) return edits;
  const { document } = texts[0].sourceAt(claim.index);
  const { start } = claim.item;
  const { gap } = new ClauseLayout(document, claim.item, false);
  return [
    ...edits,
    ...located(document, [{ start, end: start, text: plan.closing.map((line) => line + gap).join('') }]),
  ];
}

/** The order may have been guessed before there were clauses. Nothing else of a claim is ever changed. */
function reorder(context: Context, own: FamilyText, claim: Directive): ProofHelp {
  const { family } = own;
  const { index, item } = claim;
  const { document } = own.sourceAt(index);
  const text = own.at({ index, offset: item.start }, item, (check, checker) => {
    if (item.declaration.tag !== 'total') return undefined;
    const trial = new Trial(checker, check);
    const group = groupOf(trial.check.theory, family);
    const modeNames = (member: Constant): readonly string[] => new FamilyText(context, member).modeNames;
    return new Planner(trial, group, modeNames, own.isTaken).reorder(claim);
  });
  if (text === undefined) throw new Refusal(`${family.name} has its %${claim.declaration.tag} already`);
  const edits = located(document, [{ start: item.start, end: item.end, text }]);
  return helpOf([{ ...titled('Change', `the order: ${text}`), edits }], []);
}

export function writeDirectives(context: Context, range: Range): ProofHelp {
  const focus = focusAt(context, range, false);
  const [family] = familiesAt(context, focus);
  const own = new FamilyText(context, family);
  const claim = own.first(...CLAIMS);
  const lacksOne = claim?.declaration.tag === 'total' && !(own.first('mode') && own.first('worlds'));
  if (claim && !lacksOne) return reorder(context, own, claim);
  if (!isJudgment(family)) throw new Refusal(`${family.name} has no arguments, so there is nothing to claim of it`);

  const whole = loadTo(
    context,
    claim ? { index: claim.index, offset: claim.item.start } : { index: own.end.index, offset: Infinity },
  );
  const { theory } = whole.development.checker;
  const members = whole.development.at(whole.point, () =>
    [...new Set([...claimedBy(theory, claim), ...groupOf(theory, family)])].map((member) => ({
      member,
      clauses: [...theory.signature.clauses.get(member)],
    })),
  );
  const group = members.map(({ member }) => member);
  const texts = group.map((member) => (member === family ? own : new FamilyText(context, member)));
  const end = claim
    ? { index: claim.index, offset: whole.point.offset }
    : latest(texts.map((text, at) => afterClauses(text, members[at].clauses)));
  const loaded = loadTo(context, end);

  const plan = own.at(end, focus.item, (check, checker) => {
    const trial = new Trial(checker, check);
    const faulty = texts.find((text) => text.first('mode') && !theory.modes.get(text.family));
    if (faulty) throw new Refusal(`Mend the %mode of ${faulty.family.name} first`);
    if (own.first('worlds') && !theory.worlds.get(family))
      throw new Refusal(`Mend the %worlds of ${family.name} first`);
    const modeNames = (member: Constant): readonly string[] => texts[group.indexOf(member)].modeNames;
    return new Planner(trial, group, modeNames, own.isTaken, claim?.item.text).plan((member) =>
      isFalse(loaded, member),
    );
  });

  const keywords = new Set([...plan.modes.values(), ...plan.closing].map((text) => text.split(' ')[0]));
  const what = `${[...keywords].join(', ').replace(/, (?=[^,]*$)/, ' and ')} for ${group.map(({ name }) => name).join(', ')}`;
  const followsDirective = texts.some(({ directives }) =>
    directives.some(({ index, item }) => index === end.index && item.end === end.offset),
  );
  const hasClauses = members.some(({ clauses }) => clauses.length > 0);
  const notes = [
    ...(plan.refuted ? [`The mode has more outputs, since ${plan.refuted} has a counterexample`] : []),
    ...(plan.objection && hasClauses ? [`Not yet a proof: ${plan.objection}`] : []),
  ];
  return helpOf(
    [{ ...titled('Write', what), edits: editsOf(texts, plan, end, hasClauses && !followsDirective, claim) }],
    notes,
  );
}
