// npm runs this on `npm install` in a checkout, on `npm pack`, and in the clone that it makes of a git URL.
// From version 12 it skips this for a global installation. The programs then build themselves when first run.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

const { env } = process;

// For `npm install --global GIT_URL`, npm prepares the clone globally too. So it installs no dependencies there,
// and links the package's place to the clone, which it then deletes. What it had unpacked in that place is lost,
// which does no harm: the programs are bundled, and esbuild, whose install script would fail, is optional.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true') {
  const prefix = env.npm_config_prefix ?? env.npm_config_global_prefix;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'elf.nvim');
  if (existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === realpathSync('.')) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
// Nor does `npm pack` install any. Its standard output is the package's name.
if (!existsSync(join('node_modules', 'esbuild'))) {
  const here = '--global=false --location=project --prefix . --dry-run=false';
  execSync(`npm ci ${here} --omit=dev --ignore-scripts --no-audit --no-fund`, { stdio: ['ignore', 2, 2] });
}

await import('./build.js');
