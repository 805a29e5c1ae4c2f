// References, the outline and renaming, and what Lua asks about names for 'tagfunc' and highlighting.
import { ROLE_NAMES } from '../../features/navigation/index.js';
import { counted } from '../../server/layout.js';
import type { Highlight, Lines, Location, Singleton } from '../../server/protocol.js';
import type { Adapter, Context } from '../command.js';
import type { QuickfixItem } from '../editor.js';
import { askOfBuffers, changeOf } from '../edits.js';
import { type Place, bufferOf, nameOf, signatureOf, sourceOf } from '../invocation.js';
import { type Outcome, say } from '../outcome.js';
import { chosenConfig } from '../preferences.js';
import { quickfixItems } from '../problems.js';

declare module '../editor.js' {
  interface Calls {
    'outline.show': [{ win: number; title: string; items: QuickfixItem[]; current: number; place: Place }, boolean];
  }
}

function inFiles(places: readonly Location[], noun: string): string {
  return `${counted(places.length, noun)} in ${counted(new Set(places.map(({ file }) => file)).size, 'file')}`;
}

async function references({ invocation, server, progress }: Context): Promise<Outcome> {
  const given = invocation.argument || undefined;
  const { range } = given ? sourceOf(invocation) : signatureOf(invocation);
  progress.set('finding references');
  const { name, role, references: found } = await server.ask('references', { range, name: given });
  if (found.length === 0) return say(`${name} is neither declared nor used.`, 'warning');
  const entries = found.map((reference) => ({ text: reference.excerpt, ...reference }));
  const items = quickfixItems(invocation, entries);
  const list = { key: 'references', title: `:ElfReferences ${name}`, items, open: true };
  return { ...say(`The ${ROLE_NAMES[role]} ${name}: ${inFiles(found, 'mention')}.`), list };
}

async function outline({ invocation, server, editor }: Context): Promise<Outcome> {
  const { file, win, range, isConfig } = sourceOf(invocation);
  const symbols = await server.ask('symbols', {});
  // The list's window drops leading blanks, so a mark sets the members of a family apart.
  const entries = symbols.map((symbol) => ({
    text: `${symbol.role === 'family' ? '' : '· '}${symbol.name} ${symbol.detail}`,
    ...symbol,
  }));
  const above = isConfig ? 0 : symbols.findLastIndex(({ extent }) => extent.start.line <= range.start.line);
  const title = `:ElfOutline ${nameOf(invocation, file)}`;
  const isShown = await editor.call('outline.show', {
    place: invocation.place,
    win,
    title,
    items: quickfixItems(invocation, entries),
    current: Math.max(above, 0) + 1,
  });
  if (!isShown) return say('Your location list stays, since you had gone on. Give :ElfOutline again.', 'warning');
  return symbols.length === 0 ? say(`${nameOf(invocation, file)} declares nothing.`, 'warning') : {};
}

/** A listed file may be open under another filetype, and its unsaved text would go unseen. */
async function includeForeignBuffers({ invocation, server, editor }: Context): Promise<void> {
  if (!invocation.buffers.some(({ modified, text }) => modified && text === undefined)) return;
  for (const { file } of (await server.project()).files) {
    const buffer = bufferOf(invocation, file);
    if (buffer?.modified) buffer.text ??= (await editor.call('buffer.lines', { buf: buffer.buf })).join('\n');
  }
}

async function rename(context: Context): Promise<Outcome> {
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
  const done = `Renamed ${renaming.name} to ${name}: ${inFiles(edits, 'mention')}.${advice}`;
  return { ...(warning ? say(`${warning} ${done}`, 'warning') : say(done)), change };
}

interface Tag extends Location {
  name: string;
  /** This is present if the file is open. */
  buf?: number;
}

/** Without an argument, the name at the cursor is meant. */
async function tagsOf({ invocation, server }: Context): Promise<Tag[]> {
  const { range } = sourceOf(invocation);
  const { name, locations } = await server.ask('definition', {
    range,
    name: invocation.argument || undefined,
  });
  return locations.map((location) => ({ ...location, name, buf: bufferOf(invocation, location.file)?.buf }));
}

async function declaredTags({ server }: Context): Promise<Tag[]> {
  const symbols = await server.ask('symbols', { everywhere: true });
  return symbols.map(({ file, start, end, name }) => ({ file, start, end, name }));
}

/** The user did not ask for this, so it starts no server, and their last subject stays what it was. */
async function highlights({ invocation, server, session }: Context): Promise<[] | [Highlight[], Singleton[]]> {
  const running = session.server.running;
  if (!running) return [];
  const { lines, singletons } = JSON.parse(invocation.argument) as { lines: Lines[]; singletons: boolean };
  const { file } = signatureOf(invocation);
  const target = server.target({ file, config: chosenConfig(session.preferences, file) });
  return Promise.all([
    running.request('highlights', { ...target, lines }),
    singletons ? running.request('singletons', target) : [],
  ]);
}

/** Offers the present name, so that the user can edit it. */
async function completeRename({ invocation, server }: Context): Promise<string[]> {
  const { name } = await server.ask('definition', { range: signatureOf(invocation).range });
  return name.startsWith(invocation.argument) ? [name] : [];
}

export const navigation: Adapter = {
  commands: { ElfRename: rename },
  immediate: { ElfReferences: references, ElfOutline: outline },
  readings: { tags: tagsOf, declaredTags, highlights, rename: completeRename },
};
