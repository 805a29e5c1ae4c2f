/** The kernel does not accept what it was given. The message is a clause in lower case. */
export class Refusal extends Error {}

/** The thing does not have a type, in LF without constraint domains. */
export class IllTyped extends Refusal {}

/** The refusal only follows from an earlier one. */
export class Blocked extends Refusal {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}
