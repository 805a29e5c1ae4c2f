// Finishes proofs, by searching for ordinary clauses and proposing them as edits.
import { focusAt } from '../../project/focus.js';
import { unasked, type Context } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { provableAt, proveAt, type Proving } from './at-cursor.js';
import { DEFAULT_SECONDS } from './budget.js';
import { proveEverywhere, proveProject, type ProofEdits } from './everywhere.js';
import type { Tools } from './finish.js';
import type { Effort, requests } from './requests.js';

export { DEFAULT_SECONDS } from './budget.js';
export { requests } from './requests.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  const toolsFor = ({ seconds, steps }: Effort): Tools => ({
    limits: {
      seconds: seconds ?? (steps ? Infinity : DEFAULT_SECONDS),
      steps: steps ?? Infinity,
      now: () => performance.now(),
    },
    status: (text) => monitor.status(text),
  });
  const lastAnswer = new LastAnswer<Proving>();
  const lastEdits = new LastAnswer<ProofEdits>();
  return {
    provable: (params) => provableAt(workspace.open(unasked(params)), params.range),
    prove: (params) => {
      const { file, range, seconds, steps } = params;
      const context = workspace.open(params);
      const question = [file, focusAt(context, range, false).item.start, seconds, steps];
      const find = (): Proving => proveAt(toolsFor(params), context, range);
      return lastAnswer.to(context, question, find, ({ choices }) => choices.length > 0);
    },
    proveProject: (params) => {
      const context = workspace.open(params);
      const find = (): ProofEdits => proveProject(toolsFor(params), context);
      return lastEdits.to(context, [params.seconds, params.steps], find, ({ edits }) => edits.length > 0);
    },
    proveAll: (params) => {
      const { family, upToFile = false, others = [], buffers, settings } = params;
      const contexts = others.map((other) => workspace.open({ ...other, buffers, settings }));
      return proveEverywhere(toolsFor(params), workspace.open(params), family, upToFile, contexts);
    },
  };
}

/** An editor drops an answer that comes late. The last one is kept, so that asking again takes no second search. */
class LastAnswer<T> {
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
