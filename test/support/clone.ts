import { chmodSync, cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, ROOT } from './nvim.js';

/** A copy of the plugin without a build. `linked` lends it our node_modules, which saves installing them. */
export function clone({ linked = true } = {}) {
  const folder = folderWith();
  const copy = join(folder, 'elf.nvim');
  const left = ['.git', 'node_modules', 'dist', 'test', 'docs', '.build.lock'];
  for (const name of readdirSync(ROOT).filter((entry) => !left.includes(entry))) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  if (linked) symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  chmodSync(folder, 0o755);
  return copy;
}
