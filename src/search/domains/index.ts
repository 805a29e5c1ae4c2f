import { BOOLEANS } from './booleans.js';
import type { Domain } from './domain.js';
import { ORDERED_INTEGERS, ORDERED_RATIONALS } from './inequalities.js';
import { INTEGERS, RATIONALS } from './numbers.js';
import { STRINGS } from './strings.js';
import { WORD32 } from './word32.js';

export const DOMAINS: readonly Domain[] = [
  RATIONALS,
  ORDERED_RATIONALS,
  INTEGERS,
  ORDERED_INTEGERS,
  STRINGS,
  BOOLEANS,
  WORD32,
];
