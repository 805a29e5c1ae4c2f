// Shrinking a signature while it stays a failure.
import { groupsOf, isInside, premisesOf, replaced, termsOf, textAt } from './edits.js';

function* shorterLines(line: string): Generator<string> {
  const terms = termsOf(line);
  for (const range of [...premisesOf(line), ...groupsOf(line, '({')]) yield replaced(line, range, ' ');
  for (const outer of groupsOf(line, '(').reverse()) {
    yield replaced(line, outer, 'z');
    for (const inner of terms) if (isInside(inner, outer)) yield replaced(line, outer, textAt(line, inner));
  }
  for (const { 0: union, index } of line.matchAll(/ \| \w+|\w+ \| /g))
    yield replaced(line, { start: index, end: index + union.length }, '');
}

const tidy = (line: string): string => line.replace(/ +/g, ' ').replace(/ ([.)}])|(\() /g, '$1$2');

/** `failure` gives the declarations that were accepted, if they are still a failure. */
export function shrink(
  start: readonly string[],
  failure: (lines: readonly string[]) => readonly string[] | undefined,
): readonly string[] {
  let lines = start;
  const improves = (candidate: readonly string[]): boolean => {
    const smaller = failure(candidate);
    lines = smaller ?? lines;
    return smaller !== undefined;
  };
  for (let before; before !== lines;) {
    before = lines;
    for (let at = lines.length - 1; at >= 0; at--) if (at < lines.length) improves(lines.toSpliced(at, 1));
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at];
      for (const shorter of shorterLines(line)) {
        if (tidy(shorter).length < line.length && improves(lines.with(at, tidy(shorter)))) break;
      }
    }
  }
  return lines;
}
