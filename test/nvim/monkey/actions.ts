// What the monkey can type. A new command needs one line in COMMANDS. A new panel needs none, unless it has keys.
import { BROKEN_PLUS, NAT } from '../../support/nvim-projects.js';
import { nvimHas } from '../../support/nvim.js';

export const FILES = {
  'plus.elf': `${BROKEN_PLUS}%query 3 * plus X Y (s (s z)).
half : nat -> nat -> type.
%mode half +N -M.
half/z : half z _.
half/s : half (s K) _.
%worlds () (half _ _).
%total N (half N _).
`,
  'nat.elf': NAT,
  'sources.cfg': 'nat.elf\nplus.elf\n',
};

export interface Command {
  keys: string;
  /** The cursor goes to this text first, if the buffer still has it. */
  at?: string;
  /** The keys are typed at this text in the goal panel, if that shows it. */
  inPanel?: string;
  /** The action saves without a question. */
  saves?: boolean;
}

export const COMMANDS: Command[] = [
  { keys: '\\c' },
  { keys: '\\c', at: 'The sum' },
  { keys: ':ElfCheckConfig!<CR>' },
  { keys: '\\s', saves: true },
  { keys: '\\d', at: 'bad' },
  { keys: '\\q', at: 'plus X Y' },
  { keys: '\\=' },
  { keys: '\\e', at: 'plus X Y' },
  { keys: ':ElfSolve 0<CR>', at: 'plus X Y' },
  { keys: '\\;' },
  { keys: '\\<CR>' },
  { keys: '\\i' },
  { keys: '\\g', at: 'plus X Y' },
  { keys: ':ElfDebug into<CR>' },
  { keys: '\\b', at: 'plus/s' },
  { keys: 'K', at: 'M N P' },
  { keys: 'v\\t', at: 'true z' },
  { keys: '\\k', at: 'nat ->' },
  { keys: '\\?1\\.', at: 'true z' },
  { keys: '\\M', at: '%total' },
  { keys: '\\S', at: 'N N' },
  { keys: '\\F', at: '_.' },
  { keys: '1\\F', at: '_.' },
  { keys: '\\G' },
  { keys: '\\A', at: 'K) _' },
  { keys: '\\T', at: 'plus : nat' },
  // Inline hints shift the columns that vertical moves keep, as they would for any plugin.
  ...(nvimHas('0.10') ? [] : [{ keys: '\\h' }]),
  { keys: ']_' },
  { keys: '\\P', at: '%total' },
  { keys: '\\P', at: 'K) _' },
  { keys: ':ElfRefute 3<CR>', at: '%total' },
  { keys: '\\v', at: 'plus/s' },
  { keys: '\\D', at: 'plus X Y' },
  { keys: '<CR>', at: 'K) _', inPanel: '1. ' },
  { keys: '<CR>', at: 'K) _', inPanel: 'K : ' },
  { keys: 'K', at: 'K) _', inPanel: 'nat' },
  { keys: '<C-]>', at: 'K) _', inPanel: 'nat' },
  { keys: '\\u', at: 'nat ->' },
  { keys: '\\nzero<CR>', at: 'z N N' },
  { keys: '\\l' },
  { keys: '\\a' },
  { keys: '\\/bool<CR>' },
  { keys: '\\rnat num<CR>' },
  { keys: '\\o' },
  { keys: ':ElfTop<CR>' },
  { keys: ':ElfConfigure<CR>' },
  { keys: ':let @m = "\\\\dj"<CR>@m', at: 'bad' },
];

/** Results may arrive after each part. A Neovim without the plugin types the same parts, and must end up the same. */
export const EDITS: string[][] = [
  ['d', 'd'],
  ['y', 'y', 'p'],
  ['2d', 'w'],
  ['3', 'x'],
  ['"a', 'y', 'e', '"a', 'P'],
  ['j'],
  ['g', 'g'],
  ['>', 'j'],
  ['c', 'w', 'new', '<Esc>', 'w', '.'],
  ['A', ' one', ' two', '<Esc>', 'u'],
  ['o', 'fresh : type.', '<Esc>'],
  ['i', 'a', '<C-O>', 'l', 'b', '<Esc>'],
  ['R', 'yn', '<BS>', '<Esc>'],
  ['v', 'e', 'd'],
  ['V', 'j', 'y'],
  ['<C-V>', 'jl', '~'],
  ['gh', 'y', '<Esc>'],
  ['qq', 'A;', '<Esc>', 'q', '@q'],
  [':', 's/$/ %/', '<CR>'],
  ['d', '/^', '<CR>'],
  ['q:', 'inormal! x', '<Esc>', '<CR>'],
];

/** The keys' effects depend on which panes are open, so they are only checked to stay as they end. */
export const WINDOW_COMMANDS: string[][] = [
  [':silent! split', '<CR>'],
  [':silent! vsplit nat.elf<CR>'],
  [':silent! tab split<CR>'],
  ['gt'],
  ['<C-W>', 'w'],
  ['<C-W>b'],
  [':silent! wincmd L<CR>'],
  ['<C-W>b', 'v', 'k', '<Esc>'],
  [':silent! close<CR>'],
  [':silent! only<CR>'],
  [':silent! bd!<CR>'],
  [':silent! vimgrep /:/j nat.elf<CR>', ':silent! copen<CR>'],
  [':silent! lvimgrep /:/j nat.elf<CR>'],
];
