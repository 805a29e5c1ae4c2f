import { applied } from '../proof/support.js';
import { folderWith, marked } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

function ask(method: string, source: string, more = {}) {
  const file = folderWith({ 'a.elf': '' })('a.elf');
  const { text, range } = marked(source);
  return { file, text, reply: sharedServer().request(method, { file, buffers: [{ file, text }], range, ...more }) };
}

/** The cursor is at `$0`. */
export async function offers(source: string) {
  const { result, failure } = await ask('lemmaOffers', source).reply;
  return failure ? failure.message : result.offers.map(({ name }) => name);
}

/** The limit is in steps, so a slow machine finds the same. */
export async function lemma(source: string, names: string[] = [], steps = 60_000) {
  const { file, text, reply } = ask('lemma', source, { names, steps });
  const { result, failure } = await reply;
  if (failure) return { refusal: failure.message };
  const [choice] = result.choices;
  const after = applied(text, choice?.edits ?? []);
  const buffers = [{ file, text: after }];
  const { problems } = await sharedServer().ask('check', { file, buffers, settings: { doubleCheck: true } });
  return { title: choice?.title, note: result.note, text: after, errors: problems.map(({ message }) => message) };
}
