import { MAX_PROBLEMS, type Findings } from '../../project/findings.js';
import type { Caveat } from '../../project/problem.js';
import type { Project } from '../../project/project.js';
import { forChecking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import { counted } from '../text.js';
import type { CheckReport, EarlyErrors, LiveReport, ProjectInfo } from './requests.js';

/** A live check gives each search this many steps, which take about 20 ms. */
const SEARCH_BUDGET = 200_000;

const RESERVATIONS: Record<Caveat['kind'], string> = {
  'not-checked': 'not checked',
  'rests-on-failure': 'resting on a failure',
  'not-certified': 'not certified',
  trusted: 'trusted',
  'rests-on-trust': 'resting on trust',
};

/** The verdict in one line. It says OK only if everything was checked and certified, and nothing rests on trust. */
export function summarize(counts: Findings['counts']): string {
  const reservations = Object.entries(RESERVATIONS)
    .filter(([kind]) => counts[kind as Caveat['kind']] > 0)
    .map(([kind, words]) => `${counts[kind as Caveat['kind']]} ${words}`);
  const scope = `${counted(counts.declarations, 'declaration')} in ${counted(counts.files, 'file')}`;
  if (counts.errors > 0) return `${[counted(counts.errors, 'error'), ...reservations].join(', ')}: ${scope}`;
  return `${reservations.length > 0 ? `No errors, but ${reservations.join(', ')}` : 'OK'}: ${scope}`;
}

export function projectInfo({ config, nearestConfig, dialect, files, gaps }: Project): ProjectInfo {
  return { config, nearestConfig, dialect, files, problems: gaps.map(({ problem }) => problem) };
}

/** `hearEarly` gets the errors of the check alone, if there are any, before the kernel is waited for. */
export function check(
  context: Context,
  { upToFile = false, quiet = false },
  hearEarly?: (found: EarlyErrors) => void,
): CheckReport {
  const { project, settings, target } = context;
  const sequence = upToFile ? context.upToFile() : project;
  const engineSettings = { ...forChecking(settings), echoAnswers: !quiet };
  const loaded = context.load(sequence, engineSettings, { audibleFrom: 0, final: quiet, certifies: true });
  const early = hearEarly && loaded.earlyFindings();
  if (early?.problems.length) hearEarly?.({ type: 'errors', problems: early.problems, caveats: early.caveats });
  const { problems, caveats, counts } = loaded.findings();
  // Elf reads an unknown directive as a comment, so a reader must know if we guessed the dialect.
  const guessed = project.config === undefined && !target.files?.every(({ kind }) => kind);
  const notes = [
    guessed && project.sources.some(({ kind }) => kind !== 'twelf') ? ', read as Elf' : '',
    counts.errors > MAX_PROBLEMS ? ` (the first ${MAX_PROBLEMS} errors are listed)` : '',
  ];
  const { files, declarations } = counts;
  const summary = summarize(counts) + notes.join('');
  return { project: projectInfo(project), problems, caveats, files, declarations, summary };
}

/** Checks while the user types. */
export function checkLive(context: Context, { upToFile = false, certify = false }): LiveReport {
  const sequence = upToFile ? context.upToFile() : context.everything();
  const settings = { ...forChecking(context.settings), trace: 0, searchBudget: SEARCH_BUDGET };
  const loaded = context.load(sequence, settings);
  const { problems, caveats } = certify ? loaded.findings() : loaded.pendingFindings();
  const checked = sequence.sources.map(({ document }) => document.file);
  return { project: projectInfo(context.project), checked, problems, caveats };
}
