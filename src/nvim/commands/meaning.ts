// What Lua asks about names: for 'tagfunc', highlighting and completion.
import type { Highlight, Lines, Location, Singleton } from '../../server/protocol.js';
import { chosenConfig } from '../preferences.js';
import type { Run } from '../requests.js';

interface Tag extends Location {
  name: string;
  /** For a file that is open. */
  buf?: number;
}

interface Wanted {
  lines: Lines[];
  singletons: boolean;
}

/** Without an argument, for the name at the cursor. */
export async function tagsOf(run: Run): Promise<Tag[]> {
  const { range } = run.source;
  const { name, locations } = await run.ask('definition', {
    ...run.target(),
    range,
    name: run.argument || undefined,
  });
  return locations.map((location) => ({ ...location, name, buf: run.bufferOf(location.file)?.buf }));
}

export async function declaredTags(run: Run): Promise<Tag[]> {
  const symbols = await run.ask('symbols', { ...run.target(), everywhere: true });
  return symbols.map(({ file, start, end, name }) => ({ file, start, end, name }));
}

/** The user did not ask for this, so it starts no server, and their last subject stays what it was. */
export async function meaning(run: Run): Promise<[] | [Highlight[], Singleton[]]> {
  const server = run.session.server.running;
  if (!server) return [];
  const { lines, singletons } = JSON.parse(run.argument) as Wanted;
  const { file } = run.signature;
  const target = run.target({ file, config: chosenConfig(run.session.memory, file) });
  return Promise.all([
    server.request('highlights', { ...target, lines }),
    singletons ? server.request('singletons', target) : [],
  ]);
}

/** The present name, to be edited. */
export async function completeRename(run: Run): Promise<string[]> {
  const { name } = await run.ask('definition', { ...run.target(), range: run.signature.range });
  return name.startsWith(run.argument) ? [name] : [];
}
