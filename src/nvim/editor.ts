// The host's view of Neovim: the functions of lua/elf, each of which acts in one step that nothing can come between.
import { setTimeout as sleep } from 'node:timers/promises';
import type { NeovimClient } from 'neovim';
import { Refusal } from '../project/refusal.js';
import type { Position, Range } from '../server/protocol.js';
import type { DebugCalls } from './debug-calls.js';
import type { BufferState, Place, Version } from './invocation.js';
import type { Diagnostic } from './live/diagnostics.js';
import type { Snapshot } from './live/texts.js';
import type { Memory } from './preferences.js';
import type { NavigationCalls } from './navigation-calls.js';

export type Level = 'info' | 'warning' | 'error';
export type PaneName = 'answers' | 'server';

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

export interface QuickfixList {
  /** A list replaces the earlier one of the same key. */
  key: string;
  title: string;
  items: QuickfixItem[];
  /** For a list of errors: each item in full. */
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
export type Listing = 'jumped' | 'listed' | 'hidden';

type Visit = 'visited' | 'late' | 'none';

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

/** Byte offsets, from 0, into a line that counts from 1. */
export interface Match {
  line: number;
  from: number;
  to: number;
}

/** For the statusline. It holds until one of the files of its `basis` changes. */
export interface Verdict {
  text: string;
  basis: string[];
}

export type Destination = Position & { file: string; buf?: number };

/** Lua's nil arrives as undefined. */
export interface Calls extends NavigationCalls, DebugCalls {
  'host.done': [{ id: number }, undefined];
  'host.answer': [{ id: number; items: unknown[] }, undefined];
  'host.remember': [Memory, undefined];
  'context.buffers': [{ source?: number }, BufferState[]];
  'message.show': [{ text: string; level: Level }, undefined];
  'status.activity': [{ text: string; echo?: boolean }, undefined];
  'status.verdict': [{ files: string[] } & Partial<Verdict>, undefined];
  'status.modes': [{ buf: number; names: string[] }, undefined];
  'changes.on_disk': [{ files: string[] }, undefined];
  'live.revision': [object, number];
  'live.snapshot': [{ files: string[]; known: Record<number, number> }, Snapshot | undefined];
  'live.publish': [
    { files: string[]; diagnostics: Record<string, Diagnostic[]>; limit: number; revision?: number; verdict?: Verdict },
    boolean,
  ];
  'live.clear_all': [object, undefined];
  'buffer.reread': [{ bufs: number[]; place: Place }, undefined];
  'buffer.lines': [{ buf: number }, string[]];
  'context.unchanged': [Version, boolean];
  'float.show': [Float, boolean];
  'float.key': [object, number | undefined];
  'float.close': [object, undefined];
  'pane.append': [{ name: PaneName; lines: string[]; clear: boolean; limit: number }, undefined];
  'pane.show': [{ name: PaneName }, undefined];
  'pane.rewind': [{ name: PaneName }, undefined];
  'pane.ask': [{ place: Place }, boolean];
  'pane.stop_asking': [{ place: Place }, undefined];
  'quickfix.set': [QuickfixList, Listing];
  'quickfix.visit': [Destination & { place: Place }, Visit];
  'quickfix.visit_current': [{ place: Place }, Visit];
  'quickfix.output_at': [Place, string[] | undefined];
  'search.find': [{ lines: string[]; pattern: string }, Match[]];
  'search.replace': [
    { id: number; files: Destination[]; pattern: string; text: string; place: Place },
    number | undefined,
  ];
  'tags.use': [{ routes: { file: string; relative: string; absolute: string }[] }, undefined];
  'top.open': [{ key: string; command: string[]; cwd: string; enterFrom?: Place }, undefined];
  'top.has_prompted': [{ key: string }, boolean];
  'top.send': [{ key: string; text: string }, undefined];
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

  /** For what only informs: nothing waits for it, and nothing is lost if it fails. */
  post<Name extends keyof Calls>(name: Name, argument: Calls[Name][0]): void {
    this.call(name, argument).catch(() => undefined);
  }
}
