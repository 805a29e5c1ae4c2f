// Runs Vim script in a real Vim or Neovim that has only this plugin.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const PLUGIN_ROOT = fileURLToPath(new URL('../..', import.meta.url)).replace(/[/\\]$/, '');

interface Session {
  /** Written to a fresh working directory. */
  files?: Record<string, string | Buffer>;
  /** Runs before any plugin, as a vimrc does. */
  vimrc?: string;
  /** Reports values with `Out {expr}` and types keys with `Keys {string}`. */
  script: string;
}

export const quote = (text: string) => `'${text.replaceAll("'", "''")}'`;

const prelude = String.raw`
  set nocompatible encoding=utf-8 noswapfile hidden nomore shortmess+=atOoF belloff=all
  let &runtimepath = escape(${quote(PLUGIN_ROOT)}, ',\') . ',' . $VIMRUNTIME
  let &packpath = $VIMRUNTIME
  filetype plugin indent on
  syntax on
  let g:out = []
  command -nargs=1 Out call add(g:out, deepcopy(<args>))
  command -nargs=1 Keys call feedkeys(<args>, 'tx')
`;

const driver = `
  let s:error = ''
  try
    source $SESSION/script.vim
  catch
    let s:error = v:exception . ' at ' . v:throwpoint
  endtry
  call writefile([json_encode({'out': g:out, 'error': s:error})], $SESSION . '/result.json')
  qall!
`;

function editor(name: string, program: string, flags: string[]) {
  async function run({ files = {}, vimrc = '', script }: Session) {
    const session = realpathSync(mkdtempSync(join(tmpdir(), 'elf-editing-')));
    const cwd = join(session, 'work');
    try {
      mkdirSync(cwd);
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(cwd, path)), { recursive: true });
        writeFileSync(join(cwd, path), content);
      }
      writeFileSync(join(session, 'vimrc'), prelude + vimrc);
      writeFileSync(join(session, 'script.vim'), script);
      writeFileSync(join(session, 'driver.vim'), driver);
      const start = [
        '-u',
        join(session, 'vimrc'),
        '-i',
        'NONE',
        '-c',
        'autocmd VimEnter * ++nested source $SESSION/driver.vim',
      ];
      await execa(program, [...flags, ...start], { cwd, env: { SESSION: session }, timeout: 60_000 });
      const { out, error } = JSON.parse(readFileSync(join(session, 'result.json'), 'utf8'));
      if (error) throw new Error(error);
      return out;
    } finally {
      rmSync(session, { recursive: true, force: true });
    }
  }
  return { name, run };
}

export const EDITORS = [
  editor('Vim', process.env.ELF_TEST_VIM ?? 'vim', ['--not-a-term', '-T', 'dumb']),
  editor('Neovim', process.env.ELF_TEST_NVIM ?? 'nvim', ['--headless']),
];

export const lines = (...rows: string[]) => rows.join('\n') + '\n';
