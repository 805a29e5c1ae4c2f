// Answers the requests for the derivation of a definition, or of a query's solution.
import { LimitExceeded, type Poll } from '../../../lf/interrupt.js';
import type { Range } from '../../../project/document.js';
import { Focus, focusAt, queryAt } from '../../../project/focus.js';
import type { Problem } from '../../../project/problem.js';
import { Refusal } from '../../../project/refusal.js';
import { itemsOf } from '../../../project/source.js';
import type { Context } from '../../../project/workspace.js';
import type { ConstantDeclaration } from '../../../syntax/tree.js';
import { checkDefinition } from '../model/definition.js';
import { derivationOfDefinition } from '../model/derivation.js';
import { silentCheck, solutionOf } from '../model/solution.js';
import type { Drawing } from '../requests.js';
import { MAX_STEPS, Sketch } from './sketch.js';

type Result = { drawing?: Drawing; problems: Problem[] };

function definitionAt(focus: Focus, declaration: ConstantDeclaration, poll: Poll): Result {
  const { name } = declaration;
  return focus.run((checker, source) => {
    const { diagnostics, caveat, declared } = checkDefinition(checker, focus.item, source);
    if (diagnostics.length > 0) return { problems: focus.place(diagnostics) };
    const [constant] = declared;
    if (constant?.role === 'family') throw new Refusal(`${name.text} is a type family: :ElfRule draws its rules`);
    if (constant?.role !== 'object') throw new Refusal(caveat?.message ?? `${name.text} did not check`);
    if (!constant.definition) throw new Refusal(`${name.text} has no definition: :ElfRule draws it as a rule`);
    const sketch = new Sketch(checker.signature, poll);
    const tree = derivationOfDefinition(sketch, constant, MAX_STEPS);
    return { drawing: sketch.add([`% ${name.text}`], [tree]).drawing, problems: [] };
  });
}

/** Returns what draws the query's solution of each number, from 1, whatever has been loaded in the meantime. */
export function solutionsOf(focus: Focus, poll: Poll): (number: number) => Drawing {
  const { item } = focus;
  const { checker, source, asItWas } = focus.run((checker, source) => ({
    checker,
    source,
    asItWas: checker.signature.snapshot(),
  }));
  return (number) =>
    asItWas(() => {
      const sketch = new Sketch(checker.signature, poll);
      const solution = solutionOf(sketch, silentCheck(checker, item, source, poll), number, MAX_STEPS);
      if (!solution) throw new Refusal(`This query has no solution${number > 1 ? ` number ${number}` : ''}`);
      const { declaration } = item;
      const isNamed = declaration.tag === 'solve' && declaration.name.text !== '_';
      return sketch.addSolution(solution, isNamed ? declaration.name.text : `Solution ${number}`).drawing;
    });
}

function firstSolutionAt(focus: Focus, poll: Poll): Result {
  const opened = focus.run((checker, source) => checker.openQuery(focus.item, source));
  if ('diagnostics' in opened) return { problems: focus.place(opened.diagnostics) };
  return { drawing: solutionsOf(focus, poll)(1), problems: [] };
}

/** A bare `A.` is a query wherever it stands, as it is for `solve`. A definition is one even in query mode. */
function focusOn(context: Context, range: Range, query: boolean): Focus {
  const focus = focusAt(context, range, query);
  const [item] = itemsOf(focus.source, focus.item.start, false);
  const { declaration } = item;
  if (declaration.tag === 'constant' && declaration.value && focus.source.kind !== 'query')
    return new Focus(focus.loaded, focus.source, item, false);
  const mayBeBare = focus.item.declaration.tag === 'malformed' && !item.text.startsWith('%');
  const bare = mayBeBare ? queryAt(context, range) : undefined;
  const isDeclaration = declaration.tag === 'malformed' && declaration.name !== undefined;
  return bare?.item.declaration.tag === 'goal' && !isDeclaration ? bare : focus;
}

export function derivationAt(context: Context, range: Range, query: boolean, poll: Poll): Result {
  const focus = focusOn(context, range, query);
  const { declaration } = focus.item;
  if (declaration.tag === 'malformed') return { problems: focus.place([declaration.error]) };
  try {
    if (declaration.tag === 'constant') return definitionAt(focus, declaration, poll);
    if ('goal' in declaration) return firstSolutionAt(focus, poll);
  } catch (error) {
    throw error instanceof RangeError ? new LimitExceeded('This derivation is too deep or too large to draw') : error;
  }
  throw new Refusal('The cursor is not in a definition, a %solve or a query');
}
