// A directive needs these things of the earlier ones.
import type { Mode } from '../lf/mode.js';
import { conclusion, familyOf } from '../lf/normalise.js';
import type { Constant } from '../lf/term.js';
import type { Block } from './claims.js';
import type { Theory } from './theory.js';
import { violate, type Path } from './violation.js';

/** Rule Declared. */
export function modesOf({ modes }: Theory, family: Constant): readonly Mode[] {
  return modes.get(family) ?? violate({ rule: 'Declared', family, directive: 'mode' });
}

/** Rule Declared. */
export function worldOf({ worlds }: Theory, family: Constant, path?: Path): readonly Block[] {
  return worlds.get(family) ?? violate({ rule: 'Declared', family, directive: 'worlds' }, path);
}

/** Rule No-Alias. A split would miss the constructors that are listed under a defined name. */
export function requireNoAliases(theory: Theory, family: Constant): void {
  if (family.definition) violate({ rule: 'No-Alias', family, alias: undefined });
  const alias = theory.listedUnder(theory.aliased, family).at(0);
  if (alias !== undefined) violate({ rule: 'No-Alias', family, alias });
}

/** Rule No-Alias, for `%reduces`. It speaks of every derivation, so none may be declared under another name. */
export function requireListedConstructors({ aliased, signature }: Theory, family: Constant): void {
  const isUnlisted = ({ role, definition, type }: Constant): boolean =>
    role === 'object' && !definition && familyOf(type) === family && conclusion(type).head !== family;
  if (signature.summarise(() => aliased.get(undefined).includes(family) && signature.constants().some(isUnlisted)))
    violate({ rule: 'No-Alias', family, alias: family });
}
