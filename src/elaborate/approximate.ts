// The first pass of reconstruction finds the shape of every variable and hole. It marks what cannot fit, and goes on.
import { TYPE } from '../lf/term.js';
import type { Application, Node } from './node.js';
import {
  arrowShape,
  explicitShape,
  exposeShape,
  isSort,
  KIND_SHAPE,
  resolveShape,
  TYPE_SHAPE,
  unifyShapes,
  unknownShape,
  type Shape,
} from './shape.js';

export class Approximation {
  /** The nodes in error are taken to denote these shapes. */
  private readonly standIns = new Map<Node, Shape>();
  /** The shapes of the bound variables, outermost first. */
  private readonly context: Shape[] = [];

  /** Checks that the node is a type or a kind, and returns which. */
  classifier(node: Node): Shape {
    if (node.tag === 'pi' || node.tag === 'arrow') {
      const domain = this.type(node.domain);
      if (node.tag === 'arrow') return this.classifier(node.body);
      this.context.push(domain);
      return this.leave(this.classifier(node.body));
    }
    if (node.tag === 'hole') {
      node.denotes = unknownShape(false);
      return (node.shape = TYPE_SHAPE);
    }
    const shape = this.infer(node);
    if (isSort(resolveShape(shape))) return shape;
    if (!unifyShapes(shape, TYPE_SHAPE)) node.misfit = true;
    return TYPE_SHAPE;
  }

  /** Returns the shape that a type or kind stands for, once it has been checked. */
  denotation(node: Node): Shape {
    if (node.misfit) return this.standIn(node);
    switch (node.tag) {
      case 'constant':
        // As in Twelf, an abbreviation stays folded, so that an omitted type of this shape gets its arguments too.
        return { tag: 'base', family: node.constant };
      case 'apply':
        return node.usable < node.args.length ? this.standIn(node) : this.denotation(node.head);
      case 'pi':
      case 'arrow':
        return arrowShape(this.denotation(node.domain), this.denotation(node.body));
      case 'lambda':
        return this.denotation(node.body);
      case 'ascribe':
        return this.denotation(node.term);
      case 'hole':
        return (node.denotes ??= unknownShape(true));
      default:
        return this.standIn(node);
    }
  }

  check(node: Node, expected: Shape): void {
    if (node.tag === 'hole') return void (node.shape = expected);
    if (node.tag === 'lambda') {
      const wanted = exposeShape(expected);
      if (wanted.tag === 'arrow') {
        if (!unifyShapes(this.type(node.domain), wanted.from)) node.domain.misfit = true;
        this.context.push(wanted.from);
        return this.leave(this.check(node.body, wanted.to));
      }
    } else if ((node.tag === 'pi' || node.tag === 'arrow') && isSort(resolveShape(expected), TYPE)) {
      const domain = this.type(node.domain);
      if (node.tag === 'arrow') return this.check(node.body, expected);
      this.context.push(domain);
      return this.leave(this.check(node.body, expected));
    }
    if (!unifyShapes(this.infer(node), expected)) node.misfit = true;
  }

  infer(node: Node): Shape {
    switch (node.tag) {
      case 'constant':
        return node.constant === TYPE.head ? KIND_SHAPE : explicitShape(node.constant);
      case 'bound':
        return this.context[this.context.length - 1 - node.index];
      case 'free':
        return node.free.shape;
      case 'hole':
        return (node.shape = unknownShape(false));
      case 'apply':
        return this.application(node);
      case 'pi':
      case 'arrow':
        return this.classifier(node);
      case 'lambda': {
        const domain = this.type(node.domain);
        this.context.push(domain);
        return this.leave(arrowShape(domain, this.infer(node.body)));
      }
      case 'ascribe': {
        this.classifier(node.type);
        const shape = this.denotation(node.type);
        this.check(node.term, shape);
        return shape;
      }
    }
  }

  private type(node: Node): Shape {
    this.check(node, TYPE_SHAPE);
    return this.denotation(node);
  }

  /** Passes on what was found under a binder, whose variable goes out of scope. */
  private leave<T>(result: T): T {
    this.context.pop();
    return result;
  }

  private standIn(node: Node): Shape {
    const shape = this.standIns.get(node) ?? unknownShape(false);
    this.standIns.set(node, shape);
    return shape;
  }

  private application(node: Application): Shape {
    let shape = this.infer(node.head);
    for (let i = 0; i < node.args.length; i++) {
      let fn = exposeShape(shape);
      if (fn.tag === 'base') node.usable = Math.min(node.usable, i);
      if (fn.tag !== 'arrow') {
        const known = fn;
        fn = { tag: 'arrow', from: unknownShape(true), to: unknownShape(false) };
        if (known.tag === 'unknown') unifyShapes(known, fn);
      }
      this.check(node.args[i], fn.from);
      shape = fn.to;
    }
    return shape;
  }
}
