// Puts each unsound rule back, alone, and looks for a false claim that it lets through.
//
// A seed gives the same signatures with a rule as without it, up to the first declaration that only the rule accepts.
// So each seed runs once with no rule, to find the rules that would change it, and then once with each of those.

function under(rules, work) {
  globalThis.unsoundRules = new Set(rules);
  try {
    return work();
  } finally {
    globalThis.unsoundRules = new Set();
  }
}

/** Returns those of the rules that would accept a declaration which is refused during `work`. */
function rulesThatMatter({ Session }, rules, work) {
  const { offer } = Session.prototype;
  const found = new Set();
  Session.prototype.offer = function (text) {
    const accepts = (some) => under(some, () => this.tentatively(() => offer.call(this, text)));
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

/** Returns how many of the rules were found. */
export function hunt(judge, rules, caseFiles, { seed, claims, steps, show }, print) {
  const { Session, Tally, trySeed, failureOf } = judge;
  const load = ({ prelude, cases }) => {
    const session = new Session(new Tally(0));
    for (const line of prelude) session.offer(line);
    for (const lines of cases) session.tentatively(() => lines.forEach((line) => session.offer(line)));
  };
  // A file of the tests is a rule's own if the rule changes a verdict in it. No mutant of such a file counts.
  const ownRules = caseFiles.map((file) => rulesThatMatter(judge, rules, () => load(file)));
  const tallies = new Map(rules.map((rule) => [rule, new Tally(steps)]));
  const changed = new Map(rules.map((rule) => [rule, 0]));
  const sound = new Tally(0);
  for (; sound.claims < claims && tallies.size > 0; seed++) {
    const own = judge.isMutation(seed) ? ownRules[caseFiles.indexOf(judge.fileOf(seed, caseFiles))] : [];
    const open = [...tallies.keys()].filter((rule) => !own.includes(rule));
    for (const rule of rulesThatMatter(judge, open, () => trySeed(seed, sound, caseFiles))) {
      changed.set(rule, changed.get(rule) + 1);
      under([rule], () => trySeed(seed, tallies.get(rule), caseFiles));
      // A failure counts only if it goes away with the rule.
      const failure = tallies
        .get(rule)
        .failures.splice(0)
        .find(({ lines }) => !failureOf(lines));
      if (failure === undefined) continue;
      tallies.delete(rule);
      const small = under([rule], () => judge.shrunk(failure));
      const source = judge.isMutation(seed) ? 'mutated' : 'generated';
      print(
        `${rule.padEnd(30)} found after ${sound.claims} claims (seed ${seed}, ${source}), ${small.lines.length} lines`,
      );
      if (show) print(`${judge.showFailure(small)}\n`);
    }
  }
  for (const rule of tallies.keys())
    print(`${rule.padEnd(30)} missed in ${sound.claims} claims, though it changed ${changed.get(rule)} seeds`);
  return rules.length - tallies.size;
}
