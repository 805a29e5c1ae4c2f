// Measures text in cells. Only the editor knows how wide it draws a character outside ASCII, so it is asked.
import type { Drawing } from '../requests.js';

const UNUSUAL = /[^ -~]+/g;
const [BAR, DOTS] = ['─', '┄'];

/** Lists the runs of characters whose widths a `Ruler` needs. A run is kept whole, since its characters may combine. */
export function unusualRunsIn({ figures }: Drawing): string[] {
  const runs = new Set([BAR, DOTS, '⋮']);
  const add = (text: string): void => text.match(UNUSUAL)?.forEach((run) => runs.add(run));
  for (const { notes, trees } of figures) {
    notes.forEach(add);
    for (const tree of trees) for (const { judgment, label } of tree) [judgment, label].forEach(add);
  }
  return [...runs];
}

export class Ruler {
  /** Each of these takes one cell. */
  readonly bar: string;
  readonly dots: string;

  constructor(private readonly widths: ReadonlyMap<string, number>) {
    const isNarrow = this.width(BAR + ' ' + DOTS) === 3;
    [this.bar, this.dots] = isNarrow ? [BAR, DOTS] : ['-', '.'];
  }

  width(text: string): number {
    let width = text.length;
    for (const run of text.match(UNUSUAL) ?? []) width += (this.widths.get(run) ?? [...run].length) - run.length;
    return width;
  }

  /** Breaks a text at blanks, outside as many brackets as it can. The lines after the first are indented. */
  wrap(text: string, room: number): string[] {
    if (this.width(text) <= room) return [text];
    const words = text.match(/(?:"[^"]*"|[^ ])+/g) ?? [];
    let nesting = 0;
    // The cost of breaking before each word. A turnstile and a comma are the best places.
    const costs = words.map((word, index) => {
      const cost = nesting - (word === '⊢' ? 0.6 : words[index - 1]?.endsWith(',') ? 0.3 : 0);
      nesting += (word.match(/[([{]/g)?.length ?? 0) - (word.match(/[)\]}]/g)?.length ?? 0);
      return cost;
    });
    const lines: string[] = [];
    for (let from = 0; from < words.length;) {
      const indent = from === 0 ? '' : '  ';
      let width = indent.length + this.width(words[from]);
      let best = from + 1;
      let next = from + 1;
      for (; next < words.length; next++) {
        if (width < room / 3 || costs[next] <= costs[best]) best = next;
        if ((width += 1 + this.width(words[next])) > room) break;
      }
      const end = next === words.length ? next : best;
      lines.push(indent + words.slice(from, end).join(' '));
      from = end;
    }
    return lines;
  }
}
