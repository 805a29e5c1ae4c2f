// Tests the checks against the search for counterexamples, at length.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { showFailure, shrunk, trySeed } from '../../test/judge/property.js';
import { Tally } from '../../test/judge/session.js';
import { print } from '../measure.js';
import type { Options } from './options.js';
import { caseFiles } from './sources.js';

const MAX_SHRUNK = 20;

/** With a file for its state, a run goes on where the last one stopped, and counts no claim twice. */
interface State extends Pick<Tally, 'offered' | 'accepted' | 'distinct'> {
  readonly seed: number;
  readonly failing: number[];
  readonly seen: readonly number[];
}

function readState({ state, seed }: Options): State {
  if (state !== undefined && existsSync(state)) return JSON.parse(readFileSync(state, 'utf8'));
  return { seed, failing: [], offered: 0, accepted: 0, distinct: {}, seen: [] };
}

export function judgeClaims(options: Options): boolean {
  const { seed: first, failing, seen, ...counts } = readState(options);
  const tally = Object.assign(new Tally(options.steps), counts, { seen: new Set(seen) });
  const files = caseFiles();
  let seed = first;
  for (let shown = 0; tally.claims < options.claims && process.uptime() < options.seconds; seed++) {
    trySeed(seed, tally, files);
    const failure = tally.failures.splice(0).at(0);
    if (failure === undefined) continue;
    failing.push(seed);
    if (++shown <= MAX_SHRUNK) print(`% Seed ${seed}\n${showFailure(shrunk(failure))}\n`);
  }
  const { offered, accepted, distinct } = tally;
  const next: State = { offered, accepted, distinct, seen: [...tally.seen], seed, failing };
  if (options.state !== undefined) writeFileSync(options.state, JSON.stringify(next));
  const kinds = Object.entries(distinct).map(([kind, count]) => `${count} %${kind}`);
  const share = Math.round((100 * accepted) / offered);
  print(`Below seed ${seed}: ${tally.claims} distinct accepted claims.`);
  print(`${share}% of ${offered} claims were accepted. Judged: ${kinds.sort().join(', ')}.`);
  print(`${failing.length} seeds gave a claim that was accepted and refuted, or an internal error.`);
  return failing.length === 0;
}
