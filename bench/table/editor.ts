// A headless Neovim with the plugin, driven over its API. editor.lua is the half that runs inside.
import { once } from 'node:events';
import { join } from 'node:path';
import { execa } from 'execa';
import { attach } from 'neovim';
import { ROOT } from '../measure.js';
import { type Session, useOf } from './scene.js';
import { untilQuiet, watched } from './watch.js';

export async function openEditor(cwd: string, program: string): Promise<Session> {
  const setUp = ['--cmd', 'let &runtimepath = $PLUGIN . "," . &runtimepath'];
  const editor = execa(program, ['--clean', '--headless', '--embed', '-n', ...setUp], {
    cwd,
    env: { PLUGIN: ROOT },
    buffer: false,
    reject: false,
    stderr: 'ignore',
  });
  const pid = editor.pid as number;
  // The library would otherwise take over the console for its log.
  const silent = { info: () => silent, warn: () => silent, error: () => silent, debug: () => silent, level: 'error' };
  const nvim = attach({ reader: editor.stdout, writer: editor.stdin, options: { logger: silent as never } });
  await nvim.lua('Bench = assert(loadfile((...)))(select(2, ...))', [
    join(ROOT, 'bench/table/editor.lua'),
    await nvim.channelId,
  ]);
  const call = (name: string, ...args: (string | number)[]): Promise<unknown> =>
    nvim.lua(`return Bench.${name}(...)`, args);

  return {
    async play({ row, file, cursor }) {
      await call('open', file, cursor.line + 1, cursor.character);
      await untilQuiet(pid);
      return watched(pid, async () => {
        const answered = once(nvim, 'notification');
        await (row.nvim ? call('run', useOf(row.nvim)) : call('type', row.typed ?? ''));
        await answered;
        return () => call(row.nvim ? 'shown' : 'diagnostics') as Promise<string>;
      });
    },
    async close() {
      editor.stdin.end();
      editor.kill();
      await editor;
    },
  };
}
