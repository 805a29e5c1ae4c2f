// The words for a term whose type does not fit: the two types, and the likely cause where its form gives one away.
import { conclusion, familyOf, whnf } from '../lf/normalise.js';
import { KIND, Tag, TYPE, type Constant, type Term } from '../lf/term.js';
import type { Printer } from '../print/printer.js';
import type { Diagnostic, Part } from '../syntax/diagnostic.js';
import { spanOf } from '../syntax/span.js';
import type { TypeFault } from './fault.js';
import { takes } from './miscount-text.js';
import { childrenOf, type Node } from './node.js';
import { notAFamily, type Wording } from './wording.js';

type Mismatch = Extract<TypeFault, { expected: Term }>;
type Headline = Pick<Diagnostic, 'message' | 'mismatch'> & {
  readonly hint?: string | undefined;
  /** The message says nothing without the two types. */
  readonly needsTypes?: true;
};

const MAX_RULES = 4;

const headOf = (node: Node): Node => (node.tag === 'apply' ? node.head : node);

export function describeFault(fault: TypeFault, wording: Wording): Diagnostic {
  const { node, scope, found } = fault;
  const show = (printer: Printer, ...types: Term[]): string[] =>
    printer.within(scope, () => types.map((type) => printer.show(type)));
  if (fault.tag === 'excess') {
    const { head, args, usable } = fault.node;
    const message = takes(wording.quote(head.outer ?? head), usable, args.length);
    return { kind: 'type', span: spanOf(args[usable]), message, parts: sourceOfType(head, wording) };
  }
  let texts = show(wording.printer(), fault.expected, found);
  if (texts[0] === texts[1]) texts = show(wording.printer(true), fault.expected, found);
  const { hint, needsTypes, ...headline } = headlineOf(fault, wording);
  // The printer writes ? for a type that nothing determines.
  const types: Part[] =
    texts.includes('?') && !needsTypes
      ? []
      : [
          { label: 'expected', text: texts[0] },
          { label: 'found', text: texts[1] },
        ];
  const advice = hint === undefined ? sourceOfType(node, wording) : [{ label: 'hint', text: hint }];
  return { kind: 'type', span: spanOf(node), ...headline, parts: [...types, ...advice] };
}

/** A free variable has the type of its first use, which may be the wrong one, and may stand later in the text. */
function sourceOfType(use: Node, { roots, quote }: Wording): Part[] {
  if (use.tag !== 'free') return [];
  const isUse = (node: Node): boolean => node.tag === 'free' && node.free === use.free;
  const holderIn = (node: Node): Node | undefined => {
    for (const child of childrenOf(node)) {
      const holder = isUse(child) ? node : holderIn(child);
      if (holder) return holder;
    }
    return undefined;
  };
  const holder = roots.map(holderIn).find((each) => each !== undefined);
  if (holder === undefined || childrenOf(holder).find(isUse) === use) return [];
  return [{ label: 'because', text: `${use.free.text} has its type from ${quote(holder)}` }];
}

function headlineOf(fault: Mismatch, wording: Wording): Headline {
  const { tag, node, found, expected } = fault;
  if (tag === 'annotation') return { message: 'Type mismatch: the bound variable cannot have this type here' };
  if (expected === TYPE && found === KIND)
    return { message: 'A kind stands where a type must: LF has no polymorphism' };
  const lacksArguments = whnf(found).tag === Tag.Pi && whnf(expected).tag !== Tag.Pi && node.tag !== 'lambda';
  if (lacksArguments && conclusion(found).head === conclusion(expected).head)
    return { message: 'Type mismatch: too few arguments', mismatch: 'too-few-arguments' };
  if (expected === TYPE) return termForType(node, wording);
  if (conclusion(found) !== TYPE || conclusion(expected).head.role === 'sort')
    return { message: 'Type mismatch', mismatch: 'types', needsTypes: true, hint: adviceOnTermForRule(fault, wording) };
  const message = 'Type mismatch: a term must stand here, not a type';
  return { message, mismatch: 'types', hint: adviceOnTypeForTerm(fault, wording) };
}

/** Where `s D` stands for `plus/s D`, the rules that conclude something about `s` are what was meant. */
export function adviceOnTermForRule({ node, expected }: Mismatch, { signature }: Wording): string | undefined {
  const head = headOf(node);
  if (head.tag !== 'constant' || head.constant.role !== 'object') return undefined;
  const { constant } = head;
  const [made, wanted] = [familyOf(constant.type), conclusion(expected).head];
  if (made === wanted || wanted.role !== 'family') return undefined;
  const rules = signature.clauses
    .get(wanted)
    .filter(({ type }) => conclusion(type).args.some((arg) => arg.tag === Tag.Constant && arg.head === constant));
  if (rules.length === 0) return undefined;
  const which = `${rules.length === 1 ? 'rule' : 'rules'} for ${constant.name} ${rules.length === 1 ? 'is' : 'are'}`;
  return `${constant.name} makes a term of ${made.name}, and not a derivation of ${wanted.name}. The ${which} ${namesOf(rules)}`;
}

function namesOf(constants: readonly Constant[]): string {
  const names = constants.slice(0, MAX_RULES).map(({ name }) => name);
  return [...names, ...(constants.length > MAX_RULES ? ['…'] : [])].join(', ');
}

function termForType(node: Node, { signature, quote }: Wording): Headline {
  const head = headOf(node);
  if (head.tag === 'free') {
    const { text } = head.free;
    const lower = [text[0].toLowerCase() + text.slice(1), text.toLowerCase()].find(
      (name) => name === 'type' || signature.lookup(name)?.role === 'family',
    );
    return lower === undefined
      ? { message: `${text} is not declared, and a free variable cannot be a type: LF has no polymorphism` }
      : { message: `${text} is not declared`, hint: `a capital letter makes it a variable: write ${lower}` };
  }
  const message = 'Type mismatch: a type must stand here';
  if (node.tag === 'lambda') return { message, hint: `[ ] makes a function. For "for all", write {${node.name.text}}` };
  if (node.tag === 'ascribe')
    return { message, hint: `to bind a variable, write {${quote(node)}} with no arrow after it` };
  return {
    message,
    hint: head.tag === 'constant' && head.constant.role === 'object' ? notAFamily(head.constant) : undefined,
  };
}

function adviceOnTypeForTerm({ node, around, expected }: Mismatch, { signature, quote }: Wording): string | undefined {
  if (node.tag === 'pi') return `{ } makes a type. For a function, write [${node.name.text}]`;
  const wanted: Constant = conclusion(expected).head;
  const constructors = signature.clauses.get(wanted);
  const made = constructors.length === 0 ? '' : `. A term of ${wanted.name} is made with ${namesOf(constructors)}`;
  if (node.tag === 'arrow') return `-> makes a type of LF itself${made}`;
  const head = headOf(node);
  if (head.tag !== 'constant') return undefined;
  const { name, definition } = head.constant;
  if (head.constant === wanted) return `${quote(node)} is the statement, and not a derivation of it${made}`;
  if (definition) return `${name} is defined as a type, with "=". To declare a term, write "${name} :" and its type`;
  const operator = headOf(around);
  if (operator.tag === 'constant' && operator.start > node.start)
    return `application binds tighter than ${operator.constant.name}: put parentheses around it and its operands`;
  return (
    `${name} ends in "type", so it is a relation and returns nothing. ` +
    `Use it in a premise, or declare it to end in ${wanted.name}`
  );
}
