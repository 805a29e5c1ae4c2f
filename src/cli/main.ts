import { parseArgs } from 'node:util';
import { Engine, RequestFailed } from '../server/engine.js';
import { BANNER } from '../server/version.js';
import { type Command, STATUS, UsageError } from './command.js';
import { COMMANDS, overview, usageOf } from './commands.js';
import { watchStdout } from './stdout.js';

function parse(command: Command, args: string[]): ReturnType<typeof parseArgs> {
  const options = { ...command.options, help: { type: 'boolean', short: 'h' } } as const;
  // `-n -1` is how the editor asks for all solutions, and parseArgs would take the number for an option.
  const joined = args.join('\0').replace(/(^|\0)-n\0-1(?=\0|$)/, '$1-nall');
  const { tokens, ...parsed } = parseArgs({
    args: args.length ? joined.split('\0') : [],
    options,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const type = Object.hasOwn(options, token.name) ? options[token.name as 'help'].type : undefined;
    if (!type) throw new UsageError(`unknown option ${token.rawName} (put -- before a name that starts with a dash)`);
    const isFlag = type === 'boolean';
    if (isFlag !== (token.value === undefined)) {
      throw new UsageError(`${token.rawName} ${isFlag ? 'takes no value' : 'needs a value'}`);
    }
  }
  return parsed;
}

function print(text: string): number {
  process.stdout.write(text);
  return STATUS.fine;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === '--version') return print(`${BANNER}\n`);
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (name === '--help' || name === '-h' || name === 'help') return print(overview());
  if (name === undefined) {
    process.stderr.write(overview());
    return STATUS.usage;
  }
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`unknown command ${name}`);
  const { values, positionals } = parse(command, args);
  return values.help ? print(usageOf(name, command)) : (await command.load())(new Engine(), positionals, values);
}

function complain(error: Error): number {
  const [name] = process.argv.slice(2);
  const hint = error instanceof UsageError ? `; see elf ${COMMANDS.has(name) ? `${name} ` : ''}--help` : '';
  process.stderr.write(`elf: ${error.message}${hint}\n`);
  return error instanceof RequestFailed && error.reason === 'interrupted' ? STATUS.interrupted : STATUS.usage;
}

watchStdout();
void main(process.argv.slice(2))
  .catch(complain)
  .then((status) => (process.exitCode = status));
