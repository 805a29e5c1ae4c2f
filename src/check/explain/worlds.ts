// The words for a call outside the callee's worlds.
import { fill, glue } from '../../print/layout.js';
import type { Block } from '../../judgments/claims.js';
import type { Fault } from '../../judgments/violation.js';
import type { PrintingContext } from '../../writing/context.js';
import type { Part } from '../../syntax/diagnostic.js';
import type { Narrowing } from '../narrowing/narrowing.js';
import type { Explanation } from './explanation.js';
import { describeBlock } from './narrowing.js';

function showBlock(context: PrintingContext, { name, binders, some }: Block): string {
  const printer = context.printer();
  const docs = binders.map((binder, position) => {
    const word = position === some ? 'block ' : position === 0 ? 'some ' : '';
    const domain = printer.doc(binder.domain);
    return glue(`${word}{${printer.enter(binder.name, binder.domain)}:`, domain, '}');
  });
  return printer.render(fill([`${name} :`, ...docs]));
}

function showAllowed(context: PrintingContext, blocks: readonly Block[]): Part[] {
  const texts =
    blocks.length === 0
      ? ['no blocks: it runs in the empty context only']
      : blocks.map((block) => showBlock(context, block));
  return texts.map((text) => ({ label: 'allowed', text }));
}

export function explainWorldFault(
  context: PrintingContext,
  fault: Extract<Fault, { rule: 'World-Subsumed' | 'World-Call' }>,
  narrowings: readonly Narrowing[],
): Explanation {
  const { callee } = fault;
  const allowed = [
    ...showAllowed(context, fault.allowed),
    ...narrowings.flatMap((each) => describeBlock(context, each)),
  ];
  if (fault.rule === 'World-Subsumed') {
    const { caller, block } = fault;
    const message = `${caller.name} may run with the block ${block.name}, which the worlds of ${callee.name} do not allow`;
    return { kind: 'world', message, parts: [{ label: 'block', text: showBlock(context, block) }, ...allowed] };
  }
  const { name, type } = fault.hypothesis;
  const shown = context.printer().show(type);
  const message = fault.endsInBlock
    ? `The hypotheses of this call to ${callee.name} end in the middle of a block`
    : `This hypothesis fits no block in the worlds of ${callee.name}`;
  const parts = [{ label: 'hypothesis', text: name === '' ? shown : `${name} : ${shown}` }, ...allowed];
  return { kind: 'world', message, parts, focus: { whole: true } };
}
