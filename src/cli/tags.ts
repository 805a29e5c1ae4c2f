import { counted } from '../server/problem-text.js';
import { type Run, STATUS, UsageError } from './command.js';
import { Reporter, shortName } from './reporter.js';

export const tags: Run = async (engine, paths, values) => {
  if (paths.length > 1) throw new UsageError('give one configuration');
  const [target] = await engine.request('plan', { paths, cwd: process.cwd() });
  const { file, count, problems } = await engine.request('tags', { ...target, etags: values.etags === true });
  const reporter = new Reporter(process.stdout);
  reporter.problems(problems);
  reporter.say(`Wrote ${counted(count, 'tag')} to ${shortName(file)}`);
  return problems.length > 0 ? STATUS.errors : STATUS.fine;
};
