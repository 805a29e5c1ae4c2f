// Where in the text a step of a search takes place.
import { locate } from '../../check/blame.js';
import type { Span } from '../../lf/provenance.js';
import { ruleOf, type Rule } from '../../lf/rule.js';
import { Tag, type Constant } from '../../lf/term.js';
import type { Frame, Step } from '../../search/stepper.js';

/** A part of a clause, counted as its `itemSpan` is. */
export type Site = { readonly clause: Constant; readonly span: Span } | 'query';

/** An assumption has none. */
export function constantOf(rule: Rule | undefined): Constant | undefined {
  return rule?.proof.tag === Tag.Constant ? rule.proof.head : undefined;
}

function siteOfPremise(clause: Constant, slot: number): Site {
  return { clause, span: locate(clause, [slot]) };
}

export function siteOfHead(clause: Constant): Site {
  return { clause, span: locate(clause, []) };
}

/** The premise of an assumption is shown where the goal that it serves is written. */
export function siteOfGoal(frame: Frame): Site {
  for (; frame.parent; frame = frame.parent) {
    const clause = constantOf(frame.parent.use?.rule);
    if (clause) return siteOfPremise(clause, frame.slot);
  }
  return 'query';
}

export function siteOfStep({ frame, rule }: Step): Site {
  const clause = constantOf(rule);
  return clause ? siteOfHead(clause) : frame ? siteOfGoal(frame) : 'query';
}

/** The premise at that offset into the clause's text, or else the next on the same line. Undefined for the head. */
export function premiseAt(clause: Constant, offset: number): number | undefined {
  const { itemText, itemSpan } = clause.provenance;
  const parts = [undefined, ...ruleOf(clause).premises].map((slot) => {
    const { start, end } = locate(clause, slot === undefined ? [] : [slot], { whole: slot !== undefined });
    return { slot, start: start - itemSpan.start, end: end - itemSpan.start };
  });
  const distance = ({ start, end }: Span): number => {
    const gap = offset < start ? itemText.slice(offset, start) : itemText.slice(end, offset + 1);
    return (gap.includes('\n') ? 2 : offset < end ? 0 : 1) * itemText.length + gap.length;
  };
  return parts.reduce((best, part) => (distance(part) < distance(best) ? part : best)).slot;
}
