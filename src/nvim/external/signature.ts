// The external server's signature. It can only grow, so any other change loads it anew.
import type { Document } from '../../project/document.js';
import { startOf } from '../../project/problem.js';
import type { Sequence } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import type { Caveat, Problem, ServerEvent, Settings } from '../../server/protocol.js';
import type { Conversation } from './conversation.js';
import { Copies } from './copies.js';
import { withoutQueries } from './texts.js';
import { Transcript } from './transcript.js';

export type Emit = (event: ServerEvent) => void;

interface LoadResult {
  /** Those of the one file at which the server stopped. */
  problems: Problem[];
  caveats: Caveat[];
}

/** Twelf's levels. Under the first, it does not say that it has closed a file. */
export const [FILE_NOTES, DECLARATIONS] = [2, 3];

export class ExternalSignature {
  readonly copies = new Copies();
  /** Absent if the server may hold anything else. */
  private held: { documents: Document[]; unsafe: boolean } | undefined;

  constructor(readonly server: Conversation) {}

  /** The program and its version. */
  get name(): string {
    return this.server.banner.split(/\s+/, 2).join(' ');
  }

  async adjust({ unsafe, doubleCheck, width, trace }: Settings, chatter: number): Promise<void> {
    const values = { chatter, unsafe, doubleCheck, 'Print.width': width, 'Trace.detail': Math.min(trace, 2) };
    for (const [name, value] of Object.entries(values)) await this.server.order(`set ${name} ${value}`);
    await this.server.order(trace > 0 ? 'Trace.traceAll' : 'Trace.untrace');
  }

  /** Checks it all, whatever the server holds. */
  async check(sequence: Sequence, settings: Settings, emit: Emit): Promise<LoadResult> {
    await this.adjust(settings, settings.chatter >= 2 ? DECLARATIONS : FILE_NOTES);
    this.held = undefined;
    return this.load(sequence, settings.unsafe, emit, (document) => document);
  }

  /** Loads what the server lacks of it, in silence, and runs no `%query`. */
  async prepare(sequence: Sequence, settings: Settings, emit: Emit): Promise<LoadResult> {
    await this.adjust({ ...settings, trace: 0 }, FILE_NOTES);
    return this.load(sequence, settings.unsafe, (event) => event.type === 'progress' && emit(event), withoutQueries);
  }

  /** Afterwards the signature is of no further use. */
  async add(document: Document, hear: (line: string) => void): Promise<LoadResult> {
    this.held = undefined;
    const path = this.copies.pathFor(document);
    const transcript = new Transcript((name, range) => {
      const file = this.copies.originalOf(name);
      return file === undefined ? undefined : { file, ...range };
    });
    let isClosed = false;
    const ending = await this.server.send(`loadFile ${path}`, (line) => {
      isClosed = line === `[Closing file ${path}]` || (isClosed && line !== 'interrupt');
      transcript.hear(line);
      hear(this.copies.withOriginals(line));
    });
    const plain = (problem: Problem): Problem => ({ ...problem, message: problem.message.replace(`${path}:`, '') });
    if (ending !== 'OK') return { problems: transcript.problems(startOf(document.file)).map(plain), caveats: [] };
    // Twelf also answers an interrupt with OK, whoever sent it.
    if (isClosed) return { problems: [], caveats: transcript.caveats() };
    throw new Refusal(`${this.name} was interrupted before the end of the file, so there is no result.`);
  }

  private async load(
    { sources, gaps }: Sequence,
    unsafe: boolean,
    emit: Emit,
    toSend: (document: Document) => Document,
  ): Promise<LoadResult> {
    const documents = sources.slice(0, gaps.at(0)?.before).map(({ document }) => document);
    const isWanted = ({ file, text }: Document, index: number): boolean =>
      file === documents[index]?.file && text === documents[index].text;
    const from = this.held?.unsafe === unsafe && this.held.documents.every(isWanted) ? this.held.documents.length : 0;
    if (from === 0) {
      this.held = undefined;
      this.copies.clear();
      await this.server.order('reset');
    }
    const caveats: Caveat[] = [];
    for (let index = from; index < documents.length; index++) {
      emit({ type: 'progress', file: documents[index].file, index: index + 1, total: documents.length });
      const outcome = await this.add(toSend(documents[index]), (line) => emit({ type: 'output', text: `${line}\n` }));
      caveats.push(...outcome.caveats);
      if (outcome.problems.length > 0) return { problems: outcome.problems, caveats };
      this.held = { documents: documents.slice(0, index + 1), unsafe };
    }
    return { problems: gaps.slice(0, 1).map(({ problem }) => problem), caveats };
  }
}
