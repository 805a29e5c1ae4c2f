import { applied } from '../proof/support.js';
import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

export { LANGUAGE, NUMBERS } from '../proof/support.js';

/** Gives a theorem its directives. `modes` has a word for each argument, and `order` names those that get smaller. */
export function theorem(name: string, type: string, modes: string, order: string, clauses = '', worlds = '') {
  const names = modes.split(' ').map((mode) => mode.slice(1));
  const pattern = names.map((each) => (order.split(/[{}[\] ]/).includes(each) ? each : '_')).join(' ');
  const blanks = names.map(() => '_').join(' ');
  const directives = `%worlds (${worlds}) (${name} ${blanks}).\n%total ${order} (${name} ${pattern}).\n`;
  return `${name} : ${type} -> type.\n%mode ${name} ${modes}.\n${clauses}${directives}`;
}

export const zero = (clauses = '') => theorem('zero', '{N:nat} plus N z N', '+N -D', 'N', clauses);
export const succ = (clauses = '') => theorem('succ', 'plus M N P -> plus M (s N) (s P)', '+D -E', 'D', clauses);
export const commute = (clauses = '') => theorem('commute', 'plus M N P -> plus N M P', '+D -E', 'D', clauses);
export const ZERO = zero('zero/z : zero z plus/z.\nzero/s : zero (s N) (plus/s D) <- zero N D.\n');
export const SUCC = succ('succ/z : succ plus/z plus/z.\nsucc/s : succ (plus/s D) (plus/s E) <- succ D E.\n');

/** The cursor is at `$0`, or on the last `%total`. The limit is in steps, so a slow machine finds the same. */
export async function prove(prelude: string, fixture: string, steps = 60_000) {
  const file = folderWith({ 'a.elf': '' })('a.elf');
  const server = sharedServer();
  const at = fixture.lastIndexOf('%total');
  const { text, range } = marked(
    prelude + (fixture.includes('$0') ? fixture : `${fixture.slice(0, at)}$0${fixture.slice(at)}`),
  );
  const { result, failure } = await server.request('prove', { file, buffers: [{ file, text }], range, steps });
  if (failure) return { refusal: failure.message };
  const [choice] = result.choices;
  const after = applied(text, choice?.edits ?? []);
  const buffers = [{ file, text: after }];
  const { problems, caveats } = await server.ask('check', { file, buffers, settings: { doubleCheck: true } });
  const own = after.slice(prelude.length);
  return {
    ...result,
    title: choice?.title,
    text: own,
    /** The lines that are new. */
    added: own.split('\n').filter((line) => !text.split('\n').includes(line) && line !== ''),
    checks: problems.length + caveats.length === 0,
  };
}
