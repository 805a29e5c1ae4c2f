// What the panel says of a family: its statement, its worlds and order, and how far its proof has got.
import { namedArguments } from '../../authoring/directive-text.js';
import {
  CLAIMS,
  directivesAfter,
  entryOf,
  isAbout,
  loadTo,
  modeNamesIn,
  type Directive,
} from '../../authoring/directives.js';
import { placeOf } from '../../authoring/family.js';
import { inWords } from '../../authoring/statement.js';
import { doubtAbout, statusOfTheorem, type Doubt } from '../../authoring/verdict.js';
import { firstNames, type Caveat } from '../../check/caveat.js';
import { describeGaps } from '../../check/explain/narrowing.js';
import type { ItemCheck } from '../../check/item-check.js';
import { findNarrowings } from '../../check/narrowing/find.js';
import { missingInputs } from '../../judgments/coverage/inputs.js';
import { requireNoAliases } from '../../judgments/preconditions.js';
import { Violation } from '../../judgments/violation.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import { constant, type Constant, type Variable } from '../../lf/term.js';
import { itemSource } from '../../project/development.js';
import { Entry } from '../../project/entry.js';
import type { Focus } from '../../project/focus.js';
import { outgrownAt } from '../../project/outgrown.js';
import { forAsking } from '../../project/settings.js';
import { statusOf, type Verdict } from '../../project/verdict.js';
import type { Context } from '../../project/workspace.js';
import { unlessThrown, type Part } from '../../syntax/diagnostic.js';
import type { OrderSyntax } from '../../syntax/tree.js';
import { isAboutDerivations, termsOf } from '../../writing/terms.js';
import { oneLine } from '../text.js';
import { typing } from './clause-sheet.js';
import { placedText } from './errors.js';
import type { PanelSheet } from './sheet.js';

const MAX_LISTED = 12;

/** `nameOf` gives the statement's name for an argument of the call patterns. */
function orderInWords(order: OrderSyntax, nameOf: (name: string) => string | undefined): string {
  if (order.tag === 'argument') return order.names.flatMap(({ text }) => nameOf(text) ?? []).join(' and ');
  const parts = order.orders.map((inner) =>
    inner.tag === 'argument' ? orderInWords(inner, nameOf) : `(${orderInWords(inner, nameOf)})`,
  );
  if (order.tag === 'lexicographic' || parts.length < 2) return parts.join(', then on ');
  return `${parts.join(' and ')} at once`;
}

function writeOrder(sheet: PanelSheet, { declaration }: Directive, family: Constant, names: readonly string[]): void {
  if (!('order' in declaration)) return;
  const { order, patterns } = declaration;
  const own = patterns.findLast((pattern) => pattern.family.text === family.name);
  const measure = orderInWords(order, (name) => names[own?.args.findIndex(({ text }) => text === name) ?? -1]);
  const others = patterns.filter((pattern) => pattern !== own).map((pattern) => pattern.family.text);
  const company = others.length > 0 ? `, together with ${others.join(', ')}` : '';
  const method = measure ? `by induction on ${measure}` : 'without induction';
  sheet.prose(`${declaration.tag === 'terminates' ? 'its search ends, ' : ''}${method}${company}`);
}

/** Every argument has its name, since the order and `K` speak of them. Returns each with its type. */
function writeStatement(
  sheet: PanelSheet,
  check: ItemCheck,
  family: Constant,
  variables: readonly Variable[],
): { name: string; type: string }[] {
  const modes = check.theory.modes.get(family);
  const printer = check.printer({ brief: true, implicit: false });
  for (const variable of variables) printer.names.give(variable, variable.name);
  const args = variables.map((variable, at) => ({ variable, type: printer.show(variable.type), mode: modes?.[at] }));
  for (const { words, ...line } of inWords(args)) {
    for (const [at, group] of ('groups' in line ? [...line.groups.values()] : []).entries()) {
      const names = group.map(({ name }) => name).join(', ');
      sheet.code(typing(printer, names, group[0].type), { lead: (at === 0 ? words : '').padEnd(words.length + 1) });
    }
  }
  const lead = modes?.includes('output') ? 'such that ' : 'it holds that ';
  if (modes) sheet.code(printer.doc(constant(family, termsOf(variables))), { lead });
  return args.map(({ variable, type }) => ({ name: variable.name, type }));
}

function writeWorlds(sheet: PanelSheet, { theory }: ItemCheck, family: Constant): void {
  const world = theory.worlds.get(family);
  if (world?.length === 0) sheet.prose('in the empty world: no parameters or assumptions');
  if (!world?.length) return;
  sheet.prose(`in worlds made of ${world.length === 1 ? 'the block' : 'the blocks'}`);
  for (const { name, label } of world) {
    const text = oneLine(label?.provenance.itemText.replace(/^%block\s*|\.$/g, '') ?? name);
    sheet.write([['  '], [sheet.wrapped(text, sheet.width - 2)]], '  ');
  }
}

/** Without `%worlds`, the world is taken to be empty. Where coverage cannot be decided, no case is listed. */
function missingCases(check: ItemCheck, family: Constant): Part[] {
  const { theory } = check;
  const modes = theory.modes.get(family);
  if (modes === undefined || modes.includes('ignored')) return [];
  const describe = (): Part[] => {
    requireNoAliases(theory, family);
    const gaps = missingInputs(check, family, modes, theory.worlds.get(family) ?? []);
    if (gaps.length === 0) return [];
    return describeGaps(check, gaps, findNarrowings(check, { fault: { rule: 'Cover-Inputs', family, gaps } })).parts;
  };
  return unlessThrown([Violation, LimitExceeded], describe) ?? [];
}

