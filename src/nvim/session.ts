// The state that the commands of one Neovim share.
import type { Dialect } from '../lf/provenance.js';
import type { Editor } from './editor.js';
import { type Invocation, nameOf } from './invocation.js';
import { Pane } from './pane.js';
import { noPreferences, type Preferences } from './preferences.js';
import type { ServerProcess } from './server-process.js';
import { Server } from './server.js';

export interface RunningCommand {
  readonly invocation: Pick<Invocation, 'name'>;
  /** Once this is set, the command sends no further request. */
  interrupted: boolean;
  /** The command holds up neither other commands nor live checking. */
  isBackground: boolean;
}

export interface Search {
  server: ServerProcess;
  /** A search that is being debugged writes no answers. */
  isDebugged?: boolean;
  /** The answers are laid out in this dialect's style. */
  dialect?: Dialect;
  /** The user is asked after each solution. */
  asks: boolean;
  solutions: number;
  /** The search runs despite this many errors in the files before the query. */
  earlierErrors: number;
  /** Absent while the search is paused. */
  running?: { command: RunningCommand; since: number };
}

/** Quicker work keeps its place, so that results mostly come in the order of the commands. */
const LONG_MS = 150;

/** Tells when the server is deep in a check or a search, which a question should not wait for. */
class LongWork {
  private readonly running = new Set<Promise<unknown>>();
  private readonly waiting: (() => void)[] = [];

  watch<T>(reply: Promise<T>): Promise<T> {
    const timer = setTimeout(() => {
      this.running.add(reply);
      for (const resume of this.waiting.splice(0)) resume();
    }, LONG_MS);
    return reply.finally(() => {
      clearTimeout(timer);
      this.running.delete(reply);
    });
  }

  /** Resolves once there is such work, which may be at once. */
  async begun(): Promise<void> {
    if (this.running.size === 0) await new Promise<void>((resume) => this.waiting.push(resume));
  }
}

export class Session {
  readonly server: Server;
  readonly log: Pane;
  readonly answers: Pane;
  /** The commands that are running or waiting their turn. */
  readonly commands = new Set<RunningCommand>();
  readonly longWork = new LongWork();
  preferences: Preferences = noPreferences();
  search: Search | undefined;
  /** A name in the server's buffer may be escaped or made up, so this gives the file that it stands for. */
  readonly loggedFiles = new Map<string, { file: string; buf?: number }>();
  /** The top levels name files relative to these working directories. */
  readonly topFolders = new Set<string>();

  constructor(
    readonly editor: Editor,
    root: string,
  ) {
    this.server = new Server(root);
    this.log = new Pane(editor, { name: 'server', keys: { '<CR>': 'ElfGotoError' } });
    this.answers = new Pane(editor, {
      name: 'answers',
      keys: { ';': 'ElfMore', '<CR>': 'ElfStop', D: 'ElfDerivation' },
    });
  }

  get isBusy(): boolean {
    return [...this.commands].some(({ isBackground }) => !isBackground);
  }

  /** Starts a command's entry in the server's buffer, and shows that buffer if the command has a `!`. */
  async beginLog(invocation: Invocation, file: string): Promise<void> {
    this.log.write(`> :${invocation.name} ${nameOf(invocation, file)}`);
    if (invocation.bang) await this.log.show();
  }
}
