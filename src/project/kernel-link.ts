// The way to a kernel, which runs in this thread or in another.
import { Docket, type Batch, type Halt } from '../certify/docket.js';
import type { Ruling, Submission } from '../certify/submission.js';
import type { Poll } from '../lf/interrupt.js';

export interface KernelLink {
  /** `submissions` say what the new ids mean. The kernel keeps them even if the batch is cancelled. */
  send(batch: Batch, submissions: readonly Submission[]): void;
  /** Returns the answer to the oldest batch, or undefined if it has not come after a short wait. */
  receive(): readonly (Ruling | Halt)[] | undefined;
  /** Drops the batches that are unanswered. */
  cancel(): void;
  close(): void;
}

/** A link throws this if its thread has died. */
export class KernelLost extends Error {}

/** The kernel works only while its answer is awaited. */
export function linkInThisThread(poll: Poll): KernelLink {
  const docket = new Docket(poll);
  let waiting: Batch[] = [];
  return {
    send(batch, submissions) {
      docket.file(submissions);
      waiting.push(batch);
    },
    receive: () => docket.rule(waiting.shift() as Batch),
    cancel: () => void (waiting = []),
    close() {},
  };
}
