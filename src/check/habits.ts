// Newcomers write what other languages would accept. The first error of an item gets a hint where its text shows that.
import { conclusion } from '../lf/normalise.js';
import { Tag } from '../lf/term.js';
import type { Diagnostic, Part } from '../syntax/diagnostic.js';
import { KEYWORDS } from '../syntax/keywords.js';
import { isUpperCase, Lexer } from '../syntax/lexer.js';
import type { ItemCheck } from './item-check.js';

const EXAMPLES: Readonly<Record<string, string>> = {
  mode: '%mode plus +M +N -P.',
  covers: '%covers plus +M +N -P.',
  unique: '%unique plus +M +N -1P.',
  worlds: '%worlds () (plus _ _ _).',
  total: '%total M (plus M _ _).',
  terminates: '%terminates M (plus M _ _).',
  reduces: '%reduces N <= P (plus _ N P).',
  block: '%block b : some {T:tp} block {x:exp} {u:of x T}.',
  query: '%query 1 * plus z z P.',
  solve: '%solve d : plus z z P.',
  infix: '%infix left 10 +.',
  name: '%name nat N.',
};

/** Each pattern is tried on the item's tokens, joined by blanks, with ‸ before the one that the error marks. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^‸?(\/\/|--|#|\/\*|;|\( \*)/, 'a comment starts with "% ", or stands between %{ and }%'],
  [/^‸?\?- /, `in a file, a query is written as in ${EXAMPLES.query}`],
  [/^‸<- /, 'the period before this ends the clause: only the last premise has one'],
  [/^\S+ : ‸: /, 'a declaration has one colon'],
  [/^\S+, ‸/, 'each name needs a declaration of its own'],
  [/ : ‸- /, 'for "if", write <-'],
  [/\} ‸-> /, 'no arrow follows a binder: write {x:A} B'],
  [/[{[] \S+ ‸[^\s:\]}]+ (\S+ )*?:/, 'each variable needs brackets of its own: write {x:A} {y:A}'],
  [/[ ‸]\\\w+ (\.|->)/, 'a function is written [x] M'],
  [/^\S+ : .*‸\S+ = /, '"=" starts the body of a definition, and is no equation: use one variable in both places'],
];

/** What others write for a notion that has another form in LF, or none. The hint is given if the name is undeclared. */
const FOREIGN_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^=>$/, 'the type of a function is written with ->'],
  [/^[*×]$/, 'there are no pairs: write A -> B -> C for two arguments'],
  [/^(forall|∀)$/, '"for all" is written {x:A}'],
  [/^(exists|∃)$/, 'there is no "exists": make it an argument of the family, and an output in its %mode'],
  [/^(fun|lambda)$/, 'a function is written [x] M'],
  [/^(and|&&?|∧)$/, 'each premise has a <- of its own'],
  [/^\d+$/, 'numerals are not built in: write the number with your own constructors, as in s (s z)'],
];

interface Token {
  readonly text: string;
  readonly isName: boolean;
  readonly isMarked: boolean;
}

/** The patterns backtrack, so they see only this many tokens. */
const MAX_TOKENS = 300;

function tokensOf({ item, dialect }: ItemCheck, { span }: Diagnostic): Token[] {
  const tokens: Token[] = [];
  for (
    const lexer = new Lexer(item.text, dialect);
    lexer.kind !== 'end' && tokens.length < MAX_TOKENS;
    lexer.advance()
  ) {
    const { start, end, kind } = lexer;
    tokens.push({
      text: item.text.slice(start, end),
      isName: kind === 'name',
      isMarked: start + item.start === span.start,
    });
  }
  return tokens;
}

export function adviseOnHabits(check: ItemCheck): void {
  const error = check.errors.at(0);
  if (error === undefined || error.origin !== undefined) return;
  const tokens = tokensOf(check, error);
  const hint =
    habitIn(check, error, tokens) ?? ownNameAsPremise(check, error, tokens) ?? misleadingName(check, error, tokens);
  const kept = error.parts.filter(({ label }) => label !== 'hint');
  if (hint === undefined) check.errors[0] = { ...error, parts: [...error.parts, ...exampleFor(error, tokens)] };
  else check.errors[0] = { ...error, parts: [...kept, { label: 'hint', text: hint }] };
}

