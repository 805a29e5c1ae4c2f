// Each cell of the shell is a whole process.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ELF, measured } from '../measure.js';
import type { Session } from './scene.js';

export function openShell(cwd: string, timeout: number): Session {
  return {
    async play({ row: { shell = [] } }) {
      for (const out of ['html', 'latex']) rmSync(join(cwd, out), { recursive: true, force: true });
      const [args, input] = shell.includes('<') ? [shell.slice(0, -2), shell.at(-1)] : [shell, ''];
      const { stdout, stderr, ...cost } = await measured(process.execPath, [ELF, ...args], { cwd, input, timeout });
      return { ...cost, text: stdout + stderr };
    },
    close: () => Promise.resolve(),
  };
}
