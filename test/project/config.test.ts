import { symlinkSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Files } from '../../src/project/files.js';
import { projectOf } from '../../src/project/project.js';
import { folderWith, NAT } from '../support/files.js';

function read(path, file: string) {
  const project = projectOf({ file: path(file) }, new Files());
  return {
    config: project.config && relative(path(), project.config),
    nearest: project.nearestConfig && relative(path(), project.nearestConfig.file),
    dialect: project.dialect,
    files: project.sources.map(({ document, kind }) => `${kind} ${relative(path(), document.file)}`),
    badLines: project.gaps.map(
      ({ problem: { start, end, message } }) => `${start.line}.${start.column}-${end.column} ${message}`,
    ),
  };
}

describe('reading a configuration', () => {
  test.each([
    ['blank lines and comments', '\n% first\n  a.elf\t% why\n\n', 'a.elf'],
    ['a comment without a blank before it', 'a.elf% why', 'a.elf'],
    ['words after the name', 'a.elf the naturals', 'a.elf'],
    ['a mark and CRLF', '\ufeffa.elf\r\n', 'a.elf'],
    ['UTF-16', Buffer.from('\ufeffa.elf\r\n', 'utf16le'), 'a.elf'],
    ['backslashes', 'sub\\a.elf', 'sub/a.elf'],
    ['blanks in a name', 'my file.elf % why', 'my file.elf'],
    ['quotes', '"my file.elf"', 'my file.elf'],
    ['a percent sign in a name', '100 % sure.elf % why', '100 % sure.elf'],
    ['a comment in Latin-1', Buffer.from('a.elf % théorie', 'latin1'), 'a.elf'],
    ['decomposed accents', 'théorie.elf'.normalize('NFD'), 'théorie.elf'],
    ['a file listed twice', 'a.elf\n./a.elf\n', 'a.elf'],
  ])('%s', (_, text, name) => {
    expect(read(folderWith({ 'sources.cfg': text, [name]: NAT }), 'sources.cfg')).toMatchObject({
      files: [`twelf ${name}`],
      badLines: [],
    });
  });

  test('configurations that include each other are each read once', () => {
    const path = folderWith({
      'sources.cfg': 'sub/sources.cfg\nb.elf\n',
      'sub/sources.cfg': 'a.elf\n../sources.cfg\n',
      'sub/a.elf': '',
      'b.elf': '',
    });
    expect(read(path, 'sources.cfg').files).toEqual(['twelf sub/a.elf', 'twelf b.elf']);
  });

  test('a link and its target are one file, and a linked configuration finds its own files', () => {
    const path = folderWith({ 'real/sources.cfg': 'a.elf\nlink.elf\n', 'real/a.elf': '' });
    symlinkSync('a.elf', path('real/link.elf'));
    symlinkSync('real/sources.cfg', path('other.cfg'));
    expect(read(path, 'other.cfg')).toMatchObject({ files: ['twelf real/a.elf'], badLines: [] });
  });

  test("Elf's query files come last", () => {
    const path = folderWith({
      CONFIG: '-query q.quy\n-static a.elf\n-dynamic b.elf',
      'q.quy': '',
      'a.elf': '',
      'b.elf': '',
    });
    expect(read(path, 'CONFIG')).toMatchObject({
      dialect: 'elf',
      files: ['static a.elf', 'dynamic b.elf', 'query q.quy'],
    });
  });

  test.each([
    ['a.elf\n  gone.elf % why', '2.3-11 gone.elf does not exist'],
    ['gone.cfg', '1.1-9 gone.cfg does not exist'],
    ['a.elf b.elf', '1.1-12 a.elf b.elf does not exist'],
    ['sub', '1.1-4 sub is a directory'],
    ['program.elf', '1.1-12 program.elf is a binary file (an ELF executable or object), not source text'],
    ['-static a.elf\n-dinamic b.elf', '2.1-15 expected -static, -dynamic or -query, then a file name'],
    ['-static', '1.1-8 a file name must follow -static'],
    ['CONFIG', '1.1-7 CONFIG is a configuration in the other dialect, which cannot be included here'],
  ])('the mistake in %j', (text, mistake) => {
    const others = {
      'a.elf': '',
      'b.elf': '',
      'sub/c': '',
      'program.elf': '\x7fELF\x02\x01\0',
      CONFIG: '-static a.elf',
    };
    expect(read(folderWith({ 'x.cfg': text, ...others }), 'x.cfg').badLines).toEqual([mistake]);
  });
});

test.each([
  ['# naturals', 'a comment starts with %'],
  ['nat.elf, plus.elf', 'list one file on each line'],
  ['NAT', 'there is a file named nat.elf'],
])('the line %j gets a hint', (line, text) => {
  const { gaps } = projectOf({ file: folderWith({ 'x.cfg': line, 'nat.elf': '' })('x.cfg') }, new Files());
  expect(gaps[0].problem.parts).toEqual([{ label: 'hint', text }]);
});

describe('finding the configuration', () => {
  test('it is the nearest that lists the file, by preference under a usual name', () => {
    const path = folderWith({
      'all.cfg': 'sub/a.elf',
      'sources.cfg': 'sub/a.elf',
      'sub/sources.cfg': 'b.elf',
      'sub/CONFIG~': '-static a.elf',
      'sub/a.elf': '',
    });
    expect(read(path, 'sub/a.elf').config).toBe('sources.cfg');
  });

  test('it is found through a link to the file', () => {
    const path = folderWith({ 'real/CONFIGx': '-static a.elf', 'real/a.elf': '' });
    symlinkSync('real/a.elf', path('link.elf'));
    expect(read(path, 'link.elf').config).toBe('real/CONFIGx');
  });

  test("an unlisted file is offered the nearest configuration that is not another program's", () => {
    const path = folderWith({ 'sources.cfg': 'b.elf', 'sub/setup.cfg': '[metadata]\nname = x', 'sub/a.elf': NAT });
    expect(read(path, 'sub/a.elf')).toMatchObject({
      config: undefined,
      nearest: 'sources.cfg',
      files: ['twelf sub/a.elf'],
    });
  });
});

describe('the dialect of a lone file', () => {
  test.each([
    ['both dialects read it', NAT, 'twelf'],
    ['a pragma has no period', `${NAT}%name nat N M\nt : type.`, 'elf'],
    ['a comment has no blank', `%naturals\n${NAT}`, 'elf'],
    ['arrows are mixed', 'a : type. c : a -> a <- a.', 'elf'],
    ['arrows are kept apart', 'a : type. c : a <- (a -> a).', 'twelf'],
    ['both reject the same mistake', `${NAT}c : (nat.`, 'twelf'],
    ['Elf has a mistake too', `%naturals\n${NAT}c : (nat.`, 'elf'],
    ['a directive is mistyped', `${NAT}%totl N (plus N _ _).`, 'twelf'],
  ])('%s', (_, text, dialect) => {
    expect(read(folderWith({ 'a.elf': text }), 'a.elf').dialect).toBe(dialect);
  });
});
