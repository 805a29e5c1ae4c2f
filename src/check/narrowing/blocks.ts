// The block of a world that would allow a call, or another block, if it were a little more general.
import type { Block } from '../../judgments/claims.js';
import { instantiateBlock } from '../../judgments/open.js';
import type { Fault } from '../../judgments/violation.js';
import { unsubsumedBlock } from '../../judgments/worlds.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { free, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { blame, type Blame } from './culprits.js';
import { Comparison, type Difference } from './differences.js';
import { takenIn, wordingOf, type Narrowing, type NarrowingSetting } from './narrowing.js';
import { allIn } from './sites.js';
import type { TrialReading, ClauseWording } from './wording.js';

type WorldFault = Extract<Fault, { rule: 'World-Subsumed' | 'World-Call' }>;

/** Reads the hypotheses as one instance of the block after another, and passes over those of other families. */
function differencesIn(unifier: Unifier, { binders, some }: Block, hypotheses: readonly Variable[]): Difference[] {
  const serials = variablesOf(hypotheses.map(({ type }) => type)).map(({ serial }) => serial);
  unifier.rigidBelow = unifier.nextSerial = Math.max(unifier.nextSerial, ...serials) + 1;
  const comparison = new Comparison(unifier, hypotheses[hypotheses.length - 1].level);
  unifier.tentatively(() => {
    let values: Term[] = [];
    for (const hypothesis of hypotheses) {
      if (values.length === binders.length) values = [];
      if (familyOf(binders[Math.max(values.length, some)].domain) !== familyOf(hypothesis.type)) continue;
      while (values.length < some)
        values.push(free(unifier.unknown(substitute(binders[values.length].domain, values), hypothesis.level - 1)));
      comparison.compare(hypothesis.type, substitute(binders[values.length].domain, values));
      values.push(free(hypothesis));
    }
  });
  return comparison.differences;
}

/** Finds a `some` variable that an assumption should have quantified for itself. */
function fixedTooEarly(
  wording: ClauseWording,
  block: Block,
  passes: (reading: TrialReading) => boolean,
): Blame | undefined {
  for (const { name } of block.binders.slice(0, block.some)) {
    for (const site of wording.occurrencesOf(name)) {
      const type = site.ascription?.whole;
      const start = (type?.outer ?? type)?.start ?? 0;
      const loosened = type && wording.read([{ start, end: start, text: `{${name}} ` }]);
      if (loosened && passes(loosened)) return { sites: [site], loosened, repair: undefined };
    }
  }
  return undefined;
}

export function narrowedBlock(setting: NarrowingSetting, fault: WorldFault): Narrowing[] {
  const { callee, allowed } = fault;
  const unifier = new Unifier(setting.poll);
  const hypotheses =
    fault.rule === 'World-Call' ? fault.hypotheses : instantiateBlock(fault.block, unifier, 0, (at) => at + 1).members;
  const found = allowed.flatMap((block) => {
    const wording = wordingOf(setting, block);
    if (wording === undefined || wording.arguments.length === 0) return [];
    const passes = ({ type, implicit }: TrialReading): boolean => {
      const blocks = [...allowed, { name: block.name, binders: telescope(type).binders, some: implicit }];
      return fault.rule === 'World-Call'
        ? fault.fits(blocks)
        : !unsubsumedBlock(setting, [fault.block], callee, blocks);
    };
    const isPattern = (): boolean => true;
    const sites = wording.arguments;
    const blamed =
      blame({ wording, sites, passes, isPattern, isFinished: () => false, isTaken: takenIn(setting) }) ??
      fixedTooEarly(wording, block, passes);
    if (blamed === undefined) return [];
    return { ...blamed, wording, gaps: [], isPattern, differences: differencesIn(unifier, block, hypotheses) };
  });
  const distance = ({ sites }: Narrowing): number => sites.flatMap(allIn).length;
  return found.sort((one, other) => distance(one) - distance(other)).slice(0, 1);
}
