// An undeclared name is one error however often it is used, with a guess at what was meant.
import type { Table } from '../lf/tables.js';
import type { Diagnostic, Part } from '../syntax/diagnostic.js';
import { editsBetween } from '../syntax/keywords.js';
import { isUpperCase, Lexer } from '../syntax/lexer.js';
import { notChecked } from './caveat.js';
import type { ItemCheck } from './item-check.js';

const PASTED_SYMBOLS: Readonly<Record<string, string>> = {
  '→': '->',
  '⟶': '->',
  '←': '<-',
  '⟵': '<-',
  '−': '-',
  '–': '-',
  '’': "'",
  '′': "'",
  '：': ':',
  λ: '[x]',
  Π: '{x}',
};

/** Only so many of the latest constants are searched for a near name, which keeps many errors from costing n². */
const MAX_COMPARED = 30_000;
/** To compare two names takes the product of their lengths. */
const LONGEST_GUESSED = 200;

export function reviewUndeclared(check: ItemCheck, reported: Table<string, true>): void {
  const isPasted = ({ name }: Diagnostic): boolean => [...(name ?? '')].some((symbol) => '→⟶←⟵'.includes(symbol));
  const undeclared = check.errors.filter(({ name }) => name !== undefined);
  // A misread arrow, comma or operator garbles the term around it, so the type errors there mean nothing.
  const misread = undeclared.some(
    (error) =>
      isPasted(error) ||
      error.name?.endsWith(',') ||
      lacksPeriodBefore(check, error) ||
      looksLikeOperator(check, error),
  );
  const excused = undeclared.filter(({ name }) => reported.get(name as string));
  check.errors = (misread ? undeclared : check.errors)
    .filter((error) => !excused.includes(error))
    .map((error) => {
      if (error.name === undefined) return error;
      if (!isPasted(error)) reported.set(error.name, true);
      return { ...error, parts: hints(check, error, error.name) };
    });
  if (excused.length > 0 && check.errors.length === 0) {
    check.caveat = notChecked(`it uses ${excused[0].name}, which is not declared`);
  }
}

/**
 * An operator is made of symbols, or has a term after it that is an argument too many or leaves a type undetermined.
 */
function looksLikeOperator({ item, dialect, errors }: ItemCheck, { name = '', span }: Diagnostic): boolean {
  if (!/\p{L}|\d/u.test(name)) return true;
  const { kind } = new Lexer(item.text, dialect, span.end - item.start);
  const isStray = (error: Diagnostic): boolean =>
    error.kind === 'type' &&
    (error.span.start === span.start || error.parts.some(({ text }) => /(^| )\?( |$)/.test(text)));
  return (kind === 'name' || kind === '(') && errors.some(isStray);
}

function lacksPeriodBefore({ item, dialect }: ItemCheck, { span }: Diagnostic): boolean {
  return new Lexer(item.text, dialect, span.end - item.start).kind === ':';
}

function hints(check: ItemCheck, error: Diagnostic, name: string): Part[] {
  const pasted = [...name].find((symbol) => Object.hasOwn(PASTED_SYMBOLS, symbol));
  const nearest = pasted !== name ? nearestName(check, name) : undefined;
  if (pasted !== undefined && (nearest === undefined || !nearest.includes(pasted))) {
    return [{ label: 'hint', text: `${pasted} is read as part of a name: write ${PASTED_SYMBOLS[pasted]}` }];
  }
  if (name.startsWith('"')) return [{ label: 'hint', text: 'strings need %use equality/strings' }];
  if (lacksPeriodBefore(check, error))
    return [{ label: 'hint', text: `if ${name} begins a declaration, a period is missing before it` }];
  if (/.(->|<-)|(->|<-)./.test(name) && !/->|<-/.test(nearest ?? ''))
    return [{ label: 'hint', text: 'an arrow needs a space on each side' }];
  const [, applied, argument] = /^(.+?)([A-Z][\d']*)$/.exec(name) ?? [];
  if (applied !== undefined && applied === nearest)
    return [{ label: 'hint', text: `an argument needs a space before it: write ${applied} ${argument}` }];
  if (isBoundIn(check, name))
    return [
      { label: 'hint', text: `${name} is bound elsewhere in this declaration, but not here: bind it with {${name}}` },
    ];
  const guesses = nearest === undefined ? [] : [{ label: 'nearest', text: nearest }];
  // A longer name that is close to a declared one is more likely mistyped.
  const isMistyped = nearest !== undefined && editsBetween(name, nearest) <= 1;
  const mayBeVariable = !isMistyped || /^\p{L}\p{L}?[\d'₀-₉]*$/u.test(name);
  return mayBeVariable && isOperand(check, error) ? [...guesses, ...capitalHint(check, name)] : guesses;
}

function isBoundIn({ item, dialect }: ItemCheck, name: string): boolean {
  for (const lexer = new Lexer(item.text, dialect); lexer.kind !== 'end';) {
    const opensBinder = lexer.kind === '{' || lexer.kind === '[';
    lexer.advance();
    if (opensBinder && lexer.text === name) return true;
  }
  return false;
}

/** Tells whether the name stands where a free variable could: as an argument, or beside an operator. */
function isOperand({ item, dialect, signature }: ItemCheck, { span }: Diagnostic): boolean {
  if (item.declaration.tag !== 'constant' && !('goal' in item.declaration)) return false;
  const lexer = new Lexer(item.text, dialect);
  let follows = false;
  for (; lexer.kind !== 'end' && lexer.start < span.start - item.start; lexer.advance()) {
    // A parenthesis may open an argument or a premise, so what stands before it decides.
    if (lexer.kind !== '(') follows = lexer.kind === 'name' || lexer.kind === ')' || lexer.kind === '_';
  }
  lexer.advance();
  const next = lexer.kind === 'name' ? signature.lookup(lexer.text) : undefined;
  return follows || (next !== undefined && signature.fixities.get(next) !== undefined);
}

function capitalHint({ signature }: ItemCheck, name: string): Part[] {
  if (!/^\p{L}/u.test(name) || isUpperCase(name)) return [];
  const capital = name[0].toUpperCase() + name.slice(1);
  const rule = 'a variable starts with a capital letter';
  const isUsable = isUpperCase(capital) && signature.lookup(capital) === undefined;
  return [{ label: 'hint', text: isUsable ? `${rule}: write ${capital}` : `${rule} from A to Z` }];
}

function nearestName({ signature }: ItemCheck, name: string): string | undefined {
  if (name.length > LONGEST_GUESSED) return undefined;
  let nearest: string | undefined;
  let best = Math.min(Math.ceil(name.length / 2), 3, name.length - 1);
  for (const { name: declared } of signature.constants().slice(-MAX_COMPARED)) {
    if (Math.abs(declared.length - name.length) > best) continue;
    const apart = editsBetween(name, declared);
    if (apart <= best) [nearest, best] = [declared, apart];
  }
  return nearest;
}
