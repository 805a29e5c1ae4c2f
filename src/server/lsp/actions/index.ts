// The providers of code actions, in the order of the menu. Each is named as its folder in src/features is.
import { goals } from './goals.js';
import { lemma } from './lemma.js';
import { proofHelp } from './proof-help.js';
import type { ActionProvider } from './provider.js';
import { prove } from './prove.js';
import { refute } from './refute.js';
import { theorems } from './theorems.js';
import { unused } from './unused.js';

export const PROVIDERS: ActionProvider[] = [theorems, proofHelp, prove, goals, lemma, refute, unused];
