import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

/** `mark` gives the text that goes in the place of each range. */
export function rewritten(text: string, ranges, mark: (old: string, range) => string) {
  const lines = text.split('\n').map((line) => Buffer.from(line));
  const backwards = ranges.toSorted((one, other) => other.start.column - one.start.column);
  for (const range of backwards) {
    const line = lines[range.start.line - 1];
    const [from, to] = [range.start.column - 1, range.end.column - 1];
    const replacement = Buffer.from(mark(line.subarray(from, to).toString(), range));
    lines[range.start.line - 1] = Buffer.concat([line.subarray(0, from), replacement, line.subarray(to)]);
  }
  return lines.join('\n');
}

const PRELUDE = 'nat : type. z : nat. s : nat -> nat.\nle : nat -> nat -> type.\n';

const PROJECTS = {
  twelf: { 'sources.cfg': 'prelude.elf\nmain.elf\n' },
  elf: { CONFIG: '-dynamic prelude.elf\n-dynamic main.elf\n' },
  query: { CONFIG: '-query main.elf\n-dynamic prelude.elf\n' },
};

/** Asks about unsaved text, in a file that is loaded after the prelude. */
export function asker(kind: keyof typeof PROJECTS = 'twelf') {
  const file = folderWith({ ...PROJECTS[kind], 'prelude.elf': PRELUDE })('main.elf');
  const server = sharedServer();
  return async (method: string, fixture: string, more = {}) => {
    const { text, range } = marked(fixture);
    const { result, failure } = await server.request(method, { file, buffers: [{ file, text }], range, ...more });
    return { result, refusal: failure?.message, text, here: (places) => places.filter((one) => one.file === file) };
  };
}
