import { describeMatch } from '../features/find/index.js';
import { counted } from '../server/problem-text.js';
import { type Run, settingsFrom, STATUS, UsageError } from './command.js';
import { jsonLine, Reporter, shortName, visible } from './reporter.js';

export const find: Run = async (engine, patterns, values) => {
  if (patterns.length === 0) throw new UsageError('a pattern is missing');
  const paths = typeof values.config === 'string' ? [values.config] : [];
  const [target] = await engine.request('plan', { paths, cwd: process.cwd() });
  const [out, notes] = [new Reporter(process.stdout), new Reporter(process.stderr)];
  const { matches, problems, errors } = await engine
    .request('find', { ...target, settings: settingsFrom(values), patterns }, (event) => {
      if (event.type === 'progress') notes.progress(event);
    })
    .finally(() => notes.clearProgress());
  for (const match of matches) {
    const { file, start } = match;
    out.say(values.json ? jsonLine(match) : visible(`${shortName(file)}:${start.line}: ${describeMatch(match)}`));
  }
  notes.problems(problems, patterns.length === 1 ? patterns[0] : '');
  if (problems.length === 0 && matches.length === 0) notes.say('Nothing fits.');
  if (errors > 0) notes.say(`The files have ${counted(errors, 'error')}, so something may be missing: see elf check.`);
  return problems.length > 0 || errors > 0 ? STATUS.errors : STATUS.fine;
};
