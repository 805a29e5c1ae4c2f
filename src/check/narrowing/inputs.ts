// The clauses and assumptions whose patterns seem to take a missing case.
import { assumptionsIn, type Block } from '../../judgments/claims.js';
import { checkModes } from '../../judgments/modes/clauses.js';
import { violationOf, type Gap } from '../../judgments/violation.js';
import { Clause, ClauseInstance } from '../../lf/clause.js';
import type { Mode } from '../../lf/mode.js';
import { conclusion } from '../../lf/normalise.js';
import { Constant, free, type BlockInstance, type Term } from '../../lf/term.js';
import { subsumes } from '../../writing/reading.js';
import { instancesIn } from '../../writing/show-case.js';
import { closeType } from '../../writing/terms.js';
import { FREED } from '../clause/quantifiers.js';
import { blame, suspectsIn, type Blame } from './culprits.js';
import { differencesAt, matching } from './differences.js';
import { takenIn, wordingOf, type Narrowing, type NarrowingSetting } from './narrowing.js';
import { allIn, lostLocals, type Site } from './sites.js';
import type { ClauseWording } from './wording.js';

const MAX_NARROWINGS = 10;
const MAX_RIVAL_CLAUSES = 6;

interface Candidate {
  readonly wording: ClauseWording;
  readonly sites: readonly Site[];
  /** The type that its patterns have on their own. */
  readonly widestType: Term;
  readonly widest: Clause;
}

/** The head of an abbreviation has no modes, and all its arguments count as patterns. */
const isPattern = ({ atom, mode }: Site): boolean => atom === 'head' && mode !== 'output';

function candidateOf(wording: ClauseWording): Candidate[] {
  const { subject } = wording;
  const around = 'block' in subject ? subject.block.binders.slice(0, subject.position).map(({ name }) => name) : [];
  const written = wording.variables.filter(isPattern).map((site) => wording.nameAt(site));
  const isSuspect = (site: Site): boolean => {
    const name = wording.nameAt(site);
    if ('block' in subject && around.includes(name)) return around.lastIndexOf(name) < subject.block.some;
    return written.indexOf(name) !== written.lastIndexOf(name) || lostLocals(site).length > 0;
  };
  const sites = wording.arguments.flatMap((site) => (isPattern(site) ? suspectsIn(site, isSuspect) : site));
  const widest = sites.length > 0 ? wording.read(sites.map((site) => wording.loosening(site))) : undefined;
  return widest ? [{ wording, sites, widestType: widest.type, widest: new Clause(widest.type) }] : [];
}

/** An assumption's reading has a variable for each binder of its block, which takes its value from the instance. */
function fixedBy(instance: BlockInstance | undefined, { binders }: Clause): Term[] {
  const fixed: Term[] = [];
  if (instance === undefined) return fixed;
  const values = [...instance.some, ...instance.members.map((member) => free(member))];
  binders.forEach(({ name }, slot) => {
    const at = (instance.block as Block).binders.findIndex((binder) => FREED + binder.name === name);
    if (at >= 0) fixed[slot] = values[at];
  });
  return fixed;
}

/** Unifies the pattern with the inputs of a gap that is in force. */
function unifies({ unifier, args, positions, goal }: Gap, pattern: Clause, instance?: BlockInstance): boolean {
  const use = new ClauseInstance(pattern, unifier, 0);
  fixedBy(instance, pattern).forEach((value, slot) => (use.values[slot] = value));
  return (
    pattern.head.head === conclusion(goal).head &&
    positions.every((position) => use.match(pattern.head.args[position], args[position])) &&
    unifier.wake() &&
    unifier.undecided().length === 0
  );
}

/** The gap must be in force. */
export function overlaps(gap: Gap, pattern: Clause): boolean {
  return gap.unifier.tentatively(() => unifies(gap, pattern));
}

function covers(gap: Gap, pattern: Clause, instance?: BlockInstance): boolean {
  return matching(gap.unifier, () => unifies(gap, pattern, instance));
}

/** Counts the subterms of the patterns. Of two clauses that nearly take a case, the more specific is meant for it. */
function sizeOf({ wording, sites }: Candidate): number {
  return wording.arguments
    .filter(isPattern)
    .flatMap(allIn)
    .filter(
      ({ node, ascription }) => !ascription && node.tag !== 'ascribe' && !sites.some((site) => site.node === node),
    ).length;
}

class InputSearch {
  private readonly clauses: readonly Constant[];
  private readonly candidates: readonly Candidate[];
  /** The closed type of each gap. */
  private readonly cases: readonly Term[];

  constructor(
    private readonly setting: NarrowingSetting,
    family: Constant,
    gaps: readonly Gap[],
  ) {
    this.cases = gaps.map((gap) => gap.within(() => closeType(gap.goal)));
    this.clauses = setting.signature.clauses.get(family);
    this.candidates = [...this.clauses, ...assumptionsIn(gaps[0].world, family)]
      .flatMap((subject) => wordingOf(setting, subject) ?? [])
      .flatMap(candidateOf)
      .sort((one, other) => sizeOf(other) - sizeOf(one));
  }

