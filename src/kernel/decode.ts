import { Op, type Code, type Id } from './input.js';
import { refuse } from './refusal.js';
import { lambda, NONE, pi, root, TYPE, type Constant, type Head, type Term, type Variable } from './term.js';

/** Builds the terms that a code stands for. They are well formed, but not yet known to have types. */
export function decode(code: Code, constantOf: (id: Id) => Constant, variables: readonly Variable[] = NONE): Term[] {
  const stack: Term[] = [];
  const built: Term[] = [];
  let at = 0;
  const malformed = (): never => refuse('a term is malformed');
  const next = (): number => (Number.isInteger(code[at]) && code[at] >= 0 ? code[at++] : malformed());
  const pop = (): Term => stack.pop() ?? malformed();
  const applied = (head: Head): Term => {
    const count = next();
    return count > stack.length ? malformed() : root(head, count === 0 ? NONE : stack.splice(-count));
  };
  const build = (op: Op): Term => {
    if (op === Op.Bound) return applied(next());
    if (op === Op.Constant) return applied(constantOf(next()));
    if (op === Op.Variable) return applied(variables[next()] ?? malformed());
    if (op === Op.Lambda) return lambda(pop());
    if (op === Op.Type) return TYPE;
    const body = op === Op.Pi ? pop() : malformed();
    return pi(pop(), body);
  };
  while (at < code.length) {
    const op = next();
    if (op !== Op.Again) built.push(build(op));
    stack.push(op === Op.Again ? (built[next()] ?? malformed()) : built[built.length - 1]);
  }
  return stack;
}
