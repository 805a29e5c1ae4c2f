// What the top level does with each line.
import { resolve } from 'node:path';
import { layOutFailure } from '../features/debug/index.js';
import type { Engine, RequestFailed } from '../server/engine.js';
import { closingWords } from '../server/problem-text.js';
import type { FileKind, ServerEvent, SolveResult } from '../server/protocol.js';
import { Lexer } from '../syntax/lexer.js';
import { hearCheck, isQuiet, reportCheck } from './check.js';
import { countOf, levelOf, UsageError } from './command.js';
import { type Reporter, shortName } from './reporter.js';
import { TopDebugger } from './top-debugger.js';
import type { TopState } from './top-state.js';

interface TopCommand {
  /** An argument that ends in a period may run over several lines. */
  takes?: string;
  help: string;
  run(argument: string): unknown;
}

/** The offset after the period that ends the first item, if it has been typed. */
function endOfItem(text: string): number | undefined {
  for (const lexer = new Lexer(text, 'elf'); lexer.kind !== 'end'; lexer.advance()) {
    if (lexer.kind === '.') return lexer.end;
  }
  return undefined;
}

function isBlank(text: string): boolean {
  return new Lexer(text, 'elf').kind === 'end';
}

function pathOf(argument: string): string {
  try {
    return resolve(argument.startsWith('"') ? JSON.parse(argument) : argument);
  } catch {
    throw new UsageError('a file name in double quotes must be a JSON string');
  }
}

export class TopSession {
  finished = false;
  private paused = false;
  /** An item whose period has not come yet. */
  private pending: { text: string; command: TopCommand } | undefined;
  private solutionsShown = 0;
  private readonly debugger: TopDebugger;

  readonly commands = new Map<string, TopCommand>([
    ['load', { takes: 'FILE', help: 'load a configuration, or add a file', run: (file) => this.load(pathOf(file)) }],
    ['static', { takes: 'FILE', help: 'add a static Elf file', run: (file) => this.add(file, 'static') }],
    ['dynamic', { takes: 'FILE', help: 'add a dynamic Elf file', run: (file) => this.add(file, 'dynamic') }],
    ['reload', { help: 'check the loaded files again', run: () => this.reload() }],
    ['reset', { help: 'unload everything', run: () => this.state.reset() }],
    ['batch', { takes: 'FILE', help: 'solve each query in a file', run: (file) => this.batch(file) }],
    ['solve', { takes: 'N|all QUERY.', help: 'find that many solutions', run: (text) => this.solveMany(text) }],
    ['debug', { takes: 'QUERY.', help: 'stop at its first goal', run: (text) => this.debugger.start(text) }],
    ['break', { takes: 'NAME', help: 'set or remove a breakpoint', run: (name) => this.debugger.toggle(name) }],
    ['check', { takes: 'DECLARATION.', help: 'reconstruct it, without adding it', run: (t) => this.check(t, false) }],
    ['checkquery', { takes: 'QUERY.', help: 'reconstruct it, without solving it', run: (t) => this.check(t, true) }],
    ['type', { takes: 'NAME', help: 'print a declaration', run: (name) => this.describe(name) }],
    ['files', { help: 'list the loaded files', run: () => this.listFiles() }],
    ['signature', { help: 'print the signature', run: () => this.print('signature') }],
    ['program', { help: 'print the clauses', run: () => this.print('program') }],
    ['trace', { takes: 'N', help: 'trace searches, from 0 to 5', run: (level) => this.setLevel('trace', level) }],
    ['chatter', { takes: 'N', help: 'say more, from 0 to 2', run: (level) => this.setLevel('chatter', level) }],
    ['help', { help: 'print this list', run: () => this.help() }],
    ['quit', { help: 'leave, as does Ctrl-D', run: () => (this.finished = true) }],
  ]);

  private readonly query: TopCommand = { help: 'solve a query', run: (text) => this.solve(text, 0) };

  constructor(
    private readonly engine: Engine,
    private readonly state: TopState,
    private readonly reporter: Reporter,
  ) {
    this.debugger = new TopDebugger(engine, state, reporter);
  }

  get prompt(): string {
    return this.paused ? 'more? ' : this.pending ? '   ' : this.debugger.isActive ? 'debug ?- ' : '?- ';
  }

  /** Forgets a half-typed item and a search that is paused or being debugged. */
  abandon(): void {
    this.pending = undefined;
    this.debugger.quit();
    if (this.paused) this.engine.request('stop', {}).catch(() => {});
    this.paused = false;
  }

  /** An item that lacks only its period at the end of the input is still run. */
  async end(): Promise<void> {
    if (this.pending) await this.read('.');
    if (this.paused) await this.read('');
  }

  async read(line: string): Promise<void> {
    if (this.paused && line.trim() === ';') return this.more();
    if (this.paused) {
      this.abandon();
      this.reporter.say('yes');
    }
    if (this.pending) return this.gather(this.pending.command, `${this.pending.text}\n${line}`);
    if (await this.debugger.obey(line)) return;
    if (line.trim() === ';') throw new UsageError('no search is waiting to go on');
    const [, name, argument] = /^\s*:(\S*)\s*(.*?)\s*$/s.exec(line) ?? [];
    if (name === undefined) return isBlank(line) ? undefined : this.gather(this.query, line);
    const command = this.commands.get(name);
    if (!command) throw new UsageError(`unknown command :${name}; :help lists the commands`);
    if (command.takes?.endsWith('.')) return this.gather(command, argument);
    if (!command.takes !== !argument) throw new UsageError(`usage: :${name} ${command.takes ?? ''}`.trim());
    await command.run(argument);
  }

