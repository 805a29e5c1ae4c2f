// Makes the calls whose inputs are at hand, so that their results can be used and split.
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, parameter, type Constant, type Term, type Variable } from '../../lf/term.js';
import { mapVariables, termsOf } from '../../writing/terms.js';
import { Backward, premiseOf, TOP, type Scope } from './backward.js';
import { blockFor } from './blocks.js';
import { factOf, type Call, type Case } from './case.js';
import { isEarlier, isSmaller, partsOf } from './measure.js';
import type { Member, Theorem } from './workshop.js';

const MAX_CALLS = 24;
const MAX_FOR_ONE_CALLEE = 12;
const STEPS_FOR_ONE_CALLEE = 400;
const STEPS_TO_SEE_IT_IS_KNOWN = 60;
const ROUNDS = 3;
const LEVEL = 20;

interface Appeal extends Pick<Call, 'block'> {
  readonly hypotheses: readonly Variable[];
  /** Only the places of the inputs count. */
  readonly args: readonly Term[];
}

/** Adds the calls that tell something new. With `mayRecur`, appeals to induction are among them. */
export function saturate(start: Case, mayRecur: boolean): Case {
  const { shop, group, world } = start.attempt;
  let present = start;
  for (let round = 0, known = -1; round < ROUNDS && present.calls.length > known; round++) {
    known = present.calls.length;
    const recursive = mayRecur ? group.filter((member) => member.measure.length > 0 || isEarlier(start, member)) : [];
    for (const member of recursive) present = withCalls(present, member.theorem, member);
    for (const family of new Set(present.facts.map((fact) => fact.family))) {
      for (const lemma of shop.lemmasTaking(family, world)) {
        if (present.calls.length < MAX_CALLS) present = withCalls(present, lemma, undefined);
      }
    }
  }
  return present;
}

function withCalls(start: Case, callee: Theorem, member: Member | undefined): Case {
  let present = start;
  for (const appeal of appealsOf(start, callee, member)) {
    if (!isKnown(present, callee, appeal)) present = present.with([make(present, callee, appeal)]);
  }
  return present;
}

function appealsOf(present: Case, callee: Theorem, member: Member | undefined): Appeal[] {
  const { shop, unifier } = present.attempt;
  const appeals: Appeal[] = [];
  const search = new Backward(present);
  search.mayCall = false;
  present.searching(() => {
    const scope: Scope = { hypotheses: [], level: LEVEL, added: [], base: 0 };
    const args: Term[] = [];
    callee.binders.forEach(({ domain }, at) => {
      if (callee.modes[at] === 'input') args[at] = free(unifier.unknown(substitute(domain, args, at), LEVEL));
    });
    const inputs = args.filter(() => true);
    const note = (): boolean => {
      if (variablesOf(inputs).some((each) => unifier.isFlexible(each)) || unifier.undecided().length > 0) return false;
      if (member && !isSmaller(present, member, args)) return false;
      unifier.tentatively(() => {
        const found = search.hypothesesFor(callee, member !== undefined, inputs, scope);
        const whole =
          found?.block && needsHypotheses(present, callee)
            ? withOutputs(present, callee, member, found.hypotheses)
            : found;
        if (whole) appeals.push(detached({ ...whole, args }));
      });
      return appeals.length >= MAX_FOR_ONE_CALLEE;
    };
    shop.within(STEPS_FOR_ONE_CALLEE, () =>
      search.solveInputs(callee, member, args, scope, member ? 1 : 0, () =>
        member === present.attempt.member ? chooseData(search, args, 0, note) : note(),
      ),
    );
  });
  return appeals;
}

/** An appeal to induction keeps each input that nothing determines, or takes a part of it. */
function chooseData(search: Backward, args: readonly Term[], at: number, next: () => boolean): boolean {
  if (at >= args.length) return next();
  const { present } = search;
  const rest = (): boolean => chooseData(search, args, at + 1, next);
  const unknown = (args[at] as (Term & { head: Variable }) | undefined)?.head;
  if (unknown === undefined || unknown.value !== undefined) return rest();
  const own = present.args[at] as Term;
  const whole = { term: own, type: substitute(present.theorem.binders[at].domain, present.args as Term[], at) };
  return [...partsOf(own).map(factOf), whole].some(({ term, type }) =>
    search.given(type, unknown.type, () => search.given(args[at], term, rest), true),
  );
}

