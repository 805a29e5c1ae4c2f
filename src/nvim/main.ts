// The host as a job of its own, with Neovim on stdin and stdout.
import { attach, NvimPlugin } from 'neovim';
import ElfPlugin from './plugin.js';

// Without a logger of its own, the package sets up one that formats every message of the channel.
const ignore = (): never => undefined as never;
const logger = { level: 'error', info: ignore, warn: ignore, error: ignore, debug: ignore };

const nvim = attach({ reader: process.stdin, writer: process.stdout, options: { logger } });
const plugin = new NvimPlugin(__filename, ElfPlugin, nvim);

nvim.on('notification', (name: string, args: unknown[]) => void plugin.handleRequest(name, 'function', args));
// :UpdateRemotePlugins asks this, through autoload/elf/manifest.vim.
nvim.on('request', (_name: string, _args: unknown[], reply: { send(specs: unknown): void }) =>
  reply.send(plugin.specs),
);

// No server outlives the host, however that ends.
process.on('exit', () => (plugin.instance as ElfPlugin).session.server.quit());
nvim.on('disconnect', () => process.exit(0));
process.stdout.on('error', () => process.exit(0));
for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT']) process.on(signal, () => process.exit(0));
process.on('uncaughtException', (error) => {
  // lua/elf/host.lua shows this line.
  process.stderr.write(`error: Internal error: ${error.message.split('\n')[0]}. The next command starts afresh.\n`);
  process.exit(1);
});
