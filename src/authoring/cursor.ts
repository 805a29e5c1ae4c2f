// Which families or which clause the cursor means.
import type { Constant } from '../lf/term.js';
import type { Focus } from '../project/focus.js';
import { Refusal } from '../project/refusal.js';
import { forAsking } from '../project/settings.js';
import type { Context } from '../project/workspace.js';
import { wordAt } from '../syntax/lexer.js';
import { conclusionOf, familyNamesIn, namesIn, untrusted } from '../syntax/structure.js';
import type { Declaration, Name } from '../syntax/tree.js';
import { refusing } from './proposal.js';
import { readClause, type TypedClause } from './typed-clause.js';

function candidatesIn(declaration: Declaration): readonly Name[] {
  if (declaration.tag === 'theorem') return [declaration.name];
  if (declaration.tag === 'malformed') return declaration.mentions.slice(0, 1);
  if (declaration.tag !== 'constant') return familyNamesIn(declaration);
  return [declaration.name, ...(declaration.type ? namesIn(conclusionOf([declaration.type])) : [])];
}

/** Those that the item declares, adds a clause to, or is about. Of several, the cursor may pick one by its name. */
export function familiesAt(context: Context, { source, item, selection, loaded }: Focus): Constant[] {
  const { development, point } = context.load(loaded.sequence, forAsking(context.settings), { upTo: item.end });
  const declaration = untrusted(item.declaration);
  const families = development.at(point, () =>
    candidatesIn(declaration).flatMap(({ text }) => {
      const constant = development.checker.signature.lookup(text);
      return constant?.role === 'family' && !constant.definition ? constant : [];
    }),
  );
  if (families.length === 0)
    throw new Refusal('The cursor is not on a family, one of its clauses, or a directive about it');
  if (declaration.tag === 'constant') return families.slice(0, 1);
  const word = source.document.slice(wordAt(source.document.text, selection.start));
  const named = families.find(({ name }) => name === word);
  return named ? [named] : [...new Set(families)];
}

/** Returns nothing on a directive, and refuses a declaration that has an error. */
export function clauseAt(focus: Focus): TypedClause | undefined {
  const { item } = focus;
  const { declaration } = item;
  if (declaration.tag === 'malformed') throw new Refusal(`Mend this declaration first: ${declaration.error.message}`);
  if (declaration.tag !== 'constant') return undefined;
  return focus.run((checker, origin) => {
    const check = checker.begin(item, origin);
    return refusing(check, 'Mend this declaration first: ', () => readClause(check, declaration));
  });
}
