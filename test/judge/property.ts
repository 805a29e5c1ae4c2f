// The property: what the checks accept, the judge cannot refute.
import { refuteEquations } from './equations.js';
import { generate } from './generate.js';
import { mutateCases, type CaseFile } from './mutate.js';
import { Random } from './random.js';
import { Session, Tally, type Failure } from './session.js';
import { shrink } from './shrink.js';

const STEPS_TO_CONFIRM = 5000;

/** Every eighth seed mutates the cases of the tests, every eighth makes equations, and the others generate. */
export const isMutation = (seed: number): boolean => seed % 8 === 0;

/** A file's chance grows with the number of its cases. */
export function fileOf(seed: number, files: readonly CaseFile[]): CaseFile {
  return new Random(~seed).pick(files.flatMap((file) => file.cases.map(() => file)));
}

/** Adds the claims of one seed to the tally, with any that the judge refutes. */
export function trySeed(seed: number, tally: Tally, files: readonly CaseFile[]): void {
  const [random, session] = [new Random(seed), new Session(tally)];
  if (isMutation(seed)) mutateCases(random, session, fileOf(seed, files));
  else if (seed % 8 === 4) refuteEquations(random, session);
  else generate(random, session);
}

/** Judges those of the declarations that the checks accept. */
export function failureOf(lines: readonly string[], steps = STEPS_TO_CONFIRM): Failure | undefined {
  const tally = new Tally(steps);
  const session = new Session(tally);
  for (const line of lines) session.offer(line);
  session.judge();
  return tally.failures.at(0);
}

export function shrunk(failure: Failure): Failure {
  return failureOf(shrink(failure.lines, (lines) => failureOf(lines)?.lines)) ?? failure;
}

export function showFailure({ lines, claim, reason }: Failure): string {
  return lines.map((line) => (line === claim ? `${line}  % ${reason}` : line)).join('\n');
}
