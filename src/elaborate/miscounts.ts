// A wrong number of arguments puts each later one in the wrong place, and so gives its variables the wrong shapes.
// After a failure the first pass is run again with such arguments left unchecked, so that the other uses tell their shapes.
import { Approximation } from './approximate.js';
import type { Node } from './node.js';
import { exposeShape, resolveShape, TYPE_SHAPE, unknownShape, type Shape } from './shape.js';

export interface Miscount {
  readonly node: Node;
  readonly head: Node;
  readonly args: readonly Node[];
  /** The shapes that the head takes. */
  readonly wanted: readonly Shape[];
  /** The shapes of the arguments, as far as the rest of the item tells. */
  readonly given: readonly Shape[];
  readonly standsForType: boolean;
}

export function parametersOf(shape: Shape): { parameters: Shape[]; result: Shape } {
  const parameters: Shape[] = [];
  let result = exposeShape(shape);
  for (; result.tag === 'arrow'; result = exposeShape(result.to)) parameters.push(result.from);
  return { parameters, result };
}

/** Tells whether the shapes could be unified, and solves nothing. */
function mayAgree(one: Shape, other: Shape): boolean {
  const [left, right] = [exposeShape(one), exposeShape(other)];
  if (left.tag === 'unknown' || right.tag === 'unknown') return true;
  if (left.tag === 'base') return right.tag === 'base' && left.family === right.family;
  return right.tag === 'arrow' && mayAgree(left.from, right.from) && mayAgree(left.to, right.to);
}

export class Counting extends Approximation {
  readonly miscounts: Miscount[] = [];

  override classifier(node: Node): Shape {
    return this.isMiscounted(node, TYPE_SHAPE) ? TYPE_SHAPE : super.classifier(node);
  }

  override check(node: Node, expected: Shape): void {
    if (!this.isMiscounted(node, expected)) super.check(node, expected);
  }

  override infer(node: Node): Shape {
    const shape = unknownShape(false);
    return this.isMiscounted(node, shape) ? shape : super.infer(node);
  }

  private isMiscounted(node: Node, expected: Shape): boolean {
    const [head, args] = node.tag === 'apply' ? [node.head, node.args] : [node, []];
    const isVariable = head.tag === 'free' || head.tag === 'bound';
    // A bare variable of the wrong shape is as likely to be wrong in its other uses.
    if (head.tag !== 'constant' && !(isVariable && args.length > 0)) return false;
    const { parameters: wanted, result } = parametersOf(super.infer(head));
    const isShort = result.tag === 'base' && exposeShape(expected).tag === 'base' && mayAgree(result, expected);
    if (args.length < wanted.length ? !isShort : args.length === wanted.length || isVariable) return false;
    const given = args.map((arg) => this.infer(arg));
    this.miscounts.push({ node, head, args, wanted, given, standsForType: resolveShape(expected) === TYPE_SHAPE });
    return true;
  }
}

/** Lists the places in `longer` at which one run of shapes can be left out, so that the rest fits `shorter`. */
export function gapsBetween(longer: readonly Shape[], shorter: readonly Shape[]): number[] {
  const size = longer.length - shorter.length;
  const front = shorter.findIndex((shape, at) => !mayAgree(shape, longer[at]));
  const first = shorter.findLastIndex((shape, at) => !mayAgree(shape, longer[at + size])) + 1;
  const last = front < 0 ? shorter.length : front;
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);
}
