// One command in progress, and what every command does the same way.
import { basename, isAbsolute, relative } from 'node:path';
import { identityOf } from '../project/disk.js';
import { Refusal } from '../project/refusal.js';
import type { Method, Methods, ProjectInfo, ServerEvent, Settings, Target } from '../server/protocol.js';
import { Activity } from './progress.js';
import type { Editor, Float, Level } from './editor.js';
import type { BufferState, Invocation, Place, Source } from './invocation.js';
import { chosenConfig, modesOf } from './preferences.js';
import { Interrupted } from './server-process.js';
import type { Session } from './session.js';

/** A file, and the configuration chosen for it if the nearest is not wanted. */
export type Subject = Pick<Target, 'file' | 'config'>;

export type Command = (run: Run) => Promise<void>;

export function integerIn(value: unknown, [lowest, highest]: [number, number], complaint: string): number {
  const number = /^-?\d+$/.test(String(value).trim()) ? Number(value) : NaN;
  if (number >= lowest && number <= highest) return number;
  throw new Refusal(`${complaint}, not ${JSON.stringify(value)}.`);
}

/** For printed terms: what fits in a float, beside a label. */
export function widthFor(columns: number): number {
  return Math.max(40, Math.min(100, columns - 8));
}

/** These read only the syntax, so they find no errors in a text whose other files are missing. */
const SYNTAX_ONLY: Method[] = ['symbols', 'definition', 'references'];

export class Run {
  readonly editor: Editor;
  readonly activity: Activity;
  /** As they were at the command, until `refreshBuffers`. */
  buffers: BufferState[];
  interrupted = false;
  /** What it has asked the server about. */
  used: Subject | undefined;

  constructor(
    readonly session: Session,
    readonly invocation: Invocation,
  ) {
    this.editor = session.editor;
    this.activity = new Activity(session.editor);
    this.buffers = invocation.buffers;
  }

  get argument(): string {
    return this.invocation.argument.trim();
  }

  /** Where the command was given. A call that may take the editor over needs it. */
  get place(): Place {
    return this.invocation.place;
  }

  get width(): number {
    return widthFor(this.invocation.columns);
  }

  get source(): Source {
    if (this.invocation.source) return this.invocation.source;
    throw new Refusal(`:${this.invocation.name} needs an Elf buffer. If this is one, :set filetype=twelf`);
  }

  /** The source, where that has to hold terms. */
  get signature(): Source {
    if (!this.source.isConfig) return this.source;
    throw new Refusal(`:${this.invocation.name} works in a signature or a query file, not in a configuration.`);
  }

  /** The source's file, or outside any Elf buffer the last one used. */
  get subject(): Subject {
    const { memory } = this.session;
    if (!this.invocation.source && memory.last) return memory.last;
    const { file, isConfig, isOtherRevision } = this.source;
    if (isOtherRevision) return { file };
    return (memory.last = { file, config: isConfig ? file : chosenConfig(memory, file) });
  }

  /** Unless `settings` say otherwise, loading is silent, as it should be for a question. */
  target(subject: Subject = this.subject, settings: Partial<Settings> = {}): Target {
    const { unsafe } = this.invocation.options;
    const buffers = this.buffers.flatMap(({ file, text }) => (text === undefined ? [] : [{ file, text }]));
    return { ...subject, buffers, settings: { chatter: 0, trace: 0, unsafe, width: this.width, ...settings } };
  }

  async ask<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    onEvent?: (event: ServerEvent) => void,
  ): Promise<Methods[M]['result']> {
    this.throwIfInterrupted();
    const { source } = this.invocation;
    const isOtherRevision = source?.isOtherRevision && 'file' in params && params.file === source.file;
    if (isOtherRevision && !SYNTAX_ONLY.includes(method)) {
      throw new Refusal('This buffer is of another revision, so it is not checked. Use the file in the working tree.');
    }
    const server = await this.session.server.connect(this.invocation);
    this.throwIfInterrupted();
    if ('file' in params && !isOtherRevision) this.used = { file: params.file, config: params.config };
    const reply = server.request(method, params, (event) => {
      if (event.type === 'output') this.session.log.write(event.text);
      if (event.type === 'progress')
        this.activity.set(`checking ${basename(event.file)} (${event.index}/${event.total})`);
      onEvent?.(event);
    });
    return this.session.longWork.watch(method, reply);
  }

  project(subject: Subject = this.subject): Promise<ProjectInfo> {
    return this.ask('project', this.target(subject));
  }

  /** Whether the user has switched query mode on. The server knows a query file by itself. */
  get asksForQueries(): boolean {
    return modesOf(this.session.memory, this.source.buf).query === true;
  }

  /** On by itself in query files, until the user toggles it. */
  async inQueryMode(): Promise<boolean> {
    const { buf, file } = this.source;
    const toggled = modesOf(this.session.memory, buf).query;
    if (toggled !== undefined) return toggled;
    const identity = identityOf(file);
    return (await this.project()).files.some((entry) => entry.kind === 'query' && identityOf(entry.file) === identity);
  }

  throwIfInterrupted(): void {
    if (this.interrupted) throw new Interrupted();
  }

  async refreshBuffers(): Promise<void> {
    this.buffers = await this.editor.call('context.buffers', {});
  }

  /** The open buffers of these real paths. */
  buffersOf(identities: string[], among = this.buffers): BufferState[] {
    const wanted = new Set(identities);
    return among.filter(({ file }) => wanted.has(identityOf(file)));
  }

  bufferOf(file: string): BufferState | undefined {
    return this.buffers.find((buffer) => buffer.file === file) ?? this.buffersOf([identityOf(file)]).at(0);
  }

  /** Relative to the working directory where it is below that, and on one line. */
  readonly nameOf = (file: string): string => {
    const path = relative(this.invocation.cwd, file);
    return (path.startsWith('..') || isAbsolute(path) ? file : path).replace(/[\n\r]/g, '?');
  };

  async say(text: string, level: Level = 'info'): Promise<void> {
    await this.activity.end();
    await this.editor.call('message.show', { text, level });
  }

  /** Shows nothing if the user has moved on or the text has changed. */
  async showFloat(lines: string[], options: Partial<Pick<Float, 'range' | 'key'>> = {}): Promise<boolean> {
    const { source, invocation } = this;
    await this.activity.end();
    return this.editor.call('float.show', {
      lines: lines.flatMap((line) => line.split('\n')),
      range: options.range ?? source.range,
      highlight: options.range !== undefined,
      key: options.key,
      source,
      place: invocation.place,
    });
  }

  /** Starts the command's entry in the server's buffer, and with `!` shows that. */
  async beginLog(about: string): Promise<void> {
    this.session.log.write(`> :${this.invocation.name} ${this.nameOf(about)}`);
    if (this.invocation.bang) await this.session.log.show();
  }
}
