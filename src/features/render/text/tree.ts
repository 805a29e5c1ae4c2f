// Lays out a derivation as a tree. Subtrees are pushed together until their outlines nearly touch.
import { premisesOf, type Tree } from '../model/tree.js';
import { barOf, boxOf, type Box, type Piece } from './box.js';
import { PREMISE_GAP } from './rule.js';
import type { Ruler } from './ruler.js';

/** Nobody could follow a larger tree on a screen, however narrow it is. */
const MAX_STEPS = 500;

/** The columns that a subtree takes in each row, from its conclusion upwards. The end is exclusive. */
type Contour = { start: number; end: number }[];

/** Sets subtrees side by side. Returns the column of each, and their joint contour. */
function pack(contours: readonly Contour[]): { offsets: number[]; joint: Contour } {
  const joint: Contour = [];
  const offsets = contours.map((contour) => {
    const shared = contour.slice(0, joint.length).map(({ start }, row) => joint[row].end + PREMISE_GAP - start);
    const offset = shared.length === 0 ? 0 : Math.max(...shared);
    contour.forEach(
      ({ start, end }, row) => (joint[row] = { start: joint[row]?.start ?? start + offset, end: end + offset }),
    );
    return offset;
  });
  return { offsets, joint };
}

/** Returns undefined if the tree is too large to be drawn as one. */
export function treeBox(ruler: Ruler, tree: Tree<number>): Box | undefined {
  if (tree.length > MAX_STEPS) return undefined;
  const premises = premisesOf(tree);
  const contours: Contour[] = [];
  const own: Piece[][] = [];
  // Each subtree has columns of its own, and this is where its parent puts its column 0.
  const columns = tree.map(() => 0);
  for (let index = tree.length - 1; index >= 0; index--) {
    const step = tree[index];
    const { offsets, joint } = pack(premises[index].map((premise) => contours[premise]));
    premises[index].forEach((premise, position) => (columns[premise] = offsets[position]));
    const { start, end } = joint[0] ?? { start: 0, end: 0 };
    const width = ruler.width(step.judgment);
    const barWidth = Math.max(width, end - start);
    const barStart = start - ((barWidth - (end - start)) >> 1);
    const column = barStart + ((barWidth - width) >> 1);
    const [bar, label] = barOf(ruler, step, barStart, barWidth);
    own[index] = [bar, label, { row: 1, column, text: step.judgment, width }];
    contours[index] = [
      { start: column, end: column + width },
      { start: barStart, end: label.column + label.width },
      ...joint,
    ];
  }
  premises.forEach((list, index) => list.forEach((premise) => (columns[premise] += columns[index])));
  return boxOf(
    own.flatMap((pieces, index) =>
      pieces.map((piece) => ({
        ...piece,
        row: piece.row - 2 * tree[index].depth,
        column: piece.column + columns[index],
      })),
    ),
  );
}
