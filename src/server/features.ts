// The features that the server offers. A new one is added to the imports and to the two lists below.
// The lists are apart so that only the worker is built with the handlers, and with the engine behind them.
import * as argumentChanges from '../features/arguments/index.js';
import * as audit from '../features/audit/index.js';
import * as checking from '../features/checking/index.js';
import * as completion from '../features/completion/index.js';
import * as goals from '../features/goals/index.js';
import * as configuration from '../features/configuration/index.js';
import * as find from '../features/find/index.js';
import * as theorems from '../features/theorems/index.js';
import * as unused from '../features/unused/index.js';
import * as hints from '../features/hints/index.js';
import * as lemma from '../features/lemma/index.js';
import * as listing from '../features/listing/index.js';
import * as render from '../features/render/index.js';
import * as navigation from '../features/navigation/index.js';
import * as prove from '../features/prove/index.js';
import * as proofHelp from '../features/proof-help/index.js';
import * as refute from '../features/refute/index.js';
import type { Handlers, Services } from '../features/request.js';
import * as solve from '../features/solve/index.js';
import * as tags from '../features/tags/index.js';
import * as types from '../features/types/index.js';

export const REQUESTS = {
  ...argumentChanges.requests,
  ...audit.requests,
  ...checking.requests,
  ...completion.requests,
  ...goals.requests,
  ...configuration.requests,
  ...find.requests,
  ...theorems.requests,
  ...unused.requests,
  ...hints.requests,
  ...lemma.requests,
  ...listing.requests,
  ...render.requests,
  ...navigation.requests,
  ...prove.requests,
  ...proofHelp.requests,
  ...refute.requests,
  ...solve.requests,
  ...tags.requests,
  ...types.requests,
};

/** What the features send while a request runs, besides progress and output. */
export type FeatureEvent = solve.SolveEvent | checking.EarlyErrors | audit.AuditBegun;

export function featureHandlers(services: Services<FeatureEvent>): Handlers<typeof REQUESTS> {
  return {
    ...argumentChanges.handlers(services),
    ...audit.handlers(services),
    ...checking.handlers(services),
    ...completion.handlers(services),
    ...goals.handlers(services),
    ...configuration.handlers(services),
    ...find.handlers(services),
    ...theorems.handlers(services),
    ...unused.handlers(services),
    ...hints.handlers(services),
    ...lemma.handlers(services),
    ...listing.handlers(services),
    ...render.handlers(services),
    ...navigation.handlers(services),
    ...prove.handlers(services),
    ...proofHelp.handlers(services),
    ...refute.handlers(services),
    ...solve.handlers(services),
    ...tags.handlers(services),
    ...types.handlers(services),
  };
}
