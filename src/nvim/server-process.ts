// A server as the commands see it, whichever program and protocol are behind it.
import type { Backend } from '../server/protocol.js';

export class Interrupted extends Error {}

/** The server is gone, through no wish of the user's. */
export class ServerLost extends Error {}

export interface ServerProcess extends Backend {
  readonly alive: boolean;
  /** How long the oldest open request has run, such as that of a live check. */
  readonly busyMs: number;
  /** Absent until an external server is first needed. */
  readonly pid: number | undefined;
  /** Resolves once every request has ended. */
  interrupt(): Promise<void>;
  /** Kills the process, and fails its open requests with `reason`. */
  end(reason: Error): void;
}
