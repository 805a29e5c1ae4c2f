// Writes the `%mode`, `%block`, `%worlds` and `%total` that the family at the cursor lacks.
import { ClauseLayout } from '../../../authoring/clause-layout.js';
import { familiesAt } from '../../../authoring/cursor.js';
import { CLAIMS, latest, loadTo, type Directive, type Place } from '../../../authoring/directives.js';
import { FamilyText } from '../../../authoring/family.js';
import { afterClauses, afterDeclaration } from '../../../authoring/placing.js';
import { helpOf, located, type ProofChoice, type ProofHelp } from '../../../authoring/proposal.js';
import { calleesOf } from '../../../judgments/call-graph.js';
import type { Theory } from '../../../judgments/theory.js';
import { isJudgment } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import type { Range } from '../../../project/document.js';
import { focusAt } from '../../../project/focus.js';
import { Refusal } from '../../../project/refusal.js';
import type { Context } from '../../../project/workspace.js';
import { Planner, type Plan } from './plan.js';
import { Trial } from './trial.js';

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

function editsOf(texts: readonly FamilyText[], plan: Plan, end: Place, isApart: boolean): ProofChoice['edits'] {
  const groups = texts.flatMap((text) => {
    const mode = plan.modes.get(text.family);
    return mode ? { ...afterDeclaration(text), lines: [mode], isApart: false } : [];
  });
  const shared = groups.find(({ index, offset }) => index === end.index && offset === end.offset);
  if (shared) shared.lines.push(...plan.closing);
  else groups.push({ ...end, lines: [...plan.closing], isApart });
  return groups.flatMap(({ index, offset, lines, isApart }) => {
    const { document } = texts[0].sourceAt(index);
    const model = texts.map((text) => text.placeOf(text.family)).find((place) => place.index === index);
    const layout = new ClauseLayout(document, model ?? { start: 0, end: 0 }, false);
    return located(document, [layout.insertion(document, offset, lines, isApart)]);
  });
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
  return helpOf([{ title: `Change the order: ${text}`, edits }], []);
}

export function writeDirectives(context: Context, range: Range): ProofHelp {
  const focus = focusAt(context, range, false);
  const [family] = familiesAt(context, focus);
  const own = new FamilyText(context, family);
  const claim = own.first(...CLAIMS);
  if (claim) return reorder(context, own, claim);
  if (!isJudgment(family)) throw new Refusal(`${family.name} has no arguments, so there is nothing to claim of it`);

  const whole = loadTo(context, { index: own.end.index, offset: Infinity });
  const { theory } = whole.development.checker;
  const members = whole.development.at(whole.point, () =>
    groupOf(theory, family).map((member) => ({ member, clauses: [...theory.signature.clauses.get(member)] })),
  );
  const group = members.map(({ member }) => member);
  const texts = group.map((member) => (member === family ? own : new FamilyText(context, member)));
  const end = latest(texts.map((text, at) => afterClauses(text, members[at].clauses)));

  const plan = own.at(end, focus.item, (check, checker) => {
    const trial = new Trial(checker, check);
    const faulty = texts.find((text) => text.first('mode') && !theory.modes.get(text.family));
    if (faulty) throw new Refusal(`Mend the %mode of ${faulty.family.name} first`);
    if (own.first('worlds') && !theory.worlds.get(family))
      throw new Refusal(`Mend the %worlds of ${family.name} first`);
    const modeNames = (member: Constant): readonly string[] => texts[group.indexOf(member)].modeNames;
    return new Planner(trial, group, modeNames, own.isTaken).plan();
  });

  const keywords = new Set([...plan.modes.values(), ...plan.closing].map((text) => text.split(' ')[0]));
  const title = `Write ${[...keywords].join(', ').replace(/, (?=[^,]*$)/, ' and ')} for ${group.map(({ name }) => name).join(', ')}`;
  const followsDirective = texts.some(({ directives }) =>
    directives.some(({ index, item }) => index === end.index && item.end === end.offset),
  );
  const hasClauses = members.some(({ clauses }) => clauses.length > 0);
  const notes = plan.objection && hasClauses ? [`Not yet a proof: ${plan.objection}`] : [];
  return helpOf([{ title, edits: editsOf(texts, plan, end, hasClauses && !followsDirective) }], notes);
}
