// A premise can take a variable that the clause leaves implicit only if the clause is made to name it.
import { closed, type Formula } from '../../check/holes/formula.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { childrenOf, type Node } from '../../elaborate/node.js';
import { asVariable } from '../../lf/normalise.js';
import type { Variable } from '../../lf/term.js';
import type { Edit } from '../../project/draft.js';
import { visibleVariables } from '../../writing/naming.js';
import { Writer } from '../../writing/writer.js';
import type { Reading } from './reading.js';
import type { ClauseState } from './state.js';

/** Lists the subterms of the inputs and results so far, the smallest first. */
function sitesIn({ written, flow, sources, clause }: ClauseState): Occurrence[] {
  // A constant at the head may be an operator, which cannot take an ascription.
  const partsOf = (node: Node): readonly Node[] =>
    node.tag === 'apply' && node.head.tag === 'constant' ? node.args : childrenOf(node);
  const within = (node: Node): Node[] => [node, ...partsOf(node).flatMap(within)];
  const nodesOf = (formula: Formula, side: 'input' | 'output'): Node[] =>
    flow.argumentsOf(formula, side).flatMap(({ node }) => (node ? within(node) : []));
  return sources
    .flatMap(([formula, side]) => nodesOf(formula, side))
    .flatMap((node) => written.occurrenceOf(node) ?? [])
    .filter(({ scope, span }) => scope.size === clause.scope.length || (span as Node).tag === 'free')
    .sort(({ span: one }, { span: other }) => one.end - one.start - (other.end - other.start));
}

/** Lists the variables that some edit could name. */
export function nameable(state: ClauseState): Set<Variable> {
  return new Set(
    sitesIn(state).flatMap(({ span, term, type }) => [
      ...visibleVariables(type),
      ...((span as Node).tag === 'hole' ? visibleVariables(term).slice(0, 1) : []),
    ]),
  );
}

/** A variable gets its name in the place of a `_` that stands for it, or else in the type of a term that is given. */
export function namingEdits(reading: Reading, state: ClauseState, wanted: readonly Variable[]): Edit[] {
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
