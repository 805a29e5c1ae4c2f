import { join, resolve } from 'node:path';
import { counted } from '../server/problem-text.js';
import type { ServerEvent } from '../server/protocol.js';
import { reportCheck } from './check.js';
import { type Run, settingsFrom, STATUS, UsageError } from './command.js';
import { Reporter, shortName } from './reporter.js';

/** Where progress cannot be redrawn in place, as in a log, a line of it is written this often. */
const LOG_EVERY_MS = 1000;

const STRAY_BYTES =
  'This file is not in UTF-8, so the pages show U+FFFD here and for each such byte. Save it as UTF-8, and run this again';

function progressOf(reporter: Reporter, verb: string): (event: ServerEvent) => void {
  let logged = Date.now();
  return (event) => {
    if (event.type !== 'progress') return;
    if (process.stdout.isTTY)
      return reporter.status(`${verb} [${event.index}/${event.total}] ${shortName(event.file)}`);
    if (Date.now() - logged < LOG_EVERY_MS) return;
    logged = Date.now();
    process.stderr.write(`${verb} file ${event.index} of ${event.total}\n`);
  };
}

export const doc: Run = async (engine, paths, values) => {
  const { format = 'html', out } = values;
  if (format !== 'html' && format !== 'latex') throw new UsageError('the format is "html" or "latex"');
  if (typeof out !== 'string' || out === '') throw new UsageError('say where to write, with --out FOLDER');
  const settings = settingsFrom(values);
  const reporter = new Reporter(process.stdout);
  const planned = await engine.request('plan', { paths, cwd: process.cwd() });
  const targets = planned.map((target) => ({ ...target, settings }));
  try {
    for (const target of targets) {
      const report = await engine.request('check', { ...target, quiet: true }, progressOf(reporter, 'Checking'));
      reportCheck(reporter, report, 0, targets.length > 1 && target.config ? `[${shortName(target.config)}] ` : '');
    }
    const params = { targets, format, out: resolve(out) } as const;
    const { start, files, errors, strayBytes } = await engine.request(
      'publish',
      params,
      progressOf(reporter, 'Drawing'),
    );
    for (const place of strayBytes) reporter.say(reporter.warning({ ...place, message: STRAY_BYTES }));
    reporter.say(`Wrote ${counted(files, 'file')}, starting at ${shortName(join(params.out, start))}`);
    return errors > 0 ? STATUS.errors : STATUS.fine;
  } finally {
    reporter.clearProgress();
  }
};
