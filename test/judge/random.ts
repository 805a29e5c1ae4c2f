/** A seeded source of choices. The generator asks the checker between choices, so fast-check cannot drive it. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed ^ 0x5bd1e995, 0x9e3779b1) || 1;
    for (let i = 0; i < 4; i++) this.fraction();
  }

  /** Marsaglia's xorshift, with a multiplication that mixes the low bits into the high ones. */
  fraction(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (Math.imul(this.state, 0x2545f491) >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** The last choices are the likeliest. */
  recent<T>(choices: readonly T[]): T {
    return choices[Math.max(this.below(choices.length), this.below(choices.length))];
  }

  some<T>(choices: readonly T[], probability = 0.5): T[] {
    return choices.filter(() => this.chance(probability));
  }

  shuffled<T>(choices: readonly T[]): T[] {
    const rest = [...choices];
    return choices.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }

  /** Makes one of `counts` many things. */
  several<T>(counts: readonly number[], make: (index: number) => T): T[] {
    return Array.from({ length: this.pick(counts) }, (_, index) => make(index));
  }
}
