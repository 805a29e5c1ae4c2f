// Sends the requests of one command to the server, until the command is interrupted.
import { basename } from 'node:path';
import { Refusal } from '../project/refusal.js';
import type { Method, Methods, ProjectInfo, ServerEvent, Settings, Target } from '../server/protocol.js';
import { type Invocation, textsOf, widthFor } from './invocation.js';
import { type Subject, subjectOf } from './preferences.js';
import type { Progress } from './progress.js';
import { Interrupted } from './server-process.js';
import type { RunningCommand, Session } from './session.js';

/** Requests that read only the syntax, so they find no errors in a text whose other files are missing. */
const SYNTAX_ONLY: Method[] = ['symbolRows', 'definition', 'referenceRows'];

interface Options {
  onEvent?: (event: ServerEvent) => void;
  /** A check or a search may take long, so overtaking commands do not wait for it. */
  isLong?: boolean;
}

export class Requests implements RunningCommand {
  interrupted = false;
  isBackground = false;
  /** What the last request was about. Live checking follows its project afterwards. */
  lastSubject: Subject | undefined;

  constructor(
    readonly invocation: Invocation,
    private readonly session: Session,
    private readonly progress: Progress,
  ) {}

  /** Unless `settings` say otherwise, the files are loaded in silence. */
  target(subject = subjectOf(this.invocation, this.session.preferences), settings: Partial<Settings> = {}): Target {
    const { options, columns } = this.invocation;
    const defaults = { chatter: 0, trace: 0, unsafe: options.unsafe, width: widthFor(columns) };
    return { ...subject, buffers: textsOf(this.invocation), settings: { ...defaults, ...settings } };
  }

  /** Sends a request about the command's own file. */
  ask<M extends Method>(
    method: M,
    params: Omit<Methods[M]['params'], keyof Target>,
    options?: Options,
  ): Promise<Methods[M]['result']> {
    return this.send(method, { ...this.target(), ...params } as Methods[M]['params'], options);
  }

  project(subject?: Subject): Promise<ProjectInfo> {
    return this.send('project', this.target(subject));
  }

  async send<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    { onEvent, isLong }: Options = {},
  ): Promise<Methods[M]['result']> {
    this.throwIfInterrupted();
    const { source } = this.invocation;
    const isOtherRevision = source?.isOtherRevision && 'file' in params && params.file === source.file;
    if (isOtherRevision && !SYNTAX_ONLY.includes(method)) {
      throw new Refusal('This buffer is of another revision, so it is not checked. Use the file in the working tree.');
    }
    const server = await this.session.server.connect(this.invocation);
    this.throwIfInterrupted();
    if ('file' in params && !isOtherRevision) this.lastSubject = { file: params.file, config: params.config };
    const reply = server.request(method, params, (event) => {
      if (event.type === 'output') this.session.log.write(event.text);
      if (event.type === 'progress')
        this.progress.set(`checking ${basename(event.file)} (${event.index}/${event.total})`);
      if (event.type === 'status') this.progress.set(event.text);
      onEvent?.(event);
    });
    return isLong ? this.session.longWork.watch(reply) : reply;
  }

  throwIfInterrupted(): void {
    if (this.interrupted) throw new Interrupted();
  }
}
