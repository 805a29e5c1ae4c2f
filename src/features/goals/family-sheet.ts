// What the panel says of a family: its statement, its worlds and order, and how far its proof has got.
import type { ItemCheck } from '../../check/item-check.js';
import { missingInputs } from '../../judgments/coverage/inputs.js';
import { requireNoAliases } from '../../judgments/preconditions.js';
import { violationOf } from '../../judgments/violation.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import { Tag, type Constant } from '../../lf/term.js';
import { Entry } from '../../project/entry.js';
import type { Focus } from '../../project/focus.js';
import type { Context } from '../../project/workspace.js';
import type { MissingCase } from '../../syntax/diagnostic.js';
import type { OrderSyntax } from '../../syntax/tree.js';
import { showCase } from '../../writing/show-case.js';
import { itemSource } from '../../project/development.js';
import type { Directive } from '../proof-help/index.js';
import { oneLine } from '../text.js';
import { CLAIMS, directivesAfter, loadTo } from './later.js';
import type { Sheet } from './sheet.js';
import { isDerivation } from './state.js';
import { argumentsOf, writeStatement } from './statement.js';

const MAX_LISTED = 12;

function listed(names: readonly string[]): string {
  const rest = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return names.slice(0, MAX_LISTED).join(', ') + rest;
}

/** `nameOf` gives the statement's name for an argument of the call patterns. */
function inWords(order: OrderSyntax, nameOf: (name: string) => string | undefined): string {
  if (order.tag === 'argument') return order.names.flatMap(({ text }) => nameOf(text) ?? []).join(' and ');
  const parts = order.orders.map((inner) =>
    inner.tag === 'argument' ? inWords(inner, nameOf) : `(${inWords(inner, nameOf)})`,
  );
  if (order.tag === 'lexicographic' || parts.length < 2) return parts.join(', then on ');
  return `${parts.join(' and ')} at once`;
}

function writeOrder(sheet: Sheet, { declaration }: Directive, family: Constant, names: readonly string[]): void {
  if (!('order' in declaration)) return;
  const { order, patterns } = declaration;
  const own = patterns.findLast((pattern) => pattern.family.text === family.name);
  const measure = inWords(order, (name) => names[own?.args.findIndex(({ text }) => text === name) ?? -1]);
  const others = patterns.filter((pattern) => pattern !== own).map((pattern) => pattern.family.text);
  const company = others.length > 0 ? `, together with ${others.join(', ')}` : '';
  const method = measure ? `by induction on ${measure}` : 'without induction';
  sheet.prose(`${declaration.tag === 'terminates' ? 'its search ends, ' : ''}${method}${company}`);
}

function writeWorlds(sheet: Sheet, { theory }: ItemCheck, family: Constant): void {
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
function missingCases(check: ItemCheck, family: Constant): MissingCase[] {
  const { theory } = check;
  const modes = theory.modes.get(family);
  let cases: MissingCase[] = [];
  if (modes === undefined || modes.includes('ignored')) return cases;
  try {
    violationOf(() => {
      requireNoAliases(theory, family);
      const gaps = missingInputs(check, family, modes, theory.worlds.get(family) ?? []);
      cases = gaps.map((gap) => gap.within(() => showCase(check, gap.goal)));
    });
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
  }
  return cases;
}

/** Returns why the claim does not stand, if it does not. Only a directive that has passed with no caveat is a proof. */
function doubtOf(entry: Entry | undefined, hasGaps: boolean, faulty: readonly string[]): string | undefined {
  if (hasGaps) return 'Not proved: a file before it could not be read';
  if (faulty.length > 0) return `Not proved: ${listed(faulty)} ${faulty.length === 1 ? 'is' : 'are'} not finished`;
  if (entry === undefined) return 'Not checked';
  if (entry.diagnostics.length > 0) return `Not proved: ${entry.diagnostics[0].message}`;
  return entry.caveat && (/^Not /.test(entry.caveat.message) ? '' : 'Not proved. ') + entry.caveat.message;
}

/** Returns the variables of the statement. */
export function writeFamily(
  sheet: Sheet,
  context: Context,
  focus: Focus,
  family: Constant,
): { name: string; type: string }[] {
  const { sources } = context.everything();
  const index = sources.findIndex(({ document }) => document.file === family.origin.file);
  const declared = { index, offset: family.itemSpan.end + family.origin.shift };
  const directives =
    index < 0
      ? []
      : directivesAfter(sources, declared, family.name).filter((each) => !each.declaration.tag.startsWith('block'));
  const claim = directives.find(({ declaration }) => CLAIMS.includes(declaration.tag));
  const last = directives.at(-1);
  // Without a claim, the clauses may go on to the end of the file.
  const end = claim
    ? { index: claim.index, offset: claim.item.end }
    : { index: Math.max(last?.index ?? 0, focus.loaded.sequence.sources.length - 1), offset: Infinity };
  const { development, point, sequence, entryOf } = loadTo(context, end);
  return development.at(point, () => {
    const source = itemSource(focus.source.kind, { file: focus.source.document.file, shift: 0 });
    const check = development.checker.begin(focus.item, source);
    const { theory, signature } = check;
    const modeNames = directives
      .flatMap(({ declaration }) => (declaration.tag === 'mode' ? declaration.modes : []))
      .flatMap((mode) => (mode.form === 'short' && mode.family.text === family.name ? [mode.modes] : []))
      .at(-1)
      ?.map(({ name }) => name.text);
    const variables = argumentsOf(check, family, modeNames);
    const clauses = signature.clauses.get(family);
    const typings = writeStatement(sheet, check, family, variables);
    writeWorlds(sheet, check, family);
    const ordered = directives.findLast(({ declaration }) => 'order' in declaration);
    if (ordered)
      writeOrder(
        sheet,
        ordered,
        family,
        variables.slice(family.implicit).map(({ name }) => name),
      );

    const isFaulty = (clause: Constant): boolean =>
      theory.illModed.get(clause) === true || (clause.origin instanceof Entry && clause.origin.diagnostics.length > 0);
    const faulty = clauses.filter(isFaulty).map(({ name }) => name);
    const doubt = claim && doubtOf(entryOf(claim), sequence.gaps.length > 0, faulty);
    const isTheorem = variables.some(({ type }) => isDerivation(type));
    if (claim) sheet.prose(doubt ?? 'Proved.', doubt ? 'unproved' : 'proved');
    else if (family.type.tag === Tag.Pi) {
      const advice = theory.worlds.get(family) ? '' : ' :ElfDirectives writes what is lacking.';
      sheet.prose(`Not claimed: it has no ${theory.modes.get(family) ? '%total' : '%mode'}.${advice}`);
    }
    const isOpen = claim ? doubt !== undefined && claim.declaration.tag === 'total' : isTheorem && !ordered;
    const cases = isOpen ? missingCases(check, family) : [];
    if (cases.length > 0) sheet.heading('missing cases');
    const texts = cases.map(({ head, blocks }) =>
      [head, ...blocks.map((block) => `% in the block ${block}`)].join('\n'),
    );
    for (const text of new Set(texts)) sheet.write([[sheet.wrapped(text)]], '');
    if (!claim && !isTheorem && clauses.length > 0) {
      sheet.heading(family.type.tag === Tag.Pi ? 'rules' : 'constructors');
      sheet.write([[sheet.wrapped(listed(clauses.map(({ name }) => name)))]]);
    }
    return typings;
  });
}