  /** The gap must be in force. Coverage may have left it unsplit, so a clause that takes just a part of it counts too. */
  best(gap: Gap): Narrowing | undefined {
    const uses = this.candidates.flatMap((candidate): [Candidate, BlockInstance?][] => {
      const { subject } = candidate.wording;
      if (!('block' in subject)) return [[candidate]];
      const instances = instancesIn(gap.goal).filter(({ block }) => block === subject.block);
      return instances.map((instance) => [candidate, instance]);
    });
    const whole = uses.filter(([{ widest }, instance]) => covers(gap, widest, instance));
    const found = whole.slice(0, MAX_RIVAL_CLAUSES).flatMap((use) => this.narrowing(gap, ...use) ?? []);
    if (found.length === 0) {
      const takesPart = ([{ widest }, instance]: [Candidate, BlockInstance?]): boolean =>
        instance === undefined && overlaps(gap, widest);
      for (const [candidate] of uses.filter(takesPart).slice(0, MAX_RIVAL_CLAUSES)) {
        const part = gap.unifier.tentatively(() => unifies(gap, candidate.widest) && this.narrowing(gap, candidate));
        if (part && part.repair && !part.shadowsOthers)
          found.push({ ...part, differences: differencesAt(gap, new Clause(candidate.wording.declared.type)) });
      }
    }
    const doubt = ({ shadowsOthers, repair, sites }: Narrowing): number =>
      (repair ? 0 : 2) + (shadowsOthers ? 3 : 0) + (sites.length > 1 ? 1 : 0);
    return found.sort((one, other) => doubt(one) - doubt(other)).at(0);
  }

  private narrowing(
    gap: Gap,
    { wording, sites, widestType }: Candidate,
    instance?: BlockInstance,
  ): Narrowing | undefined {
    const { setting } = this;
    const { subject } = wording;
    const member = 'block' in subject ? instance?.members[subject.position - subject.block.some] : undefined;
    const own = member?.type ?? wording.declared.type;
    if (covers(gap, new Clause(own))) return undefined;
    const modes = gap.args.map((_, at): Mode => (gap.positions.includes(at) ? 'input' : 'output'));
    const blameTaking = (cases: readonly Term[]): Blame | undefined =>
      blame({
        wording,
        sites,
        isPattern,
        isTaken: takenIn(setting),
        passes: ({ type }) => covers(gap, new Clause(type), instance),
        isFinished: ({ type }) =>
          !member &&
          [own, ...cases].every((each) => subsumes(setting, type, each, modes)) &&
          violationOf(() => checkModes(setting, type, 'totality')) === undefined,
      });
    // A wrong repair may take one case by chance, so a repair that takes all the clause's cases is preferred.
    const cases = member ? [] : this.cases.filter((each) => subsumes(setting, widestType, each, modes));
    let found = blameTaking(cases);
    if (found && !found.repair && cases.length > 1) found = blameTaking([]);
    if (found === undefined) return undefined;
    const isShadowed = ({ type }: Constant): boolean =>
      subsumes(setting, found.loosened.type, type, modes) && !subsumes(setting, own, type, modes);
    const shadowsOthers = subject instanceof Constant && this.clauses.some(isShadowed);
    if (shadowsOthers && !found.repair && isPattern(found.sites[0])) return undefined;
    const differences = differencesAt(gap, new Clause(own));
    return { ...found, wording, gaps: [gap], differences, isPattern, shadowsOthers };
  }
}

/** Adds to `found`, so that what is known outlasts a budget that runs out. */
export function narrowedInputs(
  setting: NarrowingSetting,
  family: Constant,
  gaps: readonly Gap[],
  found: Narrowing[],
): void {
  const search = new InputSearch(setting, family, gaps);
  const widened: Clause[][] = [];
  for (const gap of gaps) {
    gap.within(() => {
      const instances = [undefined, ...instancesIn(gap.goal)];
      const takes = ({ wording }: Narrowing, at: number): boolean =>
        instances.some(
          (instance) =>
            instance?.block === ('block' in wording.subject ? wording.subject.block : undefined) &&
            widened[at].some((pattern) => covers(gap, pattern, instance)),
        );
      const known = found.find(takes);
      if (known) return void known.gaps.push(gap);
      const next = found.length < MAX_NARROWINGS ? search.best(gap) : undefined;
      const same = found.find(({ sites }) => sites[0].node === next?.sites[0].node);
      if (same) same.gaps.push(gap);
      if (same || !next) return;
      const repaired = next.repair && next.wording.read(next.repair);
      widened.push([next.loosened, repaired ?? []].flat().map(({ type }) => new Clause(type)));
      found.push(next);
    });
  }
}
