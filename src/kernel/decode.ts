import { Op, type Code, type Id } from './input.js';
import { itemAt, refuse } from './refusal.js';
import { Form, lambda, NONE, pi, root, TYPE, type Constant, type Term, type Variable } from './term.js';

const MALFORMED = 'a term is malformed';

/** Builds the terms that a code stands for. They are well formed, but not yet known to have types. */
export function decode(code: Code, constantOf: (id: Id) => Constant, variables: readonly Variable[] = NONE): Term[] {
  const stack: Term[] = [];
  const kept: Term[] = [];
  for (let at = 0; at < code.length;) {
    const op = code[at++];
    if (op === Op.Bound || op === Op.Constant || op === Op.Variable) {
      const name = natural(code[at++]);
      const head = op === Op.Bound ? name : op === Op.Constant ? constantOf(name) : itemAt(variables, name, MALFORMED);
      stack.push(root(head, take(stack, natural(code[at++]))));
    } else if (op === Op.Pi) {
      const body = pop(stack);
      stack.push(pi(pop(stack), body));
    } else if (op === Op.Lambda) stack.push(lambda(pop(stack)));
    else if (op === Op.Type) stack.push(TYPE);
    else if (op === Op.Keep) kept.push(itemAt(stack, stack.length - 1, MALFORMED));
    else stack.push(op === Op.Again ? shared(itemAt(kept, code[at++], MALFORMED)) : refuse(MALFORMED));
  }
  return stack;
}

function shared(term: Term): Term {
  if (term.form === Form.Root && term.loose > 0) term.type = null;
  return term;
}

function natural(value: number): number {
  return Number.isInteger(value) && value >= 0 ? value : refuse(MALFORMED);
}

function pop(stack: Term[]): Term {
  return stack.pop() ?? refuse(MALFORMED);
}

function take(stack: Term[], count: number): readonly Term[] {
  if (count === 0) return NONE;
  const terms = count <= stack.length ? new Array<Term>(count) : refuse(MALFORMED);
  while (count > 0) terms[--count] = pop(stack);
  return terms;
}
