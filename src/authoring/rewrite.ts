// Carrying the values that a clause's variables were given back into its text. All else stays as it was written.
import { isBlank } from '../check/clause/written-clause.js';
import type { Occurrence } from '../elaborate/exact.js';
import { variablesOf } from '../lf/generalise.js';
import type { Mode } from '../lf/mode.js';
import { familyOf, whnf } from '../lf/normalise.js';
import { free, isRoot, Tag, type Term, type Variable } from '../lf/term.js';
import { Draft, type Edit } from '../project/draft.js';
import { keepingComments } from '../syntax/comments.js';
import { isNameCharacter, isUpperCase } from '../syntax/lexer.js';
import { encloses, outermost } from '../syntax/span.js';
import type { Item } from '../syntax/tree.js';
import { Naming, visibleVariables, type Habits } from '../writing/naming.js';
import { Fit, fitOf } from '../writing/reading.js';
import { closeType, termsOf, variableOf } from '../writing/terms.js';
import { leastAscribed, Writer, type Attempt } from '../writing/writer.js';
import { writtenVariable, type TypedClause } from './typed-clause.js';

interface Extension {
  /** The new text has these terms. */
  readonly terms: readonly Term[];
  write(writer: Writer): Edit[];
  /** Judges the whole clause. */
  fitOf(text: string): Fit;
}

interface Rewriting {
  readonly habits: Habits;
  readonly modes: readonly Mode[] | undefined;
  /** The subterms to write out, even where the text has only `_`. */
  readonly target: Occurrence | readonly Occurrence[];
  /** Text that the clause gains besides. */
  readonly extension?: Extension;
  /** Whether a variable that the text does not name gets a name, if it is now to be seen in a value. */
  isNamed(variable: Variable): boolean;
}

/** Returns the item's text with the edits, which are in order and placed in the file. */
export function edited({ text, start }: Item, edits: readonly Edit[]): string {
  const moved = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return Draft.ofWhole(text, moved).text;
}

/** Returns the edits in the order of the text. The user's quantifiers are dropped only if that gives a better fit. */
export function rewrite(clause: TypedClause, rewriting: Rewriting): Attempt<Edit[]> {
  const gentle = rewriteDropping(clause, rewriting, false);
  if (gentle.fit === Fit.Exact || clause.quantifiers.size === 0) return gentle;
  const thorough = rewriteDropping(clause, rewriting, true);
  return thorough.fit > gentle.fit ? thorough : gentle;
}

function rewriteDropping(clause: TypedClause, rewriting: Rewriting, dropsAll: boolean): Attempt<Edit[]> {
  const { check, quantifiers } = clause;
  const { modes, extension } = rewriting;
  const targets = [rewriting.target].flat();
  const { naming, blanks, changed } = nameVariables(clause, rewriting, dropsAll);
  const dropped = [...quantifiers].filter(([variable]) => dropsAll || changed.has(variable));
  const deletions = dropped.map(([, { start, end }]) => {
    const gap = /^[ \t]*/.exec(clause.textOf({ start: end, end: check.item.end }))?.[0] ?? '';
    return { start, end: end + gap.length, text: '' };
  });
  const isRewritten = (occurrence: Occurrence): boolean => {
    const variable = isBlank(occurrence) ? variableOf(occurrence.term) : writtenVariable(occurrence);
    if (variable === undefined) return targets.includes(occurrence);
    if (!isBlank(occurrence)) return changed.has(variable) || dropped.some(([other]) => other === variable);
    return targets.includes(occurrence) || (changed.has(variable) && clause.textOf(occurrence.span) === '_');
  };
  const isLeft = ({ span }: Occurrence): boolean => !deletions.some((deletion) => encloses(deletion, span));
  const places = outermost(clause.occurrences.filter(isRewritten).filter(isLeft), ({ outer }) => outer);
  const meant = closeType(clause.type);
  return leastAscribed(
    (ascribed) => new Writer(check, { names: naming.names, blanks }, ascribed),
    (writer) => {
      const written = places.map((place) =>
        fitted(clause, place, writer.argument(place.term, place.type, place.scope)),
      );
      const replacements = [...deletions, ...written].map((edit) => ({
        ...edit,
        text: keepingComments(clause.textOf(edit), edit.text, check.dialect),
      }));
      const result = [...(extension?.write(writer) ?? []), ...replacements];
      result.sort((one, other) => one.start - other.start);
      const text = edited(check.item, result);
      return { result, fit: extension ? extension.fitOf(text) : fitOf(check, text, meant, modes) };
    },
  );
}

