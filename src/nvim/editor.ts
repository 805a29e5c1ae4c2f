// The host's view of Neovim: the functions of lua/elf, each of which acts in one step that nothing can come between.
import { setTimeout as sleep } from 'node:timers/promises';
import type { NeovimClient } from 'neovim';
import { Refusal } from '../project/refusal.js';
import type { Position, Range } from '../server/protocol.js';
import type { BufferState, Place, Version } from './invocation.js';
import type { Preferences } from './preferences.js';

export interface Message {
  text: string;
  level: 'info' | 'warning' | 'error';
}

/** A pane is the buffer elf://name. Each of its `keys` runs a command, `q` closes it, and CTRL-C interrupts. */
export interface PaneSpec {
  name: string;
  keys: Record<string, string>;
}

/** A change edits several buffers, all together or not at all. */
export interface BufferChange {
  /** Nothing is changed unless each of these buffers is still as it was. */
  versions: Version[];
  /** A buffer's edits are in the order of its text. */
  buffers: { buf: number; edits: (Range & { lines: string[] })[] }[];
  /** The cursor goes here afterwards, if `win` shows that buffer. */
  cursor?: Position & { buf: number; win: number };
}

export interface QuickfixItem {
  bufnr?: number;
  filename?: string;
  lnum: number;
  col: number;
  end_lnum: number;
  end_col: number;
  text: string;
  type?: 'E';
}

/** A list that may be very long stays as the server wrote it, in src/features/navigation/rows.ts. */
export interface QuickfixRows {
  files: Pick<QuickfixItem, 'bufnr' | 'filename'>[];
  text: string;
}

export interface QuickfixList {
  /** A list replaces the earlier one of the same key. */
  key: string;
  title: string;
  items: QuickfixItem[] | QuickfixRows;
  /** A list of errors has each item in full here. */
  errors?: ListedError[];
  /** Lines to show below the first error. */
  notes?: string[];
  open?: boolean;
  jump?: boolean;
  place: Place;
}

interface ListedError {
  message: string;
  range: Range;
}

/** A list that comes late is `hidden` behind one that the user is using. */
type Listing = 'jumped' | 'listed' | 'hidden';

export type Visit = 'visited' | 'late' | 'none';

export interface Float {
  lines: string[];
  range: Range;
  highlight: boolean;
  source: Version & { win: number };
  place: Place;
  key?: number;
}

export interface CompletionItem {
  word: string;
  abbr?: string;
  menu?: string;
}

/** A verdict in the statusline holds until one of the files of its `basis` changes. */
export interface CheckStatus {
  text: string;
  basis: string[];
}

export type Destination = Position & { file: string; buf?: number };

/**
 * Each function of lua/elf has its argument and its result here, where Lua's nil arrives as undefined.
 * A feature with Lua of its own adds to this interface from its adapter.
 * @public
 */
export interface Calls {
  'host.done': [{ id: number }, undefined];
  'host.answer': [{ id: number; items: unknown[] }, undefined];
  'host.save_preferences': [Preferences, undefined];
  'context.buffers': [{ source?: number }, BufferState[]];
  'message.show': [Message, undefined];
  'status.activity': [{ text: string; echo?: boolean }, undefined];
  'status.verdict': [{ files: string[] } & Partial<CheckStatus>, undefined];
  'status.modes': [{ buf: number; names: string[] }, undefined];
  'buffer.reread': [{ bufs: number[]; place: Place }, undefined];
  'buffer.lines': [{ buf: number }, string[]];
  'context.unchanged': [Version, boolean];
  'float.show': [Float, boolean];
  'float.key': [object, number | undefined];
  'float.close': [object, undefined];
  'pane.append': [PaneSpec & { lines: string[]; clear: boolean; limit: number }, undefined];
  'pane.replace': [PaneSpec & { lines: string[] }, undefined];
  'pane.show': [PaneSpec, undefined];
  'pane.rewind': [{ name: string }, undefined];
  'pane.ask': [{ place: Place }, boolean];
  'pane.stop_asking': [{ place: Place }, undefined];
  'quickfix.set': [QuickfixList, Listing];
  'quickfix.visit': [Destination & { place: Place }, Visit];
  'quickfix.visit_current': [{ place: Place }, Visit];
  'quickfix.output_at': [Place, string[] | undefined];
  'edits.load': [{ files: { file: string; buf?: number }[]; place: Place }, BufferState[]];
  'edits.apply': [{ change: BufferChange; place: Place }, ticks: number[]];
  'edits.offer': [
    { id: number; prompt: string; choices: { title: string; change: BufferChange }[]; place: Place },
    boolean,
  ];
  'edits.offer_arguments': [
    { id: number; name: string; prompt: string; choices: { title: string; argument: string }[]; place: Place },
    boolean,
  ];
  'edits.explain': [{ lines: string[]; place: Place }, undefined];
}

interface Reply {
  locked?: true;
  failure?: string;
  value?: unknown;
}

const RETRY_MS = 30;

export class Editor {
  constructor(private readonly nvim: NeovimClient) {}

  /** Arguments travel as data, never as code. What Neovim refuses, such as a write, is thrown as a Refusal. */
  async call<Name extends keyof Calls>(name: Name, argument: Calls[Name][0]): Promise<Calls[Name][1]> {
    // An undefined field would arrive as vim.NIL, which Lua takes for true.
    const args = [name, JSON.parse(JSON.stringify(argument))];
    for (;;) {
      const reply = (await this.nvim.lua("return require('elf.host').call(...)", args)) as Reply;
      if (reply.failure !== undefined) throw new Refusal(reply.failure);
      if (!reply.locked) return reply.value as Calls[Name][1];
      await sleep(RETRY_MS);
    }
  }

  /** Makes a call that only informs. Nothing waits for it, and nothing is lost if it fails. */
  post<Name extends keyof Calls>(name: Name, argument: Calls[Name][0]): void {
    this.call(name, argument).catch(() => undefined);
  }
}
