import { describe, expect, test } from 'vitest';
import { EDITORS, lines } from '../support/editor.js';

// Each run of one highlight as `text=Group`, without the filetype's prefix. Plain names and brackets are left out.
const vimrc = String.raw`
  function Runs(lnum)
    let [runs, column] = [[], 1]
    for character in split(getline(a:lnum), '\zs')
      let id = synID(a:lnum, column, 1)
      let group = id == synIDtrans(id) ? '' : substitute(synIDattr(id, 'name'), '^' . &ft, '', '')
      if empty(runs) || runs[-1][1] !=# group
        call add(runs, ['', group])
      endif
      let runs[-1][0] .= character
      let column += len(character)
    endfor
    return join(map(filter(runs, 'len(v:val[1])'), 'trim(v:val[0], " ") . "‹" . v:val[1] . "›"'))
  endfunction
  function Bound()
    call elf#bound#refresh()
    if has('nvim')
      return map(nvim_buf_get_extmarks(0, nvim_create_namespace('elf_bound'), 0, -1, {}), '[v:val[1] + 1, v:val[2] + 1]')
    endif
    return map(prop_list(1, {'end_lnum': -1}), '[v:val.lnum, v:val.col]')
  endfunction
`;

const SIGNATURE = [
  ['nat : type. % numbers', 'nat‹DeclaredName› :‹Colon› type‹Type› .‹Period› % numbers‹Comment›'],
  [
    "plus/s : p N' _ <- q _X.",
    "plus/s‹DeclaredName› :‹Colon› N'‹FreeVariable› _‹Hole› <-‹Operator› _X‹FreeVariable› .‹Period›",
  ],
  ['ℕ : a->B x-type Γ →X éA.', 'ℕ‹DeclaredName› :‹Colon› .‹Period›'],
  [
    'id = [x] {Y:a} "%{."',
    'id‹DeclaredName› =‹Operator› [‹Binder› x‹BoundVariable› ]‹Binder› {‹Binder› Y‹BoundVariable› :‹Colon› }‹Binder› "%{."‹String›',
  ],
  ['after-no-period : a.', 'after-no-period‹DeclaredName› :‹Colon› .‹Period›'],
  ['alone', 'alone‹DeclaredName›'],
  ['  : a\u00a0b.', ':‹Colon› \u00a0‹OddSpace› .‹Period›'],
  [
    '%{ a %{ b }% C. }% c : d. %% %{',
    '%{ a %{ b }% C. }%‹BlockComment› c‹DeclaredName› :‹Colon› .‹Period› %% %{‹Comment›',
  ],
  ['%infix left 10 + -', '%infix‹Directive› left‹Associativity› 10‹Number›'],
  ['%name nat N', '%name‹Directive› N‹FreeVariable›'],
  ['left : some.', 'left‹DeclaredName› :‹Colon› .‹Period›'],
  ['%mode p-q +A -1B.', '%mode‹Directive› +‹Mode› A‹FreeVariable› -1‹Mode› B‹FreeVariable› .‹Period›'],
  [
    '%block b : some block.',
    '%block‹Directive› b‹DeclaredName› :‹Colon› some‹BlockKeyword› block‹BlockKeyword› .‹Period›',
  ],
  ['%worlds (a | b) (p).', '%worlds‹Directive› |‹Relation› .‹Period›'],
  [
    '%theorem t : forall* true.',
    '%theorem‹Directive› t‹DeclaredName› :‹Colon› forall*‹Quantifier› true‹Quantifier› .‹Period›',
  ],
  ['%query 1 *', '%query‹Directive› 1‹Number› *‹Number›'],
  ['D : p.', 'D‹FreeVariable› :‹Colon› .‹Period›'],
  ['%abbrev', '%abbrev‹Directive›'],
  ['two = s.', 'two‹DeclaredName› =‹Operator› .‹Period›'],
  ['%modest Words.', '%modest Words.‹UnknownDirective›'],
  ['%.', '%.‹Directive›'],
  ['a : }% type.', 'a : }% type.‹IgnoredComment›'],
];

