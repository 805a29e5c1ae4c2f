// A phrase is a printed term, with how tightly it holds together. That decides where parentheses are needed.
import type { Fixity } from '../lf/signature.js';
import { fill, glue, type Doc } from './layout.js';
import type { Notation } from './notation.js';

export interface Phrase {
  readonly doc: Doc;
  readonly precedence: number;
  readonly grouping?: string;
}

export const [BINDER, ARROW, APPLICATION] = [-2, -1, 10_001];
const ATOM = APPLICATION + 1;

export function atom(doc: Doc): Phrase {
  return { doc, precedence: ATOM };
}

/** An operand of equal precedence needs no parentheses only if it groups the way that its side does. */
export function operand({ parentheses }: Notation, phrase: Phrase, precedence: number, grouping?: string): Doc {
  const chains = phrase.precedence === precedence && grouping !== undefined && phrase.grouping === grouping;
  return phrase.precedence > precedence || chains ? phrase.doc : glue(parentheses[0], phrase.doc, parentheses[1]);
}

export function arityOf(fixity: Fixity | undefined): number {
  return fixity === undefined ? 0 : fixity.position === 'infix' ? 2 : 1;
}

/** Tells which operand can go on with the same operator. Such a chain counts as one level of depth. */
export function chainingOperand(fixity: Fixity): number | undefined {
  return fixity.position === 'infix' ? { left: 0, right: 1, none: undefined }[fixity.associativity] : 0;
}

function groupingOf(fixity: Fixity): string {
  return fixity.position === 'infix' ? fixity.associativity : fixity.position;
}

interface Head {
  readonly name: string;
  /** An operator that has all its operands has this. */
  readonly fixity: Fixity | undefined;
}

function spell(notation: Notation, { name, fixity }: Head, args: readonly Doc[]): Doc {
  if (fixity === undefined) return args.length === 0 ? name : fill([name, ...args]);
  const [first, second] = args;
  const { position } = fixity;
  const operation = fill(
    position === 'infix' ? [first, glue(`${name} `, second)] : position === 'prefix' ? [name, first] : [first, name],
  );
  const [open, close] = notation.parentheses;
  const further = args.slice(arityOf(fixity));
  return further.length === 0 ? operation : fill([glue(open, operation, close), ...further]);
}

export function application(notation: Notation, head: Head, args: readonly Phrase[]): Phrase {
  const { fixity } = head;
  const operands = arityOf(fixity);
  const docs = args.map((arg, index) => {
    if (fixity === undefined || index >= operands) return operand(notation, arg, APPLICATION);
    return operand(
      notation,
      arg,
      fixity.precedence,
      index === chainingOperand(fixity) ? groupingOf(fixity) : undefined,
    );
  });
  const doc = spell(notation, head, docs);
  if (args.length > operands) return { doc, precedence: APPLICATION };
  return fixity ? { doc, precedence: fixity.precedence, grouping: groupingOf(fixity) } : atom(doc);
}
