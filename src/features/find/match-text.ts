import type { Match } from './requests.js';

/** The marks come before the statement, since a narrow window cuts the end of the line. */
export function describeMatch({ role, marks, statement }: Match): string {
  return `${role.padEnd(5)} ${marks.length > 0 ? `[${marks.join(', ')}] ` : ''}${statement}`;
}
