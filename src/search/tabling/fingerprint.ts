import { Tag, type Constant, type Term } from '../../lf/term.js';
import type { Lemma } from './lemma.js';

/** Numbers terms without variables, so that two get one number just if they are the same but for names. */
export class Fingerprints {
  private readonly numbers = new Map<string | Constant, number>();
  /** Large ground terms pass from goal to goal unchanged, and are walked once. */
  private readonly known = new WeakMap<Term, number>();

  constructor(private readonly tick: () => void) {}

  /** Leaves the proof out. */
  ofLemma({ type, unknowns, conditions }: Lemma): string {
    return [unknowns, this.of(type), ...conditions.map((terms) => terms.map((term) => this.of(term)).join('='))].join();
  }

  private of(term: Term): number {
    if (term.loose > 0) return this.number(this.describe(term));
    let number = this.known.get(term);
    if (number === undefined) this.known.set(term, (number = this.number(this.describe(term))));
    return number;
  }

  private describe(term: Term): string {
    this.tick();
    if (term.tag === Tag.Lambda) return `[${this.of(term.body)}`;
    if (term.tag === Tag.Pi) return `{${this.of(term.domain)} ${this.of(term.body)}`;
    let text = term.tag === Tag.Constant ? this.nameOf(term.head) : `#${term.head as number}`;
    for (const arg of term.args) text += ` ${this.of(arg)}`;
    return text;
  }

  /** A domain's literals are told apart by name. */
  private nameOf(constant: Constant): string {
    return constant.interpreter && !constant.definition ? `'${constant.name}` : `c${this.number(constant)}`;
  }

  private number(key: string | Constant): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.numbers.size));
    return number;
  }
}
