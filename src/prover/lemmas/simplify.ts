// The search for clauses goes by what is usual, so it may build a term only to take it apart, or call a lemma for what a
// rule gives at once. A search by depth, with only the lemmas that the clause calls, finds the plain way.
import { calleesOf } from '../../judgments/call-graph.js';
import { measuredBy, type Termination } from '../../judgments/claims.js';
import type { TheoryContext } from '../../judgments/theory.js';
import type { Mode } from '../../lf/mode.js';
import { familyOf } from '../../lf/normalise.js';
import type { Constant, Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { OpenSketch } from '../clauses/splitting.js';
import { Case } from './case.js';
import { clauseFor, solve } from './clause.js';
import { saturate } from './forward.js';
import { theoremOf, Workshop, type Member } from './workshop.js';

const STEPS = 1500;

/** Lists other clauses that take the same inputs. The clause's family has its directives. */
export function plainerClauses(
  context: TheoryContext,
  clause: Term,
  isInView: (constant: Constant) => boolean,
  tick: () => void,
): Term[] {
  const { theory, poll } = context;
  const family = familyOf(clause);
  const group = (theory.terminations.get(family) as Termination).group.map((each): Member => {
    const { order } = theory.terminations.get(each) as Termination;
    return { theorem: theoremOf(each, theory.modes.get(each) as readonly Mode[]), measure: measuredBy(order), order };
  });
  const member = group.find(({ theorem }) => theorem.family === family) as Member;
  const library = [...new Set(calleesOf(clause))].filter(
    (callee) => !group.some(({ theorem }) => theorem.family === callee),
  );
  const shop = new Workshop({ theory, poll, tick, library, isInView, test: () => ({ verdict: 'passed', share: 0 }) });
  const unifier = new Unifier(poll);
  const inputs = new OpenSketch(clause, unifier).head.args.map((arg, at) =>
    member.theorem.modes[at] === 'input' ? arg : undefined,
  );
  const fixed = { world: theory.worlds.get(family) ?? [], mayChange: () => false, mayEnlist: () => false };
  const present = saturate(new Case({ shop, unifier, member, group, ...fixed }, inputs), true);
  const found: Term[] = [];
  // Refusing each solution makes the search offer the next.
  solve(present, true, STEPS, (solution) => void found.push(...[clauseFor(present, solution) ?? []].flat()));
  return found;
}
