// :ElfMissingCases, :ElfSplit and :ElfFill.
import { oneLine } from '../../server/layout.js';
import type { ProofHelp, ProofMethod } from '../../server/protocol.js';
import { askOfBuffers, changeOf } from '../edits.js';
import { integerIn, type Run } from '../requests.js';

type Choice = ProofHelp['choices'][number];

function askForHelp(run: Run, method: ProofMethod, activity: string): Promise<ProofHelp> {
  const { range } = run.signature;
  run.activity.set(activity);
  return askOfBuffers(
    run,
    () => run.ask(method, { ...run.target(), range }),
    ({ choices }) => choices.flatMap(({ edits }) => edits),
  );
}

/** Applies the choice, if there is one. A note of several lines goes into a float. */
async function conclude(run: Run, choice: Choice | undefined, note: string | undefined): Promise<void> {
  const lines = note?.split('\n') ?? [];
  if (note) run.session.log.write(lines.map((line) => `% ${line}`).join('\n'));
  await run.activity.end();
  if (choice)
    await run.editor.call('edits.apply', { change: changeOf(run, choice.edits, choice.cursor), place: run.place });
  const elsewhere = choice?.edits.find(({ file }) => run.bufferOf(file)?.buf !== run.source.buf);
  const done = choice ? [choice.title + (elsewhere ? `, in ${run.nameOf(elsewhere.file)}` : '')] : [];
  await run.say([...done, ...lines.slice(0, 1)].join('. '), note ? 'warning' : 'info');
  if (lines.length > 1) await run.editor.call('edits.explain', { lines, place: run.place });
}

export async function missingCases(run: Run): Promise<void> {
  const { choices, note } = await askForHelp(run, 'missingCases', 'finding cases');
  await conclude(run, choices.at(0), note);
}

export async function split(run: Run): Promise<void> {
  const { choices, note } = await askForHelp(run, 'split', 'splitting');
  await conclude(run, choices.at(0), note);
}

export async function fill(run: Run): Promise<void> {
  const { choices, note } = await askForHelp(run, 'fill', 'searching');
  const count = choices.length;
  // A term that comes with a reservation is offered even if it is the only one.
  if (run.argument !== '' || count === 0 || (count === 1 && !note)) {
    const number =
      run.argument && count > 0 ? integerIn(run.argument, [1, count], `Pick a term from 1 to ${count}`) : 1;
    const choice = choices.at(number - 1);
    return conclude(run, choice && { ...choice, title: `Fill with ${oneLine(choice.title)}` }, note);
  }
  await run.activity.end();
  const offered = await run.editor.call('edits.offer', {
    id: run.invocation.id,
    place: run.place,
    prompt: note ? `${oneLine(note)}. Fill with:` : 'Fill with:',
    choices: choices.map(({ title, edits, cursor }) => ({
      title: oneLine(title),
      change: changeOf(run, edits, cursor),
    })),
  });
  if (!offered) await run.say(`Found ${count} terms. Give :ElfFill again to pick one.`, 'warning');
}
