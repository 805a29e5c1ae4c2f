// Lets a pane say which derivation its cursor is on. The pane then needs only a key that runs :ElfDerivation.
import type { Drawing } from '../features/render/index.js';
import type { Context } from './command.js';

/** A pane's text, and the line of its cursor, from 1. */
export interface PaneView {
  name: string;
  lines: string[];
  line: number;
}

type Source = (context: Context, view: PaneView) => Drawing | Promise<Drawing>;

const sources = new Map<string, Source>();

/** `source` may throw a `Refusal` where there is nothing to draw. */
export function drawsDerivations(pane: string, source: Source): void {
  sources.set(pane, source);
}

export function derivationsIn(pane: string): Source | undefined {
  return sources.get(pane);
}
