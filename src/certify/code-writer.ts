import { Op } from '../kernel/input.js';

/** Subterms are seldom shared, so they are remembered only in a code that has grown this long. */
const LONG = 10_000;

/** Writes one code. A shared subterm is written once, since a term can be exponentially larger as a tree. */
export class CodeWriter {
  readonly code: number[] = [];
  private kept: Map<object, number> | undefined = undefined;

  /** Writes a reference to the term if it has been kept, and otherwise returns false. */
  protected repeat(term: object): boolean {
    const earlier = this.kept?.get(term);
    if (earlier !== undefined) this.code.push(Op.Again, earlier);
    return earlier !== undefined;
  }

  /** The arguments have just been written. */
  protected endRoot(term: object, op: Op, head: number, count: number): void {
    this.code.push(op);
    this.code.push(head);
    this.code.push(count);
    if (count > 0) this.keep(term);
  }

  /** The body has just been written. */
  protected endBinder(term: object, op: Op.Lambda | Op.Pi): void {
    this.code.push(op);
    this.keep(term);
  }

  private keep(term: object): void {
    if (this.code.length < LONG) return;
    this.kept ??= new Map();
    this.kept.set(term, this.kept.size);
    this.code.push(Op.Keep);
  }
}
