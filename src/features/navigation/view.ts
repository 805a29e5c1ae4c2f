// A request's file among the names of its project.
import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import { targetSource } from '../../project/focus.js';
import { isConfigOf, type Gap } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import type { Source } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { wordAt } from '../../syntax/lexer.js';
import { NameIndex, type Resolved } from './name-index.js';
import { UNDECLARED, type Mention, type Referent } from './referent.js';
import { Roles } from './roles.js';

const KEPT_PROJECTS = 4;

/** What a question is about. A name that was typed, or that stands in a comment, is in no item. */
export interface NameSubject {
  readonly name: string;
  readonly referent: Referent;
  readonly span?: Span;
  readonly within?: Resolved;
}

export class View {
  readonly roles: Roles;

  constructor(
    readonly context: Context,
    readonly index: NameIndex,
    readonly gaps: readonly Gap[],
  ) {
    this.roles = new Roles(index);
  }

  get isConfig(): boolean {
    const { project, target, files } = this.context;
    return isConfigOf(project, target.file, files);
  }

  /** The place of the request's file in the order of loading. Refuses a configuration and an unreadable file. */
  get order(): number {
    const { file } = targetSource(this.context).source.document;
    return this.index.sources.findIndex(({ document }) => this.context.files.same(document.file, file));
  }

  get source(): Source {
    return this.index.sources[this.order];
  }

  /** The constant called `name` as seen from the range, or without a name, what the cursor is on. */
  subject(range: Range, name?: string): NameSubject {
    if (name === undefined) return this.atCursor(range);
    if (this.isConfig) return this.named(name, this.index.sources.length, 0);
    return this.named(name, this.order, this.source.document.offsetAt(range.start));
  }

  private named(name: string, order: number, offset: number): NameSubject {
    const { index } = this;
    return { name, referent: index.lookup(name, order, offset) ?? index.declarationsOf(name).at(0) ?? UNDECLARED };
  }

  private atCursor(range: Range): NameSubject {
    const { order, source } = this;
    const { document } = source;
    const cursor = document.spanOf(range).start;
    // As with Vim's own keys, a cursor on a blank or a bracket means the name beside it, or the next on the line.
    const ahead = /^[ \t([{]*/.exec(document.text.slice(cursor, document.lineSpan(range.start.line).end));
    let word = wordAt(document.text, cursor);
    if (word.start === word.end) word = wordAt(document.text, cursor + (ahead?.[0].length ?? 0));
    if (word.start === word.end) throw new Refusal('The cursor is not on a name');
    const isInWord = ({ start, end }: Mention): boolean => word.start <= start && end <= word.end;
    for (const within of this.index.itemsIn(order, word)) {
      const mention = within.mentions.find(isInWord);
      if (mention) return { name: mention.name, referent: mention.referent, span: mention, within };
    }
    const subject = this.named(document.slice(word), order, cursor);
    if (subject.referent === UNDECLARED) throw new Refusal(`${subject.name} is not a constant or a variable`);
    return { ...subject, span: word };
  }
}

/** Holds on to the documents of the latest projects, and with them to their outlines. */
export class Views {
  /** The most recently used is the last. */
  private readonly indices = new Map<string, { index: NameIndex; sources: readonly Source[] }>();

  /** With `upToFile`, the index may lack the files after the target's. That spares a file just opened their parse. */
  open(context: Context, upToFile = false): View {
    const { project, target, files } = context;
    const { sources: listed, gaps } = context.everything();
    // One file may be listed under two names.
    const firsts = new Map(listed.toReversed().map(({ document }) => [files.identity(document.file), document]));
    const sources = listed.map(({ document, kind }) => ({
      document: firsts.get(files.identity(document.file)) ?? document,
      kind,
    }));
    const key = project.config ?? target.file;
    const order = upToFile ? sources.findIndex(({ document }) => files.same(document.file, target.file)) : -1;
    const wanted = order < 0 ? sources : sources.slice(0, order + 1);
    const last = this.indices.get(key)?.index;
    const isCurrent =
      last !== undefined &&
      last.sources.length >= wanted.length &&
      last.sources.every(
        ({ document, kind }, at) => document === sources.at(at)?.document && kind === sources[at].kind,
      );
    const index = isCurrent ? last : new NameIndex(wanted);
    this.indices.delete(key);
    this.indices.set(key, { index, sources });
    for (const old of this.indices.keys()) if (this.indices.size > KEPT_PROJECTS) this.indices.delete(old);
    return new View(context, index, gaps);
  }
}
