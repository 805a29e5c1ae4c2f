// A lemma that has been stated, with the directives that the search for its clauses goes by.
import { missingInputs } from '../../judgments/coverage/inputs.js';
import { OpenClause } from '../../judgments/open.js';
import { Clause } from '../../lf/clause.js';
import { constant, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { indicesOf } from '../../writing/terms.js';
import { clauseOf, generalised, OpenSketch } from '../clauses/splitting.js';
import { objectionTo } from '../clauses/vet.js';
import { worldForLemma } from '../lemmas/blocks.js';
import { kindOf, type Conjecture } from '../lemmas/conjecture.js';
import { install, theoremOf, type Proof, type Theorem, type Workshop, type World } from '../lemmas/workshop.js';

export class Lemma {
  private constructor(
    private readonly shop: Workshop,
    readonly conjecture: Conjecture,
    readonly theorem: Theorem,
    /** The variable of the conjecture that each argument stands for. */
    readonly variables: readonly Variable[],
    readonly world: World,
    private readonly measure: readonly number[],
  ) {}

  /** Declares the lemma with its directives, for a caller in the `outer` world. An induction is on the `measured`. */
  static state(shop: Workshop, conjecture: Conjecture, outer: World, measured?: Variable): Lemma | undefined {
    const { type, implicit, modes, variables } = kindOf(conjecture);
    const family = shop.declare(`lemma ${shop.theory.signature.constants().length}`, type, implicit);
    if (family === undefined) return undefined;
    const measure = measured ? [variables.indexOf(measured)] : [];
    const lemma = new Lemma(
      shop,
      conjecture,
      theoremOf(family, modes),
      variables,
      worldForLemma(shop, family, outer),
      measure,
    );
    install(shop.theory, lemma.proofBy([]).members, lemma.world);
    return lemma;
  }

  /** The case that takes all inputs. */
  get sketch(): Term {
    const { family } = this.theorem;
    return generalised(constant(family, [...new OpenClause(family.type, new Unifier(this.shop.poll)).allValues()]));
  }

  proofBy(clauses: readonly Term[]): Proof {
    return { members: [{ theorem: this.theorem, measure: this.measure }], world: this.world, clauses };
  }

  isProvedBy(clauses: readonly Term[]): boolean {
    const { shop, theorem, world } = this;
    const patterns = clauses.map((type) => new Clause(type));
    return (
      clauses.every((clause) => objectionTo(shop, clause) === undefined) &&
      missingInputs(shop, theorem.family, theorem.modes, world, patterns).length === 0
    );
  }

  /** Returns undefined if what stays mentions one of the `dropped`. */
  without(dropped: readonly Variable[]): Lemma | undefined {
    const { conjecture } = this;
    const givens = conjecture.givens.filter((each) => !dropped.includes(each));
    const needed = indicesOf([...givens, ...conjecture.goals]);
    if (dropped.some((each) => needed.has(each))) return undefined;
    return Lemma.state(this.shop, { ...conjecture, givens }, this.world);
  }

  /** Turns a clause of a lemma with more givens into one of this lemma. */
  adopt(clause: Term, larger: Lemma): Term {
    const { head, premises } = new OpenSketch(clause, new Unifier(this.shop.poll));
    const args = this.variables.map((variable) => head.args[larger.variables.indexOf(variable)]);
    return generalised(clauseOf(constant(this.theorem.family, args), premises));
  }
}
