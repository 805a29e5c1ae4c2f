// Scripts for the line protocol.
import { execa } from 'execa';
import { ARITHMETIC, folderWith, PLUS } from './files.js';
import { ELF_SERVER } from './programs.js';

/** What a script gets after the greeting, with the verdicts as `<OK>` and `<ABORT>`. */
export async function transcript(files: Record<string, string>, script: string) {
  const { stdout } = await execa(ELF_SERVER, { cwd: folderWith(files)(), input: script });
  return stdout.replace(/^.*\n%% OK %%\n/, '').replace(/%% (OK|ABORT) %%/g, '<$1>');
}

/** The same, after a silent `make`. */
export async function afterMake(script: string, more = '') {
  const files = { ...ARITHMETIC, 'plus.elf': PLUS + more };
  return (await transcript(files, `set chatter 0\nmake\nset chatter 3\n${script}`)).replace(/^(<OK>\n){3}/, '');
}
