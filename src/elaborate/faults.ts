// What reconstruction found wrong is put into words once it has ended, when the types are as full as they get.
import { conclusion, forEachVariable, whnf } from '../lf/normalise.js';
import type { Scope } from '../lf/scope.js';
import { KIND, Tag, TYPE, type Term } from '../lf/term.js';
import type { Printer } from '../print/printer.js';
import type { Diagnostic, Part } from '../syntax/diagnostic.js';
import { spanOf } from '../syntax/span.js';
import { childrenOf, type Application, type Node } from './node.js';

interface Site {
  /** This is the application that holds the node. */
  readonly around: Node;
  readonly scope: Scope;
  readonly found: Term;
}

type TypeFault =
  | (Site & { readonly tag: 'mismatch' | 'annotation'; readonly node: Node; readonly expected: Term })
  | (Site & { readonly tag: 'excess'; readonly node: Application });

export type Fault = TypeFault | { readonly tag: 'ambiguous'; readonly node: Node };

type MakePrinter = (implicit?: boolean) => Printer;

/** One wrong use of a variable makes each right one clash, so only faults that share no variable count as separate. */
export function describeTypeFaults(faults: readonly Fault[], makePrinter: MakePrinter): Diagnostic[] {
  const involved = new Set<string>();
  const diagnostics: Diagnostic[] = [];
  const reported: Node[] = [];
  /** These terms have too many arguments, so their type is a guess. */
  const surplus: Node[] = [];
  for (const fault of faults) {
    if (fault.tag === 'ambiguous') continue;
    const names = variablesOf(fault);
    const { node, around } = fault;
    const follows = names.some((name) => involved.has(name)) || reported.some((earlier) => earlier === around);
    const enclosesEarlier = [...reported, ...surplus].some(({ start, end }) => node.start <= start && end <= node.end);
    if (!follows && !enclosesEarlier) diagnostics.push(describe(fault, makePrinter));
    for (const name of names) involved.add(name);
    if (fault.tag === 'excess') surplus.push(node);
    if (names.length > 0) reported.push(around);
  }
  return diagnostics;
}

export function describeAmbiguity({ node }: Fault): Diagnostic {
  const what = node.tag === 'free' ? `the type of ${node.free.text}` : 'the type omitted here';
  return { kind: 'ambiguous', span: spanOf(node), message: `Nothing determines ${what}: write it out`, parts: [] };
}

function variablesOf(fault: TypeFault): string[] {
  const names: string[] = [];
  const scope = fault.scope.entries();
  const visit = (node: Node): void => {
    if (node.tag === 'free') names.push(node.free.text);
    childrenOf(node).forEach(visit);
  };
  visit(fault.around);
  if (fault.node.tag === 'bound') names.push(scope[scope.length - 1 - fault.node.index].name);
  for (const type of fault.tag === 'excess' ? [fault.found] : [fault.found, fault.expected]) {
    forEachVariable(type, ({ name }) => name !== '' && names.push(name));
  }
  return names;
}

function describe(fault: TypeFault, makePrinter: MakePrinter): Diagnostic {
  const { node, scope, found } = fault;
  const show = (printer: Printer, ...types: Term[]): string[] =>
    printer.within(scope, () => types.map((type) => printer.show(type)));
  if (fault.tag === 'excess') {
    const { head, args, usable } = fault.node;
    const name = head.tag === 'constant' ? head.constant.name : head.tag === 'free' ? head.free.text : 'This term';
    const message = `Too many arguments: ${name} takes ${usable}, and has ${args.length}`;
    const parts = [
      { label: 'expected', text: 'a function' },
      { label: 'found', text: show(makePrinter(), found)[0] },
    ];
    return { kind: 'type', span: spanOf(args[usable]), message, parts };
  }
  let texts = show(makePrinter(), fault.expected, found);
  if (texts[0] === texts[1]) texts = show(makePrinter(true), fault.expected, found);
  const parts: Part[] = [
    { label: 'expected', text: texts[0] },
    { label: 'found', text: texts[1] },
  ];
  return { kind: 'type', span: spanOf(node), ...headline(fault, fault.expected), parts };
}

function headline({ tag, node, found }: TypeFault, expected: Term): Pick<Diagnostic, 'message' | 'mismatch'> {
  if (tag === 'annotation') return { message: 'Type mismatch: the bound variable cannot have this type here' };
  if (expected === TYPE && found === KIND)
    return { message: 'A kind stands where a type must: LF has no polymorphism' };
  const head = node.tag === 'apply' ? node.head : node;
  if (expected === TYPE && head.tag === 'free') {
    return {
      message: `${head.free.text} is not declared, and a free variable cannot be a type: LF has no polymorphism`,
    };
  }
  const lacksArguments = whnf(found).tag === Tag.Pi && whnf(expected).tag !== Tag.Pi && node.tag !== 'lambda';
  if (lacksArguments && conclusion(found).head === conclusion(expected).head)
    return { message: 'Type mismatch: too few arguments', mismatch: 'too-few-arguments' };
  if (expected === TYPE) return { message: 'Type mismatch: a type must stand here' };
  return { message: 'Type mismatch', mismatch: 'types' };
}
