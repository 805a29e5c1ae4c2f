// Every feature through each interface that offers it, on a small development, a large one, and ten times that.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type Benchmark, positive, TEXT } from '../benchmark.js';
import { EDITOR } from '../drivers.js';
import { type Cost, inScratchFolder, print } from '../measure.js';
import { openEditor } from './editor.js';
import { openLsp } from './lsp.js';
import { type Row, ROWS } from './rows.js';
import { type Answer, type Session, stage } from './scene.js';
import { type Development, SHAPES } from './shapes.js';
import { openShell } from './shell.js';

const INTERFACES = ['nvim', 'lsp', 'shell'] as const;
type Interface = (typeof INTERFACES)[number];

const SMALL = 3;
/** Ten times the input may cost so many times the processor time and the memory. */
const MOST_GROWTH = 15;
/** A shorter time counts as this one, since one collection of garbage can double it. */
const LEAST_CPU_MS = 20;

/** A cell is what the feature cost, or why it gave no answer. */
type Cell = Cost | string;

interface Setting {
  readonly editor: string;
  readonly capMs: number;
}

function open(through: Interface, folder: string, { editor, capMs }: Setting): Promise<Session> | Session {
  return through === 'shell'
    ? openShell(folder, capMs)
    : through === 'lsp'
      ? openLsp(folder)
      : openEditor(folder, editor);
}

function judged(row: Row, through: Interface, answer: Answer): Cell {
  const use = through === 'shell' ? undefined : row[through];
  const says = Array.isArray(use) ? use[1] : row.says;
  return says.test(answer.text) ? answer : `no ${says} in ${JSON.stringify(answer.text.slice(0, 400))}`;
}

/** The rows share a session, as a user's commands do. A row that fails leaves a new one to the next. */
function column(development: Development, through: Interface, rows: readonly Row[], setting: Setting): Promise<Cell[]> {
  return inScratchFolder(async (folder) => {
    const cells: Cell[] = [];
    let session: Session | undefined;
    for (const row of rows) {
      const scene = stage(folder, development, row);
      session ??= await open(through, folder, setting);
      const played = session.play(scene).then((answer) => judged(row, through, answer), String);
      const cell = await Promise.race([played, sleep(setting.capMs + 500, 'out of time', { ref: false })]);
      cells.push(cell);
      if (typeof cell !== 'string') continue;
      await session.close();
      session = undefined;
    }
    await session?.close();
    return cells;
  });
}

/** Prints one line of the table, and tells whether every cell has an answer. */
function printRow(labels: readonly string[], cells: readonly Cell[]): boolean {
  const [large, larger] = cells.slice(-2);
  const figures = cells.map((cell) =>
    typeof cell === 'string' ? 'failed' : [cell.milliseconds, cell.cpu, cell.megabytes].map(Math.round).join(', '),
  );
  const failure = cells.find((cell) => typeof cell === 'string');
  let note = failure?.replaceAll('|', '\\|') ?? '';
  if (typeof large === 'object' && typeof larger === 'object') {
    const growth = [larger.cpu / Math.max(large.cpu, LEAST_CPU_MS), larger.megabytes / large.megabytes];
    note = `${growth.map((each) => each.toFixed(1)).join(', ')}${Math.max(...growth) > MOST_GROWTH ? ' STEEP' : ''} ${note}`;
  }
  print(`| ${[...labels, ...figures, note.trim()].join(' | ')} |`);
  return failure === undefined;
}

export const table: Benchmark = {
  about: 'every feature through Neovim, LSP and the shell, as the input grows',
  usage: `[--feature PATTERN] [--shape PATTERN] [--through PATTERN] [--size N] [--seconds 60] [--editor nvim]
  features: ${Object.keys(ROWS).join(' ')}
  shapes: ${Object.keys(SHAPES).join(' ')}
  interfaces: ${INTERFACES.join(' ')}
  A pattern must match a whole name. --size runs that one size.`,
  async run(args) {
    const options = { feature: TEXT, shape: TEXT, through: TEXT, size: TEXT, seconds: TEXT, editor: EDITOR };
    const { values } = parseArgs({ args, options });
    const setting = { editor: values.editor, capMs: 1000 * positive('seconds', values.seconds, 60) };
    const matching = (names: readonly string[], pattern = '.*'): string[] =>
      names.filter((name) => name.match(`^(${pattern})$`));
    const heads = [
      'feature',
      'shape',
      'through',
      ...(values.size ? [values.size] : ['small', 'large', 'ten times']),
      'growth',
    ];
    print('A cell has milliseconds, those of all processors, and megabytes. The growth is that of the last two.\n');
    print(`| ${heads.join(' | ')} |\n|${' --- |'.repeat(heads.length)}`);
    let hasAnswered = true;
    for (const name of matching(Object.keys(SHAPES), values.shape)) {
      const shape = SHAPES[name];
      const sizes = values.size ? [positive('size', values.size, 0)] : [SMALL, shape.large, 10 * shape.large];
      for (const through of matching(INTERFACES, values.through) as Interface[]) {
        const isOffered = (feature: string): unknown =>
          ROWS[feature][through] ?? (through !== 'shell' && ROWS[feature].typed);
        const features = matching(Object.keys(ROWS), values.feature).filter(isOffered);
        const rows = features.map((feature) => ROWS[feature]);
        const columns: Cell[][] = [];
        for (const size of sizes) columns.push(await column(shape.generate(size), through, rows, setting));
        for (const [at, feature] of features.entries()) {
          const cells = columns.map((each) => each[at]);
          hasAnswered = printRow([feature, name, through], cells) && hasAnswered;
        }
      }
    }
    return hasAnswered;
  },
};
