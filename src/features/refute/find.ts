// Answers the requests: it chooses the claims, runs the search on each, and words what comes of it.
import { basename } from 'node:path';
import { familiesAt } from '../../authoring/cursor.js';
import type { Constant } from '../../lf/term.js';
import type { Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import type { DiagnosticKind, Part } from '../../syntax/diagnostic.js';
import { familyNamesIn } from '../../syntax/structure.js';
import type { Services } from '../request.js';
import { counted } from '../text.js';
import { headsIn } from './closed.js';
import { counterexampleParts, headline } from './finding-text.js';
import type { Budget } from './meter.js';
import type { Reason } from './properties.js';
import { Refuter, type Refutation } from './refuter.js';
import type { Finding, RefuteParams, RefuteResult } from './requests.js';
import { CasePrinter } from './show.js';
import { hasFailed, locationOf, Survey, type PlacedClaim, type Site } from './survey.js';
import { unreadRule } from './unread.js';

/** Among all claims, those that have checked share the time of one, within these bounds. */
const SECONDS = { usual: 10, least: 0.05, most: 1 };
const BRIEF: Budget = { steps: 600_000 };
const PAGE_MS = 2000;
const FAILED_CLAIMS: readonly DiagnosticKind[] = [
  'freeze',
  'mode',
  'world',
  'termination',
  'coverage',
  'totality',
  'unique',
];

/** One more rule could mend these faults. */
const FOR_WANT_OF_A_RULE: readonly Reason[] = ['no-outputs', 'fails', 'loops', 'no-match'];

type Monitor = Services['monitor'];

class Finder {
  private readonly refuters = new Map<number, Refuter>();

  constructor(
    private readonly survey: Survey,
    private readonly monitor: Monitor,
  ) {}

  find(claim: PlacedClaim, budget: Budget, report?: (sofar: Refutation) => void): Finding {
    const { survey } = this;
    const { checker } = survey;
    const { family, horizon } = claim;
    const outcome = checker.signature.at(horizon, () => {
      const refuter = this.refuters.get(horizon) ?? new Refuter(checker, () => this.monitor.poll(), survey.trusted());
      this.refuters.set(horizon, refuter);
      return refuter.refute(claim, budget, report);
    });
    const { counterexample, mayShrink, size, isComplete, cases, undecided, firstUndecided, givens, domains } = outcome;
    const finding = {
      family: family.name,
      claim: claim.kind,
      location: locationOf(claim.site),
      mayShrink,
      size,
      isComplete,
      cases,
    };
    const hasUntriedClauses = claim.kind === 'statement' && checker.signature.clauses.get(family).length > 0;
    const rest = { hasUntriedClauses, undecided, undecidedCases: [], domains: domains.map(({ name }) => name) };
    if (counterexample === undefined && undecided === 0) return { ...finding, ...rest };
    const unread = checker.signature.at(horizon, () => unreadRule(survey.loaded, family, claim.site.entry.mark));
    const reason = counterexample?.reason ?? 'fails';
    const stands = !FOR_WANT_OF_A_RULE.includes(reason) || (reason === 'no-outputs' && unread?.isFamilyKnown);
    if (unread && !stands) return { ...finding, ...rest, mayShrink: false, unread: unread.reason };
    const site = this.siteAfter(claim, counterexample ? headsIn(counterexample) : []);
    const names = survey.argumentNames(family);
    return checker.signature.at(site.entry.mark, () => ({
      ...finding,
      ...rest,
      undecidedCases: firstUndecided.map((each) => new CasePrinter(checker, claim, each, givens, names).shown()),
      counterexample: counterexample && {
        ...new CasePrinter(checker, claim, counterexample, counterexample.givens, names).counterexample(counterexample),
        pasteAfter: locationOf(site),
      },
    }));
  }

  /** Returns the claim's own item, or a later one that declares one of the constants. */
  private siteAfter({ site }: PlacedClaim, constants: readonly (Constant | undefined)[]): Site {
    const origins = new Set(constants.map((each) => each?.origin));
    return this.survey.sites.findLast(({ entry }) => entry === site.entry || origins.has(entry)) ?? site;
  }
}

/** Returns the place and message of the first error in these items, to follow a refusal. */
function causeIn({ loaded }: Survey, sites: readonly Site[]): string {
  const site = sites.find(({ entry }) => entry.diagnostics.length > 0);
  if (site === undefined) return '';
  const { file, start, message } = loaded.placer.place(site.entry.diagnostics[0], site.unit.document, site.entry.shift);
  return ` (${basename(file)}:${start.line}.${start.column}: ${message})`;
}

function claimsAbout(survey: Survey, family: Constant): PlacedClaim[] {
  const claims = survey.about(family);
  if (claims.length > 0) return claims;
  const modes = survey.sites.filter(({ entry }) => entry.tag === 'mode' && entry.fingerprint.includes(family.name));
  throw new Refusal(`${family.name} has no %mode, so it states nothing to refute${causeIn(survey, modes)}`);
}

/** On a theorem's directive this is its claim, and anywhere else all the claims about the family. */
function claimsAt(context: Context, range: Range): { survey: Survey; claims: PlacedClaim[] } {
  const focus = focusAt(context, range, false);
  const families = familiesAt(context, focus);
  const survey = new Survey(
    context.load(context.everything(), forAsking(context.settings)),
    families.map(({ name }) => name),
  );
  const isHere = ({ site: { entry }, family }: PlacedClaim): boolean =>
    entry.file === focus.source.document.file && entry.end === focus.item.end && families.includes(family);
  const here = survey.theorems().filter(isHere);
  return { survey, claims: here.length > 0 ? here : families.flatMap((family) => claimsAbout(survey, family)) };
}

function chosen(
  context: Context,
  { range, family, upToFile }: RefuteParams,
): { survey: Survey; claims: PlacedClaim[] } {
  if (range !== undefined) return claimsAt(context, range);
  const loaded = context.load(upToFile ? context.upToFile() : context.project, forAsking(context.settings));
  const survey = new Survey(loaded, family === undefined ? undefined : [family]);
  if (family === undefined) return { survey, claims: survey.theorems() };
  const named = loaded.development.at(loaded.point, () =>
    survey.checker.signature
      .constants()
      .findLast(({ name, role }) => name === family && (role === 'family' || role === 'broken')),
  );
  if (named === undefined) throw new Refusal(`${family} is not a declared type family`);
  if (named.role === 'broken') {
    // A declaration that uses a broken one has no error of its own.
    const own = survey.sites.filter(({ entry }) => entry === named.origin);
    throw new Refusal(`The declaration of ${family} has an error${causeIn(survey, [...own, ...survey.sites])}`);
  }
  return { survey, claims: claimsAbout(survey, named) };
}

function progressOf({ claim, size, cases, counterexample }: Refutation): string {
  const known = counterexample ? 'proof wrong, trying the statement, ' : '';
  return `${claim.family.name}: ${known}size ${size + 1}, ${counted(cases, 'case')}`;
}

export function refute(context: Context, params: RefuteParams, monitor: Monitor): RefuteResult {
  const { survey, claims } = chosen(context, params);
  const { size, steps, from, range, family } = params;
  const problems = survey.loaded.earlyFindings().problems.filter(({ kind }) => !FAILED_CLAIMS.includes(kind));
  const finder = new Finder(survey, monitor);
  const findings: Finding[] = [];
  const started = Date.now();
  const share = SECONDS.usual / claims.filter((claim) => !hasFailed(claim)).length;
  const secondsIfChecked = Math.min(Math.max(share, SECONDS.least), SECONDS.most);
  for (let index = Math.max(from ?? 0, 0); index < claims.length; index++) {
    const claim = claims[index];
    const isOneOfAll = range === undefined && family === undefined;
    const usual = isOneOfAll && !hasFailed(claim) ? secondsIfChecked : SECONDS.usual;
    const seconds = params.seconds ?? (steps === undefined ? usual : undefined);
    const place = claims.length > 1 ? `[${index + 1}/${claims.length}] ` : '';
    const finding = finder.find(claim, { size, steps, seconds }, (sofar) => monitor.status(place + progressOf(sofar)));
    findings.push(finding);
    // Once the statement is false, the faults of its proof are of no interest.
    const isFalse = finding.counterexample?.refutes === 'statement';
    while (isFalse && claims[index + 1]?.family === claim.family) index++;
    const isDue = finding.counterexample !== undefined || Date.now() - started > PAGE_MS;
    if (from !== undefined && isDue && index + 1 < claims.length) return { findings, problems, next: index + 1 };
  }
  return { findings, problems };
}

/** The error of a `%total` may stand in one of the clauses, so this looks for the item that reported it. */
export function refuteBriefly(context: Context, { start }: Range, monitor: Monitor): Part[] {
  const loaded = context.load(context.everything(), forAsking(context.settings));
  const isBlamed = ({ entry, unit }: Site): boolean =>
    entry.tag === 'total' &&
    entry.diagnostics.some((diagnostic) => {
      const problem = loaded.placer.place(diagnostic, unit.document, entry.shift);
      const isSamePlace = problem.start.line === start.line && problem.start.column === start.column;
      return isSamePlace && context.files.same(problem.file, context.target.file);
    });
  const site = new Survey(loaded, []).sites.find(isBlamed);
  if (site === undefined) return [];
  const [{ declaration }] = itemsOf(site.unit, site.entry.span.start + site.entry.shift);
  const survey = new Survey(
    loaded,
    familyNamesIn(declaration).map(({ text }) => text),
  );
  const finder = new Finder(survey, monitor);
  for (const claim of survey.claims.filter(({ site: { entry } }) => entry === site.entry)) {
    const finding = finder.find(claim, BRIEF);
    if (finding.counterexample === undefined) continue;
    return [{ label: 'refuted', text: headline(finding) }, ...counterexampleParts(finding.counterexample)];
  }
  return [];
}