function exampleFor({ kind, name, needsExample }: Diagnostic, [first]: readonly Token[]): Part[] {
  const keyword = first?.text.startsWith('%') ? first.text.slice(1) : '';
  const isAboutForm = kind === 'syntax' || /^[-+*]/.test(name ?? '') || needsExample;
  return isAboutForm && Object.hasOwn(EXAMPLES, keyword) ? [{ label: 'example', text: EXAMPLES[keyword] }] : [];
}

function habitIn({ signature, item }: ItemCheck, error: Diagnostic, tokens: readonly Token[]): string | undefined {
  if (!['syntax', 'undeclared', 'type'].includes(error.kind) || tokens.length === 0) return undefined;
  const code = tokens.map(({ text, isMarked }) => (isMarked ? `‸${text}` : text)).join(' ');
  const isNameless = item.declaration.tag === 'malformed' && tokens[0].isName && tokens[1]?.isMarked;
  if (isNameless && KEYWORDS.has(tokens[0].text)) return `a directive starts with %: write %${tokens[0].text}`;
  if (isNameless && signature.lookup(tokens[0].text)?.role === 'family')
    return `a clause needs a name and a colon first, as in ${tokens[0].text}/1 : ${tokens[0].text} …`;
  // A name that the user has declared, such as -- or \x, is no habit.
  const isOwn = (found: string): boolean =>
    error.kind !== 'syntax' && found.split(/[ ‸]/).some((word) => /^[^\w]/.test(word) && signature.lookup(word));
  for (const [pattern, hint] of HABITS) {
    const found = pattern.exec(code)?.[0];
    const isDeclaration = pattern.source.startsWith('^‸?') && item.declaration.tag !== 'malformed';
    if (found !== undefined && !isDeclaration && !isOwn(found)) return hint;
  }
  if (
    tokens.slice(1).some(({ text, isName }) => isName && text.endsWith(',') && !signature.lookup(text)) &&
    error.name !== 'forall'
  )
    return 'a comma is read as part of a name. Write arguments side by side, and a <- before each premise';
  return FOREIGN_NAMES.find(([pattern]) => error.name !== undefined && pattern.test(error.name))?.[1];
}

/** In other languages, a recursive call names what is being defined. */
function ownNameAsPremise({ signature }: ItemCheck, error: Diagnostic, tokens: readonly Token[]): string | undefined {
  const at = tokens.findIndex(({ isMarked }) => isMarked);
  if (error.kind !== 'undeclared' || at < 1 || error.name !== tokens[0].text) return undefined;
  const before = tokens.slice(0, at).findLast(({ text }) => text !== '(');
  if (![':', '<-', '->', '}'].includes(before?.text ?? '') || tokens.some(({ text }) => text === 'type'))
    return undefined;
  const isHeadFirst = tokens.some(({ text }) => text === '<-') && signature.lookup(tokens[2].text)?.role === 'family';
  const family = isHeadFirst ? `: write ${tokens[2].text}` : '';
  return `${error.name} is the name of this clause. A premise names a family, even in a recursive call${family}`;
}

/** Finds a name that is not what it looks like: a hidden constant, or one whose case misleads. */
function misleadingName({ signature }: ItemCheck, error: Diagnostic, tokens: readonly Token[]): string | undefined {
  const shown = error.parts.flatMap(({ label, text }) =>
    ['expected', 'found', 'undecided'].includes(label) ? text.split(/[\s()]+/) : [],
  );
  const hidden = shown.map((word) => /^%(.+)%$/.exec(word)?.[1]).find((name) => name !== undefined);
  if (hidden !== undefined)
    return `${hidden} is declared twice, and %${hidden}% is the earlier one: remove or rename one`;
  if (error.kind === 'type') {
    const capital = shown.find((word) => /^[A-Z]\d*'*$/.test(word) && signature.lookup(word));
    return capital && `${capital} is a declared constant here, and not a variable`;
  }
  if (error.kind !== 'ambiguous') return undefined;
  for (const used of tokens.flatMap(({ text }) => signature.lookup(text) ?? [])) {
    for (let { type } = used, at = 0; at < used.implicit && type.tag === Tag.Pi; type = type.body, at++) {
      const meant = isUpperCase(type.name) ? signature.lookup(type.name.toLowerCase()) : undefined;
      const isAlike = meant?.type.tag === Tag.Pi && conclusion(meant.type).head === conclusion(type.domain).head;
      if (isAlike && type.domain.tag === Tag.Pi)
        return `${type.name} in ${used.name} is a variable: for the constant, write ${meant.name} there`;
    }
  }
  return undefined;
}
