// References, the outline and renaming, and what Lua asks about names for 'tagfunc' and highlighting.
import { ROLE_NAMES } from '../../features/navigation/index.js';
import { counted } from '../../server/problem-text.js';
import type { Highlight, Lines, Location } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import type { QuickfixRows } from '../editor.js';
import { askOfBuffers, changeOf, includeForeignBuffers } from '../edits.js';
import { type Invocation, type Place, bufferOf, nameOf, signatureOf, sourceOf } from '../invocation.js';
import { type VimDiagnostic, placeOf, WARNING } from '../live/diagnostics.js';
import { type CommandOutcome, say } from '../outcome.js';
import { subjectOfSource } from '../preferences.js';
import { listedAs } from '../problems.js';

declare module '../editor.js' {
  interface Calls {
    'outline.show': [{ win: number; title: string; items: QuickfixRows; current: number; place: Place }, boolean];
  }
}

function inFiles(mentions: number, files: number): string {
  return `${counted(mentions, 'mention')} in ${counted(files, 'file')}`;
}

function forEditor(invocation: Invocation, { files, text }: { files: string[]; text: string }): QuickfixRows {
  return { files: files.map((file) => listedAs(invocation, file)), text };
}

async function references({ invocation, server, progress }: CommandContext): Promise<CommandOutcome> {
  const given = invocation.argument || undefined;
  const { range } = given ? sourceOf(invocation) : signatureOf(invocation);
  progress.set('finding references');
  const { name, role, rows } = await server.ask('referenceRows', { range, name: given });
  if (rows.count === 0) return say(`${name} is neither declared nor used.`, 'warning');
  const list = { key: 'references', title: `:ElfReferences ${name}`, items: forEditor(invocation, rows), open: true };
  return { ...say(`The ${ROLE_NAMES[role]} ${name}: ${inFiles(rows.count, rows.files.length)}.`), list };
}

async function outline({ invocation, server, editor }: CommandContext): Promise<CommandOutcome> {
  const { file, win, range } = sourceOf(invocation);
  const { rows, current } = await server.ask('symbolRows', { range });
  const title = `:ElfOutline ${nameOf(invocation, file)}`;
  const items = forEditor(invocation, rows);
  const isShown = await editor.call('outline.show', { place: invocation.place, win, title, items, current });
  if (!isShown) return say('Your location list stays, since you had gone on. Give :ElfOutline again.', 'warning');
  return rows.count === 0 ? say(`${nameOf(invocation, file)} declares nothing.`, 'warning') : {};
}

async function rename(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress } = context;
  const { range } = signatureOf(invocation);
  const name = invocation.argument;
  progress.set('renaming');
  await includeForeignBuffers(context);
  const renaming = await askOfBuffers(
    context,
    () => server.ask('rename', { range, name }),
    ({ edits }) => edits,
  );
  const { edits, warning } = renaming;
  if (edits.length === 0) return say(`It is already called ${name}.`);
  const change = changeOf(invocation, edits);
  const advice = change.buffers.length > 1 ? ' :wall saves them.' : '';
  const files = new Set(edits.map(({ file }) => file));
  const done = `Renamed ${renaming.name} to ${name}: ${inFiles(edits.length, files.size)}.${advice}`;
  return { ...(warning ? say(`${warning} ${done}`, 'warning') : say(done)), change };
}

interface Tag extends Location {
  name: string;
  /** Present if the file is open. */
  buf?: number;
}

/** Without an argument, the name at the cursor is meant. */
async function tagsOf({ invocation, server }: CommandContext): Promise<Tag[]> {
  const { range } = sourceOf(invocation);
  const { name, locations } = await server.ask('definition', {
    range,
    name: invocation.argument || undefined,
  });
  return locations.map((location) => ({ ...location, name, buf: bufferOf(invocation, location.file)?.buf }));
}

async function declaredTags({ server }: CommandContext): Promise<Tag[]> {
  const symbols = await server.ask('symbols', { everywhere: true });
  return symbols.map(({ file, start, end, name }) => ({ file, start, end, name }));
}

/** The user did not ask for this, so it starts no server, and their last subject stays what it was. */
async function highlights({
  invocation,
  server,
  session,
}: CommandContext): Promise<[] | [Highlight[], Omit<VimDiagnostic, 'code'>[]]> {
  const running = session.server.running;
  if (!running) return [];
  const { lines, singletons } = JSON.parse(invocation.argument) as { lines: Lines[]; singletons: boolean };
  const target = server.target(subjectOfSource(session.preferences, signatureOf(invocation)));
  const [names, usedOnce] = await Promise.all([
    running.request('highlights', { ...target, lines }),
    singletons ? running.request('singletons', target) : [],
  ]);
  return [
    names,
    usedOnce.map((each) => ({ ...placeOf(each), message: each.message, severity: WARNING, source: 'elf' })),
  ];
}

/** Offers the present name, so that the user can edit it. */
async function completeRename({ invocation, server }: CommandContext): Promise<string[]> {
  const { name } = await server.ask('definition', { range: signatureOf(invocation).range });
  return name.startsWith(invocation.argument) ? [name] : [];
}

export const navigation: Adapter = {
  commands: { ElfRename: rename },
  immediate: { ElfReferences: references, ElfOutline: outline },
  readings: { tags: tagsOf, declaredTags, highlights, rename: completeRename },
};
