// The adapters. Each is named as a folder in src/features is, except for those that only the editor has.
import type { Adapter } from '../command.js';
import { argumentChanges } from './arguments.js';
import { checking } from './checking.js';
import { completion } from './completion.js';
import { configuration } from './configuration.js';
import { render } from './render.js';
import { debug } from './debug.js';
import { goals } from './goals.js';
import { errors } from './errors.js';
import { find } from './find.js';
import { unused } from './unused.js';
import { hints } from './hints.js';
import { lemma } from './lemma.js';
import { navigation } from './navigation.js';
import { prove } from './prove.js';
import { proofHelp } from './proof-help.js';
import { refute } from './refute.js';
import { search } from './search.js';
import { serverControl } from './server.js';
import { solve } from './solve.js';
import { tags } from './tags.js';
import { top } from './top.js';
import { types } from './types.js';

export const ADAPTERS: Adapter[] = [
  argumentChanges,
  checking,
  completion,
  configuration,
  render,
  debug,
  goals,
  errors,
  find,
  unused,
  hints,
  lemma,
  navigation,
  prove,
  proofHelp,
  refute,
  search,
  serverControl,
  solve,
  tags,
  top,
  types,
];
