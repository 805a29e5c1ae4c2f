// The kernel checks finished terms by evaluation. It shares only the data types with the rest of the engine,
// but for the equality of a constraint domain's values, which it leaves to that domain.
import { tickWalk } from './budget.js';
import { bound, constant, KIND, lambda, Tag, TYPE, type Constant, type Term } from './term.js';
import { Unifier } from './unify.js';

export class KernelError extends Error {}

/** A number as a head is a de Bruijn level. */
type Value =
  | { readonly form: 'neutral'; readonly head: Constant | number; readonly args: readonly Value[] }
  | { readonly form: 'function'; readonly body: (argument: Value) => Value }
  | { readonly form: 'pi'; readonly domain: Value; readonly body: (argument: Value) => Value };

type Stack<T> = { readonly top: T; readonly below: Stack<T> } | undefined;

interface Context {
  readonly size: number;
  readonly values: Stack<Value>;
  readonly types: Stack<Value>;
}

const EMPTY: Context = { size: 0, values: undefined, types: undefined };

function refuse(reason: string): never {
  throw new KernelError(reason);
}

function nth(stack: Stack<Value>, index: number): Value {
  for (let i = 0; i < index; i++) stack = stack?.below;
  return stack?.top ?? refuse('a variable escapes its scope');
}

function neutral(head: Constant | number): Value {
  return { form: 'neutral', head, args: [] };
}

function call(fn: Value, argument: Value): Value {
  if (fn.form === 'pi') refuse('a function type is applied');
  return fn.form === 'function' ? fn.body(argument) : { ...fn, args: [...fn.args, argument] };
}

function closure(body: Term, below: Stack<Value>): (argument: Value) => Value {
  return (top) => evaluate(body, { top, below });
}

function evaluate(term: Term, values: Stack<Value>): Value {
  tickWalk();
  switch (term.tag) {
    case Tag.Lambda:
      return { form: 'function', body: closure(term.body, values) };
    case Tag.Pi: {
      const domain = evaluate(term.domain, values);
      return { form: 'pi', domain, body: closure(term.body, values) };
    }
    case Tag.Free:
      return refuse('an unknown is left');
    default: {
      const head = term.tag === Tag.Bound ? nth(values, term.head) : neutral(term.head);
      return term.args.reduce((fn, arg) => call(fn, evaluate(arg, values)), head);
    }
  }
}

function unfold(value: Value): Value {
  if (value.form !== 'neutral' || typeof value.head === 'number' || !value.head.definition) return value;
  return unfold(value.args.reduce(call, evaluate(value.head.definition.value, undefined)));
}

function equal(left: Value, right: Value, size: number): boolean {
  tickWalk();
  const fresh = neutral(size);
  if (left.form === 'function' || right.form === 'function') {
    return equal(call(left, fresh), call(right, fresh), size + 1);
  }
  if (left.form === 'pi' && right.form === 'pi') {
    return equal(left.domain, right.domain, size) && equal(left.body(fresh), right.body(fresh), size + 1);
  }
  if (left.form === 'neutral' && right.form === 'neutral' && left.head === right.head) {
    const { args } = right;
    if (left.args.length === args.length && left.args.every((arg, i) => equal(arg, args[i], size))) return true;
  }
  const [unfoldedLeft, unfoldedRight] = [unfold(left), unfold(right)];
  if (unfoldedLeft !== left || unfoldedRight !== right) return equal(unfoldedLeft, unfoldedRight, size);
  return [left, right].some(isInDomain) && new Unifier(() => {}).convertible(quote(left, size), quote(right, size));
}

function isInDomain(value: Value): boolean {
  return value.form === 'neutral' && typeof value.head !== 'number' && value.head.interpreter !== undefined;
}

function quote(value: Value, size: number): Term {
  if (value.form === 'pi') refuse('a type stands where an object is expected');
  if (value.form === 'function') return lambda('', quote(value.body(neutral(size)), size + 1));
  const args = value.args.map((arg) => quote(arg, size));
  return typeof value.head === 'number' ? bound(size - 1 - value.head, args) : constant(value.head, args);
}

function extend({ size, values, types }: Context, type: Value): Context {
  return { size: size + 1, values: { top: neutral(size), below: values }, types: { top: type, below: types } };
}

/** Returns the term's value beside its type, so that a term nested n deep is evaluated once and not n times. */
function infer(term: Term, context: Context): { value: Value; type: Value } {
  tickWalk();
  if (term.tag === Tag.Lambda) refuse('a function stands where no function type is expected');
  if (term.tag === Tag.Free) refuse('an unknown is left');
  if (term.tag === Tag.Pi) {
    const domain = check(term.domain, neutral(TYPE.head), context);
    const type = sortOf(term.body, extend(context, domain));
    return { value: { form: 'pi', domain, body: closure(term.body, context.values) }, type };
  }
  if (term.tag === Tag.Constant && (term.head === KIND.head || ['block', 'broken'].includes(term.head.role))) {
    refuse(`${term.head.name} is not a term`);
  }
  let value = term.tag === Tag.Bound ? nth(context.values, term.head) : neutral(term.head);
  let type = term.tag === Tag.Bound ? nth(context.types, term.head) : evaluate(term.head.type, undefined);
  for (const arg of term.args) {
    const fn = unfold(type);
    if (fn.form !== 'pi') refuse('a term has too many arguments');
    const argument = check(arg, fn.domain, context);
    value = call(value, argument);
    type = fn.body(argument);
  }
  return { value, type };
}

function sortOf(classifier: Term, context: Context): Value {
  const sort = infer(classifier, context).type;
  const isSort = sort.form === 'neutral' && (sort.head === TYPE.head || sort.head === KIND.head);
  return isSort ? sort : refuse('a classifier is neither a type nor a kind');
}

function check(term: Term, type: Value, context: Context): Value {
  const expected = unfold(type);
  if (term.tag === Tag.Lambda && expected.form === 'pi') {
    check(term.body, expected.body(neutral(context.size)), extend(context, expected.domain));
    return evaluate(term, context.values);
  }
  const found = infer(term, context);
  return equal(found.type, type, context.size) ? found.value : refuse('a term does not have the type expected of it');
}

/** Throws unless `classifier` is a closed type or kind, and `value`, if given, has it. */
export function verify(classifier: Term, value?: Term): void {
  sortOf(classifier, EMPTY);
  if (value !== undefined) check(value, evaluate(classifier, undefined), EMPTY);
}
