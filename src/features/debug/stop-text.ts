// A stop of the debugger as lines of text, the same in every front end.
import type { Location } from '../../project/document.js';
import { counted, type FileNamer, oneLine } from '../text.js';
import type { Stop } from './requests.js';

/** `depth` is that of the goal whose clause `where` lies in. The query is at depth 0. */
export interface Row {
  text: string;
  where?: Location;
  depth?: number;
  /** A frame is a goal on the way from the present step up to the query. */
  isFrame?: boolean;
}

export function headline({ port, clause, goal, solutions, hasSucceeded }: Stop): string {
  const subject = `Goal ${goal?.number}`;
  return {
    call: subject,
    mismatch: `${subject} does not match ${clause}`,
    match: clause ? `${subject} matches ${clause}` : `${subject} is accepted by its constraint domain`,
    exit: `${subject} has succeeded`,
    retry: `${subject} is tried again`,
    fail: hasSucceeded ? `${subject} has no more solutions` : `${subject} has failed`,
    solution: `Solution ${solutions}`,
    end:
      solutions > 0
        ? `The search is over, after ${counted(solutions, 'solution')}`
        : 'The search is over, with no solution',
  }[port];
}

export function placeOf({ file, start }: Location, nameOf: FileNamer): string {
  return `${nameOf(file)}:${start.line}`;
}

function indented(text: string, rest: Omit<Row, 'text'> = {}): Row[] {
  return text.split('\n').map((line) => ({ text: `  ${line}`, ...rest }));
}

function section(title: string, rows: Row[]): Row[] {
  return rows.length === 0 ? [] : [{ text: '' }, { text: `% ${title}` }, ...rows];
}

function reasonOf({ clause, reason = 'it matched, and has no solution left' }: Stop['tried'][0]): string {
  return `${clause}: ${oneLine(reason)}`;
}

const NO_CLAUSE = 'No clause, assumption or constraint domain solves it.';

function stackRows({ stack }: Stop): Row[] {
  const digits = String(stack.at(0)?.depth).length;
  return stack.flatMap(({ depth, goal, within, where }, index) => {
    const skipped = index === 0 ? 0 : stack[index - 1].depth - depth - 1;
    const text = `  ${String(depth).padStart(digits)}. ${oneLine(goal)}  % in ${within ?? 'the query'}`;
    const row = { text, where, depth: depth - 1, isFrame: true };
    return skipped > 0 ? [{ text: `  % … ${counted(skipped, 'goal')} more` }, row] : [row];
  });
}

/** The step itself. */
export function stepRows(stop: Stop): Row[] {
  const { port, goal, clause, where, tried, note } = stop;
  const depth = (goal?.depth ?? 1) - (clause ? 0 : 1);
  return [
    { text: `% ${headline(stop)}${stop.isBreakpoint ? ' (breakpoint)' : ''}`, where, depth, isFrame: true },
    ...(goal ? indented(goal.text, { where, depth }) : []),
    ...tried.map((each) => ({ text: `  % ${reasonOf(each)}`, where: each.where, depth: goal?.depth })),
    ...(port === 'fail' && tried.length === 0 ? indented(`% ${NO_CLAUSE}`) : []),
    ...(note ? [{ text: `% ${note}` }] : []),
  ];
}

export function variableRows({ bindings, constraints }: Stop): Row[] {
  const rows = (texts: string[]): Row[] => texts.flatMap((text) => indented(text));
  return [...section("The query's variables", rows(bindings)), ...section('Constraints', rows(constraints))];
}

/** All but the step. */
export function contextRows(stop: Stop): Row[] {
  const locals = stop.locals.flatMap((text) => indented(text));
  return [...variableRows(stop), ...section('Assumptions', locals), ...section('Stack', stackRows(stop))];
}

/** Why a search found nothing, as comments. */
export function layOutFailure(failure: Stop | 'too-long', nameOf: FileNamer): string {
  if (failure === 'too-long') return '% The search was too long to find the deepest goal that failed.';
  const { goal, stack, locals, tried, where } = failure;
  const at = (place: Location | undefined): string => (place ? ` (${placeOf(place, nameOf)})` : '');
  const origin = stack[0].within ? `, at depth ${goal?.depth}, in ${stack[0].within}${at(where)}` : '';
  const lines = [
    `The deepest goal that failed${origin}:`,
    ...indented(goal?.text ?? '').map(({ text }) => text),
    ...locals.map((local) => `  with ${oneLine(local)}`),
    ...tried.map((each) => reasonOf({ ...each, clause: each.clause + at(each.where) })),
    ...(tried.length === 0 ? [NO_CLAUSE] : []),
  ];
  return lines.map((line) => `% ${line}`).join('\n');
}
