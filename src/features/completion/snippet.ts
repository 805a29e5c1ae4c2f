// Text with fields to fill in, in the snippet syntax of LSP.

interface Field {
  initial: string;
}

/** `insert` has each field's initial text in its place. */
interface Snippet {
  insert: string;
  snippet: string;
}

export function field(initial: string): Field {
  return { initial };
}

/** A name may hold `$` and `\`. Outside a field, a brace needs no escape and some editors would show one. */
function escaped(text: string, isField = false): string {
  return text.replace(isField ? /[$\\}]/g : /[$\\]/g, '\\$&');
}

export function snippet(texts: readonly string[], ...fields: Field[]): Snippet {
  const marked = fields.map(({ initial }, index) => `\${${index + 1}${initial && `:${escaped(initial, true)}`}}`);
  return {
    insert: texts.map((text, index) => text + (fields.at(index)?.initial ?? '')).join(''),
    snippet: texts.map((text, index) => escaped(text) + (marked.at(index) ?? '')).join(''),
  };
}

/** Each `_` of the term is a field. A term without one needs no snippet. */
export function withHolesAsFields(term: string): Partial<Snippet> {
  const texts = term.split(/(?<![^\s(])_(?![^\s)])/);
  return texts.length > 1 ? snippet(texts, ...texts.slice(1).map(() => field('_'))) : {};
}
