// The second pass of reconstruction finds the dependent types by unification. A subterm in error becomes a hole.
import { asPi, conclusion, expose, telescope, typeAfter } from '../lf/normalise.js';
import { BUILT_IN, type Span } from '../lf/provenance.js';
import { Scope } from '../lf/scope.js';
import { apply, shift, substitute } from '../lf/substitute.js';
import {
  bound,
  Constant,
  constant,
  free,
  KIND,
  lambda,
  parameter,
  pi,
  Tag,
  TYPE,
  type Term,
  type TypeSource,
} from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import type { Approximation } from './approximate.js';
import type { Fault } from './fault.js';
import type { Abstraction, Application, FreeName, Node } from './node.js';
import { resolveShape, unknownShape, type Shape } from './shape.js';

/** An occurrence says what a piece of the text became. */
export interface Occurrence {
  readonly span: Span;
  readonly outer: Span;
  readonly scope: Scope;
  readonly term: Term;
  readonly type: Term;
}

class ImplicitArguments implements TypeSource {
  constructor(
    private readonly headType: Term,
    private readonly args: readonly Term[],
    private readonly scope: Scope,
  ) {}

  typeAt(index: number): Term {
    let rest = asPi(this.headType);
    for (let i = 0; i < index; i++) rest = asPi(rest.body);
    return this.scope.raise(substitute(rest.domain, this.args, index));
  }
}

export class Reconstruction {
  readonly faults: Fault[] = [];
  /** The type of the term that `infer` last returned. Keeping it here spares a pair for each subterm. */
  type: Term = TYPE;
  /** The innermost application being checked. */
  private around: Node | undefined;

  constructor(
    private readonly unifier: Unifier,
    private readonly shapes: Approximation,
    /** In a query, free variables are unknowns. */
    private readonly isQuery: boolean,
    private readonly occurrences: Occurrence[] | undefined,
  ) {}

  classifier(node: Node, scope: Scope): Term {
    return node.misfit ? this.check(node, scope, TYPE) : this.infer(node, scope);
  }

  check(node: Node, scope: Scope, expected: Term): Term {
    if (node.tag === 'hole') return this.note(node, scope, this.hole(node, scope, expected), expected);
    const wanted = node.tag === 'lambda' && !node.misfit ? expose(expected) : undefined;
    if (wanted?.tag === Tag.Pi) {
      const { name, domain, body } = node as Abstraction;
      const inner = this.enter(node as Abstraction, scope, this.checkAnnotation(domain, scope, wanted.domain));
      return this.note(node, scope, lambda(nameOf(name.text), this.check(body, inner, wanted.body)), expected);
    }
    if (node.tag === 'ascribe' && !node.misfit) {
      const { type, fits } = this.annotationFor(node.type, scope, expected);
      const term = this.note(node, scope, this.check(node.term, scope, type), type);
      return fits ? term : this.mismatch(node, scope, expected);
    }
    const term = this.infer(node, scope);
    if (node.tag === 'apply' && node.usable < node.args.length) return this.hole(node, scope, (this.type = expected));
    return !node.misfit && this.agree(expected, this.type) ? term : this.mismatch(node, scope, expected);
  }

  private mismatch(node: Node, scope: Scope, expected: Term): Term {
    this.faults.push({ tag: 'mismatch', node, around: this.around ?? node, scope, expected, found: this.type });
    return this.hole(node, scope, (this.type = expected));
  }

  infer(node: Node, scope: Scope): Term {
    this.unifier.tick();
    switch (node.tag) {
      case 'constant':
        return this.applyConstant(node, node.constant, undefined, scope);
      case 'bound':
        return this.note(node, scope, bound(node.index), scope.typeOf(node.index));
      case 'free': {
        const variable = (node.free.variable ??= this.declare(node.free, node));
        return this.note(node, scope, free(variable), variable.type);
      }
      case 'hole': {
        const type = this.fromShape(node.shape as Shape, scope, node);
        return this.note(node, scope, this.hole(node, scope, type), type);
      }
      case 'apply':
        if (node.head.tag === 'constant') return this.applyConstant(node.head, node.head.constant, node, scope);
        return this.applyTo(node, scope, this.infer(node.head, scope), this.type, []);
      case 'arrow': {
        const domain = this.check(node.domain, scope, TYPE);
        return this.note(node, scope, pi('', domain, shift(this.classifier(node.body, scope), 1), false), this.type);
      }
      case 'pi':
      case 'lambda':
        return this.abstraction(node, scope);
      case 'ascribe': {
        const type = this.classifier(node.type, scope);
        return this.note(node, scope, this.check(node.term, scope, type), type);
      }
    }
  }

