// Reads the manual's Markdown pages.
import { readdirSync, readFileSync } from 'node:fs';

const FENCED = /^```(\w*)(?: file=(\S+))?\n([^]*?)^```$/gm;

export const read = (path: string) => readFileSync(path, 'utf8');

export const filesIn = (folder: string, extension: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => (folder === '.' ? name : `${folder}/${name}`));

export const blocksOf = (page: string) =>
  [...read(page).matchAll(FENCED)].map(([, language, file, text]) => ({ language, file, text }));

export const proseOf = (page: string) => read(page).replace(FENCED, '');
