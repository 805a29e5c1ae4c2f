// Turns a drawing into the lines of a buffer.
import type { Tree } from '../model/tree.js';
import type { Drawing } from '../requests.js';
import { flow, labelOf, type Box, type Piece } from './box.js';
import { ruleBox } from './rule.js';
import type { Ruler } from './ruler.js';
import { treeBox } from './tree.js';

const RULE_GAP = 4;
/** Vim nests folds no deeper than this. Below it an outline gives each step's depth as a number. */
const MAX_LEVEL = 20;

export interface Sheet {
  lines: string[];
  /** Bars and labels, by their lines from 0 and their bytes. A label's `rule` is an index into the constants. */
  marks: { line: number; start: number; end: number; role: 'bar' | 'label'; rule?: number }[];
  /** An outline has, for each line, the value of 'foldexpr'. */
  folds?: string[];
}

type Span = Pick<Piece, 'text' | 'role' | 'rule'>;

function addLine({ lines, marks }: Sheet, spans: readonly Span[]): void {
  let start = 0;
  for (const { text, role, rule } of spans) {
    const end = start + Buffer.byteLength(text);
    if (role) marks.push({ line: lines.length, start, end, role, rule });
    start = end;
  }
  lines.push(spans.map(({ text }) => text).join(''));
}

function addBox(sheet: Sheet, { pieces }: Box): void {
  const rows = new Map<number, { spans: Span[]; end: number }>();
  for (const piece of pieces.toSorted((one, other) => one.row - other.row || one.column - other.column)) {
    const { spans, end } = rows.get(piece.row) ?? { spans: [], end: 0 };
    spans.push({ text: ' '.repeat(piece.column - end) }, piece);
    rows.set(piece.row, { spans, end: piece.column + piece.width });
  }
  for (const { spans } of rows.values()) addLine(sheet, spans);
}

/** The rest of a comment stays a comment. */
function wrapNote(ruler: Ruler, note: string, columns: number): string[] {
  return ruler.wrap(note, columns).map((line) => (note.startsWith('% ') ? line.replace(/^ /, '%') : line));
}

export function layOutRules({ figures }: Drawing, ruler: Ruler, columns: number): Sheet {
  const sheet: Sheet = { lines: [], marks: [] };
  for (const { notes, trees } of figures) {
    sheet.lines.push(...notes.flatMap((note) => wrapNote(ruler, note, columns)));
    const boxes = trees.map((tree) => ruleBox(ruler, tree, columns));
    for (const row of flow(boxes, columns, RULE_GAP)) {
      if (sheet.lines.length > 0) sheet.lines.push('');
      addBox(sheet, row);
    }
  }
  return sheet;
}

/** Each step is a line, and its premises are indented below it, in a fold. */
function outlineOf(tree: Tree<number>): Sheet {
  const folds: string[] = [];
  const sheet: Sheet = { lines: [], marks: [], folds };
  tree.forEach((step, index) => {
    const { depth, ground, judgment, rule } = step;
    const indent = '  '.repeat(Math.min(depth, MAX_LEVEL)) + (depth > MAX_LEVEL ? `${depth}. ` : '');
    const text = labelOf(step) + (ground === 'unknown' ? '?' : '');
    addLine(sheet, [{ text: indent }, { text, role: 'label', rule }, { text: `  ${judgment}` }]);
    const opens = depth < MAX_LEVEL && tree[index + 1]?.depth > depth;
    folds.push(opens ? `>${depth + 1}` : String(Math.min(depth, MAX_LEVEL)));
  });
  return sheet;
}

/** A derivation in both its forms, so that the editor can choose again when its window changes. */
interface Forms {
  notes: string[];
  outline: Sheet;
  tree?: Sheet & { width: number };
}

export function layOutDerivations({ figures }: Drawing, ruler: Ruler): Forms[] {
  return figures.flatMap(({ notes, trees }) =>
    trees.map((tree) => {
      const box = treeBox(ruler, tree);
      const drawn = box && { lines: [], marks: [], width: box.width };
      if (box && drawn) addBox(drawn, box);
      return { notes: notes.flatMap((note) => note.split('\n')), outline: outlineOf(tree), tree: drawn };
    }),
  );
}
