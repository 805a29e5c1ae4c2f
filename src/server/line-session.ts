// The commands of twelf-server's line protocol. Here the signature grows file by file, until `reset`.
import { resolve } from 'node:path';
import { CHECKER_DEFAULTS } from '../check/settings.js';
import { printSignature } from '../ide/print.js';
import { type Configuration, readConfiguration } from '../project/config.js';
import { Development, type Monitor } from '../project/development.js';
import { requireReadable, statOf } from '../project/disk.js';
import { Files } from '../project/files.js';
import { findingsOf, Placer } from '../project/findings.js';
import { joined, projectOfConfiguration, projectOfFiles, type Sequence } from '../project/project.js';
import { Refusal } from '../project/refusal.js';
import type { EngineSettings } from '../project/settings.js';
import type { Source } from '../project/source.js';
import { fewCaveats, layOutCaveat, layOutProblem, summarize } from './layout.js';
import { LineParameters } from './line-parameters.js';
import { BANNER } from './version.js';

type Status = 'ok' | 'abort' | 'quit';

interface Command {
  /** Its argument, in brackets if it is optional. */
  takes?: string;
  help: string;
  /** Returning nothing means `ok`. */
  run(argument: string): Status | undefined;
}

export class LineSession {
  private readonly parameters = new LineParameters();
  private readonly development: Development;
  private loaded: readonly Source[] = [];
  private configuration: Configuration | undefined;
  private folder = process.cwd();

  private readonly commands = new Map<string, Command>([
    ['set', { takes: 'PARAMETER VALUE', help: 'set a parameter', run: (words) => void this.parameters.set(words) }],
    ['get', { takes: 'PARAMETER', help: 'print a parameter', run: (name) => this.say(this.parameters.get(name)) }],
    ['reset', { help: 'empty the signature', run: () => void (this.loaded = []) }],
    ['make', { takes: '[CONFIG]', help: 'Config.read, then Config.load', run: (file) => this.make(file) }],
    ['loadFile', { takes: 'FILE', help: 'add a file to the signature', run: (file) => this.loadFile(file) }],
    ['Config.read', { takes: '[CONFIG]', help: 'choose the configuration', run: (file) => this.readConfig(file) }],
    ['Config.load', { help: 'reset, then load the configuration', run: () => this.loadConfig([]) }],
    ['Config.append', { help: 'add the configuration to the signature', run: () => this.loadConfig(this.loaded) }],
    ['decl', { takes: 'NAME', help: 'print a declaration', run: (name) => this.printDeclaration(name) }],
    ['Print.sgn', { help: 'print the signature', run: () => this.print('signature') }],
    ['Print.prog', { help: 'print the clauses', run: () => this.print('program') }],
    ['OS.chDir', { takes: 'FOLDER', help: 'change the working directory', run: (folder) => this.enter(folder) }],
    ['OS.getDir', { help: 'print the working directory', run: () => this.say(this.folder) }],
    ['OS.exit', { help: 'end the server', run: () => 'quit' }],
    ['quit', { help: 'end the server', run: () => 'quit' }],
    ['version', { help: 'print the version', run: () => this.say(BANNER) }],
    ['help', { help: 'print this list', run: () => this.printHelp() }],
  ]);

  constructor(private readonly monitor: Monitor) {
    this.development = new Development(monitor);
  }

  run(line: string): Status {
    const [name] = line.trim().split(/\s/, 1);
    if (name === '') return 'ok';
    const argument = line.trim().slice(name.length).trim();
    const command = this.commands.get(name);
    if (!command) throw new Refusal(`Unknown command ${name}; "help" lists the commands`);
    const { takes } = command;
    if (!takes && argument) throw new Refusal(`${name} takes no argument`);
    if (takes && !takes.startsWith('[') && !argument) throw new Refusal(`Usage: ${name} ${takes}`);
    return command.run(argument) ?? 'ok';
  }

  private say(...lines: string[]): undefined {
    for (const line of lines) this.monitor.output(`${line}\n`);
  }

  private printHelp(): undefined {
    for (const [name, { takes = '', help }] of this.commands) this.say(`${`${name} ${takes}`.padEnd(22)}${help}`);
    this.say(`Parameters: ${this.parameters.names().join(', ')}`);
  }

  private enter(folder: string): undefined {
    const path = resolve(this.folder, folder);
    if (!statOf(path)?.isDirectory()) throw new Refusal(`${path} is not a directory`);
    this.folder = path;
  }

  private readConfig(file: string): undefined {
    this.configuration = readConfiguration(resolve(this.folder, file || 'sources.cfg'), new Files());
  }

  private make(file: string): Status {
    this.readConfig(file);
    return this.loadConfig([]);
  }

  private loadConfig(base: readonly Source[]): Status {
    if (!this.configuration) return this.make('');
    return this.load(base, projectOfConfiguration(this.configuration, new Files()));
  }

  /** A client of this protocol speaks Twelf, so the dialect is not guessed. */
  private loadFile(name: string): Status {
    const file = resolve(this.folder, name);
    requireReadable(file);
    return this.load(this.loaded, projectOfFiles([{ file, kind: 'twelf' }], new Files()));
  }

  private load(base: readonly Source[], added: Sequence): Status {
    const { chatter } = this.parameters;
    const sequence = joined({ sources: [...base], gaps: [] }, added);
    // If this is interrupted, none of what it added stays.
    this.loaded = base;
    const point = this.development.load(sequence.sources, this.settings(), {
      settled: base.length,
      audibleFrom: base.length,
      opening: ({ document }) => chatter >= 1 && this.say(`[Opening file ${document.file}]`),
    });
    this.loaded = sequence.sources;

    const found = findingsOf(this.development, sequence, point, new Placer(sequence.sources), base.length);
    for (const problem of found.problems) this.say(layOutProblem(problem));
    this.say(...fewCaveats(found, (caveat) => layOutCaveat(caveat)));
    if (chatter >= 1 || found.caveats.length > 0) this.say(`[${summarize(found.counts)}]`);
    return found.counts.errors > 0 ? 'abort' : 'ok';
  }

  private settings(): EngineSettings {
    const { chatter, unsafe, doubleCheck } = this.parameters;
    const echo = chatter >= 3;
    return { ...CHECKER_DEFAULTS, unsafe, doubleCheck, echoDeclarations: echo, echoAnswers: echo };
  }

  /** The development may hold more, from before a `reset`, in case the same files are loaded again. */
  private end(): ReturnType<Development['load']> {
    return this.development.load(this.loaded, this.settings(), { settled: this.loaded.length });
  }

  private printDeclaration(name: string): undefined {
    const { checker } = this.development;
    this.development.at(this.end(), () => {
      const constant = checker.signature.lookup(name);
      if (!constant) throw new Refusal(`${name} has not been declared`);
      this.say(checker.showConstant(constant));
    });
  }

  private print(what: 'signature' | 'program'): undefined {
    printSignature(this.development, this.end(), what, this.monitor);
  }
}