  private agree(expected: Term, found: Term): boolean {
    const mark = this.unifier.mark();
    if (this.unifier.unify(expected, found)) return true;
    this.unifier.undo(mark);
    return false;
  }

  private note(node: Node, scope: Scope, term: Term, type: Term): Term {
    this.occurrences?.push({ span: node, outer: node.outer ?? node, scope, term, type });
    this.type = type;
    return term;
  }

  private enter({ name }: Abstraction, scope: Scope, domain: Term): Scope {
    const inner = scope.extend(nameOf(name.text), domain);
    this.occurrences?.unshift({ span: name, outer: name, scope: inner, term: bound(0), type: inner.typeOf(0) });
    return inner;
  }

  /** An omitted annotation shares its span with the variable, which is what the user means there. */
  private annotation({ name, domain }: Abstraction, scope: Scope): Term {
    return domain.start === name.start ? this.hole(domain, scope, TYPE) : this.check(domain, scope, TYPE);
  }

  /** What is expected flows into an annotation's omitted parts first. Which equations get stuck depends on that order. */
  private annotationFor(node: Node, scope: Scope, expected: Term): { type: Term; fits: boolean } {
    const sort = conclusion(expected) === TYPE ? KIND : TYPE;
    if (node.tag === 'hole' && sort === TYPE) return { type: this.note(node, scope, expected, sort), fits: true };
    const wanted = node.tag === 'pi' && !node.misfit && !node.domain.misfit ? expose(expected) : undefined;
    if (node.tag !== 'pi' || wanted?.tag !== Tag.Pi) {
      const type = this.infer(node, scope);
      return { type, fits: !node.misfit && this.type === sort && this.agree(expected, type) };
    }
    const isOmitted = node.domain.start === node.name.start;
    const domain = isOmitted
      ? { type: wanted.domain, fits: true }
      : this.annotationFor(node.domain, scope, wanted.domain);
    const inner = this.enter(node, scope, domain.type);
    const body = domain.fits
      ? this.annotationFor(node.body, inner, wanted.body)
      : { type: this.classifier(node.body, inner), fits: false };
    return {
      ...body,
      type: this.note(node, scope, pi(nameOf(node.name.text), domain.type, body.type, true), this.type),
    };
  }

  /** Returns the variable's type. The written one may say more than the expected, if their equation is postponed. */
  private checkAnnotation(node: Node, scope: Scope, expected: Term): Term {
    if (node.tag === 'hole') return expected;
    const { type: found, fits } = this.annotationFor(node, scope, expected);
    if (fits) return found;
    const clash =
      this.type === TYPE ? { tag: 'annotation' as const, expected, found } : { expected: TYPE, found: this.type };
    this.faults.push({ tag: 'mismatch', node, around: this.around ?? node, scope, ...clash });
    return expected;
  }

  private abstraction(node: Abstraction, scope: Scope): Term {
    const name = nameOf(node.name.text);
    const domain = this.annotation(node, scope);
    const inner = this.enter(node, scope, domain);
    if (node.tag === 'pi')
      return this.note(node, scope, pi(name, domain, this.classifier(node.body, inner), true), this.type);
    const body = this.infer(node.body, inner);
    return this.note(node, scope, lambda(name, body), pi(name, domain, this.type, true));
  }

