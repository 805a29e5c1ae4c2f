/**
 * The host's `poll` throws this. It passes through the engine, which leaves the signature as it was before the item.
 */
export class Interrupt extends Error {
  constructor() {
    super('Interrupted');
  }
}

/** This fails one item or one search, with this message. */
export class LimitExceeded extends Error {}

export type Poll = () => void;