/** `changed` has the variables whose name no longer stands for them, and those that have newly got one. */
function nameVariables(
  clause: TypedClause,
  { habits, target, extension, isNamed }: Rewriting,
  dropsAll: boolean,
): { naming: Naming; blanks: Set<Variable>; changed: Set<Variable> } {
  const kept = new Map<Variable, string>();
  const changed = new Set<Variable>();
  for (const variable of clause.variables) {
    const value = variableOf(free(variable));
    const staysLegal = !dropsAll || isUpperCase(variable.name);
    // Of two variables that have become one, a name goes to that which unification left alone.
    const isOwn = value === variable || (variable.value !== undefined && !clause.variables.includes(value as Variable));
    if (value && isOwn && staysLegal && !kept.has(value)) kept.set(value, variable.name);
    else changed.add(variable);
  }
  const binders = clause.occurrences.flatMap(({ scope }) => scope.name);
  const naming = new Naming(habits, binders);
  for (const [variable, name] of kept) naming.give(variable, name);
  const added = extension?.terms ?? [];
  const values = [...[target].flat().map(({ term }) => term), ...termsOf([...changed]), ...added];
  const fresh = values.flatMap((value) => visibleVariables(value)).filter((one) => !kept.has(one) && isNamed(one));
  const stemFor = (part: Variable): string | undefined => {
    const isWhole = (whole: Variable): boolean =>
      familyOf(whole.type) === familyOf(part.type) && visibleVariables(free(whole)).includes(part);
    return [...changed].find(isWhole)?.name.replace(/^[a-z]/, (initial) => initial.toUpperCase());
  };
  // An unknown that was there before is written under the name that its type has shown for it.
  const keepShownNames = (variables: readonly Variable[]): void => {
    for (const [unknown, name] of clause.names.unknowns) {
      const value = variableOf(free(unknown));
      const isFree = ![...naming.names.values()].includes(name);
      if (value && variables.includes(value) && !naming.names.has(value) && isFree) naming.give(value, name);
    }
  };
  keepShownNames(fresh);
  naming.giveAll(fresh, stemFor);
  for (const variable of fresh) changed.add(variable);
  const blanks = new Set(variablesOf([...clause.terms, ...added]).filter((variable) => !naming.names.has(variable)));
  keepShownNames([...blanks]);
  naming.giveAll([...blanks]);
  return { naming, blanks, changed };
}

/** `argument` has parentheses unless it is one name. The parentheses are dropped where the term stands alone. */
function fitted(clause: TypedClause, place: Occurrence, argument: string): Edit {
  const { item, signature } = clause.check;
  const { outer, span } = place;
  const value = whnf(place.term);
  const isApplication = isRoot(value) && !(value.tag === Tag.Constant && signature.fixities.get(value.head));
  const replacesOne = isApplication && outer === span && /\s/.test(clause.textOf(span)) && !/[:[]/.test(argument);
  const before = clause.textOf({ start: item.start, end: outer.start });
  const after = clause.textOf({ start: outer.end, end: item.end });
  const isLast = /^\s*[).]/.test(after) && /([(\]]|\s=)\s*$/.test(before);
  const isAscribed = /^\s*:/.test(after) && /\(\s*$/.test(before) && !/[[{:]/.test(argument);
  const text = argument.startsWith('(') && (isLast || isAscribed || replacesOne) ? argument.slice(1, -1) : argument;
  const gap = (left: string, right: string): string =>
    isNameCharacter(left.charCodeAt(left.length - 1)) && isNameCharacter(right.charCodeAt(0)) ? ' ' : '';
  return { start: outer.start, end: outer.end, text: gap(before, text) + text + gap(text, after) };
}
