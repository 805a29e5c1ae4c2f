// A strict definition is injective, which is what lets unification compare its arguments without unfolding it.
import { tickWalk } from '../lf/budget.js';
import { asVariable, isInterpreted, telescope } from '../lf/normalise.js';
import { functionBody } from '../lf/substitute.js';
import { isRoot, Tag, type Pi, type Term } from '../lf/term.js';

/** Says why `value : type` is not strict, or returns undefined if it is. Both are closed. */
export function whyNotStrict(value: Term, type: Term): string | undefined {
  const { binders } = telescope(type);
  const names: string[] = [];
  let body = value;
  for (const binder of binders) {
    names.push((body.tag === Tag.Lambda && body.name) || binder.name);
    body = functionBody(body);
  }
  const strict = new Set<number>();
  collectStrict(body, 0, binders, strict);
  const lacking = binders.findIndex((_, position) => !strict.has(position));
  if (lacking >= 0) return `${names[lacking] || 'an implicit argument'} has no strict occurrence in the definition`;
  return body.tag === Tag.Bound ? 'the definition is headed by one of its arguments' : undefined;
}

/** An argument occurs strictly where no argument stands above it and it is applied to distinct inner variables. */
function collectStrict(term: Term, depth: number, binders: readonly Pi[], strict: Set<number>): void {
  if (term.loose <= depth || strict.size === binders.length || isInterpreted(term as Term)) return;
  tickWalk();
  if (!isRoot(term)) {
    if (term.tag === Tag.Pi) collectStrict(term.domain, depth, binders, strict);
    return collectStrict(term.body, depth + 1, binders, strict);
  }
  if (term.tag !== Tag.Bound || term.head < depth) {
    for (const arg of term.args) collectStrict(arg, depth, binders, strict);
    return;
  }
  const position = binders.length - 1 - (term.head - depth);
  const args = term.args.map(asVariable);
  const isPattern = args.every((arg, index) => typeof arg === 'number' && arg < depth && args.indexOf(arg) === index);
  // Twelf takes only variables of base type as such arguments.
  const takesFunction = telescope(binders[position].domain).binders.some(
    ({ domain }) => telescope(domain).binders.length > 0,
  );
  if (isPattern && !takesFunction) strict.add(position);
}
