// A runaway search builds terms of any size, and a stop has to show many of them at once.
import { forDisplay, isInterpreted } from '../../lf/normalise.js';
import { Constant, constant, KIND, lambda, pi, Tag, withArgs, type Term } from '../../lf/term.js';

/** Nobody reads deeper, and printing recurses. */
const MAX_DEPTH = 300;
const LEFT_OUT = constant(Constant.sort('…', KIND));

/** The term down to the greatest depth that keeps it within about `size` symbols, for printing only. */
export function abridge(whole: Term, size: number): Term {
  let left = 0;

  function cut(term: Term, depth: number): Term {
    if (--left < 0) return LEFT_OUT;
    term = forDisplay(term);
    if (term.tag === Tag.Lambda) return lambda(term.name, cut(term.body, depth));
    if (term.tag === Tag.Pi) return pi(term.name, cut(term.domain, depth), cut(term.body, depth), term.dependent);
    const hidden = term.tag === Tag.Constant ? term.head.implicit : 0;
    const isOperation: boolean = isInterpreted(term);
    // A domain cannot print an operator whose operands are missing.
    if (term.args.length === 0 || isOperation) return term;
    if (depth === 0) return LEFT_OUT;
    const args = term.args.map((arg, index) => (index < hidden ? LEFT_OUT : cut(arg, depth - 1)));
    return withArgs(term, args);
  }

  for (let depth = Math.min(size, MAX_DEPTH); ; depth = Math.floor(depth * 0.75)) {
    left = size;
    const term = cut(whole, depth);
    if (left >= 0 || depth <= 1) return term;
  }
}
