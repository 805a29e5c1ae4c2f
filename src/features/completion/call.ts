// The constant whose arguments are being typed.
import type { Span } from '../../lf/provenance.js';
import { showType } from '../../print/declaration.js';
import { Printer } from '../../print/printer.js';
import type { Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { dialectOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { BEFORE_A_TERM, nesting, tokensOf, type Token } from '../../syntax/tokens.js';
import { oneLine } from '../text.js';
import { isOperator } from './heads.js';
import type { Call } from './requests.js';

/** Each explicit argument is a `{x:A}`, or what stands before an arrow. */
function parametersIn(label: string, start: number): Span[] {
  const parameters: Span[] = [];
  let depth = 0;
  let first: Token | undefined;
  for (const token of tokensOf(label, 'twelf', { start, end: label.length })) {
    first ??= token;
    depth += nesting(token);
    const isArrow = token.kind === '->';
    if (depth > 0 || !(isArrow || (token.kind === '}' && first.kind === '{'))) continue;
    parameters.push({ start: first.start, end: isArrow ? token.start - 1 : token.end });
    first = undefined;
  }
  return parameters;
}

/** For each bracket that is still open, the first tokens of the terms that stand side by side at its end. */
function openApplications(tokens: Token[], endsTerm: (token: Token) => boolean): Token[][] {
  const open: Token[][] = [[]];
  for (const token of tokens) {
    if (nesting(token) < 0 && open.length > 1) open.pop();
    if (endsTerm(token)) open[open.length - 1] = [];
    else if (nesting(token) >= 0) open[open.length - 1].push(token);
    if (nesting(token) > 0) open.push([]);
  }
  return open;
}

export function callAt(context: Context, range: Range): Call | undefined {
  const focus = focusAt(context, range, false);
  const { document, kind } = focus.source;
  const cursor = document.offsetAt(range.start);
  const tokens = tokensOf(document.text, dialectOf(kind), { start: focus.item.start, end: cursor });
  return focus.run(({ signature }) => {
    const endsTerm = (token: Token): boolean =>
      (token.kind !== '(' && BEFORE_A_TERM.has(token.kind)) ||
      token.kind === 'keyword' ||
      isOperator(focus, signature, token);
    const open = openApplications(tokens, endsTerm);
    // The innermost application that has got past its head is meant.
    const terms = open.findLast(
      (each, level) => each.length > 1 || (level === open.length - 1 && each[0]?.end < cursor),
    );
    const head = terms && signature.lookup(document.slice(terms[0]));
    if (!terms || (head?.role !== 'family' && head?.role !== 'object')) return undefined;
    const type = oneLine(showType(new Printer(signature, { width: Infinity }), head));
    const explicit = type.slice(parametersIn(type, 0)[head.implicit - 1]?.end ?? 0).trimStart();
    const label = `${head.name} : ${explicit}`;
    const isInTerm = terms !== open.at(-1) || tokens.at(-1)?.end === cursor;
    return { label, parameters: parametersIn(label, head.name.length + 3), active: terms.length - (isInTerm ? 2 : 1) };
  });
}
