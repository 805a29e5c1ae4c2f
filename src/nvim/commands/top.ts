// :ElfTop, :ElfToTop, and what the other commands become while that mode is on.
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { statOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import type { Place } from '../invocation.js';
import { modesOf } from '../preferences.js';
import { keyOf } from '../problems.js';
import type { Command, Run } from '../requests.js';
import { splitAt } from '../text.js';
import { namedSubject } from './configuration.js';
import { showModes } from './declaration.js';
import { chatterArgument, solveCount, traceArgument } from '../options.js';

const PROMPT_POLL_MS = 20;

/** The item at the cursor. One that does not parse could leave the top level waiting for its end. */
async function itemText(run: Run, query: boolean): Promise<string> {
  const { file, range } = run.signature;
  const item = await run.ask('checkItem', { ...run.target(), range, query });
  const malformed = item.problems.find(({ kind }) => kind === 'syntax');
  if (malformed) throw new Refusal(`Nothing was sent: ${malformed.message}`);
  const [, text] = splitAt(run.bufferOf(file)?.text ?? '', item.range);
  // A terminal would take a tab or a control character for a key.
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** The top level reads files from the disk. */
function load(file: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `:load ${JSON.stringify(file).replace(/\p{Cc}/gu, escape)}\n`;
}

const INPUT = {
  async checkConfig(run) {
    const { project } = await namedSubject(run);
    return load(keyOf(project));
  },
  checkFile: (run) => load(run.source.file),
  async checkDeclaration(run) {
    const query = await run.inQueryMode();
    return `${query ? ':checkquery' : ':check'} ${await itemText(run, query)}\n`;
  },
  checkQuery: async (run) => `:checkquery ${await itemText(run, true)}\n`,
  async solve(run) {
    const count = solveCount(run);
    return `:solve ${count < 0 ? 'all' : count} ${await itemText(run, true)}\n`;
  },
  more: () => ';\n',
  stop: () => '\n',
  interrupt: () => '\x03',
  chatter: (run) => `:chatter ${chatterArgument(run)}\n`,
  trace: (run) => `:trace ${traceArgument(run)}\n`,
} satisfies Record<string, (run: Run) => string | Promise<string>>;

/** Shows the top level for the buffer's configuration, and returns what that is known by. */
async function showTop(run: Run, enterFrom?: Place): Promise<string> {
  const { session, invocation } = run;
  const project = (invocation.source ?? session.memory.last) ? await run.project() : undefined;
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
  await run.editor.call('top.open', { key, command, cwd, enterFrom });
  return key;
}

export async function openTop(run: Run): Promise<void> {
  await showTop(run, run.invocation.place);
}

export function sendsToTop({ invocation: { source }, session }: Run): boolean {
  return source !== undefined && session.memory.modes.some(({ buf, toTop }) => buf === source.buf && toTop);
}

export async function sendToTop(run: Run, input: keyof typeof INPUT): Promise<void> {
  const text = await INPUT[input](run);
  const key = await showTop(run);
  // Until the program has taken over the terminal, that would echo the input and cut long lines.
  while (!(await run.editor.call('top.has_prompted', { key }))) {
    run.throwIfInterrupted();
    await sleep(PROMPT_POLL_MS);
  }
  await run.editor.call('top.send', { key, text });
}

export function orToTop(input: keyof typeof INPUT, command: Command): Command {
  return (run) => (sendsToTop(run) ? sendToTop(run, input) : command(run));
}

export async function toggleToTop(run: Run): Promise<void> {
  const modes = modesOf(run.session.memory, run.source.buf);
  modes.toTop = !modes.toTop;
  await showModes(run);
  await run.say(`This buffer's commands now go to ${modes.toTop ? 'the top level' : 'the server'}.`);
}