/** Tells whether a derivation that the callee gives can rest on assumptions. Only a goal can say which it needs. */
function needsHypotheses({ attempt: { shop } }: Case, { binders, modes }: Theorem): boolean {
  const assumes = (family: Constant): boolean =>
    shop
      .rulesOf(family)
      .some(({ type }) =>
        telescope(type).binders.some(({ domain }) =>
          telescope(domain).binders.some((inner) => shop.isEvidence(familyOf(inner.domain))),
        ),
      );
  const outputs = binders.filter((_, at) => modes[at] !== 'input').map(({ domain }) => familyOf(domain));
  return [...shop.theory.subordination.closureOf(outputs)].some(assumes);
}

/**
 * One goal cannot say which assumptions several outputs need. They are those that the theorem itself would give for the
 * parameters.
 */
function withOutputs(
  present: Case,
  callee: Theorem,
  member: Member | undefined,
  hypotheses: readonly Variable[],
): Omit<Appeal, 'args'> | undefined {
  const { shop, unifier } = present.attempt;
  const { binders, modes, family } = callee;
  const outputs = binders.filter(({ domain }, at) => modes[at] !== 'input' && shop.isEvidence(familyOf(domain)));
  if (member === undefined || outputs.length < 2) return undefined;
  const all = [...hypotheses];
  const args: Term[] = [];
  const isFound = binders.every(({ name, domain }, at) => {
    const type = substitute(domain, args);
    if (modes[at] !== 'input') return args.push(free(all[all.push(parameter(name.toLowerCase(), type, LEVEL)) - 1]));
    if (at < family.implicit) return args.push(free(unifier.unknown(type, LEVEL)));
    const hypothesis = hypotheses.find((each) => familyOf(each.type) === familyOf(type));
    return hypothesis !== undefined && unifier.unify(hypothesis.type, type) && args.push(free(hypothesis));
  });
  return isFound ? { hypotheses: all, block: blockFor(all) } : undefined;
}

/** Copies an appeal so that it outlives the trail. The types of its hypotheses may mention solved unknowns too. */
function detached({ hypotheses, args, block }: Appeal): Appeal {
  const copies = new Map<Variable, Variable>();
  const copy = (term: Term): Term => mapVariables(term, (root) => free(copies.get(root.head) ?? root.head, root.args));
  for (const each of hypotheses) copies.set(each, parameter(each.name, copy(each.type), copies.size + 1));
  return { hypotheses: [...copies.values()], args: args.map(copy), block };
}

/** Tells whether the outputs can be had without the call. */
function isKnown(present: Case, { binders, modes }: Theorem, { hypotheses, args }: Appeal): boolean {
  const { shop, unifier } = present.attempt;
  const search = new Backward(present);
  search.mayCall = false;
  return present.searching(() => {
    const scope = hypotheses.length > 0 ? { hypotheses, level: hypotheses.length } : TOP;
    const values: Term[] = [];
    const outputs: Variable[] = [];
    binders.forEach(({ domain }, at) => {
      if (modes[at] !== 'input') outputs.push(unifier.unknown(substitute(domain, values), scope.level));
      values.push(modes[at] === 'input' ? args[at] : free(outputs[outputs.length - 1]));
    });
    return shop.within(STEPS_TO_SEE_IT_IS_KNOWN, () => search.solveAll(outputs, scope, 1, () => true)) ?? false;
  });
}

/** The variables of the case may be solved here, so this is no part of a search. */
export function make(present: Case, callee: Theorem, { hypotheses, args: inputs, block }: Appeal): Call {
  const { unifier } = present.attempt;
  const search = new Backward(present);
  const args: Term[] = [];
  const results: Variable[] = [];
  callee.binders.forEach(({ domain }, at) => {
    if (callee.modes[at] === 'input') return args.push(inputs[at]);
    const [result, applied] = search.resultOf(substitute(domain, args), hypotheses, (type) => unifier.unknown(type));
    results.push(result);
    return args.push(applied);
  });
  const premise = premiseOf(hypotheses, constant(callee.family, args));
  if (hypotheses.length === 0) for (const result of results.toReversed()) unwrap(present, result);
  return { premise, inputs: args.filter((_, at) => callee.modes[at] === 'input'), results, block };
}

/** A premise may take apart a result that has one case, as long as that says nothing of the variables before it. */
function unwrap(present: Case, result: Variable): void {
  const { shop, unifier } = present.attempt;
  if (result.value !== undefined || shop.rulesOf(familyOf(result.type)).length !== 1) return;
  const earlier = variablesOf(termsOf(present.variables()));
  const mark = unifier.mark();
  const cases: (() => void)[] = [];
  const isOnly = present.splitter.forEachCase(
    result,
    () => earlier.every(({ value }) => value === undefined) && cases.push(unifier.snapshot(mark)) === 1,
  );
  if (isOnly) cases.at(0)?.();
}
