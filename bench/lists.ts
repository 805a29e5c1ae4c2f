// Times :ElfOutline and :ElfReferences in Neovim, on a generated file of many constants.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { type Benchmark, positive, TEXT } from './benchmark.js';
import { EDITOR } from './drivers.js';
import { inScratchFolder, print, ROOT } from './measure.js';

const RUNS = 5;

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

async function timeLists(folder: string, count: number, editor: string): Promise<void> {
  const constants = Array.from({ length: count }, (_, index) => `c${index} : nat -> nat.\n`);
  writeFileSync(join(folder, 'many.elf'), `nat : type.\n${constants.join('')}`);
  writeFileSync(join(folder, 'script.vim'), SCRIPT);
  const setUp = ['--cmd', 'let &runtimepath = $PLUGIN . "," . &runtimepath'];
  await execa(editor, ['--clean', '--headless', '-n', ...setUp, '-S', 'script.vim'], {
    cwd: folder,
    env: { PLUGIN: ROOT },
    stdin: 'ignore',
    timeout: 600_000,
  });
  print(
    '| command | entries | first, ms | median of the next five, ms | their mean CPU, ms |\n| --- | --- | --- | --- | --- |',
  );
  print(readFileSync(join(folder, 'rows'), 'utf8').trimEnd());
}

export const lists: Benchmark = {
  about: ':ElfOutline and :ElfReferences on many constants',
  usage: '[--constants 40000] [--editor nvim]',
  run(args) {
    const { constants, editor } = parseArgs({ args, options: { constants: TEXT, editor: EDITOR } }).values;
    return inScratchFolder((folder) => timeLists(folder, positive('constants', constants, 40_000), editor));
  },
};
