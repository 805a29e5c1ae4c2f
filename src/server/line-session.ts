// The commands of twelf-server's line protocol.
import { inspect } from '../features/types/index.js';
import type { ItemSource, Monitor } from '../project/development.js';
import { Refusal } from '../project/refusal.js';
import { DOMAINS } from '../search/domains/index.js';
import type { Item } from '../syntax/tree.js';
import { startKernelThread } from './kernel-thread.js';
import { Console } from './lines/input.js';
import { printDeclaration, printSignature, printSubordination } from './lines/listing.js';
import { Loader } from './lines/loader.js';
import { Parameters } from './lines/parameters.js';
import { Questions } from './lines/questions.js';
import { Reporter } from './lines/reporter.js';
import { styleProblems } from './lines/style.js';
import { accountOf, Timers } from './lines/timers.js';
import { Top } from './lines/top.js';
import { Tracing } from './lines/tracing.js';
import type { WorkerPort } from './worker-port.js';
import { tunedFor, workOf } from './tuning.js';
import { BANNER } from './version.js';

/** `usage` is the name and what follows it, in brackets if that is optional. `run` returns false for ABORT. */
type Command = [usage: string, help: string, run: (argument: string) => unknown];

const QUIT = Symbol('quit');

function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

export class LineSession {
  private readonly parameters = new Parameters();
  private readonly timers = new Timers();
  private readonly console: Console;
  private readonly reporter: Reporter;
  private readonly tracing: Tracing;
  private readonly loader: Loader;
  private readonly commands: Command[];

  constructor(port: WorkerPort) {
    const { parameters } = this;
    this.console = new Console(port);
    this.reporter = new Reporter(this.console, parameters);
    this.tracing = new Tracing(this.console, parameters);
    const monitor: Monitor = {
      poll: () => port.poll(),
      output: (text) => port.output(text),
      progress: () => {},
      startKernelThread,
      supervise: (item, source, check) => {
        if (parameters.values['Recon.trace']) this.traceReconstruction(item, source);
        return this.timers.time(accountOf(item.declaration), () => tunedFor(workOf(item), check));
      },
    };
    this.loader = new Loader(monitor, this.reporter, () => ({
      ...parameters.settings(),
      observe: this.tracing.observer(() => this.loader.checker.signature),
    }));
    this.commands = [...this.loading(), ...this.asking(), ...this.printing(), ...this.watching(), ...this.managing()];
  }

  run(line: string): 'ok' | 'abort' | 'quit' {
    const [name] = wordsOf(line);
    const argument = line.trim().slice(name.length).trim();
    const command = this.commands.find(([usage]) => wordsOf(usage)[0] === name);
    if (!command) throw new Refusal(`Unrecognized command \`${name}'; "help" lists the commands`);
    const [usage, , run] = command;
    const takes = wordsOf(usage).at(1);
    if (takes ? !argument && !takes.startsWith('[') : argument && name !== 'quit') throw new Refusal(`Usage: ${usage}`);
    const outcome = run(argument);
    return outcome === QUIT ? 'quit' : outcome === false ? 'abort' : 'ok';
  }

  private loading(): Command[] {
    const { loader } = this;
    const readDeclaration = (): boolean => {
      const text = this.console.readItem();
      return text !== undefined && loader.loadText(text);
    };
    return [
      ['reset', 'empty the signature', () => loader.reset()],
      ['loadFile FILE', 'add a file to the signature', (file) => loader.loadFile(file)],
      ['readDecl', 'add the declaration that follows', readDeclaration],
      ['Config.read [CONFIG]', 'choose the configuration', (file) => loader.readConfig(file)],
      ['Config.load', 'reset, then load the configuration', () => loader.loadConfig()],
      ['Config.append', 'add its files, from the first that has changed', () => loader.appendConfig()],
      ['make [CONFIG]', 'Config.read, then Config.load', (file) => (loader.readConfig(file), loader.loadConfig())],
    ];
  }

