// Files and errors in Twelf's layout.
import { isAbsolute, relative, resolve } from 'node:path';
import { statOf } from '../../project/disk.js';
import { Document } from '../../project/document.js';
import type { Findings } from '../../project/findings.js';
import type { Caveat, Problem } from '../../project/problem.js';
import { Refusal } from '../../project/refusal.js';
import type { Source } from '../../project/source.js';
import { fewCaveats, layOutLocation, layOutParts, summarize } from '../problem-text.js';
import type { Console } from './input.js';
import type { Parameters } from './parameters.js';

/** What Twelf calls the text that a command reads on. */
export const STDIN = 'stdIn';

export function typedSource(text: string): Source {
  return { document: new Document(STDIN, text), kind: 'twelf' };
}

export class Reporter {
  folder = process.cwd();
  /** The files that were last asked for by a relative name, and so are named relative to `folder`. */
  private readonly nearby = new Set<string>();
  private open: string | undefined;

  constructor(
    private readonly console: Console,
    private readonly parameters: Parameters,
  ) {}

  enter(folder: string): undefined {
    const path = resolve(this.folder, folder);
    if (!statOf(path)?.isDirectory()) throw new Refusal(`${path} is not a directory`);
    this.folder = path;
    this.nearby.clear();
  }

  /** Records that `files` were reached through the name `given`. */
  nameLike(given: string, files: readonly string[]): void {
    for (const file of files) this.nearby[isAbsolute(given) ? 'delete' : 'add'](file);
  }

  readonly nameOf = (file: string): string => (this.nearby.has(file) ? relative(this.folder, file) : file);

  /** Runs `work`, which announces each file as it comes to it. A file that is interrupted is not closed. */
  withFiles<T>(work: (announce: (file: string) => void) => T): T {
    this.open = undefined;
    const result = work((file) => this.turnTo(file));
    this.turnTo(undefined);
    return result;
  }

  problems(problems: readonly Problem[]): void {
    for (const problem of problems) {
      const heading = `${layOutLocation(problem, this.nameOf)} Error: `;
      const hole = problem.hole === undefined ? [] : [{ label: 'hole', text: problem.hole }];
      this.console.say(heading, problem.message, ...layOutParts([...problem.parts, ...hole], this.nameOf));
    }
  }

  /** Whatever the chatter: OK in silence means that everything was checked. */
  findings(found: Findings): void {
    const { console } = this;
    this.problems(found.problems);
    const layOut = (caveat: Caveat): string =>
      `${layOutLocation(caveat, this.nameOf)} Warning: \n${caveat.message}\n  kind: ${caveat.kind}`;
    console.say(...fewCaveats(found, layOut));
    if (found.caveats.length > 0 || found.counts.errors > 1) console.say(`[${summarize(found.counts)}]`);
  }

  private turnTo(file: string | undefined): void {
    const { chatter } = this.parameters.values;
    const { port } = this.console;
    if (chatter === 0 || file === STDIN) return;
    if (this.open !== undefined) port.output(chatter === 1 ? ']\n' : `[Closing file ${this.open}]\n`);
    this.open = file && this.nameOf(file);
    if (file) port.output(chatter === 1 ? `[Loading file ${this.open} ...` : `[Opening file ${this.open}]\n`);
  }
}
