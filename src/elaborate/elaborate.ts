// Elaboration reconstructs the terms of one item, which share their free variables.
import { CircularType, Generalisation } from '../lf/generalise.js';
import type { Poll } from '../lf/interrupt.js';
import { KernelError, verify } from '../certify/verify.js';
import { conclusion } from '../lf/normalise.js';
import type { Dialect, Span } from '../lf/provenance.js';
import { Scope } from '../lf/scope.js';
import type { Signature } from '../lf/signature.js';
import { KIND, type Constant, type Term, type Variable } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import { Printer } from '../print/printer.js';
import { reject, Rejection, type Diagnostic } from '../syntax/diagnostic.js';
import type { Expression, Item } from '../syntax/tree.js';
import { Approximation } from './approximate.js';
import { Reconstruction, type Occurrence } from './exact.js';
import { describeAmbiguity, describeTypeFaults } from './fault-text.js';
import type { Fault } from './fault.js';
import { Counting } from './miscounts.js';
import type { Node } from './node.js';
import { Resolver } from './resolve.js';
import { quoteFrom } from './wording.js';

export interface Environment {
  readonly signature: Signature;
  /** Errors quote from its text. */
  readonly item?: Item;
  readonly dialect: Dialect;
  readonly width: number;
  readonly poll: Poll;
  /** If present, every elaboration is added to it, with what each subterm became. */
  readonly inspected?: Elaboration[];
}

/** A judgment is written `A`, `M : A` or `M`. */
export interface Judgment {
  readonly type?: Expression | undefined;
  readonly value?: Expression | undefined;
}

/** The item has no error of its own, but cannot be checked because of an earlier one. */
export class Blocked extends Error {}

export function blockedBy({ name }: Constant): Blocked {
  return new Blocked(`it uses ${name}, which was not checked`);
}

export class Elaboration {
  readonly unifier: Unifier;
  readonly occurrences: Occurrence[] | undefined;
  /** Unknowns are named in the order of these terms: the item's own, and then the types that its errors show. */
  mainTerms: readonly Term[] = [];
  private readonly resolver: Resolver;

  /** With `existentials`, even none, the item is a query: those names and its free variables are unknowns. */
  constructor(
    private readonly environment: Environment,
    private readonly existentials?: readonly string[],
  ) {
    this.unifier = new Unifier(environment.poll);
    this.resolver = new Resolver(environment.signature, environment.dialect, existentials ?? []);
    this.occurrences = environment.inspected && [];
    environment.inspected?.push(this);
  }

  /** Lists the free variables in order of first occurrence in the text. */
  get freeVariables(): Variable[] {
    return [...this.resolver.freeNames.values()].flatMap(({ variable }) => variable ?? []);
  }

  /** Throws every independent error, or `Blocked`. */
  run(judgments: readonly Judgment[]): { type: Term; value: Term | undefined }[] {
    const { resolver } = this;
    const shapes = new Approximation();
    const nodes = approximate(judgments, resolver, shapes);
    const exact = new Reconstruction(this.unifier, shapes, this.existentials !== undefined, this.occurrences);
    const results = nodes.map((node) => {
      const type = node.type && exact.classifier(node.type, Scope.EMPTY);
      const value =
        node.value && (type ? exact.check(node.value, Scope.EMPTY, type) : exact.infer(node.value, Scope.EMPTY));
      return { type: type ?? exact.type, value };
    });
    this.mainTerms = [
      ...results.flatMap(({ type, value }) => (value ? [type, value] : [type])),
      ...exact.faults.flatMap((fault) => ('expected' in fault ? [fault.expected, fault.found] : [])),
      ...exact.faults.flatMap((fault) => (fault.tag === 'excess' ? [fault.found] : [])),
    ];
    const roots = nodes.flatMap(({ type, value }) => [type ?? [], value ?? []].flat());
    const errors = [...resolver.errors, ...this.typeErrors(judgments, roots, exact.faults)];
    if (errors.length > 0) throw new Rejection(errors.sort((one, other) => one.span.start - other.span.start));
    if (resolver.broken) throw blockedBy(resolver.broken);
    if (exact.faults.length > 0) throw new Rejection([describeAmbiguity(exact.faults[0])]);
    const kind = results.findIndex(({ type }) => conclusion(type) === KIND);
    if (kind >= 0)
      reject('type', judgments[kind].value as Span, 'A kind cannot be defined: only objects and families can');
    return results;
  }

  private typeErrors(judgments: readonly Judgment[], roots: readonly Node[], faults: readonly Fault[]): Diagnostic[] {
    if (faults.length === 0) return [];
    const { signature, dialect, item } = this.environment;
    const counting = new Counting();
    approximate(judgments, new Resolver(signature, dialect, this.existentials ?? []), counting);
    const printer = (implicit?: boolean): Printer => {
      const made = this.printer(implicit);
      made.names.nameUnknowns(this.mainTerms);
      return made;
    };
    const quote = (span: Span): string => (item ? quoteFrom(item, span) : '…');
    return describeTypeFaults(faults, counting.miscounts, { signature, roots, printer, quote });
  }

  /** Quantifies over what is left open in a type and its value, if any. Refuses if an equation is still undecided. */
  generalise(terms: readonly Term[], span: Span): Generalisation {
    const waiting = this.unifier.suspensions.flatMap(({ goals }) => goals);
    if (waiting.length > 0) {
      const printer = this.printer();
      const parts = waiting.map(({ type }) => ({ label: 'undecided', text: printer.show(type) }));
      reject('ambiguous', span, 'The solution holds only under constraints, so it cannot be named', ...parts);
    }
    const pending = this.unifier.undecided();
    try {
      const general = new Generalisation(terms, this.unifier);
      // As in Twelf, an equation about an unknown of a mere annotation may stay open, but only if the kernel agrees.
      const matters = pending.some(({ blockers }) => blockers.some((blocker) => general.variables.includes(blocker)));
      if (pending.length === 0 || (!matters && isWellTyped(general, terms))) return general;
    } catch (error) {
      if (!(error instanceof CircularType)) throw error;
      const subject = error.variable.name || 'an omitted term';
      if (pending.length === 0) reject('type', span, `The type of ${subject} would have to mention itself`);
    }
    const printer = this.printer();
    const parts = pending.map((constraint) => ({ label: 'undecided', text: printer.constraint(constraint) }));
    const message = 'The typing is ambiguous: give the types of the variables in these equations';
    return reject('ambiguous', span, message, ...parts);
  }

  /** The printer knows the item's free variables by their names. */
  printer(implicit = false): Printer {
    const { signature, width, poll } = this.environment;
    const printer = new Printer(signature, { width, poll, implicit });
    for (const variable of this.freeVariables) printer.names.give(variable, variable.name);
    return printer;
  }
}

function approximate(
  judgments: readonly Judgment[],
  resolver: Resolver,
  shapes: Approximation,
): { type: Node | undefined; value: Node | undefined }[] {
  const nodes = judgments.map(({ type, value }) => ({
    type: type && resolver.expression(type),
    value: value && resolver.expression(value),
  }));
  for (const { type, value } of nodes) {
    if (type) shapes.classifier(type);
    if (type && value) shapes.check(value, shapes.denotation(type));
    else if (value) shapes.infer(value);
  }
  return nodes;
}

function isWellTyped(general: Generalisation, [type, value]: readonly Term[]): boolean {
  try {
    return verify(general.type(type), value && general.value(value));
  } catch (error) {
    if (error instanceof KernelError) return false;
    throw error;
  }
}
