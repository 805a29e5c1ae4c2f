// What each kind of claim means, as docs/rules.md says: the terms that it is about, and a test of them.
import type { Block } from '../../judgments/claims.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import { argumentTypes, telescope } from '../../lf/normalise.js';
import { mentionsIndex, substitute } from '../../lf/substitute.js';
import {
  constant,
  free,
  parameter,
  TYPE,
  type Constant,
  type FreeRoot,
  type Term,
  type Variable,
} from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { quantify, termsOf, universal } from '../../writing/terms.js';
import type { Claim } from './claims.js';
import { closeGoal, type ClosedGoal } from './closed.js';
import { Goal, levelOf, type Context, type Tools } from './goal.js';
import { mayStandIn } from './order.js';
import { findOutputs } from './outputs.js';
import type { Inference } from './program.js';
import { Run, type Watcher } from './run.js';
import { hasUnknowns } from './unknowns.js';
import { mayBeInWorld } from './world.js';

const STEPS_TO_BLAME = 20_000;

export type Reason =
  | 'no-outputs'
  | 'fails'
  | 'loops'
  | 'no-match'
  | 'open-output'
  | 'open-input'
  | 'outside-world'
  | 'two-results'
  | 'wrong-size';

export interface Fault {
  readonly reason: Reason;
  /** The goal at fault, closed over its unknowns and its context. */
  readonly goal?: ClosedGoal;
}

export type TestResult = Fault | 'holds' | 'undecided';

/** The values of a property's terms, in a context. While unknowns are held, only `holds` says anything. */
export interface Case {
  readonly values: readonly Term[];
  readonly context: Context;
  /** Derivations that are still open, but will exist. */
  readonly lemmas?: readonly Inference[];
  /** The fault is for the user, so it is worth finding the goal to blame. */
  readonly explains?: boolean;
}

export interface Property {
  /** A kind, with a binder for each term that the claim is about. */
  readonly givens: Term;
  /** If the test looks at only some of the terms, this says which. It can run before the others are built. */
  readonly reads?: readonly boolean[];
  test(given: Case, tools: Tools): TestResult;
}

/** What the directives say of the other families that a search may call. */
export interface Declared {
  /** A family may have several modes in force, and a call may use any. */
  modes(family: Constant): readonly (readonly Mode[])[];
  world(family: Constant): readonly Block[] | undefined;
  isTrusted(family: Constant): boolean;
}

/** Builds the family's arguments from left to right. */
function argumentsOf(family: Constant, make: (type: Term, position: number, name: string) => Term): Term[] {
  const args: Term[] = [];
  for (const { name, domain } of telescope(family.type).binders) {
    args.push(make(substitute(domain, args), args.length, name));
  }
  return args;
}

class Givens {
  private readonly variables: Variable[] = [];

  add(name: string, type: Term): Term {
    this.variables.push(parameter(name, type));
    return termsOf(this.variables).at(-1) as Term;
  }

  get kind(): Term {
    return quantify(universal(this.variables), TYPE);
  }
}

function inputsOf({ family, modes }: Claim): Term {
  const givens = new Givens();
  argumentsOf(family, (type, at, name) => (modes[at] === 'input' ? givens.add(name, type) : TYPE));
  return givens.kind;
}

/** Returns the arguments of the goal for these inputs, with an unknown for each of the others. */
export function goalArguments(
  { family, modes }: Claim,
  { values, context }: Case,
  { unifier }: { unifier: Unifier },
): Term[] {
  let next = 0;
  return argumentsOf(family, (type, at) =>
    modes[at] === 'input' ? values[next++] : free(unifier.unknown(type, levelOf(context))),
  );
}

export function isOutput(mode: Mode): boolean {
  return mode === 'output' || mode === 'unique';
}

function statement(claim: Claim): Property {
  const test = (given: Case, tools: Tools): TestResult => {
    const terms = goalArguments(claim, given, tools).filter((_, at) => isOutput(claim.modes[at]));
    const result = findOutputs({ terms, context: given.context, lemmas: given.lemmas }, tools);
    if (result !== 'none') return result === 'found' ? 'holds' : 'undecided';
    const isImpossible = (term: Term): boolean =>
      tools.unifier.trial(STEPS_TO_BLAME, () => findOutputs({ terms: [term], context: given.context }, tools)) ===
      'none';
    const alone = given.explains && terms.length > 1 ? (terms.find(isImpossible) as FreeRoot | undefined) : undefined;
    return { reason: 'no-outputs', goal: alone && closeGoal(Goal.of(alone.head, given.context), given.context) };
  };
  const { binders } = telescope(claim.family.type);
  const isRead = (input: number): boolean =>
    binders.some(({ domain }, at) => at > input && isOutput(claim.modes[at]) && mentionsIndex(domain, at - 1 - input));
  const reads = claim.modes.flatMap((mode, at) => (mode === 'input' ? isRead(at) : []));
  return { givens: inputsOf(claim), reads, test };
}

