import { closingWords, oneLine } from '../server/problem-text.js';
import type { ServerEvent, Solution } from '../server/protocol.js';
import { countOf, type Run, settingsFrom, STATUS, UsageError } from './command.js';
import { Reporter } from './reporter.js';

function asJson({ bindings, constraints }: Solution): string {
  const values = Object.fromEntries(bindings.map(({ name, value }) => [name, oneLine(value)]));
  return JSON.stringify({ bindings: values, ...(constraints.length > 0 && { constraints: constraints.map(oneLine) }) });
}

export const solve: Run = async (engine, words, values) => {
  if (words.length === 0) throw new UsageError('a query is missing');
  const query = words.join(' ');
  const count = countOf(values.solutions ?? '1');
  const settings = settingsFrom(values);
  const paths = typeof values.config === 'string' ? [values.config] : [];
  const [target] = await engine.request('plan', { paths, cwd: process.cwd() });

  const [out, errors] = [new Reporter(process.stdout), new Reporter(process.stderr)];
  let found = 0;
  const hear = (event: ServerEvent): void => {
    if (event.type === 'progress') return errors.progress(event);
    errors.clearProgress();
    if (event.type === 'output') (values.json ? errors : out).write(event.text);
    else if (event.type === 'solving' && !values.json) out.say('Solving...', 'dim');
    else if (event.type === 'solution' && values.json) out.say(asJson(event.solution));
    else if (event.type === 'solution') out.say(`${found++ > 0 ? ';\n' : ''}${event.solution.text}`);
  };
  const {
    state,
    solutions,
    problems,
    earlier = [],
  } = await engine.request('solve', { ...target, settings, query, count }, hear).finally(() => errors.clearProgress());

  if (state !== 'failed' && !values.json) out.say(closingWords(solutions, state === 'exhausted'));
  errors.problems([...earlier, ...problems], query);
  return state === 'failed' || earlier.length > 0 ? STATUS.errors : solutions === 0 ? STATUS.noSolution : STATUS.fine;
};
