import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ARITHMETIC, folderWith } from '../support/files.js';
import { ELF, sharedServer } from '../support/programs.js';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');

test.each([
  ['CRLF', '% why\r\n-static a.elf\r\n', 'new.elf', 'dynamic', '% why\r\n-static a.elf\r\n-dynamic new.elf\r\n'],
  ['no final newline', 'a.elf % why', 'sub/new.elf', 'twelf', 'a.elf % why\nsub/new.elf\n'],
  ['UTF-16', utf16('a.elf\r\n'), 'ℕ.elf', 'twelf', utf16('a.elf\r\nℕ.elf\r\n')],
  ['Latin-1', latin1('% café\r'), 'é.elf', 'twelf', Buffer.concat([latin1('% café\r'), Buffer.from('é.elf\r')])],
  ['a name like a comment', '', '% new.elf', 'twelf', './% new.elf\n'],
  ['a name like a kind', '', '-static new.elf', 'twelf', './-static new.elf\n'],
])('%s', async (_, before, name, kind, after) => {
  const path = folderWith({ CONFIG: before, 'a.elf': '', [name]: '' });
  const { files } = await sharedServer().ask('addFile', { file: path(name), config: path('CONFIG'), kind });
  expect(readFileSync(path('CONFIG'))).toEqual(Buffer.from(after));
  expect(files.at(-1)).toEqual({ file: path(name), kind });
});

test('a link stays a link, and the permissions stay', async () => {
  const path = folderWith({ 'real.cfg': '', 'a.elf': '' });
  chmodSync(path('real.cfg'), 0o640);
  symlinkSync('real.cfg', path('sources.cfg'));
  await sharedServer().ask('addFile', { file: path('a.elf'), config: path('sources.cfg'), kind: 'twelf' });
  expect(lstatSync(path('sources.cfg')).isSymbolicLink()).toBe(true);
  expect([readFileSync(path('real.cfg'), 'utf8'), statSync(path('real.cfg')).mode & 0o777]).toEqual(['a.elf\n', 0o640]);
});

test.each([
  ['nat.elf', 'twelf', 'already lists'],
  ['new.elf', 'static', 'is a configuration of Twelf'],
  ['two\nlines.elf', 'twelf', 'cannot list a name with a line end'],
])('adding %j as %s is refused', async (name, kind, message) => {
  const path = folderWith(ARITHMETIC);
  const { failure } = await sharedServer().request('addFile', { file: path(name), config: path('sources.cfg'), kind });
  expect(failure).toEqual({ reason: 'refused', message: expect.stringContaining(message) });
  expect(readFileSync(path('sources.cfg'), 'utf8')).toBe(ARITHMETIC['sources.cfg']);
});

test('a write that fails leaves the old file and no other', async () => {
  const path = folderWith({ ...ARITHMETIC, tags: 'old\n' });
  const { stderr, exitCode } = await execa('sh', ['-c', 'ulimit -f 0; exec "$0" tags', ELF], {
    cwd: path(),
    reject: false,
  });
  expect([stderr, exitCode]).toEqual([`elf: ${path('tags')} cannot be written: the file would be too large`, 2]);
  expect([readFileSync(path('tags'), 'utf8'), readdirSync(path()).length]).toEqual(['old\n', 4]);
});
