// What the search found for a user's clause is carried back into its text. All else stays as it was written.
import { occurringOnce, type ClauseStyle, type WrittenCase } from './clause-text.js';
import { folded } from './folding.js';
import { commentAfter, isArrow, spineOf, type PremiseLayout } from './premise-layout.js';
import { edited, rewrite } from './rewrite.js';
import { readClause, type TypedClause } from './typed-clause.js';
import type { ItemCheck } from '../check/item-check.js';
import type { Occurrence } from '../elaborate/exact.js';
import { variablesOf } from '../lf/generalise.js';
import { whnf } from '../lf/normalise.js';
import { Tag, type Term, type Variable } from '../lf/term.js';
import type { Edit } from '../project/draft.js';
import type { Candidate } from '../prover/clauses/case-search.js';
import { OpenSketch } from '../prover/clauses/splitting.js';
import type { ConstantDeclaration } from '../syntax/tree.js';
import { dataflowOf } from '../writing/flow.js';
import { visibleVariables } from '../writing/naming.js';
import { Fit } from '../writing/reading.js';
import { indicesOf, variableOf } from '../writing/terms.js';
import type { Writer } from '../writing/writer.js';

/** Gives the clause's variables the values that they have in `found`, which has the `given` premises from it. */
function instantiate(clause: TypedClause, found: OpenSketch, given: readonly Term[]): boolean {
  const { unifier } = clause;
  const written: Term[] = [];
  for (let rest = clause.type; rest.tag === Tag.Pi; rest = rest.body) written.unshift(rest.domain);
  return (
    written.length === given.length &&
    unifier.unify(found.head, clause.head) &&
    written.every((premise, at) => premise.loose === 0 && unifier.unify(given[at], premise))
  );
}

/** `own` is the check of the user's clause. A hole that `fills` refuses stays as it is. */
export function complete(
  own: ItemCheck,
  candidate: Candidate,
  style: ClauseStyle,
  fills: (hole: Occurrence) => boolean = () => true,
): WrittenCase | undefined {
  const { modes, habits, layout, isTerse, fitOf } = style;
  const { type, areGiven } = candidate;
  const { item } = own;
  const clause = readClause(own, item.declaration as ConstantDeclaration);
  const { determined } = dataflowOf(clause.head, clause.premises, (family) => own.theory.modes.get(family));
  const indices = indicesOf(variablesOf(clause.terms));
  const blanks = clause.leaves.flatMap((leaf) => {
    const variable = clause.textOf(leaf.span) === '_' ? headVariable(leaf.term) : undefined;
    const isNeeded = variable && !clause.variables.includes(variable) && !(isTerse && indices.has(variable));
    return isNeeded ? { leaf, variable } : [];
  });
  for (const variable of clause.variables) clause.loosen(variable);
  const found = new OpenSketch(type, clause.unifier);
  const added = found.premises.filter((_, at) => !areGiven[at]);
  if (
    !instantiate(
      clause,
      found,
      found.premises.filter((_, at) => areGiven[at]),
    )
  )
    return undefined;

  const target = blanks.flatMap(({ leaf, variable }) =>
    (determined.has(variable) ? !headVariable(leaf.term) : fills(leaf)) ? leaf : [],
  );
  const once = occurringOnce(found.head, found.premises);
  const unused = added
    .flatMap((premise) => visibleVariables(premise))
    .filter((variable) => isTerse && once.has(variable));
  const write = (writer: Writer): Edit[] =>
    insertions(
      clause,
      found.premises.map((premise, at) => (areGiven[at] ? undefined : layout.part(writer, premise))),
      layout,
    );
  const isNamed = (variable: Variable): boolean => !unused.includes(variable);
  const { result, fit } = rewrite(clause, {
    habits,
    modes,
    target,
    isNamed,
    extension: { terms: added, write, fitOf },
  });
  const text = (name: string): string =>
    folded(edited(item, [{ ...clause.declaration.name, text: name }, ...result]), item.text, own.dialect, layout.width);
  return fit === Fit.Exact ? { type, text } : undefined;
}

/** Under a binder, `_` is a variable with arguments. */
function headVariable(term: Term): Variable | undefined {
  const root = whnf(term);
  return root.tag === Tag.Free ? root.head : variableOf(root);
}

/** `parts` has the text of each new premise, in the order of search, and a gap for each of the user's. */
function insertions(clause: TypedClause, parts: readonly (string | undefined)[], layout: PremiseLayout): Edit[] {
  const spine = spineOf(clause.declaration);
  const arrows = spine.filter(isArrow);
  const isForward = arrows.at(0)?.tag === '->';
  const texts = parts.filter((part) => part !== undefined);
  const { item, dialect } = clause.check;
  // The premises that follow the same one of the user's go in together.
  const runs: string[][] = [[]];
  for (const part of parts)
    if (part === undefined) runs.push([]);
    else runs[runs.length - 1].push(part);
  return runs.flatMap((run, earlier) => {
    if (run.length === 0) return [];
    const next = arrows.at(isForward ? -1 - earlier : earlier);
    const offset = isForward
      ? spine[next ? spine.indexOf(next) + 1 : 0].start
      : spine[(next ? spine.indexOf(next) : spine.length) - 1].end;
    const text = layout.addition(item, dialect, run, texts);
    const start = isForward ? offset : offset + commentAfter(clause.textOf({ start: offset, end: item.end }), text);
    return { start, end: start, text };
  });
}