function covers(claim: Claim): Property {
  const test = (given: Case, tools: Tools): TestResult => {
    const { unifier, program } = tools;
    const goal = new Goal(undefined, constant(claim.family, goalArguments(claim, given, tools)), given.context);
    let verdict: TestResult = program.isLacking(claim.family) ? 'undecided' : { reason: 'no-match' };
    for (const inference of goal.candidates(program.clauses(claim.family), unifier)) {
      const matches = unifier.tentatively(() => goal.resolve(inference, unifier) && unifier.isSettled);
      if (matches) return 'holds';
      if (matches === false) verdict = 'undecided';
    }
    return verdict;
  };
  return { givens: inputsOf(claim), test };
}

/** Four kinds of claim are about the search for a goal, and differ in what they watch for. */
function search(claim: Claim, declared: Declared): Property {
  const { kind, family, modes } = claim;
  const test = (given: Case, tools: Tools): TestResult => {
    const { unifier } = tools;
    const args = goalArguments(claim, given, tools);
    const root = new Goal(undefined, constant(family, args), given.context);
    const outputs = args.filter((_, at) => isOutput(modes[at]));
    const isGeneral = unifier.rigidBelow > 0;
    let fault: Fault | undefined;
    let stuck: Fault['goal'];
    let stuckDepth = -1;
    let isSolved = false;
    const blame = (reason: Reason, goal: Goal): true => {
      fault = { reason, goal: given.explains ? closeGoal(goal, given.context, false) : undefined };
      return true;
    };
    const watcher: Watcher = {
      solved() {
        isSolved = true;
        return (kind === 'total' || kind === 'mode') && hasUnknowns(outputs, unifier) && blame('open-output', root);
      },
      posed(goal) {
        const callee = goal.atom.head;
        if (kind === 'mode') {
          const isBroken = (mode: readonly Mode[]): boolean =>
            hasUnknowns(
              goal.atom.args.filter((_, at) => mode[at] === 'input'),
              unifier,
            );
          const inForce = goal.depth > 0 && unifier.isSettled ? declared.modes(callee) : [];
          return inForce.length > 0 && inForce.every(isBroken) && blame('open-input', goal);
        }
        const world = kind === 'worlds' && unifier.isSettled ? declared.world(callee) : undefined;
        return world !== undefined && !mayBeInWorld(goal.context, world, callee, tools) && blame('outside-world', goal);
      },
      loops: (goal) => (kind === 'total' || kind === 'terminates') && blame('loops', goal),
      failed(goal) {
        if (kind !== 'total' || isSolved || goal.depth <= stuckDepth || !given.explains) return;
        [stuck, stuckDepth] = [closeGoal(goal, given.context), goal.depth];
      },
    };
    const run = new Run(tools, watcher, { isTrusted: declared.isTrusted });
    if (run.start(root.atom, given.context)) return fault as Fault;
    if (isGeneral && unifier.blocker !== undefined) return 'undecided';
    if (isSolved && kind === 'total') return 'holds';
    if (run.isUndecided) return 'undecided';
    if (kind !== 'total') return 'holds';
    if (run.passedParameter) {
      const solved = (): boolean => watcher.solved() || true;
      const wider = new Run(tools, { solved }, { isTrusted: declared.isTrusted, usesParameters: true });
      if (wider.start(root.atom, given.context)) return fault ?? 'holds';
      if (wider.isUndecided) return 'undecided';
    }
    return { reason: 'fails', goal: stuck };
  };
  return { givens: inputsOf(claim), test };
}

/** Its terms are the arguments of a derivation, the derivation, and then the other outputs and their derivation. */
function unique({ family, modes }: Claim): Property {
  const givens = new Givens();
  const first = argumentsOf(family, (type, _, name) => givens.add(name, type));
  givens.add('', constant(family, first));
  const second = argumentsOf(family, (type, at, name) => (modes[at] === 'input' ? first[at] : givens.add(name, type)));
  givens.add('', constant(family, second));
  const test = ({ values }: Case, { unifier }: Tools): TestResult => {
    let other = modes.length;
    const agree = modes.every(
      (mode, at) => mode === 'input' || (other++, mode !== 'unique') || unifier.convertible(values[at], values[other]),
    );
    return agree ? 'holds' : { reason: 'two-results' };
  };
  const isCompared = (mode: Mode): boolean => mode === 'unique';
  const reads = [...modes.map(isCompared), false, ...modes.filter((mode) => mode !== 'input').map(isCompared), false];
  return { givens: givens.kind, reads, test };
}

/** Its terms are the arguments of a derivation, and the derivation. */
function reduces({ family, reduction }: Claim): Property {
  const givens = new Givens();
  const args = argumentsOf(family, (type, _, name) => givens.add(name, type));
  givens.add('', constant(family, args));
  const test = ({ values }: Case, tools: Tools): TestResult => {
    const own = values.slice(0, -1);
    if (variablesOf(own, tools.unifier).some(({ flexible }) => flexible)) return 'undecided';
    const typed = argumentTypes(family.type, own).map((type, at) => ({ term: own[at], type }));
    return reduction === undefined || mayStandIn(reduction, typed, tools) ? 'holds' : { reason: 'wrong-size' };
  };
  return { givens: givens.kind, test };
}

export function propertyOf(claim: Claim, declared: Declared): Property {
  const special = { statement, covers, unique, reduces }[claim.kind as string];
  return special === undefined ? search(claim, declared) : special(claim);
}
