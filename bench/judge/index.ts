// The long runs of docs/judge.md.
import type { Benchmark } from '../benchmark.js';
import { print } from '../measure.js';
import { runCertificates } from './certificates.js';
import { judgeClaims } from './claims.js';
import { certifyGenerated } from './complete.js';
import { readOptions, type Options } from './options.js';
import { importEdited } from './patch.js';
import { CHECKS, RULES } from './unsound.js';

function experiment(about: string, usage: string, run: (options: Options) => boolean | Promise<boolean>): Benchmark {
  return {
    about,
    usage,
    async run(args) {
      const options = readOptions(args, usage);
      // Half of all declarations are refused by an exception, and nobody reads its stack.
      Error.stackTraceLimit = 0;
      const isWell = await run(options);
      const { user, system } = process.cpuUsage();
      print(`That took ${((user + system) / 1e6).toFixed(0)} s of CPU.`);
      return isWell;
    },
  };
}

const ON_CERTIFICATES = '[SUITE] [--only PATTERN] [--seed 1] [--seeds 300] [--inputs 20] [--show]';

export const judge = experiment(
  'the checks against the search for counterexamples',
  '[--claims 20000] [--seed 1] [--steps 1000] [--state FILE] [--seconds N]',
  judgeClaims,
);

export const unsound = experiment(
  'how soon the judge finds an unsound rule that is put back',
  '[--only PATTERN] [--claims 20000] [--seed 1] [--steps 1000] [--show]',
  async (options) => (await importEdited<typeof import('./hunt.js')>('hunt', RULES)).hunt(options),
);

export const complete = experiment(
  'whether the kernel certifies all that the checks accept',
  '[--claims 20000] [--seed 1] [--seconds N]',
  certifyGenerated,
);

export const teeth = experiment(
  'what the kernel lets pass when the checks are weakened',
  '[FOLDER] [--only PATTERN] [--show]',
  async (options) =>
    (await importEdited<typeof import('./teeth.js')>('teeth', { ...RULES, ...CHECKS })).testTeeth(options),
);

export const meaning = experiment('certified proofs, run on small inputs', ON_CERTIFICATES, (options) =>
  runCertificates({ ...options, damages: 0 }),
);

export const damage = experiment(
  'certificates that are damaged at random',
  `${ON_CERTIFICATES} [--damages 100]`,
  runCertificates,
);
