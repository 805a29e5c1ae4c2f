// Problems on a stream. A terminal also gets colour, an excerpt of the source, and a line of progress.
import { isAbsolute, relative } from 'node:path';
import { Document } from '../project/document.js';
import { readDocument } from '../project/files.js';
import { problemsBeyond } from '../project/problem.js';
import { fewCaveats, layOutLocation, layOutParts } from '../server/problem-text.js';
import type { Caveat, Location, Problem, ServerEvent, Unused } from '../server/protocol.js';
import { excerpt } from './excerpt.js';

const STYLES = { bold: '1', dim: '2', red: '1;31', green: '1;32', yellow: '1;33' };
type Style = keyof typeof STYLES;

/** Relative to the working directory, where the file is below it. */
export function shortName(file: string): string {
  const name = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return name.startsWith('../') ? file : name;
}

/** A file's name or text must not steer the terminal, or pass for another line of the report. */
export function visible(line: string): string {
  return line.replace(/[^\P{Cc}\t]|[\u2028-\u202e\u2066-\u2069]/gu, (control) =>
    control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '?',
  );
}

/** JSON allows some control characters and line separators unescaped, which a reader of lines may split at. */
export function jsonLine(value: object): string {
  return JSON.stringify(value).replace(
    /[\p{Cc}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export class Reporter {
  private readonly colours: boolean;
  private showsProgress = false;
  private shownEarly: readonly Problem[] = [];

  constructor(private readonly stream: NodeJS.WriteStream) {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    this.colours = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb');
  }

  paint(style: Style, text: string): string {
    return this.colours ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  write(text: string): void {
    this.clearProgress();
    this.stream.write(text);
  }

  say(line: string, style?: Style): void {
    this.write(`${style ? this.paint(style, line) : line}\n`);
  }

  progress({ file, index, total }: Extract<ServerEvent, { type: 'progress' }>): void {
    if (total > 1) this.status(`[${index}/${total}] ${shortName(file)}`);
  }

  /** On a terminal, the text stands until the next thing is written. */
  status(text: string): void {
    if (!this.stream.isTTY || !this.colours) return;
    this.write(this.paint('dim', visible(text).slice(0, this.stream.columns - 1)));
    this.showsProgress = true;
  }

  clearProgress(): void {
    if (this.showsProgress) this.stream.write('\r\x1b[K');
    this.showsProgress = false;
  }

  /** Shows problems ahead of their report, which then leaves them out. */
  earlyProblems(problems: readonly Problem[]): void {
    this.problems(problems);
    this.shownEarly = problems;
  }

  /** `typed` is the text that a problem lies in if it lies in no file. */
  problems(problems: readonly Problem[], typed = ''): void {
    let document: Document | undefined;
    const unseen = problemsBeyond(this.shownEarly, problems);
    this.shownEarly = [];
    for (const problem of unseen) {
      this.say(this.heading(problem, this.paint('red', 'Error:')));
      if (this.stream.isTTY) {
        if (document?.file !== problem.file) document = documentOf(problem.file, typed);
        const painted = excerpt(document, problem, visible, (style, text) => this.paint(style, text));
        for (const line of painted) this.say(line);
      }
      for (const line of layOutParts(problem.parts, shortName)) this.say(visible(line));
    }
  }

  readonly warning = (found: Location & { message: string }): string =>
    this.heading(found, this.paint('yellow', 'Warning:'));

  caveats(caveats: Caveat[], all: boolean): void {
    for (const line of all ? caveats.map(this.warning) : fewCaveats({ caveats }, this.warning)) this.say(line);
  }

  unused(found: readonly Unused[]): void {
    for (const each of found) this.say(this.heading(each, this.paint('dim', 'Unused:')));
  }

  private heading(found: Location & { message: string }, label: string): string {
    return `${this.paint('bold', visible(layOutLocation(found, shortName)))} ${label} ${visible(found.message)}`;
  }
}

function documentOf(file: string, typed: string): Document {
  try {
    return isAbsolute(file) ? readDocument(file) : new Document(file, typed);
  } catch {
    return new Document(file, '');
  }
}
