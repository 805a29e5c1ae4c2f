// A statement about an empty accumulator, or about the innermost variable, does not keep its form under induction. A
// stronger one has variables in such places, and perhaps a premise that ties those to the rest.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import {
  constant,
  parameter,
  pi,
  TYPE,
  type Constant,
  type ConstantRoot,
  type Term,
  type Variable,
} from '../../lf/term.js';
import { closeType, indicesOf, quantify, termsOf, universal, variableOf, withExactFlags } from '../../writing/terms.js';
import type { Case } from './case.js';
import { copied, Keys, kindOf, type Conjecture } from './conjecture.js';
import { saturate } from './forward.js';
import { missingPremises } from './guesses.js';
import type { LemmaProver } from './lemma-finder.js';
import { isAxiom, loosenings, originalOf, tiesFor, type Loosened } from './loosen.js';
import type { Theorem, Workshop, World } from './workshop.js';

/** The premises that a conjecture may gain. An `evident` one is an axiom for the original terms. */
export type Ties = 'none' | 'evident' | 'any';

const MAX_TIES = 3;

function withGiven(conjecture: Conjecture, atom: Term): Conjecture {
  return { ...conjecture, givens: [...conjecture.givens, parameter('', atom)] };
}

/** Yields conjectures that imply this one, and that have no counterexample. */
export function* strongerThan(
  prover: LemmaProver,
  shop: Workshop,
  conjecture: Conjecture,
  world: World,
  kinds: Ties,
): Generator<Conjecture> {
  const mayHold = (each: Conjecture): boolean => prover.mayHold(each, world) && !prover.failsLongerTest(each, world);
  const plain = loosenings(shop, conjecture);
  const untied = plain.find((each) => mayHold(each.conjecture));
  if (untied) return yield untied.conjecture;
  if (kinds === 'none') return;
  const invariant = kinds === 'any' && plain.length > 0 ? withInvariant(prover, shop, plain[0], world) : undefined;
  if (invariant && mayHold(invariant)) yield invariant;
  const keys = new Keys();
  const distinct = new Map(
    [...plain, ...loosenings(shop, conjecture, true)].map((each) => [keys.ofKind(kindOf(each.conjecture)), each]),
  );
  const ties = [...distinct.values()].flatMap((loose) =>
    tiesFor(shop, loose).map((atom) => ({
      tied: withGiven(loose.conjecture, atom),
      original: originalOf(loose, atom),
      isFlat: atom.args.every(variableOf),
    })),
  );
  const evident = ties.filter(({ original }) => isAxiom(shop, original));
  const likely = [...evident.filter(({ isFlat }) => isFlat), ...evident.filter(({ isFlat }) => !isFlat)];
  let count = 0;
  for (const tie of [...likely, ...ties.filter((each) => kinds === 'any' && each.isFlat && !evident.includes(each))]) {
    const isMet = evident.includes(tie) || mayHold({ ...conjecture, goals: [parameter('', tie.original)], found: [] });
    if (!isMet || !mayHold(tie.tied)) continue;
    yield tie.tied;
    if (++count === MAX_TIES) break;
  }
}

/** Ties the new variables by a new judgment. It holds of their original values, and wherever the induction leads from there. */
function withInvariant(prover: LemmaProver, shop: Workshop, loose: Loosened, world: World): Conjecture | undefined {
  const { conjecture, values } = loose;
  const mentioned = indicesOf([...conjecture.givens, ...conjecture.goals]);
  const indices = [...variablesOf([...values.values()]).filter((each) => mentioned.has(each)), ...values.keys()];
  if (indices.length < 2) return undefined;
  const kind = withExactFlags(quantify(universal(indices), TYPE));
  const atomOf = (family: Constant): Term => constant(family, termsOf(indices));
  const base = (family: Constant): [string, Term] => ['base', originalOf(loose, atomOf(family))];
  const trial = prover.types.declare('invariant', kind, (family) => [base(family)]);
  const tied = copied(withGiven(conjecture, atomOf(trial)));
  const { variables } = kindOf(tied);
  const lemma = prover.stated(tied, world);
  for (const given of lemma ? tied.givens.slice(0, -1) : []) {
    const whole = prover.open({ theorem: lemma as Theorem, measure: [variables.indexOf(given)] }, world);
    const steps = stepsIn(whole, trial);
    if (steps.length === 0) continue;
    const rules = (family: Constant): [string, Term][] => [
      base(family),
      ...steps.map(([from, to], at): [string, Term] => [
        at === 0 ? 'step' : `step${at + 1}`,
        pi('', constant(family, from.args), constant(family, to.args), false),
      ]),
    ];
    return withGiven(conjecture, atomOf(prover.types.declare('invariant', kind, rules)));
  }
  return undefined;
}

/** Lists what the cases are given of the judgment, each with what its appeal to induction needs instead. */
function stepsIn(whole: Case, family: Constant): [ConstantRoot, ConstantRoot][] {
  const keys = new Keys();
  const steps = new Map<string, [ConstantRoot, ConstantRoot]>();
  const isOwn = ({ type }: Variable): boolean => familyOf(type) === family;
  const isStep = ({ goals, found }: Conjecture): boolean => found.length === 0 && goals.every(isOwn);
  const visit = (present: Case): boolean => {
    const inputs = present.inputs.flatMap((input) => variableOf(input) ?? []);
    const hasOneCase = (variable: Variable): boolean => {
      let cases = 0;
      return present.splitter.forEachCase(variable, () => ++cases === 1);
    };
    const next = present.derivations().find((each) => inputs.includes(each) && !isOwn(each) && hasOneCase(each));
    if (next) return present.split(next, visit);
    for (const hole of missingPremises(saturate(present, true)).find(({ holes }) => holes.every(isStep))?.holes ?? []) {
      const { givens, goals } = copied({ ...hole, givens: hole.givens.filter(isOwn) });
      const [from, to] = [givens[0].type, goals[0].type] as ConstantRoot[];
      if (keys.of(from) !== keys.of(to)) steps.set(keys.of(closeType(pi('', from, to, false))), [from, to]);
    }
    return true;
  };
  const [position] = whole.attempt.member.measure;
  whole.split(variableOf(whole.args[position] as Term) as Variable, visit);
  return [...steps.values()];
}
