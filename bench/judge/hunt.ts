// Puts each unsound rule back, alone, and looks for a false claim that it lets through.
//
// A seed gives the same signatures with a rule as without it, up to the first declaration that only the rule accepts.
// So each seed runs once with no rule, to find the rules that would change it, and then once with each of those.
import type { CaseFile } from '../../test/judge/mutate.js';
import { failureOf, fileOf, isMutation, showFailure, shrunk, trySeed } from '../../test/judge/property.js';
import { Session, Tally } from '../../test/judge/session.js';
import { print } from '../measure.js';
import type { Options } from './options.js';
import { under } from './patch.js';
import { caseFiles } from './sources.js';
import { RULES } from './unsound.js';

/** Returns those of the rules that would accept a declaration which is refused during `work`. */
function rulesThatMatter(rules: readonly string[], work: () => void): string[] {
  const { offer } = Session.prototype;
  const found = new Set<string>();
  Session.prototype.offer = function (text) {
    const accepts = (some: string[]): boolean => under(some, () => this.tentatively(() => offer.call(this, text)));
    if (offer.call(this, text)) return true;
    const open = rules.filter((rule) => !found.has(rule));
    if (accepts(open)) for (const rule of open) if (accepts([rule])) found.add(rule);
    return false;
  };
  try {
    under([], work);
  } finally {
    Session.prototype.offer = offer;
  }
  return [...found];
}

export function hunt({ seed, claims, steps, show, only }: Options): boolean {
  const rules = Object.keys(RULES).filter((rule) => only.test(rule));
  const files = caseFiles();
  const load = ({ prelude, cases }: CaseFile): void => {
    const session = new Session(new Tally(0));
    for (const line of prelude) session.offer(line);
    for (const lines of cases) session.tentatively(() => lines.forEach((line) => session.offer(line)));
  };
  // A file of the tests is a rule's own if the rule changes a verdict in it. No mutant of such a file counts.
  const ownRules = files.map((file) => rulesThatMatter(rules, () => load(file)));
  const tallies = new Map(rules.map((rule) => [rule, new Tally(steps)]));
  const changed = new Map<string, number>();
  const sound = new Tally(0);
  for (; sound.claims < claims && tallies.size > 0; seed++) {
    const own = isMutation(seed) ? ownRules[files.indexOf(fileOf(seed, files))] : [];
    const open = [...tallies.keys()].filter((rule) => !own.includes(rule));
    for (const rule of rulesThatMatter(open, () => trySeed(seed, sound, files))) {
      const tally = tallies.get(rule) as Tally;
      changed.set(rule, (changed.get(rule) ?? 0) + 1);
      under([rule], () => trySeed(seed, tally, files));
      // A failure counts only if it goes away with the rule.
      const failure = tally.failures.splice(0).find(({ lines }) => !failureOf(lines));
      if (failure === undefined) continue;
      tallies.delete(rule);
      const small = under([rule], () => shrunk(failure));
      const source = isMutation(seed) ? 'mutated' : 'generated';
      print(
        `${rule.padEnd(30)} found after ${sound.claims} claims (seed ${seed}, ${source}), ${small.lines.length} lines`,
      );
      if (show) print(`${showFailure(small)}\n`);
    }
  }
  for (const rule of tallies.keys())
    print(`${rule.padEnd(30)} missed in ${sound.claims} claims, though it changed ${changed.get(rule) ?? 0} seeds`);
  print(`Found ${rules.length - tallies.size} of ${rules.length} unsound rules.`);
  return true;
}