  private applyConstant(node: Node, head: Constant, application: Application | undefined, scope: Scope): Term {
    const fn = head.definition?.abbreviation ? head.definition.value : constant(head);
    const args: Term[] = [];
    if (head.implicit > 0) {
      const source = new ImplicitArguments(head.type, args, scope);
      while (args.length < head.implicit) args.push(free(this.unifier.lazyUnknown(source, args.length), scope.spine));
    }
    if (application === undefined) return this.note(node, scope, apply(fn, args), typeAfter(head.type, args));
    if (this.occurrences) this.note(node, scope, apply(fn, args.slice()), typeAfter(head.type, args));
    return this.applyTo(application, scope, fn, head.type, args);
  }

  /** `args` holds the implicit arguments, and grows. */
  private applyTo(node: Application, scope: Scope, fn: Term, fnType: Term, args: Term[]): Term {
    const outerApplication = this.around;
    this.around = node;
    let rest = fnType;
    for (let i = 0; i < args.length; i++) rest = asPi(rest).body;
    for (let i = 0; i < node.usable; i++) {
      const binder = expose(rest);
      if (binder.tag !== Tag.Pi) {
        // The head has an error of its own, which left it without the type that the first pass gave it.
        node.usable = i;
        break;
      }
      args.push(this.check(node.args[i], scope, substitute(binder.domain, args)));
      rest = binder.body;
      if (this.occurrences && i < node.args.length - 1 && node.start === (node.head.outer ?? node.head).start) {
        const span = { start: node.start, end: (node.args[i].outer ?? node.args[i]).end };
        this.occurrences.push({
          span,
          outer: span,
          scope,
          term: apply(fn, args.slice()),
          type: substitute(rest, args),
        });
      }
    }
    this.around = outerApplication;
    const type = substitute(rest, args);
    if (node.usable === node.args.length) return this.note(node, scope, apply(fn, args), type);
    this.faults.push({ tag: 'excess', node, around: node, scope, found: type });
    for (const unused of node.args.slice(node.usable)) this.infer(unused, scope);
    return this.hole(node, scope, (this.type = this.fromShape(unknownShape(true), scope, node)));
  }

  private declare({ text, shape }: FreeName, node: Node): NonNullable<FreeName['variable']> {
    const type = this.fromShape(shape, Scope.EMPTY, node);
    const variable = this.isQuery ? this.unifier.unknown(type) : parameter(text, type);
    variable.name = text;
    return variable;
  }

  /** Returns the most general term of `type`: an unknown, or for a family its shape with unknown arguments. */
  private hole(node: Node, scope: Scope, type: Term): Term {
    return conclusion(type).head.role === 'sort'
      ? this.familyHole(node, scope, type)
      : this.unifier.unknownIn(scope, type);
  }

  private familyHole(node: Node, scope: Scope, type: Term): Term {
    const { binders } = telescope(type);
    const inner = binders.reduce((outer, { name, domain }) => outer.extend(name, domain), scope);
    const body = this.fromShape(this.shapes.denotation(node), inner, node);
    return binders.reduce((result) => lambda('', result), body);
  }

  private fromShape(shape: Shape, scope: Scope, node: Node): Term {
    shape = resolveShape(shape);
    if (shape.tag === 'arrow') {
      const domain = this.fromShape(shape.from, scope, node);
      return pi('', domain, this.fromShape(shape.to, scope.extend('', domain), node), true);
    }
    if (shape.tag === 'unknown') {
      this.faults.push({ tag: 'ambiguous', node });
      shape.value = { tag: 'base', family: new Constant('?', 'family', TYPE, 0, undefined, BUILT_IN) };
      return constant(shape.value.family);
    }
    const args: Term[] = [];
    if (shape.family.role !== 'sort') {
      const source = new ImplicitArguments(shape.family.type, args, scope);
      for (let rest = shape.family.type; rest.tag === Tag.Pi; rest = rest.body) {
        args.push(free(this.unifier.lazyUnknown(source, args.length), scope.spine));
      }
    }
    const { definition } = shape.family;
    return definition?.abbreviation ? apply(definition.value, args) : constant(shape.family, args);
  }
}

function nameOf(text: string): string {
  return text === '_' ? '' : text;
}
