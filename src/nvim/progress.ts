// Shows a command's progress in the statusline and on the command line. Quick work shows none.
import type { Editor } from './editor.js';

const UPDATE_MS = 200;

export class Progress {
  private text = '';
  private shown = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly editor: Editor) {}

  set(text: string): void {
    this.text = text;
    this.timer ??= setInterval(() => this.show(), UPDATE_MS);
  }

  async end(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    if (this.shown === '') return;
    this.shown = '';
    await this.editor.call('status.activity', { text: '' });
  }

  private show(): void {
    if (this.text === this.shown) return;
    this.shown = this.text;
    this.editor.post('status.activity', { text: this.text, echo: true });
  }
}
