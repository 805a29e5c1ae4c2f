/** The kernel does not accept what it was given. The message is a clause in lower case. */
export class Refusal extends Error {}

/** The thing has no type in LF, but it reaches a constraint domain, whose equations might give it one. */
export class InDomain extends Refusal {}

/** The refusal only follows from an earlier one. */
export class Blocked extends Refusal {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

/** Looks up a position that an input gives. A key such as `__proto__` would otherwise find an empty list. */
export function itemAt<T>(list: readonly T[], position: number, reason: string): T {
  return (Number.isInteger(position) ? list[position] : undefined) ?? refuse(reason);
}
