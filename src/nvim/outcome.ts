// What a command has to show, as a plain value, and the one function that shows it.
import type { BufferChange, Editor, Float, Message, PaneSpec, QuickfixList } from './editor.js';
import { type Invocation, sourceOf } from './invocation.js';

/** The parts are shown in this order. lua/elf/idle.lua decides what each may still do if it comes late. */
export interface CommandOutcome {
  change?: BufferChange;
  list?: Omit<QuickfixList, 'place'>;
  /** The lines replace those of the pane, which opens at the bottom and does not take the cursor. */
  pane?: PaneSpec & { lines: string[] };
  /** Its `range` is highlighted. It is left out after a jump, since the error there has a float of its own. */
  float?: { lines: string[] } & Partial<Pick<Float, 'range' | 'key'>>;
  messages?: Message[];
  /** Lines for a float, wherever the change has left the cursor. */
  note?: string[];
  /** Further work of the command, which the parts above should not wait for. */
  next?: () => Promise<CommandOutcome>;
}

export function say(text: string, level: Message['level'] = 'info'): CommandOutcome {
  return { messages: [{ text, level }] };
}

const HIDDEN_LIST = '. Your quickfix list stays current: see :chistory for this one.';

export async function show(outcome: CommandOutcome, invocation: Invocation, editor: Editor): Promise<void> {
  const { change, list, pane, float, messages = [], note } = outcome;
  const { place } = invocation;
  if (change) await editor.call('edits.apply', { change, place });
  const listing = list && (await editor.call('quickfix.set', { ...list, place }));
  if (pane) await editor.call('pane.replace', pane);
  if (float && listing !== 'jumped') {
    const source = sourceOf(invocation);
    const { key, range = source.range } = float;
    const lines = float.lines.flatMap((line) => line.split('\n'));
    await editor.call('float.show', { lines, range, highlight: float.range !== undefined, key, source, place });
  }
  const needsAdvice = listing === 'hidden' && !list?.errors;
  for (const { text, level } of messages)
    await editor.call('message.show', { text: needsAdvice ? text.replace(/\.?$/, HIDDEN_LIST) : text, level });
  if (note) await editor.call('edits.explain', { lines: note, place });
}
