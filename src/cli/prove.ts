import { layOutParts } from '../server/layout.js';
import { type Run, settingsFrom, STATUS, UsageError } from './command.js';
import { Patch } from './patch.js';
import { Reporter, shortName } from './reporter.js';

function secondsOf(text: unknown): { seconds?: number } {
  if (text === undefined) return {};
  if (/^\d*\.?\d+$/.test(String(text)) && Number(text) > 0) return { seconds: Number(text) };
  throw new UsageError('--seconds takes a number above 0');
}

/** The diff alone goes to stdout. */
export const prove: Run = async (engine, paths, values) => {
  const family = typeof values.family === 'string' ? { family: values.family } : undefined;
  const options = { ...secondsOf(values.seconds), ...family, settings: settingsFrom(values) };
  const reporter = new Reporter(process.stderr);
  let [isKnown, isFine, count] = [false, true, 0];
  for (const target of await engine.request('plan', { paths, cwd: process.cwd() })) {
    const result = await engine
      .request('proveAll', { ...target, ...options }, (event) => {
        if (event.type === 'progress') reporter.progress(event);
        else if (event.type === 'status') reporter.status(event.text);
      })
      .finally(() => reporter.clearProgress());
    const patches = result.files.map((revision) => ({ name: shortName(revision.file), patch: new Patch(revision) }));
    for (const { name, patch } of patches) {
      if (values.write) patch.write();
      else process.stdout.write(patch.unified(name));
    }
    for (const { place, isFinished, lines, counterexample } of result.reports) {
      reporter.say(
        `${shortName(place.file)}:${place.start.line}: ${[...lines, ...layOutParts(counterexample)].join('\n')}`,
        isFinished ? 'green' : 'red',
      );
    }
    if (values.write) for (const { name } of patches) reporter.say(`Wrote ${name}`);
    // Until the files are written, these places are those of the text with the diff applied.
    reporter.problems(result.problems);
    isKnown ||= result.isKnown;
    isFine &&= result.problems.length === 0 && result.reports.every(({ isFinished }) => isFinished);
    count += result.reports.length;
  }
  if (!isKnown) throw new UsageError(`no family is named ${String(values.family)}`);
  if (count === 0) reporter.say('No proof has a missing case or a hole', isFine ? 'green' : 'yellow');
  return isFine ? STATUS.fine : STATUS.errors;
};
