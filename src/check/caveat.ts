export const CAVEAT_KINDS = ['not-checked', 'rests-on-failure', 'not-certified', 'trusted', 'rests-on-trust'] as const;

/** A caveat marks an item that is neither right nor wrong: it was not verified, or rests on something that was not. */
export interface Caveat {
  readonly kind: (typeof CAVEAT_KINDS)[number];
  readonly message: string;
  /** Why the claim does not stand, for a front end that shows the status in its own way. */
  readonly reason?: string;
  /** Why the item could not be checked at all. */
  readonly obstacle?: string;
  /** The check used up its budget, and a longer one might end. */
  readonly isCutShort?: true;
}

export function notProved(reason: string, kind: Caveat['kind'] = 'rests-on-failure'): Caveat {
  return { kind, reason, message: `${kind === 'not-certified' ? 'Not certified' : 'Not proved'}: ${reason}` };
}

export function notChecked(obstacle: string, kind: Caveat['kind'] = 'rests-on-failure'): Caveat {
  return { kind, obstacle, message: `Not checked: ${obstacle}` };
}

const MAX_LISTED = 5;

export function firstNames(names: readonly string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

export function listNames(names: readonly string[]): string {
  return firstNames([...new Set(names)], MAX_LISTED);
}

/** `own` names the families that the claim is about, which it cannot be said to rest on. */
export function restingOn(cause: 'failure' | 'trust', all: readonly string[], own: readonly string[] = []): Caveat {
  const names = all.filter((name) => !own.includes(name));
  if (names.length === 0) {
    const part = `clause or directive of ${listNames(all)}`;
    return cause === 'failure'
      ? notProved(`a ${part} did not check`)
      : { kind: 'rests-on-trust', message: `A ${part} is taken on trust` };
  }
  return cause === 'failure'
    ? notProved(`it rests on ${listNames(names)}, which did not check`)
    : { kind: 'rests-on-trust', message: `It rests on ${listNames(names)}, taken on trust` };
}
