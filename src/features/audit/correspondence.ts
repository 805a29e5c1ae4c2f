// A correspondence joins the constants that one statement reaches to the hand-in's, one to one. With a family come all
// its constructors, and all that their types mention, so both sides have the same terms of every joined family.
import { bodyOf, Constant, expose, Form, lambda, pi, root, type Term } from '../../kernel/term.js';
import { Difference, type Pair, type Pairing } from './pairing.js';

/** Returns what is wrong with the rules of the two families, apart from how they are declared. */
type FaultFinder = (families: Pair, rules: readonly Constant[]) => Difference | undefined;

/** Pairs the constructors of two families, in any order, once for all theorems. */
export class Rules {
  private readonly known = new Map<Pair, readonly Pair[] | Difference>();

  constructor(
    readonly pairing: Pairing,
    private readonly faultIn: FaultFinder,
  ) {}

  of(families: Pair): readonly Pair[] | Difference {
    let rules = this.known.get(families);
    if (rules === undefined) this.known.set(families, (rules = this.match(families)));
    return rules;
  }

  private match(families: Pair): Pair[] | Difference {
    const { pairing } = this;
    const { name } = families.given;
    const all = pairing.handIn.constructorsOf(families.given);
    const unpaired = new Map(all.map((rule) => [rule.name, new Set<Constant>()]));
    for (const rule of all) unpaired.get(rule.name)?.add(rule);
    const pairs: Pair[] = [];
    for (const asked of pairing.task.constructorsOf(families.asked)) {
      let pair: Pair | Difference | undefined;
      for (const given of unpaired.get(asked.name) ?? [])
        if (!((pair = pairing.pairOf(asked, given)) instanceof Difference)) break;
      if (pair instanceof Difference) return pair;
      if (pair === undefined)
        return new Difference(`${name} lacks the task's rule ${asked.name}`, families.given, asked);
      unpaired.get(asked.name)?.delete(pair.given);
      pairs.push(pair);
    }
    const further = all.find((rule) => unpaired.get(rule.name)?.has(rule));
    if (further) return new Difference(`${name} has a rule that the task lacks: ${further.name}`, further);
    return this.faultIn(families, all) ?? pairs;
  }
}

export class Correspondence {
  private readonly included = new Set<Pair>();
  private readonly ofAsked = new Map<Constant, Pair>();
  private readonly ofGiven = new Map<Constant, Pair>();

  constructor(readonly rules: Rules) {}

  hasAsked(constant: Constant): boolean {
    return this.ofAsked.has(constant);
  }

  hasGiven(constant: Constant): boolean {
    return this.ofGiven.has(constant);
  }

  /** Adds the pairs and all that they reach. Throws a `Difference`. */
  include(pairs: readonly Pair[]): void {
    const waiting: Pair[] = [];
    const reach = (pair: Pair): void => {
      if (this.included.has(pair)) return;
      this.included.add(pair);
      waiting.push(pair);
    };
    pairs.forEach(reach);
    for (const pair of waiting) {
      this.rules.pairing.tick();
      pair.mentions.forEach(reach);
      if (pair.asked.value === undefined) this.join(pair);
      if (pair.asked.family !== pair.asked) continue;
      const rules = this.rules.of(pair);
      if (rules instanceof Difference) throw rules;
      rules.forEach(reach);
    }
  }

  /** Writes a term of the task in the hand-in's constants. All that it mentions must have been included. */
  translate(written: Term): Term {
    this.rules.pairing.tick();
    const term = expose(written);
    if (term.form === Form.Lambda) return lambda(this.translate(term.body));
    if (term.form === Form.Pi) return pi(this.translate(term.domain), this.translate(term.body));
    const pair = term.head instanceof Constant ? (this.ofAsked.get(term.head) as Pair) : undefined;
    if (pair && term.args.length < pair.order.length) return lambda(this.translate(bodyOf(term)));
    const args = [...term.args];
    term.args.forEach((arg, at) => (args[pair?.order[at] ?? at] = this.translate(arg)));
    return root(pair?.given ?? term.head, args);
  }

  private join(pair: Pair): void {
    const { asked, given } = pair;
    if (this.ofAsked.has(asked))
      throw new Difference(`${given.name} is declared twice, where the task means one ${given.name}`, given);
    if (this.ofGiven.has(given))
      throw new Difference(`${given.name} stands for two different declarations of the task`, given);
    this.ofAsked.set(asked, pair);
    this.ofGiven.set(given, pair);
  }
}
