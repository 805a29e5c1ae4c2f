// How a feature declares the requests that it answers. The server lists the features in server/features.ts.
import type { Monitor } from '../project/development.js';
import type { Workspace } from '../project/workspace.js';
import type { Shape } from './shapes.js';

/** When a request runs, and on which worker. */
export type Scheduling =
  /** The request waits for those before it, on the worker that holds the signatures. */
  | 'in-order'
  /** As `in-order`, but it stops between two items for a question, and is then run again with what it has checked. */
  | 'pausable'
  /** As `in-order`, but any later request interrupts it. */
  | 'yielding'
  /** As `yielding`, but it interrupts nothing, and goes to the end of the queue whenever it gives way. */
  | 'patient'
  /** As `in-order`, but it has lasting effects, so only the worker can tell whether an interrupt came in time. */
  | 'writing'
  /** A question changes nothing and the user is waiting, so it may be answered out of turn or by a spare worker. */
  | 'question'
  /**
   * A search of some seconds that holds up nothing else. It may be stopped and run again on another worker, so
   * it changes nothing, polls the monitor, and sends no events but its status.
   */
  | 'background'
  /** The request reads the syntax alone, so a second worker answers it beside any check. */
  | 'syntax';

interface Declaration<Params, Result> {
  scheduling: Scheduling;
  shape: Shape;
  /** The field never has a value, and only carries the types. */
  types?: { params: Params; result: Result };
}

/** The shape must have a test for each parameter. */
export function request<Params, Result>(
  scheduling: Scheduling,
  shape: Shape<keyof Params>,
): Declaration<Params, Result> {
  return { scheduling, shape };
}

type Declarations = Record<string, Declaration<unknown, unknown>>;

/** The `params` and the `result` of each request, by its name. */
export type MethodsOf<D extends Declarations> = { [M in keyof D]: NonNullable<D[M]['types']> };

/** A handler that throws a `Refusal` has its message shown to the user. */
export type Handlers<D extends Declarations> = {
  [M in keyof D]: (params: MethodsOf<D>[M]['params']) => MethodsOf<D>[M]['result'];
};

/** What a worker gives to the handlers of a feature. `Event` is what that feature sends while a request runs. */
export interface Services<Event = never> {
  workspace: Workspace;
  monitor: Monitor & {
    emit(event: Event): void;
    /** Says in a few words how far the request is. Calls are cheap, since only the latest is sent now and then. */
    status(text: string): void;
  };
}
