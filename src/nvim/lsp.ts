// Serves Neovim's own LSP client. The language server runs here, and asks the server that the commands use.
import { createRequire } from 'node:module';
import { Refusal } from '../project/refusal.js';
import type * as LanguageServer from '../server/lsp/main.js';
import type { Backend, Failure, Method, Methods, ServerEvent, Target } from '../server/protocol.js';
import { type EditorSetting, widthFor } from './invocation.js';
import type { Live } from './live/live.js';
import { DiskTexts } from './live/texts.js';
import { chosenConfig } from './preferences.js';
import { Interrupted, ServerLost } from './server-process.js';
import type { RunningCommand, Session } from './session.js';

declare module './editor.js' {
  interface Calls {
    'lsp.transport.receive': [{ json: string }, undefined];
  }
}

/** What lua/elf/lsp/transport.lua sends. */
export interface LspMessage {
  json: string;
  /** The message is an `initialize`, of a new client or to a new host. */
  starts?: boolean;
  /** The setting comes with each request. */
  setting?: EditorSetting;
  /** The id of a request that the user did not ask for. */
  unaskedId?: number;
}

function failureOf(error: Error): Error & Failure {
  if (error instanceof Interrupted) return Object.assign(new Error('Interrupted'), { reason: 'interrupted' as const });
  return Object.assign(error, { reason: error instanceof Refusal ? ('refused' as const) : ('internal' as const) });
}

export class LspBridge implements Backend {
  private languageServer: ReturnType<typeof LanguageServer.embedLsp> | undefined;
  private setting: EditorSetting | undefined;
  /** Whether the user asked for the latest request. */
  private isAsked = false;
  private readonly disk = new DiskTexts();

  constructor(
    private readonly session: Session,
    private readonly live: Live,
  ) {}

  receive({ json, starts, setting, unaskedId }: LspMessage): void {
    const { editor, server } = this.session;
    const send = (message: object): void => editor.post('lsp.transport.receive', { json: JSON.stringify(message) });
    if (starts) {
      this.languageServer?.dispose();
      // A bundle of its own, so that a Neovim without the client does not pay for reading it.
      const { embedLsp } = createRequire(__filename)('./lsp.cjs') as typeof LanguageServer;
      this.languageServer = embedLsp(this, send);
    }
    this.setting = setting ?? this.setting;
    if (setting) this.isAsked = unaskedId === undefined;
    if (unaskedId !== undefined && server.hasEnded) send({ id: unaskedId, result: null });
    else this.languageServer?.receive(JSON.parse(json));
  }

  /** The configuration and the settings are those of the commands, so that both use one signature. */
  async request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    onEvent?: (event: ServerEvent) => void,
    signal?: AbortSignal,
  ): Promise<Methods[M]['result']> {
    const { session } = this;
    const setting = this.setting as EditorSetting;
    const { file, buffers = [], settings } = params as Target;
    const target: Target = {
      file,
      config: chosenConfig(session.preferences, file),
      buffers: this.disk.lacks(buffers),
      settings: { ...settings, unsafe: setting.options.unsafe, width: widthFor(setting.columns) },
    };
    const running: RunningCommand = { invocation: { name: method }, interrupted: false, isBackground: true };
    session.commands.add(running);
    const ask = async (): Promise<Methods[M]['result']> => {
      const server = await session.server.connect(setting);
      if (running.interrupted) throw new Interrupted();
      return server.request(method, { ...params, ...target }, onEvent, signal);
    };
    // The server may have died before it read the request, and Neovim shows most errors as "nothing found".
    const mayRepeat = this.isAsked;
    try {
      return await ask().catch((error: unknown) => {
        if (mayRepeat && error instanceof ServerLost) return ask();
        throw error;
      });
    } catch (error) {
      throw failureOf(error as Error);
    } finally {
      session.commands.delete(running);
      this.live.resumeIfRestarted();
    }
  }
}
