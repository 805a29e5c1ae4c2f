// Runs bench/main.ts. Node 20 reads no TypeScript, and a bundle runs the engine as fast as the product's does.
import { rmSync } from 'node:fs';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { build } from 'esbuild';

const entry = new URL('../bench/main.ts', import.meta.url);
// The bundle lies beside its entry, so that both find the same packages and files.
const bundle = new URL(`.bundle-${process.pid}.mjs`, entry);
await build({
  entryPoints: [fileURLToPath(entry)],
  outfile: fileURLToPath(bundle),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
const { main } = await import(bundle.href).finally(() => rmSync(bundle));
// npm starts a script in the package's folder, but the user's paths are relative to their own.
process.chdir(process.env.INIT_CWD ?? '.');
await main(process.argv.slice(2));
