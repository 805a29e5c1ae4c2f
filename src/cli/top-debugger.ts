// The debugger at the top level's prompt.
import {
  contextRows,
  type Move,
  placeOf,
  type Row,
  stepRows,
  type Stop,
  variableRows,
} from '../features/debug/index.js';
import type { Engine, RequestFailed } from '../server/engine.js';
import { UsageError } from './command.js';
import { type Reporter, shortName } from './reporter.js';
import type { TopState } from './top-state.js';

const MOVES = new Map<string, Move>(
  Object.entries({ s: 'into', n: 'over', o: 'out', c: 'continue', b: 'back' } as const),
);

const HELP = `s, n, o   step into, over, out
c         continue to a breakpoint or a solution
r NAME    run to that family or clause
b         go back a step
Enter     the last move again
w         print the query's variables, the assumptions and the stack
v NAME    print the value of a variable of the clause or the query
q         quit; so does a new query`;

export class TopDebugger {
  private stop: Stop | undefined;
  private lastMove: Move = 'into';
  private readonly breakpoints = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly state: TopState,
    private readonly reporter: Reporter,
  ) {}

  get isActive(): boolean {
    return this.stop !== undefined;
  }

  async start(query: string): Promise<void> {
    this.quit();
    const { stop, problems, earlier } = await this.engine.request('debug', { ...(await this.state.target()), query });
    if (earlier.length > 0) this.reporter.say('The loaded files have errors, which :reload lists.', 'yellow');
    this.reporter.problems(problems, query);
    this.enter(stop);
  }

  /** Stops in the search that has just been cut short, if there is one. */
  async takeOver(): Promise<void> {
    this.enter((await this.engine.request('step', { move: 'stay' })).stop);
  }

  quit(): void {
    if (this.stop) this.engine.request('stop', {}).catch(() => {});
    this.stop = undefined;
  }

  async toggle(name: string): Promise<void> {
    if (!this.breakpoints.delete(name)) this.breakpoints.add(await this.declared(name));
    this.reporter.say(`Breakpoints: ${[...this.breakpoints].join(' ') || 'none'}`);
  }

  /** Returns false if the line is not for the debugger. */
  async obey(line: string): Promise<boolean> {
    const [word, name] = line.trim().split(/\s+/);
    if (!this.stop || !/^(?:[rv]\s+[^\s.]+|[snocbwq?]?)$/.test(line.trim())) return false;
    if (word === 'q') this.quit();
    else if (word === '?') this.reporter.say(HELP);
    else if (word === 'w') this.print(contextRows(this.stop));
    else if (word === 'v') await this.printValue(name, this.stop);
    else if (word === 'r') await this.move('continue', [await this.declared(name)]);
    else await this.move((this.lastMove = MOVES.get(word) ?? this.lastMove));
    return true;
  }

  private async declared(name: string): Promise<string> {
    await this.engine.request('constant', { ...(await this.state.target()), name });
    return name;
  }

  private enter(stop: Stop | undefined): void {
    this.lastMove = 'into';
    if (stop) this.reporter.say('In the debugger: ? lists its keys, and q quits.', 'dim');
    this.show(stop);
  }

  private async move(move: Move, more: string[] = []): Promise<void> {
    const breakpoints = [...this.breakpoints, ...more].map((name) => ({ name }));
    const { stop } = await this.engine.request('step', { move, breakpoints }).catch((error: RequestFailed) => {
      if (error.lost) this.stop = undefined;
      if (error.lost || error.reason !== 'interrupted') throw error;
      this.reporter.say('Interrupted', 'red');
      return this.engine.request('step', { move: 'stay' });
    });
    this.show(stop);
  }

  private show(stop: Stop | undefined): void {
    this.stop = stop;
    if (!stop) return;
    const [first, ...rest] = stepRows(stop);
    this.reporter.say(`${first.text}${first.where ? `, at ${placeOf(first.where, shortName)}` : ''}`, 'bold');
    this.print(stop.port === 'solution' ? [...rest, ...variableRows(stop)] : rest);
  }

  private print(rows: Row[]): void {
    for (const { text } of rows) if (text !== '') this.reporter.say(text);
  }

  private async printValue(variable: string, stop: Stop): Promise<void> {
    const { text } = await this.engine.request('value', { variable, depth: stepRows(stop)[0].depth });
    if (text === undefined) throw new UsageError(`no clause at work has a variable ${variable}, nor has the query`);
    this.reporter.say(text);
  }
}
