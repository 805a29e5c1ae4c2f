// Lets a pane say which derivation its cursor is on. The pane then needs only a key that runs :ElfDerivation.
import type { Drawing } from '../features/render/index.js';
import type { CommandContext } from './command.js';

/** A pane's text, and the line of its cursor, from 1. */
export interface PaneView {
  name: string;
  lines: string[];
  line: number;
}

type DrawingSource = (context: CommandContext, view: PaneView) => Drawing | Promise<Drawing>;

const sources = new Map<string, DrawingSource>();

/** `source` may throw a `Refusal` where there is nothing to draw. */
export function drawsDerivations(pane: string, source: DrawingSource): void {
  sources.set(pane, source);
}

export function derivationsIn(pane: string): DrawingSource | undefined {
  return sources.get(pane);
}
