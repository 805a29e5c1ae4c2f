import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith, marked, NAT } from '../support/files.js';
import { elf, errorsIn } from '../support/programs.js';

const EVEN = 'even : nat -> type.\n%mode even +N.\n';

// What follows each mistake depends on it, and must add no error.
test.each([
  ['an unclosed comment', '$0%{$1 a remark\none : nat.\n', /never closed/],
  ['an unclosed parenthesis', 'two = s $0($1s z.\nthree = s two.\n', /"\(" is never closed/],
  ['an unclosed brace', 'f : $0{$1x:nat nat.\none = f z.\n', /"{" is never closed/],
  ['an unclosed bracket', 'f = $0[$1x:nat s x.\none = f z.\n', /"\[" is never closed/],
  ['a stray bracket', 'one = s z$0)$1.\ntwo = s one.\n', /closes nothing/],
  ['a missing period', 'one : na$0t$1\ntwo = s one.\n', /period is missing/],
  ['a missing period before a directive', 'odd : nat -> typ$0e$1\n%mode odd +N.\n', /period is missing/],
  ['a missing last period', 'one : na$0t$1', /period is missing/],
  ['a no-break space', 'f : nat$0\u00a0$1->\u00a0nat.\none = f z.\n', /no-break space/],
  ['a pasted arrow', 'f : nat $0→$1 nat → nat.\none = f z z.\n', /write ->/],
  ['a pasted minus', 'f : nat $0−>$1 nat.\none = f z.\n', /write -/],
  ['an arrow without spaces', 'f : $0nat->nat$1.\none = f z.\n', /space on each side/],
  ['a constant for a block', `${EVEN}%worlds ($0z$1) (even _).\n%total N (even N).\n`, /z is a constant, but a block/],
  ['a mistyped name', 'one : $0natt$1.\ntwo : natt.\n', /nearest: nat\b/],
  ['a name that comes later', 'two = s $0one$1.\none = s z.\n', /declared later: on line 5/],
  ['a mistyped directive', `${EVEN}$0%world$1 () (even _).\n`, /Unknown directive %world/],
])('%s is one error, at its place', async (_, fixture, cause) => {
  const { text, range } = marked(NAT + fixture);
  const { stdout, stderr, status } = await elf(folderWith({ 'a.elf': text, 'sources.cfg': 'a.elf' })(), ['check']);
  const place = `a.elf:${range.start.line}.${range.start.column}-${range.end.line}.${range.end.column}`;
  expect([errorsIn(stdout).map((line) => line.split(' ')[0]), stderr, status]).toEqual([[place], '', 1]);
  expect(stdout).toMatch(cause);
});

describe.each(['twelf', 'elf'])('examples/%s', (dialect) => {
  const names = readdirSync(`examples/${dialect}`).filter((name) => name !== 'tags');

  function copy() {
    const path = folderWith();
    cpSync(`examples/${dialect}`, path(), { recursive: true });
    return path;
  }

  test('reads the same however its files are saved', async () => {
    const forms = [
      (text: string) => text,
      (text: string) => `\ufeff${text.replaceAll('\n', '\r\n').trimEnd()}`,
      (text: string) => text.replaceAll('\n', '\r').replaceAll('  ', '\t'),
      (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le').swap16(),
      (text: string) => Buffer.from(`${text}\f\n% déjà vu\n`, 'latin1'),
    ];
    const results = [];
    for (const save of forms) {
      const path = copy();
      for (const name of names) writeFileSync(path(name), save(readFileSync(path(name), 'utf8')));
      results.push(await elf(path(), ['check', '--chatter', '2']));
    }
    expect(results[0].stdout).toMatch(/\nOK: /);
    expect(results).toEqual(forms.map(() => results[0]));
  });

  test('has one error if the file that declares its operators is unreadable', async () => {
    const path = copy();
    writeFileSync(path(dialect === 'elf' ? 'formulas.elf' : 'syntax.elf'), '\x7fELF\0');
    expect(errorsIn((await elf(path(), ['check'])).stdout)).toEqual([
      expect.stringMatching(/^(CONFIG|sources.cfg):.*binary/),
    ]);
  });
});