const TABLES = {
  'a.elf': SIGNATURE,
  'b.elf': [
    ['% Twelf stops at 100%.', '% Twelf stops at 100‹Comment› %.‹Directive›'],
    ['a : type.', 'a : type.‹IgnoredComment›'],
  ],
  'a.quy': [
    ['D : p X.', 'D‹FreeVariable› :‹Colon› X‹FreeVariable› .‹Period›'],
    ['sigma [Y] p.', 'sigma‹Sigma› [‹Binder› Y‹BoundVariable› ]‹Binder› .‹Period›'],
  ],
  CONFIG: [
    ['-static my nat.elf % first', '-static‹Kind› my nat.elf‹File› % first‹Comment›'],
    ['-query nat.quy', '-query‹Kind› nat.quy‹File›'],
    ['-dinamic a.elf', '-dinamic‹UnknownKind› a.elf‹File›'],
    ['lib/sources.cfg', 'lib/sources.cfg‹Include›'],
  ],
  answers: [
    ['?- p X.', '?-‹Prompt› X‹Variable›'],
    ['Solving...', 'Solving...‹Progress›'],
    ['---------- Solution 1 ----------', '---------- Solution 1 ----------‹Heading›'],
    ['X = %s% z;', 'X‹Variable› =‹Operator› %s%‹Shadowed›'],
    ['yes', 'yes‹Success›'],
    ['no', 'no‹Failure›'],
    ['no more solutions', 'no more solutions‹End›'],
    ['my a.elf:1.2-3.4 Error: A %{ is open', 'my a.elf:1.2-3.4‹Location› Error:‹Error›'],
    ['  expected: nat -> A', 'expected:‹Label› ->‹Operator› A‹Variable›'],
    [' 2. ^X', '2.‹Number› ^‹Mark› X‹Variable›'],
    ['z : nat', 'z‹DeclaredName› :‹Operator›'],
    ['% a note', '% a note‹Comment›'],
    ['No errors, but 1 trusted: 2 declarations', 'No errors, but 1 trusted: 2 declarations‹Reservation›'],
  ],
};

describe.each(EDITORS)('highlighting in $name', ({ run }) => {
  const inspect = (file, text, script) => run({ vimrc, files: { [file]: text }, script: `edit ${file}\n${script}` });

  test.each(Object.entries(TABLES))('%s', async (file, table) => {
    const script = `${file === 'answers' ? 'setfiletype twelfoutput' : ''}\nOut map(range(1, line('$')), 'Runs(v:val)')`;
    const [found] = await inspect(file, lines(...table.map(([text]) => text)), script);
    expect(table.map(([text], index) => [text, found[index]])).toEqual(table);
  });

  test('every directive that the checker knows', async () => {
    const { KEYWORDS } = await import('../../src/syntax/keywords.js');
    const words = [...KEYWORDS].map((word) => `%${word}`);
    const [found] = await inspect(
      'a.elf',
      words.join(' x.\n'),
      `Out map(range(1, line('$')), 'split(Runs(v:val))[0]')`,
    );
    expect(found).toEqual(words.map((word) => `${word}‹Directive›`));
  });

  test('a jump into a long comment that holds other comments, and past it', async () => {
    const text = `%{\n${'a : b. %{ inner }%\nc : d.\n'.repeat(4000)}}%\ne : f.\n`;
    expect(await inspect('a.elf', text, `Out Runs(5001)\nOut Runs(line('$'))`)).toEqual([
      'c : d.‹BlockComment›',
      'e‹DeclaredName› :‹Colon› .‹Period›',
    ]);
  });

  test("the user's options and colours stay", async () => {
    const script = `
      highlight link twelfDirective Todo
      setlocal foldmethod=marker iskeyword=a-z
      let before = execute('setlocal all')
      setlocal syntax=twelf
      Out [execute('setlocal all') ==# before, synIDattr(synIDtrans(hlID('twelfDirective')), 'name')]`;
    expect(await inspect('a.elf', 'a : b.\n', script.replace('highlight', 'highlight!'))).toEqual([[1, 'Todo']]);
  });

  test('uses of a bound variable are marked within its scope only', async () => {
    const text = lines('é : ({T:f T} g T % T', '   T) T.', 'b = [x] [_] x _.', 'c : x.');
    const script = `
      Out Bound()
      call setline(1, 'a : (g')
      Out Bound()
      setlocal filetype=text
      Out Bound()`;
    const [before, after, detached] = await inspect('a.elf', text, script);
    expect(before.map(String)).toEqual(['1,17', '2,4', '3,13']);
    expect(after.map(String)).toEqual(['3,13']);
    expect(detached).toEqual([]);
  });
});
