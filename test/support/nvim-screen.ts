// The text on a Neovim's screen, kept up to date from the events that its interface gets.
import type { NeovimClient } from 'neovim';

type Cell = [text: string, highlight?: number, repeat?: number];

export class Screen {
  private cells: string[][] = [];

  constructor(api: NeovimClient) {
    api.on('notification', (method: string, events: [string, ...never[][]][]) => {
      if (method !== 'redraw') return;
      for (const [name, ...calls] of events) for (const call of calls) this.handlers[name]?.(...call);
    });
  }

  rows = () => this.cells.map((row) => row.join('').trimEnd());
  text = () => this.rows().join('\n');

  private readonly handlers: Record<string, ((...args: never[]) => void) | undefined> = {
    grid_resize: (_: number, width: number, height: number) => {
      this.cells = Array.from({ length: height }, () => Array(width).fill(' '));
    },
    grid_clear: () => this.cells.forEach((row) => row.fill(' ')),
    grid_line: (_: number, row: number, column: number, cells: Cell[]) => {
      const texts = cells.flatMap(([text, , repeat = 1]) => Array(repeat).fill(text));
      this.cells[row].splice(column, texts.length, ...texts);
    },
    grid_scroll: (_: number, top: number, bottom: number, left: number, right: number, rows: number) => {
      const before = this.cells.map((row) => row.slice(left, right));
      for (let row = Math.max(top, top - rows); row < Math.min(bottom, bottom - rows); row++)
        this.cells[row].splice(left, right - left, ...before[row + rows]);
    },
  };
}
