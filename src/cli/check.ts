import { layOutDetail } from '../server/problem-text.js';
import type { CheckReport, ServerEvent, Settings, Unused } from '../server/protocol.js';
import { type Run, settingsFrom, STATUS } from './command.js';
import { jsonLine, Reporter, shortName } from './reporter.js';

/** Whether the answers of each `%query` are left out. A trace would make no sense without them. */
export function isQuiet({ chatter, trace }: Settings): boolean {
  return chatter === 0 && trace === 0;
}

export function hearCheck(reporter: Reporter, chatter: number): (event: ServerEvent) => void {
  return (event) => {
    if (event.type === 'output') reporter.write(event.text);
    else if (event.type === 'errors') reporter.earlyProblems(event.problems);
    else if (event.type === 'progress' && chatter >= 1) reporter.say(`[${shortName(event.file)}]`, 'dim');
    else if (event.type === 'progress') reporter.progress(event);
  };
}

/** Returns the exit status. */
export function reportCheck(
  reporter: Reporter,
  { problems, caveats, summary }: CheckReport,
  chatter: number,
  label = '',
  unused: readonly Unused[] = [],
): number {
  reporter.problems(problems);
  reporter.caveats(caveats, chatter >= 1);
  reporter.unused(unused);
  reporter.say(label + summary, problems.length > 0 ? 'red' : caveats.length > 0 ? 'yellow' : 'green');
  return problems.length > 0 ? STATUS.errors : STATUS.fine;
}

/** Each problem is a line, and the last line is the verdict. Returns the exit status. */
function reportAsJson(
  { problems, caveats, summary, files, declarations, project }: CheckReport,
  unused: readonly Unused[],
): number {
  const verdict = problems.length > 0 ? 'errors' : caveats.length > 0 ? 'reservations' : 'ok';
  const lines = [
    ...problems.map((problem) => ({
      severity: 'error',
      ...problem,
      parts: problem.parts.map((part) => ({ ...part, text: layOutDetail(part, String) })),
    })),
    ...caveats.map((caveat) => ({ severity: 'warning', ...caveat })),
    ...unused.map((each) => ({ severity: 'hint', ...each })),
    { verdict, summary, config: project.config, files, declarations },
  ];
  process.stdout.write(lines.map((line) => `${jsonLine(line)}\n`).join(''));
  return problems.length > 0 ? STATUS.errors : STATUS.fine;
}

export const check: Run = async (engine, paths, values) => {
  const settings = settingsFrom(values);
  // With `--json`, standard output has no room for answers and traces.
  const reporter = new Reporter(values.json ? process.stderr : process.stdout);
  const conclude = (report: CheckReport, label?: string, unused: Unused[] = []): number =>
    values.json ? reportAsJson(report, unused) : reportCheck(reporter, report, settings.chatter, label, unused);
  const early = !values.json;
  const quiet = isQuiet(settings);
  const quick =
    quiet && !values.unused && (await import('./quick-check.js')).quickCheck(paths, settings, reporter, early);
  if (quick) return conclude(quick);

  const checks = await engine.request('plan', { paths, cwd: process.cwd() });
  let status: number = STATUS.fine;
  for (const params of checks) {
    const report = await engine
      .request('check', { ...params, settings, quiet, early }, hearCheck(reporter, settings.chatter))
      .finally(() => reporter.clearProgress());
    const label = checks.length > 1 && params.config ? `[${shortName(params.config)}] ` : '';
    const unused = values.unused ? await engine.request('unused', { ...params, settings }) : [];
    status = Math.max(status, conclude(report, label, unused));
  }
  return status;
};