  async load(path: string): Promise<void> {
    await this.state.load(path);
    await this.reload();
  }

  private async gather(command: TopCommand, text: string): Promise<void> {
    const end = endOfItem(text);
    this.pending = end === undefined && !(command === this.query && isBlank(text)) ? { text, command } : undefined;
    if (end === undefined) return;
    await command.run(text.slice(0, end));
    if (!isBlank(text.slice(end))) await this.read(text.slice(end));
  }

  private async add(argument: string, kind: FileKind): Promise<void> {
    this.state.add(pathOf(argument), kind);
    await this.reload();
  }

  private async reload(): Promise<void> {
    const { settings } = this.state;
    const { chatter } = settings;
    const params = { ...(await this.state.target()), upToFile: true, quiet: isQuiet(settings) };
    reportCheck(this.reporter, await this.engine.request('check', params, hearCheck(this.reporter, chatter)), chatter);
  }

  private readonly hear = (event: ServerEvent): void => {
    const { reporter } = this;
    if (event.type === 'progress') reporter.progress(event);
    else if (event.type === 'output') reporter.write(event.text);
    else if (event.type === 'solving') reporter.say('Solving...', 'dim');
    else if (event.type === 'solution') reporter.say(`${this.solutionsShown++ > 0 ? ';\n' : ''}${event.solution.text}`);
  };

  private solveMany(argument: string): Promise<void> {
    const [, count, text] = /^\s*(\S*)\s*(.*)$/s.exec(argument) ?? [];
    return this.solve(text, count === '0' ? 0 : countOf(count));
  }

  /** A count of 0 asks after each solution. */
  private async solve(query: string, count: number): Promise<void> {
    this.solutionsShown = 0;
    this.debugger.quit();
    const params = { ...(await this.state.target()), query, count, explain: true };
    const result = await this.follow(this.engine.request('solve', params, this.hear));
    if (result.earlier?.length) this.reporter.say('The loaded files have errors, which :reload lists.', 'yellow');
    await this.conclude(result, count === 0, query);
  }

  private async more(): Promise<void> {
    [this.paused, this.solutionsShown] = [false, 0];
    await this.conclude(await this.follow(this.engine.request('more', { count: 1 }, this.hear)), true);
  }

  /** A search that is interrupted stops in the debugger. */
  private async follow(request: Promise<SolveResult>): Promise<SolveResult> {
    try {
      return await request;
    } catch (error) {
      if ((error as RequestFailed).reason !== 'interrupted') throw error;
      this.reporter.say('Interrupted', 'red');
      return { state: 'failed', solutions: 0, problems: [] };
    }
  }

  private async conclude(
    { state, solutions, problems, failure }: SolveResult,
    asks: boolean,
    query = '',
  ): Promise<void> {
    this.reporter.problems(problems, query);
    if (failure) this.reporter.say(layOutFailure(failure, shortName));
    if (state === 'failed') await this.debugger.takeOver();
    this.paused = asks && state === 'paused';
    if (!this.paused && state !== 'failed') this.reporter.say(closingWords(solutions, state === 'exhausted'));
  }

  private async batch(argument: string): Promise<void> {
    const params = { ...(await this.state.target()), queries: pathOf(argument) };
    this.reporter.problems((await this.engine.request('batch', params, this.hear)).problems);
  }

  private async check(text: string, query: boolean): Promise<void> {
    const report = await this.engine.request('checkText', { ...(await this.state.target()), text, query }, this.hear);
    if (report.text) this.reporter.say(report.text);
    this.reporter.problems(report.problems, text);
    this.reporter.caveats(report.caveats, true);
  }

  private async describe(name: string): Promise<void> {
    const { declaration, mode } = await this.engine.request('constant', { ...(await this.state.target()), name });
    this.reporter.say(mode ? `${declaration}\n${mode}` : declaration);
  }

  private async listFiles(): Promise<void> {
    const files = await this.state.files();
    for (const { file, kind } of files)
      this.reporter.say(`${kind && kind !== 'twelf' ? `-${kind} ` : ''}${shortName(file)}`);
    if (files.length === 0) this.reporter.say('No file is loaded.');
  }

  private async print(what: 'signature' | 'program'): Promise<void> {
    await this.engine.request('print', { ...(await this.state.target()), what }, this.hear);
  }

  private setLevel(name: 'trace' | 'chatter', level: string): void {
    this.state.settings[name] = levelOf(name, level);
  }

  private help(): void {
    const row = (left: string, right: string): void => this.reporter.say(`${left.padEnd(22)}${right}`);
    row('QUERY.', 'solve; then ; asks for more, and an empty line stops');
    for (const [name, { takes = '', help }] of this.commands) row(`:${name} ${takes}`, help);
    row('?', "list the debugger's keys, at its prompt");
    row('Tab, Up, Ctrl-C', 'complete a name, recall a line, interrupt');
  }
}
