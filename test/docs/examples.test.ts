// Runs the code in the manual. A page is read from top to bottom, as one file that grows:
// - A `twelf` block is added to the file, which must then check.
// - If a `text` block that starts with "Error:" comes next, the check must give those errors, and the code is taken back.
// - If one that starts with "Elf: OK" comes next, it is the verdict.
// - A block marked `file=NAME` is written to that file instead.
// - In a `console` block, each line after `$ ` is run, and must print the lines below it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { eventually, startNvim } from '../support/nvim.js';
import { elf } from '../support/programs.js';
import { blocksOf, read } from './pages.js';

const TUTORIAL = 'docs/tutorial.md';

const isError = (block) => block?.language === 'text' && block.text.startsWith('Error:');

/** What the file holds at the end of the page. */
const codeOf = (page: string) =>
  blocksOf(page)
    .filter((block, index, blocks) => block.language === 'twelf' && !isError(blocks[index + 1]))
    .map(({ text }) => text)
    .join('');

const examples = (...names: string[]) => names.map((name) => read(`examples/twelf/${name}.elf`)).join('');

/** Each page with code, and the text that its file starts with. */
const PAGES = {
  'README.md': '',
  [TUTORIAL]: '',
  'docs/errors.md': codeOf(TUTORIAL),
  'docs/cli.md': codeOf(TUTORIAL),
  'docs/counterexamples.md': codeOf(TUTORIAL),
  'docs/configurations.md': codeOf(TUTORIAL),
  'docs/proofs.md': examples('nat', 'syntax', 'typing', 'evaluation', 'preservation'),
  'docs/search.md': '',
  'docs/publishing.md': '',
  'docs/audit.md': '',
};

/** The different errors in a report, without their places, the warnings and the verdict. */
const errorsOf = (report: string) =>
  [...new Set(report.replace(/.*$/, '').split(/^nat\.elf:\S+ /m))].filter((text) => text.startsWith('Error:'));

async function runCommands(transcript: string, cwd: string) {
  const env = { PATH: resolve('bin') + delimiter + process.env.PATH, FORCE_COLOR: undefined };
  for (const step of transcript.split(/^\$ /m).slice(1)) {
    const [command, ...output] = step.trimEnd().split('\n');
    const { all } = await execa(command, { shell: true, all: true, cwd, env });
    expect(all, command).toBe(output.join('\n'));
  }
}

test.each(Object.keys(PAGES))('the code in %s does what the page shows', async (page) => {
  let code = PAGES[page];
  const path = folderWith({ 'nat.elf': code });
  const blocks = blocksOf(page);
  expect(blocks.filter(({ language }) => ['twelf', 'console'].includes(language))).not.toEqual([]);
  for (const [index, { language, file, text }] of blocks.entries()) {
    const next = blocks[index + 1];
    if (file) mkdirSync(dirname(path(file)), { recursive: true });
    if (file) writeFileSync(path(file), text);
    else if (language === 'console') await runCommands(text, path());
    else if (language === 'twelf') {
      writeFileSync(path('nat.elf'), code + text);
      const { stdout } = await elf(path(), ['check', '--double-check', 'nat.elf']);
      if (isError(next)) expect(errorsOf(stdout).join(''), text).toBe(next.text);
      else {
        expect(stdout, text).toMatch(/^OK: /);
        if (next?.text.startsWith('Elf: OK')) expect(next.text).toBe(`Elf: ${stdout} (nat.elf)\n`);
        code += text;
      }
      writeFileSync(path('nat.elf'), code);
    }
  }
});

test('the keys of the tutorial and of the README write and show what those pages say', async () => {
  const tutorial = blocksOf(TUTORIAL).map(({ text }) => text.trimEnd());
  const shown = (start: string) => tutorial.filter((text) => text.startsWith(start));
  const [statement, split, proof] = shown('plus-zero :');
  const above = codeOf(TUTORIAL).replace(`${proof}\n`, '');
  const [stated, lemmas] = blocksOf('README.md');
  const files = { 'nat.elf': `${above}\n${statement.split('\n')[0]}\n`, 'readme.elf': stated.text };
  const nvim = await startNvim(files, { columns: 80 });
  const theorem = async () => (await nvim.lines()).join('\n').slice(above.length + 1);
  const panel = async () => (await nvim.call('getbufline', 'elf://goal', 1, '$')).join('\n');
  async function pressOn(text: string, offset: number, keys: string) {
    await nvim.goTo(text, offset);
    return nvim.press(keys);
  }

  await pressOn('plus :', 0, '\\v');
  expect([await nvim.float()]).toEqual(shown('plus : nat -> nat -> nat -> type\n'));
  await pressOn('M) N', 0, 'K');
  expect([await nvim.float()]).toEqual(shown('M : nat'));
  await pressOn('%query', 0, '\\e');
  expect([(await nvim.pane('answers')).join('\n')]).toEqual(shown('?-'));
  await nvim.press('\\D');
  expect([(await nvim.lines()).join('\n')]).toEqual(shown('% Solution'));
  await nvim.keys('q');
  await pressOn('plus-zero :', 0, '\\T');
  expect(await theorem()).toBe(statement);
  await pressOn('%total', 0, '\\M');
  await pressOn('plus-zero/1 : plus-zero N _.', 24, '\\S');
  expect(await theorem()).toBe(split);
  await nvim.press('\\F');
  expect(await nvim.press(']_\\F')).toMatch(/Found no term/);
  await nvim.press('\\G');
  expect([await panel()]).toEqual(shown('plus-zero/s\n'));
  for (const keys of ['\\A', '\\F']) await nvim.press(keys);
  expect(await theorem()).toBe(proof);
  await nvim.keys('G');
  await eventually(async () => expect([await panel()]).toEqual(shown('plus-zero\n')));

  await nvim.ex('only');
  await nvim.call('append', '$', shown('plus-comm')[0].split('\n'));
  expect([await nvim.press('G\\P')]).toEqual(shown('Elf: Finished'));
  expect(await theorem()).toContain('<- plus-zero');
  expect(await nvim.press('\\s')).toMatch(/^Elf: OK/);
  await nvim.call('append', '$', shown('plus-same')[0].split('\n'));
  await nvim.press('G\\R');
  expect([(await nvim.call('getbufline', 'elf://counterexample', 1, 6)).join('\n')]).toEqual(shown('% plus-same'));

  await nvim.open('readme.elf');
  await nvim.press('G\\P');
  expect(await nvim.lines()).toEqual(expect.arrayContaining(lemmas.text.trimEnd().split('\n')));
  expect(await nvim.press('\\s')).toMatch(/^Elf: OK/);
});
