// Times :ElfOutline and :ElfReferences in Neovim, on a generated file of many constants.
// Usage: node bench/lists.js [constants]. ELF_TEST_NVIM names another Neovim.
import console from 'node:console';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { execa } from 'execa';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const RUNS = 5;
const count = Number(process.argv[2] ?? 40_000);

const SCRIPT = `
let [g:done, g:rows] = [0, []]
autocmd User ElfDone let g:done += 1
" Milliseconds of processor time in a process and all below it, by Linux's count in hundredths of a second.
function! Cpu(pid) abort
  let stat = printf('/proc/%d/stat', a:pid)
  let fields = filereadable(stat) ? split(matchstr(readfile(stat)[0], '.*) \\zs.*')) : []
  let total = 10 * (get(fields, 11) + get(fields, 12))
  for child in nvim_get_proc_children(a:pid)
    let total += Cpu(child)
  endfor
  return total
endfunction
function! Timed(command) abort
  let [before, began] = [g:done, reltime()]
  execute a:command
  call wait(120000, {-> g:done > before}, 2)
  return float2nr(1000 * reltimefloat(reltime(began)))
endfunction
edit many.elf
let source = win_getid()
call Timed('ElfServer')
for command in ['ElfOutline', 'ElfReferences nat']
  let times = []
  for run in range(${RUNS + 1})
    if run == 1
      let cpu = Cpu(getpid())
    endif
    call add(times, Timed(command))
    call win_gotoid(source)
  endfor
  let list = command ==# 'ElfOutline' ? getloclist(0, {'size': 0}) : getqflist({'size': 0})
  let figures = [list.size, times[0], sort(times[1:], 'n')[${RUNS >> 1}], (Cpu(getpid()) - cpu) / ${RUNS}]
  call add(g:rows, printf('| :%s | %s |', command, join(figures, ' | ')))
endfor
call writefile(g:rows, 'rows')
qall!
`;

const folder = mkdtempSync(join(tmpdir(), 'elf-lists-'));
try {
  const constants = Array.from({ length: count }, (_, index) => `c${index} : nat -> nat.\n`);
  writeFileSync(join(folder, 'many.elf'), `nat : type.\n${constants.join('')}`);
  writeFileSync(join(folder, 'script.vim'), SCRIPT);
  const setUp = ['--cmd', 'let &runtimepath = $PLUGIN . "," . &runtimepath'];
  await execa(process.env.ELF_TEST_NVIM ?? 'nvim', ['--clean', '--headless', '-n', ...setUp, '-S', 'script.vim'], {
    cwd: folder,
    env: { PLUGIN: ROOT },
    stdin: 'ignore',
    timeout: 600_000,
  });
  console.log(
    '| command | entries | first, ms | median of the next five, ms | their mean CPU, ms |\n| --- | --- | --- | --- | --- |',
  );
  console.log(readFileSync(join(folder, 'rows'), 'utf8').trimEnd());
} finally {
  rmSync(folder, { recursive: true });
}
