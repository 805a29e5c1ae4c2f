// Finds what an author calls the parameters of a rule's variables: in `{y:exp} of (E y) T`, that of `E` is `y`.
import { asVariable, whnf } from '../../../lf/normalise.js';
import { Tag, type Term } from '../../../lf/term.js';

/** The names are only hints, so a type that shares its subterms need not be walked to its end. */
const MAX_VISITS = 10_000;

/** Maps the position of an outermost binder of the type to the bound variables that it is first applied to. */
export function parameterHintsIn(type: Term): Map<number, string[]> {
  const hints = new Map<number, string[]>();
  let visits = 0;
  const visit = (written: Term, outer: number, locals: readonly string[]): void => {
    if (written.loose <= locals.length || visits++ > MAX_VISITS) return;
    const term = whnf(written);
    if (term.tag === Tag.Pi) visit(term.domain, outer, locals);
    if (term.tag === Tag.Pi || term.tag === Tag.Lambda) return visit(term.body, outer, [term.name, ...locals]);
    if (term.tag === Tag.Bound && term.head >= locals.length && term.args.length > 0) {
      const position = outer + locals.length - 1 - term.head;
      const names = term.args.map(asVariable).map((index) => (typeof index === 'number' ? (locals[index] ?? '') : ''));
      hints.set(
        position,
        names.map((name, index) => hints.get(position)?.[index] || name),
      );
    }
    for (const arg of term.args) visit(arg, outer, locals);
  };
  let outer = 0;
  for (; type.tag === Tag.Pi; type = type.body) visit(type.domain, outer++, []);
  visit(type, outer, []);
  return hints;
}
