// A hearing puts the statements of a signature before one kernel, and sends again only what follows a change.
// If the new list of ids does not extend the old one, the kernel starts again, but checks only the proofs that a change
// touched. It forgets no id, so it is replaced once most of them are dead.
import type { Deadline, Halt } from '../certify/docket.js';
import { Exporter } from '../certify/export.js';
import type { Statement } from '../certify/statement.js';
import type { Ruling, Submission } from '../certify/submission.js';
import type { Id } from '../kernel/input.js';
import type { KernelLink } from './kernel-link.js';

const BATCH = 64;
/** The kernel forgets no id, so it is replaced once it knows so many more than the largest signature has had. */
const [IDS_PER_PLACE, IDS_BESIDES] = [3, 5000];

export class Hearing {
  /** Each is about the id in the same place. Only the last can be a final halt. */
  readonly rulings: (Ruling | Halt)[] = [];
  /** The first `position` are of the present signature. The others are of the last one, which began alike. */
  private readonly ids: Id[] = [];
  private position = 0;
  private longest = 0;
  /** So many ids have a ruling, or are in a batch that awaits its answer. */
  private sent = 0;
  private unsent: Submission[] = [];
  private budget = Infinity;
  private readonly exporter = new Exporter({
    file: (submission) => this.unsent.push(submission),
    place: (id) => this.place(id),
  });

  constructor(
    readonly link: KernelLink,
    private readonly deadline: Deadline | undefined,
  ) {}

  get isCluttered(): boolean {
    return this.exporter.size > IDS_PER_PLACE * this.longest + IDS_BESIDES;
  }

  private get isHalted(): boolean {
    const last = this.rulings.at(-1);
    return last?.tag === 'halted' && last.isFinal;
  }

  /**
   * Begins a signature with the first `kept` ids of the last one, which all have their rulings. Without a budget, the
   * kernel tries again where it halted.
   */
  begin(budget: number, kept: number): void {
    this.exporter.takeBack(this.ids.slice(kept, this.position));
    const halt = budget === Infinity ? this.rulings.slice(kept).findIndex(({ tag }) => tag === 'halted') : -1;
    if (halt >= 0) this.forgetFrom(kept + halt);
    if (budget !== this.budget) this.cancel();
    this.budget = budget;
    this.position = kept;
  }

  /** Returns the place of its ruling. */
  add(statement: Statement, restsOnTrust: boolean): number {
    this.exporter.add(statement, restsOnTrust);
    if (this.position - this.sent >= BATCH) this.send();
    return this.position - 1;
  }

  /** Waits for the rulings on all that was added. `attend` may throw to end the wait. */
  finish(attend: () => void): void {
    this.send();
    while (this.rulings.length < this.position && !this.isHalted) {
      for (const ruling of this.link.receive() ?? []) this.rulings.push(ruling);
      attend();
    }
    if (this.isHalted) this.cancel();
  }

  /** Stops the kernel's work. The rulings that have come stay. */
  cancel(): void {
    if (this.sent > this.rulings.length) this.link.cancel();
    this.sent = this.rulings.length;
  }

  private place(id: Id): void {
    if (this.ids[this.position] !== id) {
      if (this.position < this.ids.length) this.forgetFrom(this.position);
      this.ids.push(id);
    }
    this.longest = Math.max(this.longest, ++this.position);
  }

  private forgetFrom(position: number): void {
    this.ids.length = position;
    if (position >= this.sent) return;
    this.cancel();
    this.sent = this.rulings.length = Math.min(this.rulings.length, position);
  }

  private send(): void {
    const { sent: from, position, budget, deadline } = this;
    if (from >= position || this.isHalted) return;
    this.link.send({ from, ids: this.ids.slice(from, position), budget, deadline }, this.unsent);
    this.unsent = [];
    this.sent = position;
  }
}
