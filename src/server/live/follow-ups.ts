// What features add to a problem after it has been shown, since finding that out would delay it.
import type { At } from '../../features/shapes.js';
import type { DiagnosticKind, Part } from '../../syntax/diagnostic.js';
import type { Method, Methods } from '../protocol.js';

/** The requests that take the place of a problem, and answer with further parts for it. */
type Explaining = {
  [M in Method]: Methods[M]['result'] extends { parts: Part[] } ? (At extends Methods[M]['params'] ? M : never) : never;
}[Method];

/** Each request must be `yielding`, and bounded in its work. */
export const FOLLOW_UPS: Partial<Record<DiagnosticKind, Explaining>> = {
  coverage: 'refuteBriefly',
  mode: 'refuteBriefly',
  termination: 'refuteBriefly',
  totality: 'refuteBriefly',
  world: 'refuteBriefly',
};
