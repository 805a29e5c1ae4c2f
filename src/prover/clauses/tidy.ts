// The search takes apart all that has one case. Once it knows which lemmas it needs, it tries again with less of that.
import { calleesOf } from '../../judgments/call-graph.js';
import { Clause } from '../../lf/clause.js';
import { isRoot, Tag, type Constant, type Term } from '../../lf/term.js';
import { subsumes } from '../../writing/reading.js';
import { plainerClauses } from '../lemmas/simplify.js';
import { CaseSearch, type Task } from './case-search.js';
import { isCovered, Splitting } from './splitting.js';

const STEPS = 1200;
const MAX_TRIALS = 6;

/** What the search needs to know of the clauses that its judge returns. */
export interface Accepted {
  readonly type: Term;
}

/** Lists the constants that are written in a closed clause. */
function constantsIn(term: Term, found: Constant[] = []): Constant[] {
  for (; !isRoot(term); term = term.body) if (term.tag === Tag.Pi && !term.dependent) constantsIn(term.domain, found);
  if (term.tag === Tag.Constant) found.push(term.head);
  for (const arg of term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0)) constantsIn(arg, found);
  return found;
}

/** Returns a clause for the same inputs that has fewer constants, unless the user has written a premise. */
export function plainer<T extends Accepted>(task: Task<T>, sketch: Term, clause: T): T | undefined {
  const size = (type: Term): number => constantsIn(type).length;
  if (calleesOf(sketch).length > 0 || calleesOf(clause.type).length === 0) return undefined;
  const others = plainerClauses(task.usage.library.context, clause.type, task.allows, task.tick);
  for (const type of others
    .filter((each) => size(each) < size(clause.type))
    .sort((one, other) => size(one) - size(other))) {
    const verdict = task.judge({ type, areGiven: calleesOf(type).map(() => false) });
    if ('accepted' in verdict) return verdict.accepted;
  }
  return undefined;
}

/** Yields ever shorter clauses for the sketch. The search for `clause` took apart what ends in the `inverted` rules. `otherwise` may make a clause from a search that failed. */
export function* tidier<T extends Accepted>(
  options: Task<T>,
  sketch: Term,
  clause: T,
  inverted: ReadonlySet<Constant>,
  otherwise?: (search: CaseSearch<T>) => T | undefined,
): Generator<T> {
  const callees = calleesOf(clause.type);
  const allows = (each: Constant): boolean =>
    (each.role === 'object' || callees.includes(each)) && options.allows(each);
  const attempt = (rules: readonly Constant[]): T | undefined => {
    const inverts = (rule: Constant): boolean => rules.includes(rule);
    const start = new Splitting(options.usage.library, options.patterns, sketch, allows).inverted(inverts) ?? sketch;
    const search = new CaseSearch(start, { ...options, allows, inverts });
    const found = search.run(STEPS) ?? otherwise?.(search);
    return found && constantsIn(found.type).length < constantsIn(clause.type).length ? found : undefined;
  };
  let kept = [...new Set(constantsIn(clause.type))].filter((rule) => inverted.has(rule));
  const plain = kept.length > 1 || callees.length > 1 ? attempt([]) : undefined;
  if (plain) return yield plain;
  for (const rule of kept.toReversed().slice(0, MAX_TRIALS)) {
    const fewer = kept.filter((other) => other !== rule);
    const found = attempt(fewer);
    if (found === undefined) continue;
    [clause, kept] = [found, fewer];
    yield found;
  }
}

/** Leaves out each clause whose inputs another one takes too, unless coverage needs it to find its way. */
export function withoutSubsumed<T extends Accepted>({ usage, patterns }: Task<T>, sketch: Term, clauses: T[]): T[] {
  const { context, modes } = usage.library;
  const kept = clauses.reduce(
    (rest, clause) =>
      rest.some((other) => other !== clause && subsumes(context, other.type, clause.type, modes))
        ? rest.filter((other) => other !== clause)
        : rest,
    clauses,
  );
  const isEnough = (): boolean =>
    isCovered(context, [...patterns, ...kept.map(({ type }) => new Clause(type))], sketch);
  return kept.length < clauses.length && isEnough() ? kept : clauses;
}
