import type { Span } from '../../lf/provenance.js';
import type { Location, Range } from '../../project/document.js';
import { targetSource } from '../../project/focus.js';
import { outlineOf, type Declared } from '../../project/outline.js';
import { firstOf, isConfigOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import { dialectOf, itemsOf, type Source } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { wordAt } from '../../syntax/lexer.js';
import { conclusionOf, namesIn } from '../../syntax/structure.js';
import type { Item, ModeSyntax, Name } from '../../syntax/tree.js';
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

function givesMode({ declaration }: Item, name: string): boolean {
  const familyOf = (modes: ModeSyntax): Name | undefined =>
    modes.form === 'short' ? modes.family : namesIn(conclusionOf([modes.body])).at(0);
  return declaration.tag === 'mode' && declaration.modes.some((modes) => familyOf(modes)?.text === name);
}

/** A family's `%mode` may stand well after it, but no later than its next declaration. */
function modeFor(sources: Source[], index: number, { name, item, kind }: Declared): [number, Item] | undefined {
  for (let at = index; kind === 'family' && at < sources.length; at++) {
    const { text } = sources[at].document;
    const from = at === index ? item.end : 0;
    if (!text.includes(name, from)) continue;
    const shadow = outlineOf(sources[at]).find((other) => other.name === name && other.start >= from)?.start;
    // The pattern finds comments too, but it spares most files a parse.
    const likely = [...text.slice(from, shadow).matchAll(/%mode\s[^.]*\./g)];
    const last = likely.findLast(([written]) => written.split(/[\s()}]+/).includes(name));
    for (const later of last ? itemsOf(sources[at], from) : []) {
      if (later.start > from + (last?.index ?? 0)) break;
      if (givesMode(later, name)) return [at, later];
    }
    if (shadow !== undefined) break;
  }
  return undefined;
}

export function constantInfo(context: Context, range: Range | undefined, given: string | undefined): ConstantInfo {
  const { project, target, files } = context;
  const everything = context.everything();
  const { sources } = everything;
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
  const [last, modeItem] = modeFor(sources, index, declared) ?? [index];
  const upTo = (modeItem ?? declared.item).end;
  const { development, point } = context.load(firstOf(everything, last + 1), forAsking(context.settings), { upTo });
  const { checker, units } = development;
  const entry = units[index].entries.find(({ end }) => end === declared.item.end);
  const shown = development.at(point, () => {
    const constant = entry?.diagnostics.length === 0 ? checker.signature.lookup(name) : undefined;
    if (!constant || constant.origin !== entry) return { declaration: document.slice(declared.item) };
    // As written, a mode has the names that the comment uses.
    const mode = checker.showMode(constant);
    return { declaration: checker.showConstant(constant), mode: mode && (modeItem?.text ?? mode) };
  });
  const comment = commentOn(document, declared.item, declared.previousEnd);
  return { name, ...shown, comment, location: document.locate(declared) };
}
