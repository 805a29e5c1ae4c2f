// Where two printed types differ. They are compared by their brackets and words, so that whole subterms stand out.
import type { Span } from '../../lf/provenance.js';

/** A word has no parts. */
interface Tree extends Span {
  readonly text: string;
  readonly parts?: Tree[];
}

/** Types too deep to show are not worth the stack. */
const MAX_LENGTH = 20_000;

function treeOf(text: string): Tree {
  const open: { start: number; parts: Tree[] }[] = [{ start: 0, parts: [] }];
  const close = (end: number): Tree => {
    const { start, parts } = open.pop() as (typeof open)[number];
    return { start, end, parts, text: text.slice(start, end).replace(/\s+/g, ' ') };
  };
  for (const { 0: word, index } of text.matchAll(/"[^"]*"|[()[\]{}:]|[^\s()[\]{}:]+/g)) {
    const end = index + word.length;
    if ('([{'.includes(word)) open.push({ start: index, parts: [] });
    else {
      const tree = ')]}'.includes(word) && open.length > 1 ? close(end) : { start: index, end, text: word };
      open[open.length - 1].parts.push(tree);
    }
  }
  return close(text.length);
}

/** An unknown agrees with what it first meets, as it would in unification, and must then keep that value. */
class Comparison {
  readonly spans: [Span[], Span[]] = [[], []];
  private readonly values = new Map<string, string>();

  constructor(private readonly isUnknown: (name: string) => boolean) {}

  compare(one: Tree, other: Tree): void {
    if (one.text === other.text || this.solves(one, other) || this.solves(other, one)) return;
    if (!one.parts || !other.parts) return this.mark([one], [other]);
    const [left, right] = [one.parts, other.parts];
    const agrees = (at: number): boolean => left.at(at)?.text === right.at(at)?.text;
    if (left.length === right.length && left.some((_, at) => agrees(at)))
      return left.forEach((part, at) => this.compare(part, right[at]));
    const most = Math.min(left.length, right.length);
    let [same, last] = [0, 0];
    while (same < most && agrees(same)) same++;
    while (same + last < most && agrees(-1 - last)) last++;
    this.mark(left.slice(same, left.length - last), right.slice(same, right.length - last));
  }

  private solves(unknown: Tree, value: Tree): boolean {
    const name = unknown.parts?.[0]?.text ?? unknown.text;
    if (!this.isUnknown(name)) return false;
    if (!this.values.has(unknown.text)) this.values.set(unknown.text, value.text);
    return this.values.get(unknown.text) === value.text;
  }

  private mark(...sides: [Tree[], Tree[]]): void {
    sides.forEach((trees, side) => {
      if (trees.length > 0) this.spans[side].push({ start: trees[0].start, end: trees[trees.length - 1].end });
    });
  }
}

/** Returns the spans that differ in each text, in order. */
export function difference(one: string, other: string, isUnknown: (name: string) => boolean): [Span[], Span[]] {
  if (one.length + other.length > MAX_LENGTH) return [[], []];
  const compared = (comparison: Comparison): [Span[], Span[]] => {
    comparison.compare(treeOf(one), treeOf(other));
    return comparison.spans;
  };
  const spans = compared(new Comparison(isUnknown));
  // An unknown may have failed for a reason that the text does not show, such as its scope.
  return spans.flat().length > 0 ? spans : compared(new Comparison(() => false));
}
