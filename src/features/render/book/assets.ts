// What only `elf doc` needs is built into files of its own, beside the programs, so that no start-up reads it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as GraphLayout from './graph-layout.js';
import type * as Markdown from './markdown.js';

export function asset(name: 'site.css' | 'site.js' | 'prelude.tex' | 'terms.tex'): string {
  return readFileSync(join(__dirname, name), 'utf8');
}

function load(name: string): unknown {
  return createRequire(__filename)(`./${name}`);
}

let loadedMarkdown: typeof Markdown | undefined;

export function markdown(): typeof Markdown {
  return (loadedMarkdown ??= load('markdown.cjs') as typeof Markdown);
}

export function graphLayout(): typeof GraphLayout {
  return load('graph-layout.cjs') as typeof GraphLayout;
}
