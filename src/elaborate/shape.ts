// Shapes are types and kinds with their arguments erased. They are simple, so first-order unification finds them.
import { isRoot, KIND, Tag, TYPE, type Constant, type ConstantRoot, type Term } from '../lf/term.js';

export type Shape =
  | { readonly tag: 'base'; readonly family: Constant }
  | { readonly tag: 'arrow'; readonly from: Shape; readonly to: Shape }
  /** `ofObject` keeps it from ending in `type`: LF has no variables for families. */
  | { readonly tag: 'unknown'; value: Shape | undefined; ofObject: boolean };

export const TYPE_SHAPE: Shape = { tag: 'base', family: TYPE.head };
export const KIND_SHAPE: Shape = { tag: 'base', family: KIND.head };

export function unknownShape(ofObject: boolean): Shape {
  return { tag: 'unknown', value: undefined, ofObject };
}

export function arrowShape(from: Shape, to: Shape): Shape {
  return { tag: 'arrow', from, to };
}

function erase(type: Term): Shape {
  if (type.tag === Tag.Pi) return arrowShape(erase(type.domain), erase(type.body));
  return isRoot(type) ? { tag: 'base', family: (type as ConstantRoot).head } : erase(type.body);
}

/** Constants never change, so this memo is no state. */
const explicitShapes = new WeakMap<Constant, Shape>();

/** Returns the shape of a constant's type after its implicit arguments. */
export function explicitShape(constant: Constant): Shape {
  let shape = explicitShapes.get(constant);
  if (shape === undefined) {
    let { type } = constant;
    for (let i = 0; i < constant.implicit && type.tag === Tag.Pi; i++) type = type.body;
    explicitShapes.set(constant, (shape = erase(type)));
  }
  return shape;
}

export function resolveShape(shape: Shape): Shape {
  while (shape.tag === 'unknown' && shape.value !== undefined) shape = shape.value;
  return shape;
}

/** Returns the resolved shape, with no defined family at the top. */
export function exposeShape(shape: Shape): Shape {
  shape = resolveShape(shape);
  return shape.tag === 'base' && shape.family.definition ? exposeShape(erase(shape.family.definition.value)) : shape;
}

function targetShape(shape: Shape): Shape {
  for (shape = resolveShape(shape); shape.tag === 'arrow';) shape = resolveShape(shape.to);
  return shape;
}

export function isSort(shape: Shape, sort?: ConstantRoot): boolean {
  return shape.tag === 'base' && (sort === undefined ? shape.family.role === 'sort' : shape.family === sort.head);
}

function occurs(unknown: Shape, shape: Shape): boolean {
  shape = resolveShape(shape);
  return shape.tag === 'arrow' ? occurs(unknown, shape.from) || occurs(unknown, shape.to) : shape === unknown;
}

export function unifyShapes(left: Shape, right: Shape): boolean {
  left = resolveShape(left);
  right = resolveShape(right);
  if (left === right) return true;
  if (left.tag === 'unknown') {
    const target = targetShape(right);
    if (occurs(left, right) || (left.ofObject && isSort(target))) return false;
    if (left.ofObject && target.tag === 'unknown') target.ofObject = true;
    left.value = right;
    return true;
  }
  if (right.tag === 'unknown') return unifyShapes(right, left);
  if (left.tag === 'arrow' && right.tag === 'arrow') {
    return unifyShapes(left.from, right.from) && unifyShapes(left.to, right.to);
  }
  if (left.tag === 'base' && right.tag === 'base' && left.family === right.family) return true;
  const [exposedLeft, exposedRight] = [exposeShape(left), exposeShape(right)];
  return (exposedLeft !== left || exposedRight !== right) && unifyShapes(exposedLeft, exposedRight);
}
