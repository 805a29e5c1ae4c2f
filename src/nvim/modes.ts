// The two modes that a buffer can be in: query mode, and sending its commands to the top level.
import { identityOf } from '../project/disk.js';
import type { CommandContext } from './command.js';
import { sourceOf } from './invocation.js';
import { modesOf } from './preferences.js';

/** Says whether the user has switched query mode on. The server knows a query file by itself. */
export function asksForQueries({ invocation, session }: CommandContext): boolean {
  return modesOf(session.preferences, sourceOf(invocation).buf).query === true;
}

/** Query mode is on in query files, until the user toggles it. */
export async function inQueryMode({ invocation, server, session }: CommandContext): Promise<boolean> {
  const { buf, file } = sourceOf(invocation);
  const toggled = modesOf(session.preferences, buf).query;
  if (toggled !== undefined) return toggled;
  const identity = identityOf(file);
  return (await server.project()).files.some((entry) => entry.kind === 'query' && identityOf(entry.file) === identity);
}

export function sendsToTop({ invocation: { source }, session }: CommandContext): boolean {
  return session.preferences.modes.some(({ buf, toTop }) => buf === source?.buf && toTop);
}

export function setMode(
  { invocation, editor, session }: CommandContext,
  mode: 'query' | 'toTop',
  on: boolean,
): Promise<void> {
  const modes = modesOf(session.preferences, sourceOf(invocation).buf);
  modes[mode] = on;
  const names = [...(modes.query ? ['query'] : []), ...(modes.toTop ? ['to top'] : [])];
  return editor.call('status.modes', { buf: modes.buf, names });
}
