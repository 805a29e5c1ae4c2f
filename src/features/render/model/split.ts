// Cuts a derivation that is too large for a page into parts, as an author would: each cut names the part above it.
import { counted } from '../../text.js';
import { premisesOf, type Step, type Tree } from './tree.js';

const MAX_HEIGHT = 9;
const MAX_PARTS = 8;
const GAP = 4;

export interface Page {
  /** Estimates how many characters a spelled text shows. */
  widthOf(text: string): number;
  readonly width: number;
  /** Spells the name of the part with this number, from 1. */
  partName(number: number): string;
}

interface Part {
  readonly name: string | undefined;
  readonly tree: Tree;
  /** The part is about this many characters wide. */
  readonly width: number;
}

/** Maps each step that starts a part to that part's width. Fails if a rule is too wide even with all its premises cut. */
function cutsIn(tree: Tree, premises: readonly number[][], page: Page): Map<number, number> | undefined {
  const cuts = new Map<number, number>();
  const sizes: { width: number; height: number; asCut: number }[] = [];
  const saving = (index: number): number => (sizes[index].height > 1 ? sizes[index].width - sizes[index].asCut : 0);
  const cut = (index: number): void => {
    cuts.set(index, sizes[index].width);
    sizes[index] = { ...sizes[index], width: sizes[index].asCut, height: 1 };
  };
  for (let index = tree.length - 1; index >= 0; index--) {
    const above = premises[index];
    const own = page.widthOf(tree[index].judgment);
    const label = page.widthOf(tree[index].label) + 1;
    const width = (): number =>
      label +
      Math.max(
        own,
        above.reduce((sum, each) => sum + sizes[each].width + GAP, -GAP),
      );
    for (const premise of above) if (sizes[premise].height >= MAX_HEIGHT) cut(premise);
    for (const premise of above.toSorted((one, other) => saving(other) - saving(one))) {
      if (width() > page.width && saving(premise) > 0) cut(premise);
    }
    if (width() > page.width || cuts.size >= MAX_PARTS) return undefined;
    sizes[index] = { width: width(), height: 1 + Math.max(0, ...above.map((each) => sizes[each].height)), asCut: own };
  }
  return cuts.set(0, sizes[0].width);
}

/**
 * The first part has the root. A step of ground `part` stands for a later one, whose name is its label. Returns
 * undefined if a few parts will not do, and an outline is the better form.
 */
export function split(tree: Tree, page: Page): Part[] | undefined {
  const premises = premisesOf(tree);
  const cuts = cutsIn(tree, premises, page);
  if (!cuts) return undefined;
  const roots = [0];
  const parts: Part[] = [];
  for (const root of roots) {
    const steps: Step[] = [];
    const add = (index: number, depth: number): void => {
      if (depth > 0 && cuts.has(index)) {
        steps.push({
          depth,
          judgment: tree[index].judgment,
          ground: 'part',
          label: page.partName(roots.push(index) - 1),
        });
      } else {
        steps.push({ ...tree[index], depth });
        for (const premise of premises[index]) add(premise, depth + 1);
      }
    };
    add(root, 0);
    const name = parts.length > 0 ? page.partName(parts.length) : undefined;
    parts.push({ name, tree: steps, width: cuts.get(root) as number });
  }
  return parts;
}

/** A derivation with more lines than a printed page is shown only to a reader who asks for it. */
const MAX_LINES = 60;

export function linesOf(tree: Tree, page: Page): number {
  return tree.reduce((lines, { judgment }) => lines + Math.ceil(page.widthOf(judgment) / page.width), 0);
}

export function isLarge(tree: Tree, page: Page): boolean {
  return tree.length > MAX_LINES || linesOf(tree, page) > MAX_LINES;
}

export function sizeInWords(tree: Tree): string {
  return `${tree.some(({ ground }) => ground === 'omitted') ? 'more than ' : ''}${counted(tree.length, 'step')}`;
}

/** An outline on a page is indented no deeper than this. A deeper step shows its depth as a number. */
export const MAX_INDENT = 12;

/** The words between a judgment of an outline and its label. */
export const GROUND_WORDS: Record<Step['ground'], string> = {
  rule: 'by rule',
  assumption: 'by assumption',
  unknown: 'left open as',
  omitted: 'by steps that are not shown',
  part: 'by',
  premise: '',
};
