// The reader of frames that the plugin uses, compiled for the benchmarks, which Node runs without a build.
import { createRequire } from 'node:module';
import { fileURLToPath, URL } from 'node:url';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';

const entry = fileURLToPath(new URL('../src/server/messages.ts', import.meta.url));
const [{ text }] = buildSync({ entryPoints: [entry], format: 'cjs', write: false }).outputFiles;
const module = {};
compileFunction(text, ['module', 'require'])(module, createRequire(entry));

export const { messageReader } = module.exports;
