import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EDITORS, lines } from '../support/editor.js';

const STYLE = `
sum/next : sum (next A) B (next C)
            <- sum A B C
            <- ({x:num} {d:even x}
                  sum x
                     (next x)
                     x)
            <- sum A
               B C.
ℕ→ : a
      -> b
      -> type.
long-name
   : a
      -> b.
pair : a ->
       b ->
       type.
body :
   wrap (a
           b
        ).
twice : num -> num
      = [x] x.
%worlds (one) (p _)
              (q _).
%block one
   : some {A:tp}
      block {x:tm}
            {d:of x A}.
%theorem t :
   forall {A}
          {B}
   exists {C}
   true.
%abbrev
two : num.
%query 1 *
D : sum A B C.
%define x = X
%solve s : p X.
%infix left 3 +
%name num N
text : says "(. %{" % ( .
        <- done.
`.slice(1);

describe.each(EDITORS)('indenting in $name', ({ run }) => {
  async function type(text, keys, vimrc = '') {
    const script = `edit a.elf\nKeys "${keys}"\nOut getline(1, '$')`;
    const [result] = await run({ files: { 'a.elf': text }, vimrc: `set expandtab\n${vimrc}`, script });
    return lines(...result);
  }

  test.each([
    ['no', ''],
    ['a wrong', '     '],
  ])('text with %s indentation takes the style', async (_, margin) => {
    expect(await type(STYLE.replace(/^ *(?=.)/gm, margin), 'gg=G')).toBe(STYLE);
  });

  test('it needs no highlighting, and works a line at a time upward', async () => {
    expect(await type(STYLE, 'G' + '==k'.repeat(STYLE.split('\n').length - 2), 'syntax off')).toBe(STYLE);
  });

  test('typing', async () => {
    expect(await type('', String.raw`ia : b\r<- c (d\re)\r<- f.\rg\r: h.\e`)).toBe(
      lines('a : b', '     <- c (d', '             e)', '     <- f.', 'g', '   : h.'),
    );
  });

  test('tabs count as they are shown', async () => {
    expect(await type('a\t: b\n<- c.\n', 'gg=G', 'set noexpandtab list')).toBe('a\t: b\n\t   <- c.\n');
  });

  test('prose stays, and a comment in a declaration goes with the next line', async () => {
    const prose = '%{\n      a : b\n  %{ }%\n <- c\n}%\n';
    expect(await type(`${prose}a : b\n%%\n % why\n<- c.\n%.\n   d\n`, 'gg=G')).toBe(
      `${prose}a : b\n%%\n     % why\n     <- c.\n%.\n   d\n`,
    );
  });

  test('a missing period or bracket does not shift what follows', async () => {
    expect(await type('a : (b\nc : d\n<- e\n  %mode c.\n', 'gg=G')).toBe('a : (b\nc : d\n     <- e\n%mode c.\n');
  });

  test('g:elf_indent and g:elf_infix_regexp', async () => {
    const vimrc = String.raw`let g:elf_indent = 2 | let g:elf_infix_regexp = '\v\<-|\=\=\>'`;
    expect(await type('a : b\n==> c\nd\n==> e.\n', 'gg=G', vimrc)).toBe('a : b\n    ==> c\n        d\n    ==> e.\n');
  });

  test('a bad g:elf_infix_regexp is named and moves nothing', async () => {
    const script = `edit a.elf\nKeys 'gg=G'\nOut getline(2)\nOut execute('messages')`;
    const [line, messages] = await run({
      files: { 'a.elf': 'a : b\n <- c.\n' },
      vimrc: String.raw`let g:elf_infix_regexp = '\('`,
      script,
    });
    expect(line).toBe(' <- c.');
    expect(messages).toContain('g:elf_infix_regexp is not a pattern');
  });

  test("a file's habit is followed unless g:elf_indent is set", async () => {
    const clauses = (...indents) => indents.map((n, i) => `${'c'.repeat(i + 3)} : p\n${' '.repeat(n)}<- q.\n`).join('');
    expect(await type(clauses(4, 4, 4, 1), 'gg=G')).toBe(clauses(4, 4, 4, 4));
    expect(await type(clauses(4, 4, 4, 1), 'gg=G', 'let g:elf_indent = 3')).toBe(clauses(7, 8, 9, 10));
  });

  test('a habit of aligning arguments carries over to premises', async () => {
    const habit = 'c : sum A\n        B.\nc : even A\n         B.\ncc : p A\n       B.\n';
    expect(await type(`${habit}c : p <- sum A\nB.\n`, 'gg=G')).toBe(`${habit}c : p <- sum A\n             B.\n`);
  });

  test('on any tokens, only indentation changes, and a second pass changes nothing', async () => {
    const tokens = 'a é X : = -> <- ( ) [ ] { } . " % %{ }% %mode %block %abbrev %define %solve %name some'.split(' ');
    const token = fc.constantFrom(...tokens, '\n', '\n', '\n', '\n ', '\t');
    const texts = fc.sample(fc.array(token, { minLength: 20, maxLength: 60 }), { seed: 1, numRuns: 100 });
    const files = Object.fromEntries(
      texts.map((text, index) => [`${index}.elf`, `${text.join(' ').replaceAll('\n ', '\n')}\n`]),
    );
    const script = `
      set debug=throw
      for index in range(${texts.length})
        execute 'edit' index . '.elf'
        silent normal! gg=G
        let once = getline(1, '$')
        silent normal! gg=G
        Out [once, getline(1, '$')]
      endfor`;
    const results = await run({ files, script });
    const bare = (text) => text.replace(/^[ \t]+/gm, '');
    expect(results).toHaveLength(texts.length);
    results.forEach(([once, twice], index) => {
      expect(twice).toEqual(once);
      expect(bare(lines(...once))).toBe(bare(files[`${index}.elf`]));
    });
  });
});
