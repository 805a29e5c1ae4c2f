// A premise can take a variable that the clause leaves implicit only if the clause is made to name it.
import { closed, isBlank, type Formula } from '../../check/clause/written-clause.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { childrenOf, type Node } from '../../elaborate/node.js';
import { descendants } from '../../lf/lists.js';
import type { Term, Variable } from '../../lf/term.js';
import type { Edit } from '../../project/draft.js';
import { encloses } from '../../syntax/span.js';
import { visibleVariables } from '../../writing/naming.js';
import { Writer } from '../../writing/writer.js';
import type { ItemReading } from './reading.js';
import type { ClauseState } from './state.js';

/** Lists the subterms on those sides of those atoms, the smallest first. */
function sitesIn({ written, flow, clause }: ClauseState, sides: ClauseState['sources']): Occurrence[] {
  // A constant at the head may be an operator, which cannot take an ascription.
  const partsOf = (node: Node): readonly Node[] =>
    node.tag === 'apply' && node.head.tag === 'constant' ? node.args : childrenOf(node);
  const nodesOf = (formula: Formula, side: 'input' | 'output'): Node[] =>
    flow.argumentsOf(formula, side).flatMap(({ node }) => descendants(node ? [node] : [], partsOf));
  return sides
    .flatMap(([formula, side]) => nodesOf(formula, side))
    .flatMap((node) => written.occurrenceOf(node) ?? [])
    .filter(({ scope, span }) => scope.size === clause.scope.length || (span as Node).tag === 'free')
    .sort(({ span: one }, { span: other }) => one.end - one.start - (other.end - other.start));
}

/** Lists the variables that an edit of the inputs and the results so far could name. */
export function nameable(state: ClauseState): Set<Variable> {
  const termsOf = (site: Occurrence): Term[] => (isBlank(site) ? [site.type, site.term] : [site.type]);
  return new Set(
    sitesIn(state, state.sources).flatMap((site) => termsOf(site).flatMap((each) => visibleVariables(each))),
  );
}

/**
 * A variable gets its name where a `_` is written out, or else in the type of a term that is given. Failing that, it
 * gets it in the type of an output.
 */
export function namingEdits(reading: ItemReading, state: ClauseState, wanted: readonly Variable[]): Edit[] {
  const { check, mended, names } = reading;
  const sites = sitesIn(state, state.sources);
  const outputs = sitesIn(state, [[state.clause, 'output']]);
  const [filled, ascribed] = [new Set<Occurrence>(), new Set<Occurrence>()];
  const named = new Set<Variable>();
  const isApart = (site: Occurrence): boolean =>
    [...filled, ...ascribed].every(
      (other) => other === site || !(encloses(site.outer, other.outer) || encloses(other.outer, site.outer)),
    );
  const nameIn = (candidates: readonly Occurrence[], part: 'term' | 'type', chosen: Set<Occurrence>): void => {
    for (const variable of wanted) {
      if (named.has(variable)) continue;
      const site = candidates.find((each) => visibleVariables(each[part]).includes(variable) && isApart(each));
      if (site === undefined) continue;
      chosen.add(site);
      for (const each of visibleVariables(site[part])) named.add(each);
    }
  };
  nameIn(sites.filter(isBlank), 'term', filled);
  nameIn([...sites, ...outputs], 'type', ascribed);

  const spelled = new Map([...names].filter(([variable]) => !variable.flexible || wanted.includes(variable)));
  const show = (term: Term): string => {
    const writer = new Writer(check, { names: spelled, blanks: new Set() }, new Set());
    return writer.printer.render(writer.doc(closed(term, state.clause.scope)));
  };
  return [...new Set([...filled, ...ascribed])].map((site) => {
    const term = filled.has(site) ? show(site.term) : mended.item.text.slice(site.span.start, site.span.end);
    const text = ascribed.has(site) ? `(${term} : ${show(site.type)})` : /\s/.test(term) ? `(${term})` : term;
    const place = mended.place(site.outer);
    // A `_` that was only supplied has no blank before it.
    return { ...place, text: place.start === place.end ? ` ${text}` : text };
  });
}
