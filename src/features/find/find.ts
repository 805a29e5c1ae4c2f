// Tries every constant of the project against the patterns, and lists those that fit.
import { familiesAt } from '../../authoring/cursor.js';
import { isBefore, type Place } from '../../authoring/directives.js';
import { placeOf } from '../../authoring/family.js';
import type { Checker } from '../../check/checker.js';
import { unsubsumedBlock } from '../../judgments/worlds.js';
import type { Constant } from '../../lf/term.js';
import { Printer } from '../../print/printer.js';
import { normalize } from '../../project/decode.js';
import { itemSource, type Point } from '../../project/development.js';
import { Document, type Range } from '../../project/document.js';
import { focusAt, targetSource } from '../../project/focus.js';
import type { Loaded } from '../../project/loaded.js';
import { problemOf, type Problem } from '../../project/problem.js';
import { isConfigOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import { itemsOf, type Source } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { theoremsOf } from '../../prover/theorems.js';
import { Rejection, unlessThrown } from '../../syntax/diagnostic.js';
import { withoutLayout } from '../../syntax/one-line.js';
import { ONE_LINE } from '../../writing/writer.js';
import { fitsOfRule, fitsOfTheorem, type Fit } from './fit.js';
import { holePattern, typedPattern, type Pattern } from './pattern.js';
import type { Found, Match, MatchRole } from './requests.js';

const ROLES: readonly MatchRole[] = ['gives', 'rule', 'takes'];

/** Where the user would use what is found. */
interface Cursor {
  readonly place: Place;
  readonly point: Point;
  /** The family whose clause or directive is there. */
  readonly family: Constant | undefined;
}

function cursorAt(context: Context, range: Range): Cursor {
  const { sequence, source } = targetSource(context);
  const place = { index: sequence.sources.length - 1, offset: source.document.spanOf(range).start };
  const { point } = context.load(sequence, forAsking(context.settings), { upTo: place.offset });
  return {
    place,
    point,
    family: unlessThrown([Refusal], () => familiesAt(context, focusAt(context, range, false))[0]),
  };
}

/** Each pattern is read at the first of the `points` where it has no error. */
function readPatterns(
  { project }: Context,
  { development }: Loaded,
  points: readonly Point[],
  texts: readonly string[],
): { patterns: Pattern[]; problems: Problem[] } {
  const [patterns, problems]: [Pattern[], Problem[]] = [[], []];
  for (const text of texts) {
    const document = new Document('pattern', normalize(text));
    const source: Source = { document, kind: project.dialect === 'elf' ? 'dynamic' : 'twelf' };
    const origin = itemSource(source.kind, { file: document.file, shift: 0 });
    const items = [...itemsOf(source, 0, true)];
    if (items.length === 0) throw new Refusal('The pattern is empty');
    for (const item of items) {
      for (const point of points) {
        try {
          patterns.push(development.at(point, () => typedPattern(development.checker, origin, item)));
          break;
        } catch (error) {
          if (!(error instanceof Rejection)) throw error;
          if (point === points.at(-1)) problems.push(...error.diagnostics.map((each) => problemOf(each, document)));
        }
      }
    }
  }
  return { patterns, problems };
}

/** Returns one fit for each role, if every pattern has some. */
function fitsOf({ theory }: Checker, patterns: readonly Pattern[], constant: Constant): Fit[] {
  const modes = constant.role === 'family' ? theory.modes.get(constant) : undefined;
  if (!modes && constant.role !== 'object') return [];
  const all: Fit[][] = [];
  for (const pattern of patterns) {
    all.push(modes ? fitsOfTheorem(pattern, constant, modes) : fitsOfRule(pattern, constant));
    if (all.at(-1)?.length === 0) return [];
  }
  const least = (fits: readonly Fit[]): number => Math.min(...fits.map(({ distance }) => distance));
  return ROLES.flatMap((role) => {
    const own = all.map((fits) => fits.filter((fit) => fit.role === role));
    if (own.every((fits) => fits.length === 0)) return [];
    return { role, distance: own.reduce((sum, fits, at) => sum + least(fits.length > 0 ? fits : all[at]), 0) };
  });
}

/** The text of a definition is mostly its value, so its type is printed instead. */
function statementOf({ signature }: Checker, { name, type, definition, provenance }: Constant): string {
  if (definition === undefined) return withoutLayout(provenance.itemText);
  return `${name} : ${new Printer(signature, { width: ONE_LINE, brief: true }).show(type)}.`;
}

function theoremMarks({ theory, signature }: Checker, family: Constant, caller: Constant | undefined): string[] {
  const [world, allowed] = [caller && theory.worlds.get(caller), theory.worlds.get(family)];
  const misfit = world && allowed && unsubsumedBlock({ theory, poll: () => {} }, world, family, allowed);
  const isClaimed = theory.total.get(family) || theoremsOf(signature).contexts.get(family);
  return [...(misfit ? ['worlds do not fit'] : []), ...(isClaimed ? [] : ['no %total'])];
}

function matchesOf(loaded: Loaded, patterns: readonly Pattern[], cursor: Cursor | undefined): Match[] {
  const { development, point, sequence } = loaded;
  const { checker } = development;
  const found = development.at(point, () =>
    checker.signature.constants().flatMap((constant) => {
      const fits = fitsOf(checker, patterns, constant);
      const place = fits.length > 0 ? placeOf(sequence, constant) : undefined;
      // The constants of a constraint domain stand in no file.
      if (place === undefined || place.index < 0) return [];
      const marks = constant.role === 'family' ? theoremMarks(checker, constant, cursor?.family) : [];
      return { constant, fits, place, marks, statement: statementOf(checker, constant) };
    }),
  );
  development.at(cursor?.point ?? point, () => {
    for (const { constant, place, marks } of found) {
      if (cursor && isBefore(cursor.place, { index: place.index, offset: place.start }))
        marks.unshift('declared later');
      else if (checker.signature.isShadowed(constant)) marks.unshift('shadowed');
    }
  });
  const ranked = found.flatMap(({ constant: { name, span, origin }, fits, place, marks, statement }) => {
    const location = sequence.sources[place.index].document.locate(span, origin.shift);
    return fits.map(({ role, distance }) => ({ distance, match: { name, role, statement, marks, ...location } }));
  });
  ranked.sort(
    ({ distance, match }, other) =>
      distance - other.distance ||
      match.marks.length - other.match.marks.length ||
      ROLES.indexOf(match.role) - ROLES.indexOf(other.match.role) ||
      match.statement.length - other.match.statement.length,
  );
  return ranked.map(({ match }) => match);
}

export function find(context: Context, texts: readonly string[], range: Range | undefined): Found {
  const { project, target, files, settings } = context;
  const sequence = context.everything();
  if (texts.length === 0 && !range) throw new Refusal('A pattern is missing');
  const holes = range && texts.length === 0 ? [holePattern(focusAt(context, range, false), sequence.sources)] : [];
  const cursor = range && !isConfigOf(project, target.file, files) ? cursorAt(context, range) : undefined;
  const loaded = context.load(sequence, forAsking(settings));
  const typed = readPatterns(context, loaded, [...(cursor ? [cursor.point] : []), loaded.point], texts);
  const patterns = [...holes, ...typed.patterns];
  const failed = loaded.development.units
    .slice(0, sequence.sources.length)
    .reduce((sum, { entries }) => entries.reduce((own, { diagnostics }) => own + diagnostics.length, sum), 0);
  return {
    sought: patterns.map(({ text }) => text).join('. '),
    matches: typed.problems.length > 0 ? [] : matchesOf(loaded, patterns, cursor),
    problems: typed.problems,
    errors: failed + sequence.gaps.length,
  };
}
