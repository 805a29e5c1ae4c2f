import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ARITHMETIC, ELF_ARITHMETIC, folderWith, NAT, SPIN } from '../support/files.js';
import { ELF, elf, talking } from '../support/programs.js';

async function transcript(files, args: string[], ...lines: string[]) {
  const { stdout, status } = await elf(folderWith(files)(), ['top', ...args], { input: lines.join('\n') });
  expect(status).toBe(0);
  return stdout.replace(/\.$/gm, '');
}

test('a query runs over lines, and ; asks for more', async () => {
  const said = await transcript(ARITHMETIC, ['sources.cfg'], 'plus M % first.', ' z M.', ';', '', 'plus z z N.', ';');
  expect(said).toMatch(/M = z\nmore\? ;\nM = s z\nmore\? \nyes\n[^]*N = z\nmore\? ;\nno more solutions/);
});

test('another query ends a paused search, and :solve takes a count and a %query', async () => {
  const said = await transcript(ARITHMETIC, ['.'], 'plus z z N.', ':solve 2 %query * *', 'plus M z M.');
  expect(said).toMatch(/yes\n[^]*M = z\n;\nM = s z\nyes/);
});

test('static and dynamic files are loaded, listed and reset', async () => {
  const lines = [':static nat.elf', ':dynamic "plus.elf"', ':files', ':program', ':reset', ':files', ':signature'];
  const said = await transcript(ELF_ARITHMETIC, [], ...lines);
  expect(said).toMatch(/-static nat.elf\n-dynamic plus.elf\n\?- :program\nplus\/z/);
  expect(said).toContain('No file is loaded\n?- :signature\n?- ');
});

test('a query file runs in batch', async () => {
  const said = await transcript(ELF_ARITHMETIC, ['CONFIG'], ':batch sums.quy');
  expect(said.match(/^yes$/gm)).toHaveLength(2);
  expect(said).toContain('D = plus/z');
});

test('a checked declaration is not added', async () => {
  const said = await transcript(ARITHMETIC, ['.'], ':check one : nat', '= s z.', ':type one', ':type s');
  expect(said).toMatch(/one : nat = s z\n[^]*one is not a declared constant\n\?- :type s\ns : nat -> nat/);
});

test('a mistake gets a message, and the prompt comes back', async () => {
  const said = await transcript(
    ARITHMETIC,
    ['.'],
    ':lod x',
    ':load gone.elf',
    ':trace 9',
    ';',
    'plus z z q.',
    'plus z z z',
  );
  for (const part of [
    'unknown command :lod',
    'gone.elf does not exist',
    'from 0 to 5',
    'no search',
    'query:1.10-1.11 Error',
    'yes',
  ]) {
    expect(said).toContain(part);
  }
});

test('Ctrl-C stops a search in the debugger, and a query sees the files as they now are', async () => {
  const path = folderWith({ 'a.elf': SPIN });
  const top = talking(ELF, ['top', 'a.elf'], { cwd: path() });
  top.type('spin.');
  await top.until(/Solving/);
  top.child.kill('SIGINT');
  await top.until(/Interrupted\n[^]*% Goal \d+[^]*debug \?- /);
  writeFileSync(path('a.elf'), NAT);
  top.type('N : nat.');
  expect(await top.until(/more\? /)).toContain('N = z');
});

test('the debugger steps, breaks, and shows values and the stack', async () => {
  const lines = [':break absent', ':debug plus (s (s z)) z P.', 's', '', 'v M', 'r plus/z', 'w', 'b', 'c', 'q', 's.'];
  const said = await transcript(ARITHMETIC, ['.'], ...lines);
  const parts = [
    'absent is not a declared constant',
    'plus/z: the goal has s (s z) where the head has z',
    'Goal 1 matches plus/s',
    'M = s z',
    'Goal 3 matches plus/z (breakpoint)',
    '3. plus z z z  % in plus/s\n  2. plus (s z) z (s z)  % in plus/s\n  1.',
    '% Goal 3, at',
    "% Solution 1\n% The query's variables\n  P = s (s z)",
    'debug ?- q\n?- s',
  ];
  expect(parts.filter((part) => !said.includes(part))).toEqual([]);
});
