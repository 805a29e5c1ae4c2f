// What the lemma for a hole says, and where the clause calls it.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import { Tag, type Term, type Variable } from '../../lf/term.js';
import { Refusal } from '../../project/refusal.js';
import type { Candidate } from '../../prover/clauses/case-search.js';
import { clauseOf } from '../../prover/clauses/splitting.js';
import { connected, type Conjecture } from '../../prover/lemmas/conjecture.js';
import type { Workshop } from '../../prover/lemmas/workshop.js';
import { visibleVariables } from '../../writing/naming.js';
import { closeType, indicesOf, termsOf } from '../../writing/terms.js';
import type { readHoles } from './target.js';

export class HoleStatement {
  private readonly goals: Variable[];
  private readonly found: Variable[];
  /** So many premises run before the call. */
  private readonly step: number;
  private readonly derivations: Variable[];

  constructor(
    shop: Workshop,
    private readonly reading: ReturnType<typeof readHoles>,
  ) {
    const { flow, holes } = reading;
    const isEvidence = ({ type }: Variable): boolean => shop.isEvidence(familyOf(type));
    // Holes that share an unknown are filled together, since the value chosen for one must suit the others.
    const owed = new Set([holes[0]]);
    const openIn = (hole: Variable): Variable[] =>
      variablesOf(termsOf([hole])).filter((each) => !flow.determined.has(each));
    for (const one of owed) {
      for (const other of holes) if (openIn(other).some((each) => openIn(one).includes(each))) owed.add(other);
    }
    const open = variablesOf(termsOf([...owed])).filter((each) => !flow.determined.has(each));
    const indices = indicesOf(open);
    this.goals = open.filter((each) => !indices.has(each));
    this.found = open.filter((each) => indices.has(each));
    if (!this.goals.some(isEvidence))
      throw new Refusal('This hole is for a term, and a lemma gives derivations. :ElfFill finds terms');
    const taker = flow.steps.findIndex((step) => step.owed.some((each) => open.includes(each)));
    this.step = taker < 0 ? flow.steps.length : taker;
    const known = [...flow.given, ...flow.steps.slice(0, this.step).flatMap(({ results }) => results)];
    const local = reading.clause.parameters;
    this.derivations = known.filter((each) => isEvidence(each) && !local.includes(each));
  }

  /**
   * Returns the statements to try, of which the last is the safest. A test may miss the counterexample to one with
   * fewer premises, so that one is to be kept only with its proof.
   */
  conjectures(mayHold: (conjecture: Conjecture) => boolean): Conjecture[] {
    const { goals, found, derivations, step, reading } = this;
    const earlier = reading.clause.premises.slice(0, step);
    const taken = derivations.filter((each) =>
      earlier.some(
        ({ args }, at) =>
          reading.flow.steps[at].inputs.includes(each) && args.some((arg) => visibleVariables(arg).includes(each)),
      ),
    );
    const returned = reading.outputs.flatMap((output) => visibleVariables(output));
    const from = (givens: readonly Variable[]): Conjecture => ({ givens, goals, found });
    const unused = from(derivations.filter((each) => !taken.includes(each) && !returned.includes(each)));
    const unreturned = connected(from(derivations.filter((each) => !returned.includes(each))));
    const safe = [connected(unused), unused, unreturned].find(mayHold) ?? from(derivations);
    let lean = safe;
    for (const given of [...taken, ...safe.givens]) {
      const others = lean.givens.filter((each) => each !== given);
      const isSpare = others.length < lean.givens.length && !indicesOf([...others, ...goals]).has(given);
      if (isSpare && mayHold(from(others))) lean = from(others);
    }
    return lean === safe ? [safe] : [lean, safe];
  }

  isOwed(variable: Variable | undefined): boolean {
    return [...this.goals, ...this.found].some((each) => each === variable);
  }

  /** Returns the whole clause with the call among its premises. */
  withCall(call: Term): Candidate {
    const { clause } = this.reading;
    const written: Term[] = [];
    for (let rest = clause.type; rest.tag === Tag.Pi; rest = rest.body) written.unshift(rest.domain);
    const premises = written.toSpliced(this.step, 0, call);
    return { type: closeType(clauseOf(clause.head, premises)), areGiven: premises.map((each) => each !== call) };
  }
}