  private asking(): Command[] {
    const { console, loader, reporter } = this;
    const top = new Top(console, loader, reporter, this.parameters, this.timers);
    const questions = new Questions(console, reporter, () => loader.loaded());
    const checkStyle = (): void => loader.consult(({ signature }) => reporter.problems(styleProblems(signature)));
    return [
      ['top', 'solve queries at a prompt, until %.', () => top.run(false)],
      ['Table.top', 'the same, with tabling', () => top.run(true)],
      ['type-at [decl|query] N', 'type the term at N in the item that follows', (words) => questions.typeAt(words)],
      ['complete-at [decl|query] N', 'list what could stand there', (words) => questions.completeAt(words)],
      ['Style.check', 'list the variables that go against %name', checkStyle],
    ];
  }

  private printing(): Command[] {
    const { console, loader } = this;
    const print = (form: { asProgram?: boolean; tex?: boolean }) => () =>
      loader.consult((checker) => printSignature(checker, console, form));
    return [
      ['decl NAME', 'print a declaration', (name) => loader.consult((c) => printDeclaration(c, console, name))],
      ['Print.sgn', 'print the signature', print({})],
      ['Print.prog', 'print it as a program', print({ asProgram: true })],
      ['Print.TeX.sgn', 'print the signature for TeX', print({ tex: true })],
      ['Print.TeX.prog', 'print the program for TeX', print({ asProgram: true, tex: true })],
      ['Print.subord', 'print subordination', () => loader.consult((c) => printSubordination(c, console))],
      ['Print.domains', 'list the constraint domains', () => console.say(...DOMAINS.map(({ name }) => name))],
    ];
  }

  private watching(): Command[] {
    const { console, tracing, timers } = this;
    return [
      ['Trace.trace [NAME...]', 'trace these families and clauses', (names) => (tracing.traced = wordsOf(names))],
      ['Trace.traceAll', 'trace all', () => (tracing.traced = 'All')],
      ['Trace.untrace', 'trace none', () => (tracing.traced = 'None')],
      ['Trace.break [NAME...]', 'put breakpoints on these', (names) => (tracing.breakpoints = wordsOf(names))],
      ['Trace.breakAll', 'put breakpoints on all', () => (tracing.breakpoints = 'All')],
      ['Trace.unbreak', 'remove the breakpoints', () => (tracing.breakpoints = 'None')],
      ['Trace.show', 'print what is traced, and the breakpoints', () => tracing.show()],
      ['Trace.reset', 'trace none, with no breakpoints', () => tracing.reset()],
      ['Timers.check', 'print the time spent', () => console.say(...timers.lines())],
      ['Timers.reset', 'count from zero', () => timers.reset()],
      ['Timers.show', 'Timers.check, then Timers.reset', () => (console.say(...timers.lines()), timers.reset())],
    ];
  }

  private managing(): Command[] {
    const { console, parameters, reporter } = this;
    return [
      ['set PARAMETER VALUE', 'set a parameter', (words) => this.set(words)],
      ['get PARAMETER', 'print a parameter', (words) => console.say(parameters.get(wordsOf(words)[0]))],
      ['OS.chDir FOLDER', 'change the working directory', (folder) => reporter.enter(folder)],
      ['OS.getDir', 'print the working directory', () => console.say(reporter.folder)],
      ['OS.exit', 'end the server', () => QUIT],
      ['quit', 'end the server', () => QUIT],
      ['version', 'print the version', () => console.say(BANNER)],
      ['help', 'print this list', () => this.printHelp()],
    ];
  }

  private set(words: string): void {
    const [name, ...values] = wordsOf(words);
    this.parameters.set(name, values.join(' '));
    if (name === 'autoFreeze' && values[0] === 'false') {
      this.console.say('Families are frozen all the same, since a later clause could make a checked theorem false.');
    }
  }

  private printHelp(): void {
    const row = ([left, right]: Command | string[]): string => `  ${left.padEnd(28)}${right}`;
    this.console.say('Commands:', ...this.commands.map(row), '', 'Parameters:', ...this.parameters.list().map(row));
  }

  private traceReconstruction(item: Item, source: ItemSource): void {
    if (item.declaration.tag !== 'constant' && !('goal' in item.declaration)) return;
    const { subterms } = inspect(this.loader.checker, item, source);
    const judgments = subterms.map((subterm) => `|- ${subterm.term()} : ${subterm.type()}`);
    // A term in parentheses is listed twice.
    for (const [index, judgment] of judgments.entries())
      if (judgment !== judgments[index - 1]) this.console.say(judgment);
  }
}
