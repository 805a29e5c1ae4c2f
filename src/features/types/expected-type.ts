import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import { focusAt, type Focus } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { wordAt } from '../../syntax/lexer.js';
import { encloses } from '../../syntax/span.js';
import { holeAt } from './repair.js';
import { atCursor, describeSubterm, read, type Placed, type SubtermInfo } from './subterms.js';

type Engine = Parameters<typeof read>[1];

/** What `_` is to replace: the selection, the subterm at the cursor, or nothing where a term is still to be typed. */
function spanToReplace(focus: Focus, engine: Engine): Span {
  const { selection, source } = focus;
  if (selection.end > selection.start) return selection;
  const { text } = source.document;
  const word = wordAt(text, selection.start);
  const name = source.document.slice(word);
  const [{ signature }] = engine;
  const constant = signature.lookup(name);
  const isOperator = ['->', '<-', '='].includes(name) || (constant && signature.fixities.get(constant));
  if (name !== '' && !isOperator) return word;
  const [before, under] = [text.charAt(selection.start - 1), text.charAt(selection.start)];
  const awaitsTerm = /[)\]}]/.test(under) ? /[\s(:\]}]/.test(before) : /^[\s.]?$/.test(under) && before !== ')';
  if (awaitsTerm) return selection;
  // An operator cannot be replaced by itself, only with its operands.
  const { chosen } = read(focus, engine, (subterms) => atCursor(focus, subterms));
  return chosen.find(({ span }) => !encloses(word, span))?.span ?? word;
}

/** Puts `_` at the cursor, and hands it to `use`. */
export function withHole<T>(context: Context, range: Range, query: boolean, use: (focus: Focus, hole: Placed) => T): T {
  const focus = focusAt(context, range, query);
  return focus.run((...engine) => {
    const hole = holeAt(spanToReplace(focus, engine));
    const { chosen, diagnostics } = read(
      focus,
      engine,
      (subterms, draft) => subterms.filter(({ subterm }) => encloses(draft.spanOf(hole), subterm.span)),
      hole,
    );
    if (chosen.length > 0) return use(focus, { subterm: { ...chosen[0].subterm, term: () => '_' }, span: hole });
    throw new Refusal(diagnostics[0]?.message ?? 'No term can stand at the cursor');
  });
}

export function expectedType(context: Context, range: Range, query: boolean): SubtermInfo {
  return withHole(context, range, query, describeSubterm);
}
