// A command is a function. The invocation goes in, requests go to the server, and what to show comes back.
import type { Editor } from './editor.js';
import type { Invocation } from './invocation.js';
import type { Live } from './live/live.js';
import type { CommandOutcome } from './outcome.js';
import type { Progress } from './progress.js';
import type { Requests } from './requests.js';
import type { Session } from './session.js';

/** The first three belong to one command, and all commands share the others. */
export interface CommandContext {
  invocation: Invocation;
  server: Requests;
  progress: Progress;
  editor: Editor;
  session: Session;
  live: Live;
}

export type Command = (context: CommandContext) => CommandOutcome | Promise<CommandOutcome>;

/** What a feature offers in Neovim. The commands go by their names in lua/elf/commands.lua. */
export interface Adapter {
  /** Each of these waits for the commands that were given before it. */
  commands?: Record<string, Command>;
  /** Commands that wait their turn, but not for a long check or search. */
  overtaking?: Record<string, Command>;
  /** Commands that wait their turn, but that nothing waits for. They send `background` requests. */
  background?: Record<string, Command>;
  /** Commands that wait for nothing. */
  immediate?: Record<string, Command>;
  /** Each of these stops other work at once, and returns the rest of the command, which waits its turn. */
  interrupting?: Record<string, (context: CommandContext) => Command>;
  /** Lua asks these with `host.ask`, for example to complete a word. They show nothing. */
  questions?: Record<string, (context: CommandContext) => Promise<unknown[]>>;
  /** Questions that need only the syntax, so they leave live checking undisturbed. */
  readings?: Record<string, (context: CommandContext) => unknown[] | Promise<unknown[]>>;
}