function verdictInWords(doubt: Doubt | undefined): string {
  switch (doubt?.tag) {
    case undefined:
      return 'Proved.';
    case 'unclaimed':
    case 'unchecked':
      return 'Not checked';
    case 'follows-gap':
      return 'Not proved: a file before it could not be read';
    case 'unfinished':
      return `Not proved: ${firstNames(doubt.clauses, MAX_LISTED)} ${doubt.clauses.length === 1 ? 'is' : 'are'} not finished`;
    case 'error':
      return `Not proved: ${doubt.message}`;
    case 'caveat':
      return (statusOfTheorem(doubt) === 'trusted' ? 'Not proved. ' : '') + doubt.caveat.message;
  }
}

/** The text below a `%prove` can make its theorem false. */
function laterCaveatOf(context: Context, family: Constant): Caveat | undefined {
  const { development, point } = context.load(context.everything(), forAsking(context.settings));
  return outgrownAt(development, point).get(family)?.caveat;
}

function directivesOf(context: Context, family: Constant): Directive[] {
  const sequence = context.everything();
  const { index, end } = placeOf(sequence, family);
  const found = index < 0 ? [] : directivesAfter(sequence.sources, { index, offset: end }, family.name);
  return found.filter(({ declaration }) => isAbout(declaration, family.name));
}

function writeMissingCases(sheet: PanelSheet, cases: readonly Part[]): void {
  if (cases.length > 0) sheet.heading('missing cases');
  for (const part of cases) {
    const [head, ...blocks] = part.text.split('\n');
    if (part.place) sheet.prose(`${part.label}: ${placedText(part)}`);
    else sheet.write([[[sheet.wrapped(head), ...blocks.map((block) => `  ${block.trim()}`)].join('\n')]]);
  }
}

/** Returns the variables of the statement, and whether a directive claims that the family is total. */
export function writeFamily(
  sheet: PanelSheet,
  context: Context,
  focus: Focus,
  family: Constant,
): { variables: { name: string; type: string }[]; isClaimed: boolean } {
  const directives = directivesOf(context, family);
  const claim = directives.find(({ declaration }) => CLAIMS.includes(declaration.tag));
  const laterCaveat = claim && claim.declaration.tag !== 'total' ? laterCaveatOf(context, family) : undefined;
  const ordered = directives.findLast(({ declaration }) => 'order' in declaration);
  // Without a claim, the clauses may go on to the end of the file.
  const index = claim?.index ?? Math.max(directives.at(-1)?.index ?? 0, focus.loaded.sequence.sources.length - 1);
  const loaded = loadTo(context, { index, offset: claim?.item.end ?? Infinity });
  const { development, point } = loaded;
  return development.at(point, () => {
    const source = itemSource(focus.source.kind, { file: focus.source.document.file, shift: 0 });
    const check = development.checker.begin(focus.item, source);
    const { theory, signature } = check;
    const modes = directives.filter(({ declaration }) => declaration.tag === 'mode');
    const args = namedArguments(check, family, modeNamesIn(modes.toReversed(), family));
    const names = args.slice(family.implicit).map(({ name }) => name);
    const clauses = signature.clauses.get(family);
    const isFaulty = (clause: Constant): boolean =>
      theory.illModed.get(clause) === true || (clause.origin instanceof Entry && clause.origin.diagnostics.length > 0);
    const entry = claim && signature.lookup(family.name) === family ? entryOf(loaded, claim) : undefined;
    const unfinished = clauses.filter(isFaulty).map(({ name }) => name);
    const verdict = (): Verdict | undefined =>
      entry && statusOf(entry) === 'proved' ? loaded.verdicts().of(entry) : entry;
    const followsGap = loaded.sequence.gaps.length > 0;
    const doubt = doubtAbout(claim ? [{ tag: claim.declaration.tag, followsGap, unfinished, verdict }] : [], [
      laterCaveat,
    ]);
    // A low panel may have no room for the whole statement, so the verdict comes first.
    if (claim) sheet.prose(verdictInWords(doubt), doubt ? 'unproved' : 'proved');
    const variables = writeStatement(sheet, check, family, args);
    writeWorlds(sheet, check, family);
    if (ordered) writeOrder(sheet, ordered, family, names);
    if (claim) {
      if (doubt && claim.declaration.tag === 'total') writeMissingCases(sheet, missingCases(check, family));
      return { variables, isClaimed: true };
    }
    const lacking = theory.modes.get(family) ? '%total' : '%mode';
    if (isAboutDerivations(family) && !ordered) {
      sheet.prose(`Not claimed: it has no ${lacking}. :ElfDirectives writes what it lacks.`);
      writeMissingCases(sheet, missingCases(check, family));
    } else {
      if (args.length > 0) sheet.prose(`Not claimed: it has no ${lacking}.`);
      if (clauses.length > 0) sheet.heading(args.length > 0 ? 'rules' : 'constructors');
      if (clauses.length > 0)
        sheet.write([
          [
            sheet.wrapped(
              firstNames(
                clauses.map(({ name }) => name),
                MAX_LISTED,
              ),
            ),
          ],
        ]);
    }
    return { variables, isClaimed: false };
  });
}
