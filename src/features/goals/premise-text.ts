// A suggested premise as text, with the edits that name those variables of the clause which it needs.
import { closed, type Formula } from '../../check/holes/formula.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { childrenOf, type Node } from '../../elaborate/node.js';
import { asVariable, conclusion } from '../../lf/normalise.js';
import type { Variable } from '../../lf/term.js';
import type { Edit } from '../../project/draft.js';
import { Habits, Naming, visibleVariables } from '../../writing/naming.js';
import { Fit } from '../../writing/reading.js';
import { leastAscribed, Writer, type Attempt } from '../../writing/writer.js';
import type { Reading } from './reading.js';
import type { ClauseState } from './state.js';
import type { Suggestion } from './suggest.js';

const habits = new WeakMap<Reading, Habits>();

/** The names are new to the clause, and also differ from those that the panel shows for its unknowns. */
export function nameResults(reading: Reading, { premise, results }: Suggestion): ReadonlyMap<Variable, string> {
  const { check, state, mended } = reading;
  if (!habits.has(reading)) habits.set(reading, new Habits(check.signature, (state as ClauseState).family));
  const taken = [...reading.names.values(), ...mended.item.text.split(/[\s:.()[\]{}]+/)];
  const naming = new Naming(habits.get(reading) as Habits, taken);
  naming.giveAll(visibleVariables(premise).filter((variable) => results.includes(variable)));
  naming.giveAll(results);
  return naming.names;
}

/** Lists the subterms of the inputs and results so far, the smallest first. */
function sitesIn({ written, flow, sources, clause }: ClauseState): Occurrence[] {
  const within = (node: Node): Node[] => [node, ...childrenOf(node).flatMap(within)];
  const nodesOf = (formula: Formula, side: 'input' | 'output'): Node[] =>
    flow.argumentsOf(formula, side).flatMap(({ node }) => (node ? within(node) : []));
  return sources
    .flatMap(([formula, side]) => nodesOf(formula, side))
    .flatMap((node) => written.occurrenceOf(node) ?? [])
    .filter(({ scope, span }) => scope.size === clause.scope.length || (span as Node).tag === 'free')
    .sort(({ span: one }, { span: other }) => one.end - one.start - (other.end - other.start));
}

/** A variable gets its name in the place of a `_` that stands for it, or else in the type of a term that is given. */
function namingEdits(reading: Reading, state: ClauseState, wanted: readonly Variable[]): Edit[] {
  const { check, mended, names } = reading;
  const sites = sitesIn(state);
  const spelled = new Map([...names].filter(([variable]) => !variable.flexible || wanted.includes(variable)));
  const edits: Edit[] = [];
  const named = new Set<Variable>();
  for (const variable of wanted) {
    if (named.has(variable)) continue;
    const blank = sites.find(({ span, term }) => (span as Node).tag === 'hole' && asVariable(term) === variable);
    const isApart = ({ outer }: Occurrence): boolean => {
      const { start, end } = mended.place(outer);
      return edits.every((edit) => edit.end <= start || end <= edit.start);
    };
    const site = sites.find((each) => visibleVariables(each.type).includes(variable) && isApart(each));
    if (blank && isApart(blank)) edits.push({ ...mended.place(blank.span), text: names.get(variable) as string });
    else if (site) {
      const writer = new Writer(check, { names: spelled, blanks: new Set() }, new Set());
      const type = writer.printer.render(writer.doc(closed(site.type, state.clause.scope)));
      const term = mended.item.text.slice(site.span.start, site.span.end);
      edits.push({ ...mended.place(site.outer), text: `(${term} : ${type})` });
      for (const each of visibleVariables(site.type)) named.add(each);
    }
  }
  return edits;
}

/** `place` puts the text into the clause, and says whether the result reads as it is meant. */
export function writePremise<T>(
  reading: Reading,
  state: ClauseState,
  suggestion: Suggestion,
  place: (text: string, edits: readonly Edit[]) => T | undefined,
): T | undefined {
  const { premise, results } = suggestion;
  const atom = conclusion(premise);
  const explicit = atom.args.slice(atom.head.implicit).flatMap((arg) => visibleVariables(arg));
  const own = [...nameResults(reading, suggestion)].filter(([result]) => explicit.includes(result));
  const names = new Map([...reading.names, ...own]);
  const unnamed = [...reading.names.keys()].filter(({ flexible }) => flexible);
  const hidden = results.filter((result) => !names.has(result));
  const write = (writer: Writer): Attempt<T | undefined> => {
    const text = writer.printer.render(writer.doc(premise));
    const words = text.split(/[\s:()[\]{}]+/);
    const wanted = unnamed.filter((variable) => words.includes(names.get(variable) as string));
    const placed = place(premise === atom ? text : `(${text})`, namingEdits(reading, state, wanted));
    return { result: placed, fit: placed === undefined ? Fit.IllTyped : Fit.Exact };
  };
  const writerWith = (blanks: readonly Variable[], ascribed: ReadonlySet<number> = new Set()): Writer =>
    new Writer(reading.check, { names, blanks: new Set([...blanks, ...hidden]) }, ascribed);
  // A `_` will do wherever the types settle it, and then the rest of the clause stays as it is.
  const implicit = unnamed.filter((variable) => !explicit.includes(variable));
  return write(writerWith(unnamed)).result ?? leastAscribed((ascribed) => writerWith(implicit, ascribed), write).result;
}
