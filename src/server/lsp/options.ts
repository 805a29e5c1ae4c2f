// The options, from the command line, from `initialize`, and from the client's settings.
import { resolve } from 'node:path';
import { type Connection, DidChangeConfigurationNotification, type InitializeParams } from 'vscode-languageserver';
import { fileOf } from './uri.js';

export interface Options {
  unsafe?: boolean;
  warnSingletons?: boolean;
  dimUnused?: boolean;
  /** An absolute path. It overrides the search for the nearest configuration. */
  config?: string;
}

export class Configuration {
  private root = process.cwd();
  private workspace: InitializeParams['capabilities']['workspace'];
  /** What the client has sent unasked, and what it has answered. The answer has the last word. */
  private sent: Options = {};
  private answered: Options = {};
  private questions = 0;

  constructor(
    private readonly connection: Connection,
    private initial: Options,
    private readonly onChange: (options: Options) => void,
  ) {}

  get options(): Options {
    return { ...this.initial, ...this.sent, ...this.answered };
  }

  initialize({ capabilities, initializationOptions, workspaceFolders, rootUri, rootPath }: InitializeParams): void {
    const folder = workspaceFolders?.at(0)?.uri ?? rootUri;
    this.root = folder ? fileOf(folder) : (rootPath ?? this.root);
    this.workspace = capabilities.workspace;
    this.initial = { ...this.initial, ...this.read(initializationOptions) };
  }

  /** Call it once the client has said `initialized`: before that, a server may ask nothing. */
  follow(): void {
    if (this.workspace?.didChangeConfiguration?.dynamicRegistration) {
      this.connection.client
        .register(DidChangeConfigurationNotification.type, { section: 'elf' })
        .catch(() => undefined);
    }
    void this.ask();
  }

  changed(settings: unknown): void {
    // A client that cannot be asked may send only what has changed.
    this.sent = { ...(this.workspace?.configuration ? {} : this.sent), ...this.read(settings) };
    this.onChange(this.options);
    void this.ask();
  }

  private async ask(): Promise<void> {
    if (!this.workspace?.configuration) return;
    const question = ++this.questions;
    const settings: unknown = await this.connection.workspace.getConfiguration('elf').catch(() => null);
    if (question !== this.questions) return;
    const before = JSON.stringify(this.options);
    this.answered = this.read(settings);
    if (JSON.stringify(this.options) !== before) this.onChange(this.options);
  }

  /** Only the options that `given` sets. An empty `config` asks for the nearest configuration again. */
  private read(given: unknown): Options {
    const { unsafe, warnSingletons, dimUnused, config } = Object(Object(given).elf ?? given);
    return {
      ...(typeof unsafe === 'boolean' && { unsafe }),
      ...(typeof warnSingletons === 'boolean' && { warnSingletons }),
      ...(typeof dimUnused === 'boolean' && { dimUnused }),
      ...(typeof config === 'string' && { config: config === '' ? undefined : resolve(this.root, config) }),
    };
  }
}
