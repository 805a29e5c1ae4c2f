import type { Findings } from '../../project/findings.js';
import type { Caveat } from '../../project/problem.js';
import { counted } from '../text.js';

const RESERVATIONS: Record<Caveat['kind'], string> = {
  'not-checked': 'not checked',
  'rests-on-failure': 'resting on a failure',
  'not-certified': 'not certified',
  trusted: 'trusted',
  'rests-on-trust': 'resting on trust',
};

/** The verdict in one line. It says OK only if everything was checked and certified, and nothing rests on trust. */
export function summarize(counts: Findings['counts']): string {
  const reservations = Object.entries(RESERVATIONS)
    .filter(([kind]) => counts[kind as Caveat['kind']] > 0)
    .map(([kind, words]) => `${counts[kind as Caveat['kind']]} ${words}`);
  const scope = `${counted(counts.declarations, 'declaration')} in ${counted(counts.files, 'file')}`;
  if (counts.errors > 0) return `${[counted(counts.errors, 'error'), ...reservations].join(', ')}: ${scope}`;
  return `${reservations.length > 0 ? `No errors, but ${reservations.join(', ')}` : 'OK'}: ${scope}`;
}
