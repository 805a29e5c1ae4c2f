// The remote plugin. rplugin/node exports it, and main.ts runs it.
import { dirname } from 'node:path';
import type { NvimPlugin, NeovimClient } from 'neovim';
import { Editor } from './editor.js';
import { Host, type Notification } from './host.js';
import { Session } from './session.js';

export default class ElfPlugin {
  readonly session: Session;

  /** Registers no command: plugin/elf.lua defines those, with or without a manifest. */
  constructor(plugin: NvimPlugin) {
    this.session = new Session(new Editor(plugin.nvim as NeovimClient), dirname(__dirname));
    const host = new Host(this.session);
    plugin.registerFunction('ElfHostReceive', (sent: Notification | [Notification]) => host.receive([sent].flat()[0]));
  }
}
