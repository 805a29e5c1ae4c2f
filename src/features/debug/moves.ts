// Where each of the debugger's moves ends.
import type { Constant } from '../../lf/term.js';
import type { Step } from '../../search/stepper.js';
import { constantOf } from './sites.js';

export type Condition = (step: Step) => boolean;

/** A family's breakpoint is met by each of its goals, and a clause's each time that its head matches. */
export function atBreakpoint(constants: ReadonlySet<Constant | undefined>): Condition {
  return ({ port, frame, rule }) =>
    port === 'call' ? constants.has(frame.goal.head) : port === 'match' && constants.has(constantOf(rule));
}

export function atPremise(clause: Constant, slot: number): Condition {
  return ({ port, frame }) => port === 'call' && frame.slot === slot && constantOf(frame.parent?.use?.rule) === clause;
}

/** Whether or not its head matches. */
export function atHead(clause: Constant): Condition {
  return ({ rule }) => constantOf(rule) === clause;
}

function finishing(depth: number): Condition {
  return ({ port, frame }) => (port === 'exit' || port === 'fail') && frame.depth <= depth;
}

/** Stays out of the goals below the present one, and passes the clauses that do not match. */
export function over({ port, frame }: Step): Condition {
  if (frame === undefined) return () => true;
  if (port === 'call' || port === 'retry') return finishing(frame.depth);
  const depth = port === 'match' ? frame.depth + 1 : frame.depth;
  return (step) => step.port !== 'mismatch' && (step.frame?.depth ?? 0) <= depth;
}

/** Finishes the goal of the clause that is on show. */
export function out({ port, frame }: Step): Condition {
  const isAtHead = port === 'match' || port === 'mismatch';
  return finishing((frame?.depth ?? 0) - (isAtHead ? 0 : 1));
}
