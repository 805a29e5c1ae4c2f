// Carries output to a buffer. However fast it comes, the editor gets a bounded amount at a bounded rate.
import type { Editor, PaneSpec } from './editor.js';

export const MAX_LINES = 10_000;
const MAX_LINE_LENGTH = 2000;
const FLUSH_MS = 60;

function capped(line: string): string {
  return line.length > MAX_LINE_LENGTH
    ? `${line.slice(0, MAX_LINE_LENGTH)} % … the rest of the line was dropped`
    : line;
}

export class Pane {
  private waiting: string[] = [];
  private clearFirst = false;
  private timer: NodeJS.Timeout | undefined;
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly editor: Editor,
    private readonly spec: PaneSpec,
  ) {}

  /** Takes whole lines. A final line end is optional. */
  write(text: string): void {
    for (const line of text.replace(/\n$/, '').split('\n')) this.waiting.push(capped(line));
    if (this.waiting.length > 2 * MAX_LINES) this.trim();
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_MS);
  }

  /** Takes effect with the next text. */
  clear(): void {
    this.waiting = [];
    this.clearFirst = true;
  }

  /** Resolves when everything written so far is in the buffer. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    return (this.sending = this.sending.then(() => this.send()));
  }

  show(): Promise<void> {
    return this.editor.call('pane.show', this.spec);
  }

  /** Keeps one line too many, so that the buffer notes the loss. */
  private trim(): void {
    this.waiting = this.waiting.slice(-MAX_LINES - 1);
  }

  private async send(): Promise<void> {
    this.trim();
    const update = { ...this.spec, lines: this.waiting, clear: this.clearFirst, limit: MAX_LINES };
    clearTimeout(this.timer);
    this.timer = undefined;
    if (update.lines.length === 0) return;
    this.waiting = [];
    this.clearFirst = false;
    // Output that cannot be shown must not fail the command that produced it.
    await this.editor.call('pane.append', update).catch(() => undefined);
  }
}
