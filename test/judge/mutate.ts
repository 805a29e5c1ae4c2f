// The second source of signatures: a random walk that starts from the cases of the tests, or from a generated stage.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readItems } from '../../src/syntax/parser.js';
import { groupsOf, isInside, premisesOf, replaced, termsOf, textAt } from './edits.js';
import type { Random } from './random.js';
import type { Session } from './session.js';

export interface CaseFile {
  readonly name: string;
  readonly prelude: readonly string[];
  readonly cases: readonly (readonly string[])[];
}

const FILES = ['assumptions', 'domain-theorems', 'modes', 'termination', 'totality', 'uniqueness', 'worlds'];

/** Puts each declaration on one line, without comments, and without the directives that switch the checks off. */
function declarationsOf(text: string): string[] {
  return [...readItems(text, { dialect: 'twelf', queries: false })]
    .map((item) => item.text.replace(/%(\s.*)?$/gm, '').replace(/\s+/g, ' '))
    .filter((line) => !/^%(trustme|thaw|name|query)/.test(line));
}

/** `folder` is test/engine/cases. */
export function readCaseFiles(folder: string): CaseFile[] {
  return FILES.map((name) => {
    const [prelude, ...cases] = readFileSync(join(folder, `${name}.elf`), 'utf8')
      .split(/^%%% .*/m)
      .map(declarationsOf);
    return { name, prelude, cases };
  });
}

const SWAPS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/(?<= )(\+|-1|-|\*)(?=[A-Z])/g, ['+', '-', '-', '*', '-1']],
  [/(?<=^%reduces .*) (<|<=|=) /g, [' < ', ' <= ', ' = ']],
  [/^%(total|terminates)/g, ['%total', '%terminates']],
  [/^%(covers|unique|mode)/g, ['%covers', '%unique', '%mode']],
];

/** `donors` are the declarations whose parts may be put in. */
function mutateLine(random: Random, line: string, donors: readonly string[]): string {
  const donor = random.chance(0.65) ? line : random.pick(donors);
  const [terms, premises] = [termsOf(line), premisesOf(line)];
  const [term, premise, part] = [random.pick(terms), random.pick(premises), random.pick(termsOf(donor))];
  const roll = random.below(10);
  if (line[0] === '%' && !line.startsWith('%block') && roll < 7) {
    const [pattern, choices] = random.pick(SWAPS);
    const found = random.pick([...line.matchAll(pattern)]);
    if (found) return replaced(line, { start: found.index, end: found.index + found[0].length }, random.pick(choices));
    if (roll < 2) return line.replace(/[{}[\]]/g, (bracket) => '[]{}'['{}[]'.indexOf(bracket)]);
  }
  if (term === undefined || part === undefined) return line;
  const text = textAt(line, term);
  switch (roll) {
    case 0:
      return premise ? replaced(line, premise, ' ') : line;
    case 1: {
      const extra = random.pick(premisesOf(donor).map((range) => textAt(donor, range)));
      if (premise && extra) return replaced(line, { start: premise.start, end: premise.start }, ` ${extra} `);
      return extra?.startsWith('<-') ? line.replace(/\.$/, ` ${extra}.`) : line;
    }
    case 2: {
      const inner = random.pick(terms.filter((other) => isInside(other, term)));
      return replaced(line, term, inner ? textAt(line, inner) : `(s ${text})`);
    }
    case 3: {
      const outer = random.pick(groupsOf(donor, '('));
      const hole = outer && random.pick(termsOf(donor).filter((other) => isInside(other, outer)));
      if (hole === undefined) return line;
      return replaced(line, term, donor.slice(outer.start, hole.start) + text + donor.slice(hole.end, outer.end));
    }
    case 4: {
      const next = terms.find(({ start }) => start === term.end + 1);
      return next ? replaced(line, { start: term.start, end: next.end }, `${textAt(line, next)} ${text}`) : line;
    }
    default:
      return replaced(line, term, textAt(donor, part));
  }
}

function mutate(random: Random, lines: readonly string[], donors: readonly string[]): string[] {
  const at = random.below(lines.length);
  const roll = random.below(20);
  if (roll < 2) return lines.toSpliced(at, 1);
  if (roll < 3) return lines.toSpliced(at, 1).toSpliced(random.below(lines.length), 0, lines[at]);
  if (roll < 5) return lines.toSpliced(at, 0, random.pick(donors));
  const mutant = mutateLine(random, lines[at], donors);
  return roll < 7 ? lines.toSpliced(at + 1, 0, mutant) : lines.with(at, mutant);
}

/** Judges mutants of `start`, which follow what the session holds. A mutant that still has a claim may be kept. */
export function walk(
  random: Random,
  session: Session,
  start: readonly string[],
  donors: string[],
  steps: number,
): void {
  let current = start;
  for (let step = 0; step < steps && current.length > 0; step++) {
    const lines = mutate(random, current, donors);
    const novel = lines.find((line) => !current.includes(line));
    if (novel === undefined && lines.every((line, at) => line === current[at]) && lines.length === current.length)
      continue;
    session.tentatively(() => {
      // Most mutants are ill typed, and the rest of such a one would tell nothing new.
      for (const line of lines) if (!session.offer(line) && line === novel) return;
      if (session.judge() > 0 && lines.length < start.length + 6) current = lines;
    });
  }
}

export function mutateCases(random: Random, session: Session, { prelude, cases }: CaseFile): void {
  for (const line of prelude) session.offer(line);
  for (let count = 0; count < 3; count++) {
    const start = random.pick(cases);
    walk(random, session, start, [...prelude, ...start, ...start, ...random.pick(cases), ...random.pick(cases)], 25);
  }
}
