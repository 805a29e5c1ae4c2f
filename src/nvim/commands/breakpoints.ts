// :ElfBreak.
import { ROLE_NAMES, type Role } from '../../features/navigation/index.js';
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/layout.js';
import type { Location } from '../../server/protocol.js';
import type { Run } from '../requests.js';

type Declared = Location & { name: string; role: Role };

async function declarationAtCursor(run: Run): Promise<Declared | undefined> {
  const { line, column } = run.signature.range.start;
  const onLine = (await run.ask('symbols', run.target())).filter(
    ({ extent }) => extent.start.line <= line && line <= extent.end.line,
  );
  const covering = onLine.find(({ extent: { end } }) => end.line > line || end.column > column);
  return covering ?? onLine.at(-1);
}

/** In a query or a directive, the name at the cursor is meant. */
async function chosen(run: Run): Promise<Declared> {
  const given = run.argument || undefined;
  const declared = given ? undefined : await declarationAtCursor(run);
  if (declared) return declared;
  const { name, role, locations } = await run.ask('definition', {
    ...run.target(),
    range: run.source.range,
    name: given,
  });
  if (locations.length === 0) throw new Refusal(`${name} is not declared.`);
  return { ...locations[0], name, role };
}

export async function toggleBreakpoint(run: Run): Promise<void> {
  if (run.invocation.bang) {
    if (run.argument) throw new Refusal(':ElfBreak! removes all breakpoints, and takes no name.');
    return run.say(`Removed ${counted(await run.editor.call('breakpoints.clear', {}), 'breakpoint')}.`);
  }
  const { name, role, file, start } = await chosen(run);
  if (role !== 'family' && role !== 'constructor' && role !== 'definition')
    throw new Refusal(`A breakpoint needs a clause or a family, not the ${ROLE_NAMES[role]} ${name}.`);
  const place = { ...start, name, file: identityOf(file), buf: run.bufferOf(file)?.buf };
  if (!(await run.editor.call('breakpoints.toggle', place))) return run.say(`Removed the breakpoint on ${name}.`);
  const when = { family: 'at each of its goals', constructor: 'when it matches', definition: 'if it is a %clause' };
  await run.say(`Breakpoint on ${name}: the debugger stops ${when[role]}.`);
}
