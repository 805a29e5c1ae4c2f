// :ElfCheckDeclaration, :ElfCheckQuery and :ElfQueryMode.
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/layout.js';
import { modesOf } from '../preferences.js';
import { inFull, listItemProblems, logProblems } from '../problems.js';
import type { Run } from '../requests.js';

export async function refuseIfEdited(run: Run): Promise<void> {
  if (await run.editor.call('context.unchanged', run.source)) return;
  throw new Refusal(`The buffer changed while :${run.invocation.name} ran, so there is no result.`);
}

async function checkItem(run: Run, query: boolean): Promise<void> {
  const { file, range } = run.signature;
  await run.beginLog(file);
  const { text, problems, caveats } = await run.ask('checkItem', { ...run.target(), range, query });
  await refuseIfEdited(run);
  if (text) run.session.log.write(text);
  logProblems(run, problems, caveats);
  await listItemProblems(run, problems, false);

  const warnings = caveats.map(({ message }) => `Warning: ${message}`);
  const here = problems.find((problem) => problem.file === file);
  await run.showFloat([...(text ? [text.trimEnd()] : []), ...problems.flatMap(inFull), ...warnings], { range: here });
  if (problems.length > 0) await run.say(`${counted(problems.length, 'error')}: ${problems[0].message}`, 'error');
  else if (caveats.length > 0) await run.say(caveats[0].message, 'warning');
  else await run.say(`The ${query ? 'query' : 'declaration'} is OK.`);
}

export async function checkDeclaration(run: Run): Promise<void> {
  await checkItem(run, await run.inQueryMode());
}

export function checkQuery(run: Run): Promise<void> {
  return checkItem(run, true);
}

export function showModes(run: Run): Promise<void> {
  const { buf, query, toTop } = modesOf(run.session.memory, run.source.buf);
  return run.editor.call('status.modes', { buf, names: [...(query ? ['query'] : []), ...(toTop ? ['to top'] : [])] });
}

export async function toggleQueryMode(run: Run): Promise<void> {
  const modes = modesOf(run.session.memory, run.signature.buf);
  modes.query = !(await run.inQueryMode());
  await showModes(run);
  await run.say(`Query mode is ${modes.query ? 'on' : 'off'}.`);
}
