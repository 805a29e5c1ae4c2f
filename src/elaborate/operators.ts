// Groups a sequence of operands and operators by precedence.
import type { Dialect, Span } from '../lf/provenance.js';
import type { Fixity } from '../lf/signature.js';
import { reject } from '../syntax/diagnostic.js';
import type { Node } from './node.js';

export interface Operator extends Span {
  readonly tag: 'operator';
  readonly text: string;
  readonly fixity: Fixity;
  /** An operator of the user's has its constant here. */
  readonly head: Node | undefined;
}

const infix = (precedence: number, associativity: 'left' | 'right'): Fixity => ({
  position: 'infix',
  precedence,
  associativity,
});

export const BUILT_IN_FIXITY: Readonly<Record<Dialect, Record<'->' | '<-' | ':', Fixity>>> = {
  twelf: { '->': infix(-1, 'right'), '<-': infix(-1, 'left'), ':': infix(-3, 'left') },
  elf: { '->': infix(-1, 'right'), '<-': infix(-2, 'left'), ':': infix(-3, 'left') },
};

/** Stands before a prefix operator that follows an operand, as in `f ~ x`. */
const JUXTAPOSITION: Operator = {
  tag: 'operator',
  start: 0,
  end: 0,
  text: '',
  fixity: infix(Infinity, 'left'),
  head: undefined,
};

/** `first` and `last` are the parts that stand at the two ends in the text. */
function application(head: Node, args: readonly Node[], first: Node, last: Node): Node {
  const { start } = first.outer ?? first;
  const { end } = last.outer ?? last;
  return { tag: 'apply', start, end, outer: undefined, misfit: false, head, args, usable: args.length };
}

/** Returns the first of the operands applied to the others. */
export function juxtaposed(run: readonly Node[]): Node {
  return run.length === 1 ? run[0] : application(run[0], run.slice(1), run[0], run[run.length - 1]);
}

function combine({ text, head }: Operator, left: Node, right: Node): Node {
  if (head !== undefined) return application(head, [left, right], left, right);
  if (text === '') return application(left, [right], left, right);
  const { start } = left.outer ?? left;
  const { end } = right.outer ?? right;
  if (text === ':') return { tag: 'ascribe', start, end, outer: undefined, misfit: false, term: left, type: right };
  const domain = text === '->' ? left : right;
  const body = text === '->' ? right : left;
  return { tag: 'arrow', start, end, outer: undefined, misfit: false, name: undefined, domain, body };
}

export class OperatorStack {
  private readonly operands: Node[] = [];
  private readonly operators: Operator[] = [];
  /** The operands side by side since the last operator. */
  private run: Node[] = [];

  operand(node: Node): void {
    this.run.push(node);
  }

  operator(operator: Operator): void {
    const { position } = operator.fixity;
    if (position === 'prefix') {
      if (this.endRun()) this.operators.push(JUXTAPOSITION);
    } else {
      if (!this.endRun()) reject('syntax', operator, `The operator ${operator.text} has nothing on its left`);
      while (this.operators.length > 0 && yields(operator, this.operators[this.operators.length - 1])) this.reduce();
    }
    if (position !== 'postfix') return void this.operators.push(operator);
    const [argument, head] = [this.operands.pop() as Node, operator.head as Node];
    this.run.push(application(head, [argument], argument, head));
  }

  finish(): Node {
    const last = this.operators[this.operators.length - 1];
    if (!this.endRun()) reject('syntax', last, `The operator ${last.text} has nothing on its right`);
    while (this.operators.length > 0) this.reduce();
    return this.operands[0];
  }

  private endRun(): boolean {
    const { run } = this;
    if (run.length === 0) return false;
    this.operands.push(juxtaposed(run));
    this.run = [];
    return true;
  }

  private reduce(): void {
    const operator = this.operators.pop() as Operator;
    const right = this.operands.pop() as Node;
    const head = operator.head as Node;
    const isPrefix = operator.fixity.position === 'prefix';
    this.operands.push(
      isPrefix ? application(head, [right], head, right) : combine(operator, this.operands.pop() as Node, right),
    );
  }
}

/** Tells whether the operand between the two belongs to the earlier. */
function yields(later: Operator, earlier: Operator): boolean {
  const first = earlier.fixity;
  const second = later.fixity;
  if (first.precedence !== second.precedence) return first.precedence > second.precedence;
  if (first.position === 'infix' && second.position === 'infix' && first.associativity === second.associativity) {
    if (first.associativity !== 'none') return first.associativity === 'left';
  }
  const message = `${earlier.text} and ${later.text} have the same precedence and do not group: add parentheses`;
  return reject('syntax', later, message);
}
