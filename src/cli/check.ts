import type { CheckReport, ServerEvent, Settings } from '../server/protocol.js';
import { type Run, settingsFrom, STATUS } from './command.js';
import { Reporter, shortName } from './reporter.js';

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
): number {
  reporter.problems(problems);
  reporter.caveats(caveats, chatter >= 1);
  reporter.say(label + summary, problems.length > 0 ? 'red' : caveats.length > 0 ? 'yellow' : 'green');
  return problems.length > 0 ? STATUS.errors : STATUS.fine;
}

export const check: Run = async (engine, paths, values) => {
  const settings = settingsFrom(values);
  const reporter = new Reporter(process.stdout);
  const quiet = isQuiet(settings);
  const quick = quiet && (await import('./quick-check.js')).quickCheck(paths, settings, reporter);
  if (quick) return reportCheck(reporter, quick, settings.chatter);

  const checks = await engine.request('plan', { paths, cwd: process.cwd() });
  let status: number = STATUS.fine;
  for (const params of checks) {
    const report = await engine
      .request('check', { ...params, settings, quiet, early: true }, hearCheck(reporter, settings.chatter))
      .finally(() => reporter.clearProgress());
    const label = checks.length > 1 && params.config ? `[${shortName(params.config)}] ` : '';
    status = Math.max(status, reportCheck(reporter, report, settings.chatter, label));
  }
  return status;
};
