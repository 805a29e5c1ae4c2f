// :ElfReferences, :ElfOutline and :ElfRename.
import { ROLE_NAMES } from '../../features/navigation/index.js';
import { counted } from '../../server/layout.js';
import type { Location } from '../../server/protocol.js';
import { askOfBuffers, changeOf } from '../edits.js';
import { adviceFor, quickfixItems } from '../problems.js';
import type { Run } from '../requests.js';

function inFiles(places: readonly Location[], noun: string): string {
  return `${counted(places.length, noun)} in ${counted(new Set(places.map(({ file }) => file)).size, 'file')}`;
}

export async function references(run: Run): Promise<void> {
  const given = run.argument || undefined;
  const { range } = given ? run.source : run.signature;
  run.activity.set('finding references');
  const { name, role, references: found } = await run.ask('references', { ...run.target(), range, name: given });
  if (found.length === 0) return run.say(`${name} is neither declared nor used.`, 'warning');
  const entries = found.map((reference) => ({ text: reference.excerpt, ...reference }));
  const items = quickfixItems(run, entries);
  const list = { key: 'references', title: `:ElfReferences ${name}`, items, open: true, place: run.place };
  const listing = await run.editor.call('quickfix.set', list);
  await run.say(`The ${ROLE_NAMES[role]} ${name}: ${inFiles(found, 'mention')}.${adviceFor(listing)}`);
}

export async function outline(run: Run): Promise<void> {
  const { file, win, range, isConfig } = run.source;
  const symbols = await run.ask('symbols', run.target());
  // The list's window drops leading blanks, so a mark sets the members of a family apart.
  const entries = symbols.map((symbol) => ({
    text: `${symbol.role === 'family' ? '' : '· '}${symbol.name} ${symbol.detail}`,
    ...symbol,
  }));
  const above = isConfig ? 0 : symbols.findLastIndex(({ extent }) => extent.start.line <= range.start.line);
  const title = `:ElfOutline ${run.nameOf(file)}`;
  const isShown = await run.editor.call('outline.show', {
    place: run.place,
    win,
    title,
    items: quickfixItems(run, entries),
    current: Math.max(above, 0) + 1,
  });
  if (!isShown) await run.say('Your location list stays, since you had gone on. Give :ElfOutline again.', 'warning');
  else if (symbols.length === 0) await run.say(`${run.nameOf(file)} declares nothing.`, 'warning');
}

/** A listed file may be open under another filetype, and its unsaved text would go unseen. */
async function includeForeignBuffers(run: Run): Promise<void> {
  if (!run.buffers.some(({ modified, text }) => modified && text === undefined)) return;
  for (const { file } of (await run.project()).files) {
    const buffer = run.bufferOf(file);
    if (buffer?.modified) buffer.text ??= (await run.editor.call('buffer.lines', { buf: buffer.buf })).join('\n');
  }
}

export async function rename(run: Run): Promise<void> {
  const { range } = run.signature;
  const name = run.argument;
  run.activity.set('renaming');
  await includeForeignBuffers(run);
  const renaming = await askOfBuffers(
    run,
    () => run.ask('rename', { ...run.target(), range, name }),
    ({ edits }) => edits,
  );
  const { edits, warning } = renaming;
  if (edits.length === 0) return run.say(`It is already called ${name}.`);
  const change = changeOf(run, edits);
  await run.editor.call('edits.apply', { change, place: run.place });
  const advice = change.buffers.length > 1 ? ' :wall saves them.' : '';
  const done = `Renamed ${renaming.name} to ${name}: ${inFiles(edits, 'mention')}.${advice}`;
  await (warning ? run.say(`${warning} ${done}`, 'warning') : run.say(done));
}
