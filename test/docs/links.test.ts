import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { filesIn, proseOf, read } from './pages.js';

const PAGES = [...filesIn('.', '.md'), ...filesIn('docs', '.md')];
const HELP = filesIn('doc', '.txt');

const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, part]) => part);

/** The relative links of a page, with their paths taken from the repository's root. */
const linksOf = (page: string) =>
  matches(proseOf(page).replace(/`[^`\n]*`/g, 'code'), /\]\((?!\w+:)([^)\s]+)\)/g).map((link) => {
    const [path, anchor] = link.split('#');
    return { page, path: path ? join(dirname(page), path) : page, anchor };
  });

/** GitHub makes an anchor from a heading by dropping its punctuation and putting hyphens for its blanks. */
const anchorsOf = (page: string) =>
  matches(proseOf(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const tagsIn = (tagsFile: string) => matches(read(tagsFile), /^([^\t]+)\t/gm);

test('every relative link leads to a file, and to a heading if it names one', () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.filter(({ anchor }) => anchor)).not.toEqual([]);
  const dead = links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)));
  expect(dead).toEqual([]);
});

test('the README lists every page and help file', () => {
  const listed = ['README.md', ...linksOf('README.md').map(({ path }) => path)];
  expect([...PAGES, ...HELP].filter((page) => !listed.includes(page))).toEqual([]);
});

test('every help tag that the manual names exists', () => {
  const ask = ['--clean', '--headless', '-c', 'lua io.stdout:write(vim.env.VIMRUNTIME)', '-c', 'quit'];
  const runtime = execaSync(process.env.ELF_TEST_NVIM ?? 'nvim', ask).stdout;
  const known = new Set([...tagsIn('doc/tags'), ...tagsIn(join(runtime, 'doc', 'tags'))]);
  const named = [
    ...PAGES.flatMap((page) => matches(proseOf(page), /`:help ([^`]+)`/g)),
    ...PAGES.filter((page) => page !== 'CONTRIBUTING.md').flatMap((page) =>
      matches(proseOf(page), /(:Elf\w+|g:elf_\w+)/g),
    ),
    ...HELP.flatMap((file) => matches(read(file), /(?<!\\)\|([^\s|]+)\|/g)),
  ];
  expect(named).toEqual(expect.arrayContaining(['elf-tour', ':ElfTop', 'quickfix']));
  expect(named.filter((tag) => !known.has(tag))).toEqual([]);
});

test('every page that a help file names exists', () => {
  const named = HELP.flatMap((file) => matches(read(file), /([\w/-]+\.md)\b/g));
  expect(named).toContain('docs/tutorial.md');
  expect(named.filter((page) => !existsSync(page))).toEqual([]);
});
