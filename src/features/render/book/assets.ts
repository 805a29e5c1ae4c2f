// What only `elf doc` needs is built into files of its own, beside the programs, so that no start-up reads it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Markdown from './markdown.js';

export function asset(name: 'site.css' | 'site.js' | 'prelude.tex' | 'terms.tex'): string {
  return readFileSync(join(__dirname, name), 'utf8');
}

let loaded: typeof Markdown | undefined;

export function markdown(): typeof Markdown {
  return (loaded ??= createRequire(__filename)('./markdown.cjs') as typeof Markdown);
}
