// :ElfTop, :ElfToTop, and what the other commands become while that mode is on.
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { statOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import type { Adapter, Command, CommandContext } from '../command.js';
import { type Place, bufferOf, signatureOf, sourceOf } from '../invocation.js';
import { inQueryMode, sendsToTop, setMode } from '../modes.js';
import { chatterArgument, solveCount, traceArgument } from '../options.js';
import { type CommandOutcome, say } from '../outcome.js';
import { keyOf } from '../problems.js';
import { splitAt } from '../text.js';
import { namedSubject } from './configuration.js';

declare module '../editor.js' {
  interface Calls {
    'top.open': [{ key: string; command: string[]; cwd: string; enterFrom?: Place }, undefined];
    'top.has_prompted': [{ key: string }, boolean];
    'top.send': [{ key: string; text: string }, undefined];
  }
}

const PROMPT_POLL_MS = 20;

/** Returns the item at the cursor. One that does not parse is refused, as it could leave the top level waiting for its end. */
async function itemText({ invocation, server }: CommandContext, query: boolean): Promise<string> {
  const { file, range } = signatureOf(invocation);
  const item = await server.ask('checkItem', { range, query });
  const malformed = item.problems.find(({ kind }) => kind === 'syntax');
  if (malformed) throw new Refusal(`Nothing was sent: ${malformed.message}`);
  const [, text] = splitAt(bufferOf(invocation, file)?.text ?? '', item.range);
  // A terminal would take a tab or a control character for a key.
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** The top level reads files from the disk. */
function load(file: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `:load ${JSON.stringify(file).replace(/\p{Cc}/gu, escape)}\n`;
}

const INPUT = {
  async checkConfig(context) {
    const { project } = await namedSubject(context);
    return load(keyOf(project));
  },
  checkFile: ({ invocation }) => load(sourceOf(invocation).file),
  async checkDeclaration(context) {
    const query = await inQueryMode(context);
    return `${query ? ':checkquery' : ':check'} ${await itemText(context, query)}\n`;
  },
  checkQuery: async (context) => `:checkquery ${await itemText(context, true)}\n`,
  async solve(context) {
    const count = solveCount(context.invocation);
    return `:solve ${count < 0 ? 'all' : count} ${await itemText(context, true)}\n`;
  },
  more: () => ';\n',
  stop: () => '\n',
  interrupt: () => '\x03',
  chatter: ({ invocation }) => `:chatter ${chatterArgument(invocation)}\n`,
  trace: ({ invocation }) => `:trace ${traceArgument(invocation)}\n`,
} satisfies Record<string, (context: CommandContext) => string | Promise<string>>;

/** Shows the top level for the buffer's configuration, and returns the key of its terminal. */
async function showTop({ invocation, server, editor, session }: CommandContext, enterFrom?: Place): Promise<string> {
  const project = (invocation.source ?? session.preferences.last) ? await server.project() : undefined;
  const loaded = project && statOf(keyOf(project)) ? [keyOf(project)] : [];
  const cwd = loaded.length > 0 ? dirname(loaded[0]) : invocation.cwd;
  const key = loaded.at(0) ?? cwd;
  const command = [
    ...session.server.bundled('elf'),
    'top',
    ...(invocation.options.unsafe ? ['--unsafe'] : []),
    ...loaded,
  ];
  session.topFolders.add(cwd);
  await editor.call('top.open', { key, command, cwd, enterFrom });
  return key;
}

async function openTop(context: CommandContext): Promise<CommandOutcome> {
  await showTop(context, context.invocation.place);
  return {};
}

export async function sendToTop(context: CommandContext, input: keyof typeof INPUT): Promise<CommandOutcome> {
  const { server, editor } = context;
  const text = await INPUT[input](context);
  const key = await showTop(context);
  // Until the program has taken over the terminal, that would echo the input and cut long lines.
  while (!(await editor.call('top.has_prompted', { key }))) {
    server.throwIfInterrupted();
    await sleep(PROMPT_POLL_MS);
  }
  await editor.call('top.send', { key, text });
  return {};
}

export function orToTop(input: keyof typeof INPUT, command: Command): Command {
  return (context) => (sendsToTop(context) ? sendToTop(context, input) : command(context));
}

async function toggleToTop(context: CommandContext): Promise<CommandOutcome> {
  const on = !sendsToTop(context);
  await setMode(context, 'toTop', on);
  return say(`This buffer's commands now go to ${on ? 'the top level' : 'the server'}.`);
}

export const top: Adapter = { commands: { ElfTop: openTop, ElfToTop: toggleToTop } };
