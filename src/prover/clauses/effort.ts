// Each part of the search gets so many steps, so that a hard part cannot starve the others.
import { hasRunOut, OutOfSteps } from '../../lf/budget.js';

export class Effort {
  used = 0;
  private limit = Infinity;
  /** An error takes a while to make, and thousands of tries run out. */
  private readonly end = new OutOfSteps(this);

  /** `tick` is called for each step. */
  constructor(private readonly tick: () => void) {}

  /** Counts a step of work that must not be broken off, since its result is kept. */
  count(): void {
    this.tick();
    this.used++;
  }

  /** Counts a step, and ends the innermost `within` if that has none left. */
  spend(): void {
    this.count();
    if (this.used > this.limit) throw this.end;
  }

  /** Returns false if the work ran out of steps. */
  within(steps: number, work: () => void): boolean {
    const outer = this.limit;
    this.limit = this.used + steps;
    try {
      work();
      return true;
    } catch (error) {
      if (hasRunOut(this, error)) return false;
      throw error;
    } finally {
      this.limit = outer;
    }
  }
}
