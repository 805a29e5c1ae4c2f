// Small edits to the text of one declaration, for mutating and for shrinking.

interface Range {
  readonly start: number;
  readonly end: number;
}

const WORD = /[^\s()[\]{}:.]+/g;
export const textAt = (text: string, { start, end }: Range): string => text.slice(start, end);
export const replaced = (text: string, { start, end }: Range, by: string): string =>
  text.slice(0, start) + by + text.slice(end);
export const isInside = (inner: Range, outer: Range): boolean => inner.start > outer.start && inner.end < outer.end;

/** What follows the name or the keyword. */
function bodyStart(text: string): number {
  return /^(%(block|clause|abbrev) )?\S+( :| =)?/.exec(text)?.[0].length ?? 0;
}

/** The brackets that open with one of `openers`, each with its contents. */
export function groupsOf(text: string, openers: string): Range[] {
  const [groups, open]: [Range[], number[]] = [[], []];
  for (let at = 0; at < text.length; at++) {
    if ('([{'.includes(text[at])) open.push(at);
    const start = ')]}'.includes(text[at]) ? open.pop() : undefined;
    if (start !== undefined && openers.includes(text[start])) groups.push({ start, end: at + 1 });
  }
  return groups;
}

/** The names and the parenthesised phrases, but for the names that are being bound. */
export function termsOf(text: string): Range[] {
  const from = bodyStart(text);
  const words = [...text.matchAll(WORD)]
    .filter(({ 0: word, index }) => index >= from && /^\w/.test(word) && !'[{'.includes(text[index - 1]))
    .filter(([word]) => !['type', 'some', 'block'].includes(word))
    .map(({ 0: word, index }) => ({ start: index, end: index + word.length }));
  return [...words, ...groupsOf(text, '(')];
}

/** Each premise `<- A` or hypothesis `A ->` with its arrow, at any depth. */
export function premisesOf(text: string): Range[] {
  const edge = (from: number, step: number): number => {
    let at = from;
    for (let depth = 0; at >= bodyStart(text) && at < text.length - 1; at += step) {
      if (depth === 0 && (/^(<-|->)/.test(text.slice(step > 0 ? at : at - 1)) || ':.'.includes(text[at]))) break;
      if (depth === 0 && step < 0 && text[at] === '}') break;
      depth += step * (Number('([{'.includes(text[at])) - Number(')]}'.includes(text[at])));
      if (depth < 0) break;
    }
    return at;
  };
  return [...text.matchAll(/<-|->/g)].map(({ 0: arrow, index }) =>
    arrow === '<-' ? { start: index, end: edge(index + 2, 1) } : { start: edge(index - 1, -1) + 1, end: index + 2 },
  );
}
