// `top` and `Table.top`: queries at a prompt.
import type { OpenQuery } from '../../check/checker.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import { Focus } from '../../project/focus.js';
import { itemsOf } from '../../project/source.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Item } from '../../syntax/tree.js';
import type { Console } from './input.js';
import type { Loader } from './loader.js';
import type { Parameters } from './parameters.js';
import { type Reporter, typedSource } from './reporter.js';
import type { Timers } from './timers.js';

function asTabled(item: Item): Item {
  const { declaration } = item;
  if (declaration.tag !== 'goal') return item;
  return { ...item, declaration: { ...declaration, tag: 'querytabled', expected: Infinity, limit: Infinity } };
}

export class Top {
  constructor(
    private readonly console: Console,
    private readonly loader: Loader,
    private readonly reporter: Reporter,
    private readonly parameters: Parameters,
    private readonly timers: Timers,
  ) {}

  /** Until `%.`, `q` after a solution, the end of the input, or an interrupt. */
  run(tabled: boolean): undefined {
    for (let text; (text = this.console.readItem('?- ', '   ')) !== undefined;) {
      const source = typedSource(text);
      const [item] = itemsOf(source, 0, true);
      if (!this.solve(new Focus(this.loader.loaded(), source, tabled ? asTabled(item) : item), tabled)) break;
    }
  }

  /** Returns whether to read another query. */
  private solve(focus: Focus, tabled: boolean): boolean {
    const { item } = focus;
    const fail = (diagnostics: readonly Diagnostic[]): true => (this.reporter.problems(focus.place(diagnostics)), true);
    if (item.declaration.tag === 'malformed') return fail([item.declaration.error]);
    return focus.run((checker, origin) => {
      const opened = checker.openQuery(item, origin);
      if (!('query' in opened)) return fail(opened.diagnostics);
      try {
        return this.answer(opened.query, tabled);
      } catch (error) {
        if (!(error instanceof LimitExceeded)) throw error;
        return fail([{ kind: 'limit', span: item, message: error.message, parts: [] }]);
      }
    });
  }

  private answer(query: OpenQuery, tabled: boolean): boolean {
    const { console } = this;
    if (this.parameters.values.chatter >= 3) console.say('Solving...');
    let found = 0;
    for (let solution; (solution = this.timers.time('Solving', () => query.next())); found++) {
      console.say(solution.text);
      const wish = console.readLine('More? ') ?? 'q';
      if (!/^[yY;]/.test(wish)) return !/^[qQ]/.test(wish);
    }
    console.say(tabled && found === 0 ? 'the query has no solution' : 'No more solutions');
    return true;
  }
}
