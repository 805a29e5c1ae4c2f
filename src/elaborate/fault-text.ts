// What reconstruction found wrong is put into words once it has ended, when the types are as full as they get.
import { descendants } from '../lf/lists.js';
import { conclusion, forEachVariable } from '../lf/normalise.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { encloses, spanOf } from '../syntax/span.js';
import type { Fault, TypeFault } from './fault.js';
import { describeMiscount } from './miscount-text.js';
import type { Miscount } from './miscounts.js';
import { adviceOnTermForRule, describeFault } from './mismatch-text.js';
import { childrenOf, type Node } from './node.js';
import type { Wording } from './wording.js';

/** One wrong use of a variable makes each right one clash, so only faults that share no variable count as separate. */
export function describeTypeFaults(
  faults: readonly Fault[],
  miscounts: readonly Miscount[],
  wording: Wording,
): Diagnostic[] {
  const involved = new Set(miscounts.flatMap(({ node }) => freeNamesIn(node)));
  const diagnostics = miscounts.map((miscount) => describeMiscount(miscount, wording));
  const reported: Node[] = [];
  /** A miscounted term has the wrong number of arguments, so its type is a guess. */
  const guessed = miscounts.map(({ node }) => node);
  /** The parts of these terms were checked against the wrong types. */
  const misread = [
    ...guessed,
    ...faults.flatMap((fault) => (isTypeForTerm(fault) && 'domain' in fault.node ? fault.node : [])),
    ...faults.flatMap((fault) => (fault.tag === 'mismatch' && adviceOnTermForRule(fault, wording) ? fault.node : [])),
  ];
  for (const fault of faults) {
    if (fault.tag === 'ambiguous') continue;
    const { node, around } = fault;
    if (misread.some((outer) => outer !== node && encloses(outer, node))) continue;
    const names = variablesOf(fault);
    const follows = names.some((name) => involved.has(name)) || reported.some((earlier) => earlier === around);
    const enclosesEarlier = [...reported, ...guessed].some((earlier) => encloses(node, earlier));
    if (!follows && !enclosesEarlier) diagnostics.push(describeFault(fault, wording));
    for (const name of names) involved.add(name);
    if (fault.tag === 'excess') guessed.push(node);
    if (names.length > 0 || isTypeForTerm(fault)) reported.push(around);
  }
  return diagnostics;
}

function isTypeForTerm(fault: Fault): boolean {
  if (fault.tag !== 'mismatch') return false;
  return conclusion(fault.found).head.role === 'sort' && conclusion(fault.expected).head.role !== 'sort';
}

function freeNamesIn(node: Node): string[] {
  return descendants([node], childrenOf).flatMap((each) => (each.tag === 'free' ? each.free.text : []));
}

export function describeAmbiguity({ node }: Fault): Diagnostic {
  const what = node.tag === 'free' ? `the type of ${node.free.text}` : 'the type omitted here';
  return { kind: 'ambiguous', span: spanOf(node), message: `Nothing determines ${what}: write it out`, parts: [] };
}

function variablesOf(fault: TypeFault): string[] {
  const names = freeNamesIn(fault.around);
  const scope = fault.scope.entries();
  if (fault.node.tag === 'bound') names.push(scope[scope.length - 1 - fault.node.index].name);
  for (const type of fault.tag === 'excess' ? [fault.found] : [fault.found, fault.expected]) {
    forEachVariable(type, ({ name }) => name !== '' && names.push(name));
  }
  return names;
}
