import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const NAT = `nat : type.
z : nat.
s : nat -> nat.
`;

export const PLUS = `plus : nat -> nat -> nat -> type.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
`;

export const LOOP = `loop : type.
again : loop <- loop.
`;

/** A search that never ends, in little memory. */
export const SPIN = `bit : type. o : bit. i : bit.
any : bit -> type. any/o : any o. any/i : any i.
never : type.
spin : type.
spin/ : spin ${'<- any _ '.repeat(60)}<- never.
`;

export const ARITHMETIC = { 'sources.cfg': 'nat.elf\nplus.elf\n', 'nat.elf': NAT, 'plus.elf': PLUS };

export const ELF_ARITHMETIC = {
  CONFIG: '-static nat.elf\n-dynamic plus.elf\n-query sums.quy\n',
  'nat.elf': `${NAT}%name nat N M\n`,
  'plus.elf': PLUS,
  'sums.quy': 'plus M N (s z).\nD : plus z z N.\n',
};

/** Writes the files into a folder that lasts for one test. The result gives the path of a name, or of the folder. */
export function folderWith(files: Record<string, string | Buffer> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'elf-test-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), contents);
  }
  return (name = '') => join(root, name);
}

function positionAfter(text: string) {
  const lines = text.split('\n');
  return { line: lines.length, column: Buffer.byteLength(lines[lines.length - 1]) + 1 };
}

/** `$0` marks the cursor, and `$1` the end of a selection. */
export function marked(fixture: string) {
  const unmarked = (text: string) => text.replace(/\$[01]/g, '');
  const at = (mark: string) => positionAfter(unmarked(fixture.slice(0, fixture.indexOf(mark))));
  return { text: unmarked(fixture), range: { start: at('$0'), end: at(fixture.includes('$1') ? '$1' : '$0') } };
}

/** The text in a range that lies on one line. */
export function textAt(text: string, { start, end }) {
  return Buffer.from(text.split('\n')[start.line - 1])
    .subarray(start.column - 1, end.column - 1)
    .toString();
}
