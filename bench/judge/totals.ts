// What the checks and the kernel say of each `%total` of a sample.
import { forAsking } from '../../src/project/settings.js';
import { statusOf } from '../../src/project/verdict.js';
import { Workspace } from '../../src/project/workspace.js';
import type { Sample } from './sources.js';

const FILE = '/sample.elf';

export interface Total {
  readonly text: string;
  readonly passesChecks: boolean;
  readonly isOK: boolean;
  /** The proof reasons inside a constraint domain, which is no error. */
  readonly isInDomain: boolean;
}

/** Loads the sample as `elf check` does, less its queries. */
export function totalsOf({ texts: [text], unsafe }: Sample): Total[] {
  const workspace = new Workspace({ poll: () => {}, output: () => {}, progress: () => {} });
  const [files, buffers] = [[{ file: FILE, kind: 'twelf' as const }], [{ file: FILE, text }]];
  const context = workspace.open({ file: FILE, files, buffers, settings: { unsafe } });
  const loaded = context.load(context.project, forAsking(context.settings));
  const verdicts = loaded.verdicts();
  const entries = loaded.development.entriesOf(0, 1, loaded.point).filter(({ tag }) => tag === 'total');
  return entries.map((entry) => ({
    text: text.slice(entry.start, entry.end).replace(/\s+/g, ' '),
    passesChecks: statusOf(entry) === 'proved',
    isOK: statusOf(verdicts.of(entry)) === 'proved',
    isInDomain: statusOf(verdicts.of(entry)) === 'uncertified',
  }));
}
