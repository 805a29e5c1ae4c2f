// An editor drops an answer that comes late. The last one is kept, so that asking again takes no second search.
import type { Context } from '../project/workspace.js';

export class LastAnswer<T> {
  private last: { readonly key: readonly string[]; readonly answer: T } | undefined;

  /** An answer that `isWorthKeeping` holds for the same `question` about the same texts. */
  to(context: Context, question: unknown, find: () => T, isWorthKeeping: (answer: T) => boolean): T {
    const texts = context.everything().sources.flatMap(({ kind, document }) => [kind, document.file, document.text]);
    const key = [JSON.stringify([question, context.settings]), ...texts];
    const { last } = this;
    if (last?.key.length === key.length && last.key.every((part, at) => part === key[at])) return last.answer;
    const answer = find();
    this.last = isWorthKeeping(answer) ? { key, answer } : undefined;
    return answer;
  }
}
