/**
 * The host's `poll` throws this. It passes through the engine, which leaves the signature as it was before the item.
 */
export class Interrupt extends Error {
  constructor() {
    super('Interrupted');
  }
}

/** Reaching a limit fails one item or one search, and the check goes on. */
export class LimitExceeded extends Error {}

export type Poll = () => void;
