// Problems and caveats as plain text, the same in every front end.
import { layOutLocation, layOutParts, type FileNamer } from '../features/text.js';
import type { Findings } from '../project/findings.js';
import type { Caveat, Location, Problem } from './protocol.js';

export { summarize } from '../features/checking/index.js';
export { closingWords } from '../features/solve/index.js';
export { counted, layOutDetail, layOutLocation, layOutParts, oneLine } from '../features/text.js';

const FEW_CAVEATS = 10;

/** Lists the places that a problem's details speak of, which an editor marks too. */
export function marksOf({ parts }: Problem): (Location & { message: string })[] {
  return parts.flatMap(({ text, location }) => (location ? { ...location, message: text } : []));
}

/** The message, then the parts. */
export function messageOf({ message, parts }: Problem, nameOf?: FileNamer): string {
  return [message, ...layOutParts(parts, nameOf)].join('\n');
}

/** `file:line.col-line.col Error: message`, then the parts. No final newline. */
export function layOutProblem(problem: Problem, nameOf?: FileNamer): string {
  return `${layOutLocation(problem, nameOf)} Error: ${messageOf(problem, nameOf ?? String)}`;
}

export function layOutCaveat(caveat: Caveat, nameOf?: FileNamer): string {
  return `${layOutLocation(caveat, nameOf)} Warning: ${caveat.message}`;
}

/** Enough to show what kind they are, where a long list would bury the errors. */
export function fewCaveats({ caveats }: Pick<Findings, 'caveats'>, layOut: (caveat: Caveat) => string): string[] {
  const shown = caveats.slice(0, FEW_CAVEATS).map(layOut);
  return caveats.length > FEW_CAVEATS ? [...shown, 'More warnings are left out.'] : shown;
}
