import { directivesAfter, endOf, loadTo } from '../../authoring/directives.js';
import type { Span } from '../../lf/provenance.js';
import type { Location, Range } from '../../project/document.js';
import { targetSource } from '../../project/focus.js';
import { outlineOf, type Declared } from '../../project/outline.js';
import { isConfigOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { dialectOf, type Source } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { wordAt } from '../../syntax/lexer.js';
import { commentOn } from './comment.js';

export interface ConstantInfo {
  name: string;
  /** Reconstructed, or as it is written if it has an error. */
  declaration: string;
  mode?: string;
  comment?: string;
  location: Location;
}

function nameAt({ document, kind }: Source, selection: Span): string {
  const word = document.slice(selection).trim() || document.slice(wordAt(document.text, selection.start));
  if (word === '') throw new Refusal('The cursor is not on a name');
  return dialectOf(kind) === 'elf' ? word.replace(/^'(.+)'$/, '$1') : word;
}

/** The declaration in force at that place, or else the first one after it. */
function resolve(sources: Source[], name: string, here: number, offset: number): [number, Declared] | undefined {
  const declarations = (index: number): Declared[] =>
    sources[index].document.text.includes(name) ? outlineOf(sources[index]).filter((one) => one.name === name) : [];
  // Within its own item, past the name itself, a name still means the declaration that it shadows.
  const isInForce = ({ start, end, item }: Declared): boolean =>
    item.end <= offset || (start <= offset && offset <= end);
  for (let index = here; index >= 0; index--) {
    const found = declarations(index).findLast((declared) => index < here || isInForce(declared));
    if (found) return [index, found];
  }
  for (let index = Math.max(here, 0); index < sources.length; index++) {
    const [found] = declarations(index);
    if (found) return [index, found];
  }
  return undefined;
}

export function constantInfo(context: Context, range: Range | undefined, given: string | undefined): ConstantInfo {
  const { project, target, files } = context;
  const { sources } = context.everything();
  const here = context.upToFile().sources.length - 1;
  const cursor =
    range && !(given && isConfigOf(project, target.file, files)) ? targetSource(context).source : undefined;
  const selection = range && cursor?.document.spanOf(range);
  const name = given ?? (cursor && selection && nameAt(cursor, selection));
  if (!name) throw new Refusal('A name is needed');
  const resolved = resolve(sources, name, here, selection?.start ?? Infinity);
  if (!resolved) throw new Refusal(`${name} is not a declared constant`);

  const [index, declared] = resolved;
  const { document } = sources[index];
  const place = { index, offset: declared.item.end };
  const directives = declared.kind === 'family' ? directivesAfter(sources, place, name) : [];
  const moded = directives.find(({ declaration }) => declaration.tag === 'mode');
  const { development, point } = loadTo(context, moded ? endOf(moded) : place);
  const { checker, units } = development;
  const entry = units[index].entries.find(({ end }) => end === declared.item.end);
  const shown = development.at(point, () => {
    const constant = entry?.diagnostics.length === 0 ? checker.signature.lookup(name) : undefined;
    if (!constant || constant.origin !== entry) return { declaration: document.slice(declared.item) };
    // As written, a mode has the names that the comment uses.
    const mode = checker.showMode(constant);
    return { declaration: checker.showConstant(constant), mode: mode && (moded?.item.text ?? mode) };
  });
  const comment = commentOn(document, declared.item, declared.previousEnd);
  return { name, ...shown, comment, location: document.locate(declared) };
}
