// Lays out a rule, with its bar in row 0. Premises that do not fit beside each other go on further rows.
import type { Tree } from '../model/tree.js';
import { barOf, boxOf, flow, moved, textBox, topOf, type Box } from './box.js';
import type { Ruler } from './ruler.js';

export const PREMISE_GAP = 3;
const LEAST_ROOM = 20;

export function ruleBox(ruler: Ruler, [root, ...premises]: Tree<number>, columns: number): Box {
  const room = Math.max(columns - 1 - ruler.width(root.label), LEAST_ROOM);
  const conclusion = textBox(ruler, root.judgment, room);
  const boxes = premises.map(({ judgment }) => textBox(ruler, judgment, room));
  const rows = flow(boxes, room, PREMISE_GAP);
  const width = Math.max(conclusion.width, ...rows.map((row) => row.width));
  const centred = (box: Box, bottom: number): Box['pieces'] => moved(box.pieces, bottom, (width - box.width) >> 1);
  const pieces = [...barOf(ruler, root, 0, width), ...centred(conclusion, 1 - topOf(conclusion))];
  let bottom = -1;
  for (const row of rows.reverse()) {
    pieces.push(...centred(row, bottom));
    bottom += topOf(row) - 1;
  }
  return boxOf(pieces);
}
