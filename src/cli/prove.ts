import { DEFAULT_SECONDS } from '../features/prove/index.js';
import type { Target } from '../project/workspace.js';
import type { Engine } from '../server/engine.js';
import { layOutParts } from '../server/problem-text.js';
import type { CheckReport } from '../server/protocol.js';
import { abortAfter, type Run, secondsFrom, settingsFrom, STATUS, UsageError } from './command.js';
import { Edits } from './edits.js';
import { Reporter, shortName } from './reporter.js';

/** A `%query` may never end. So once the time is up, the check goes on with a small budget for each search. */
async function checkWithin(
  engine: Engine,
  target: Target,
  seconds = DEFAULT_SECONDS,
): Promise<Pick<CheckReport, 'problems' | 'caveats'>> {
  const overtime = new AbortController();
  abortAfter(seconds, overtime);
  try {
    return await engine.request('check', { ...target, quiet: true }, undefined, overtime.signal);
  } catch (error) {
    if (!overtime.signal.aborted) throw error;
    const { problems, caveats } = await engine.request('live', { ...target, certify: true });
    const message = `Not checked: the last check ran out of its ${seconds} s. Give it more with --seconds`;
    return { problems, caveats: caveats.map((caveat) => (caveat.isCutShort ? { ...caveat, message } : caveat)) };
  }
}

/** The diff alone goes to stdout. */
export const prove: Run = async (engine, paths, values) => {
  const family = typeof values.family === 'string' ? { family: values.family } : undefined;
  const options = { seconds: secondsFrom(values), ...family, settings: settingsFrom(values) };
  const reporter = new Reporter(process.stderr);
  let [isKnown, isFine, count] = [false, true, 0];
  const edits = new Edits();
  const targets = await engine.request('plan', { paths, cwd: process.cwd() });
  const queue = [...targets];
  const finished: typeof targets = [];
  for (const [turn, target] of queue.entries()) {
    const others = targets.filter((other) => other !== target);
    const result = await engine
      .request('proveAll', { ...target, ...options, others, buffers: edits.texts }, (event) => {
        if (event.type === 'progress') reporter.progress(event);
        else if (event.type === 'status') reporter.status(event.text);
      })
      .finally(() => reporter.clearProgress());
    edits.add(result.files);
    // A later configuration may find a proof that both accept, so the verdict on this one waits for that.
    const comesAgain = turn < targets.length - 1 && result.reports.some(({ isHeldBack }) => isHeldBack);
    if (comesAgain) queue.push(target);
    const reports = result.reports.filter(({ isFinished }) => isFinished || !comesAgain);
    for (const { place, isFinished, lines, counterexample } of reports) {
      reporter.say(
        `${shortName(place.file)}:${place.start.line}: ${[...lines, ...layOutParts(counterexample)].join('\n')}`,
        isFinished ? 'green' : 'red',
      );
    }
    count += reports.length;
    if (comesAgain) continue;
    isKnown ||= result.isKnown;
    if (!result.reports.every(({ isFinished }) => isFinished)) isFine = false;
    else if (result.isKnown) finished.push(target);
  }
  if (values.write) edits.write(reporter);
  else edits.print(reporter);
  if (!isKnown) throw new UsageError(`no family is named ${String(values.family)}`);
  // The places in the checks' reports are those of the text with the diff applied.
  for (const target of finished) {
    const params = { ...target, buffers: edits.texts, settings: options.settings };
    const { problems, caveats } = await checkWithin(engine, params, options.seconds);
    const unchecked = caveats.filter(({ kind }) => kind === 'not-checked');
    reporter.problems(problems);
    reporter.caveats(unchecked, true);
    isFine &&= problems.length + unchecked.length === 0;
  }
  if (count === 0) reporter.say('No proof has a missing case or a hole', isFine ? 'green' : 'yellow');
  return isFine ? STATUS.fine : STATUS.errors;
};
