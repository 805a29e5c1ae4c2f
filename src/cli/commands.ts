import type { Command, Option } from './command.js';

const CHECKING: Record<string, Option> = {
  unsafe: { type: 'boolean', help: 'allow %trustme, %assert and %thaw' },
  'double-check': { type: 'boolean', help: 'have the kernel check each answer of a %query too' },
  chatter: { type: 'string', value: 'N', help: '0 errors; 1 also files and answers; 2 also each declaration' },
  trace: { type: 'string', value: 'N', help: 'trace searches, from 0 (not at all) to 5' },
};

const CONFIG: Option = {
  type: 'string',
  short: 'c',
  value: 'C',
  help: 'the configuration or file (default: the nearest)',
};

export const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    check: {
      takes: '[options] [CONFIG | FILE | FOLDER]...',
      summary: 'check configurations or files',
      details: `A file is checked after what precedes it in the nearest configuration that lists it.
Files that none lists are loaded one after another. With no argument, checks the nearest configuration.`,
      options: {
        json: { type: 'boolean', help: 'print one line of JSON for each problem, and one for the verdict' },
        unused: { type: 'boolean', help: 'also list the premises, clauses and lemmas that nothing needs' },
        ...CHECKING,
      },
      load: async () => (await import('./check.js')).check,
    },
    audit: {
      takes: '[options] [CONFIG | FILE | FOLDER]...',
      summary: 'say of each theorem what it claims, and whether it is proved',
      details: 'It exits with 1 unless the kernel has certified every theorem, with nothing on trust.',
      options: {
        against: { type: 'string', value: 'TASK', help: 'take the theorems from TASK, and distrust the hand-in' },
        seconds: { type: 'string', value: 'S', help: 'the time for the audited files (default with a task: 60)' },
        json: { type: 'boolean', help: 'print one line of JSON for each theorem, and nothing else' },
      },
      load: async () => (await import('./audit.js')).audit,
    },
    solve: {
      takes: '[options] QUERY',
      summary: 'solve a query',
      details: "Example: elf solve --config sources.cfg -n all 'plus M N (s z).'",
      options: {
        config: CONFIG,
        solutions: { type: 'string', short: 'n', value: 'N', help: 'how many to find, or "all" (default: 1)' },
        json: { type: 'boolean', help: 'print one line of JSON for each solution, and nothing else' },
        ...CHECKING,
      },
      load: async () => (await import('./solve.js')).solve,
    },
    find: {
      takes: '[options] PATTERN...',
      summary: 'find theorems and rules by what they state',
      details: "Example: elf find --config sources.cfg 'plus _ z _'. `_` and capitalised names are wild.",
      options: {
        config: CONFIG,
        json: { type: 'boolean', help: 'print one line of JSON for each match, and nothing else' },
        unsafe: CHECKING.unsafe,
      },
      load: async () => (await import('./find.js')).find,
    },
    refute: {
      takes: '[options] [CONFIG | FILE | FOLDER]...',
      summary: 'look for counterexamples',
      details: 'It tries each claim on small inputs, and exits with 1 if one is false. Finding none proves nothing.',
      options: {
        family: { type: 'string', value: 'F', help: 'try this family alone; a %mode is all that it needs' },
        size: { type: 'string', value: 'N', help: 'try inputs up to this size' },
        seconds: { type: 'string', value: 'S', help: 'the time for each claim' },
        json: { type: 'boolean', help: 'print one line of JSON for each counterexample, and nothing else' },
        unsafe: CHECKING.unsafe,
      },
      load: async () => (await import('./refute.js')).refute,
    },
    tags: {
      takes: '[options] [CONFIG]',
      summary: 'write the tags file',
      details: 'It goes beside the configuration: "tags", or "tagsx" for CONFIGx.',
      options: { etags: { type: 'boolean', help: "write Emacs's TAGS instead" } },
      load: async () => (await import('./tags.js')).tags,
    },
    prove: {
      takes: '[options] [CONFIG | FILE | FOLDER]...',
      summary: 'finish proofs that have missing cases or holes',
      details: 'It prints a unified diff, and exits with 1 if a proof is left unfinished.',
      options: {
        family: { type: 'string', value: 'F', help: 'finish the proof of this family alone' },
        seconds: { type: 'string', value: 'S', help: 'the time for each proof' },
        write: { type: 'boolean', help: 'change the files, instead of printing a diff' },
        unsafe: CHECKING.unsafe,
      },
      load: async () => (await import('./prove.js')).prove,
    },
    top: {
      takes: '[options] [CONFIG]',
      summary: 'start the interactive top level',
      details: 'At the prompt, :help lists the commands.',
      options: CHECKING,
      load: async () => (await import('./top.js')).top,
    },
    doc: {
      takes: '[options] --out FOLDER [CONFIG | FILE | FOLDER]...',
      summary: 'write a development as web pages or as LaTeX',
      details: 'The pages start at index.html or index.tex. Declarations with errors are marked, and the status is 1.',
      options: {
        format: { type: 'string', value: 'F', help: '"html" (the default) or "latex"' },
        out: { type: 'string', short: 'o', value: 'FOLDER', help: 'where to write' },
        unsafe: CHECKING.unsafe,
      },
      load: async () => (await import('./doc.js')).doc,
    },
    lsp: {
      takes: '[options]',
      summary: 'start the language server',
      details: 'It speaks the Language Server Protocol on standard input and output, and an editor starts it.',
      options: {
        unsafe: CHECKING.unsafe,
        stdio: { type: 'boolean', help: 'change nothing: some editors pass it' },
        clientProcessId: { type: 'string', value: 'PID', help: ' exit when this process, the editor, has ended' },
      },
      load: async () => (await import('./lsp.js')).lsp,
    },
  }),
);

const STATUSES = `Exit status: 0 fine, 1 the input has errors, 2 wrong usage or an unreadable file,
3 a query without a solution.`;

export function overview(): string {
  const lines = [...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(8)}${summary}`);
  return `Usage: elf COMMAND [options]

Checks and runs Elf and Twelf.

${lines.join('\n')}

"elf COMMAND --help" describes a command, and "elf --version" prints the version.
${STATUSES}
`;
}

export function usageOf(name: string, { takes, details, options }: Command): string {
  const lines = Object.entries(options).map(
    ([long, { short, value = '', help }]) =>
      `  ${`${short ? `-${short},` : '   '} --${long} ${value}`.padEnd(20)}${help}`,
  );
  return `Usage: elf ${name} ${takes}\n\n${details}\n\n${lines.join('\n')}\n\n${STATUSES}\n`;
}
