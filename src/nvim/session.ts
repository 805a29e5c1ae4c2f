// What the commands of one Neovim share.
import type { Dialect } from '../lf/provenance.js';
import type { Completion, Problem, Range, SubtermInfo } from '../server/protocol.js';
import type { Editor } from './editor.js';
import type { Version } from './invocation.js';
import { Live } from './live/live.js';
import { LongWork } from './long-work.js';
import { emptyMemory, type Memory } from './preferences.js';
import { Pane } from './pane.js';
import type { Run } from './requests.js';
import type { ServerProcess } from './server-process.js';
import { Server } from './server.js';

export interface Search {
  server: ServerProcess;
  /** The debugger is open on it, and it writes no answers. */
  isDebugged?: boolean;
  /** Whose layout the answers have. */
  dialect?: Dialect;
  /** The user is asked after each solution. */
  asks: boolean;
  solutions: number;
  /** Errors in the files before the query, which it runs in spite of. */
  earlierErrors: number;
  /** The command that is looking for solutions, and since when. Absent while the search is paused. */
  running?: { run: Run; since: number };
}

export class Session {
  readonly server: Server;
  readonly log: Pane;
  readonly answers: Pane;
  readonly live: Live;
  /** Commands that are running or waiting their turn. */
  readonly runs = new Set<Run>();
  readonly longWork = new LongWork();
  memory: Memory = emptyMemory();
  search: Search | undefined;
  /** The float with this key shows the subterm at `index`. */
  shownType: { key: number; subterms: SubtermInfo[]; index: number; problems: Problem[] } | undefined;
  completions: { version: Version; range: Range; candidates: Completion[] } | undefined;
  /** The file that a name in the server's buffer stands for, where the name had to be escaped or made up. */
  readonly loggedFiles = new Map<string, { file: string; buf?: number }>();
  /** The working directories of the top levels, which name files relative to them. */
  readonly topFolders = new Set<string>();

  constructor(
    readonly editor: Editor,
    root: string,
  ) {
    this.server = new Server(root);
    this.log = new Pane(editor, 'server');
    this.answers = new Pane(editor, 'answers');
    this.live = new Live(this);
  }
}
