/** A request cannot be met, for a reason that the user can mend. The message is written for them. */
export class Refusal extends Error {}

export class Unreadable extends Refusal {
  /** `reason` completes a sentence about the file, as in "does not exist". */
  constructor(
    readonly file: string,
    readonly reason: string,
  ) {
    super(`${file} ${reason}`);
  }
}
