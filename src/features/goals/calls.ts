// The ways to call a family on terms that are at hand.
import { closed } from '../../check/clause/written-clause.js';
import { OpenClause } from '../../judgments/open.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Poll } from '../../lf/interrupt.js';
import type { Mode } from '../../lf/mode.js';
import { familyOf, isDerivation, telescope } from '../../lf/normalise.js';
import { free, type Constant, type Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { settled } from '../../writing/terms.js';
import type { AtHand } from './at-hand.js';
import type { ClauseState } from './state.js';

/** The panel waits for the search, so it tries this many inputs for one family at most. */
const TRIES_PER_FAMILY = 150;

export interface Call {
  readonly family: Constant;
  /** There is a place for each argument, and those of the outputs are empty. */
  readonly inputs: readonly (Term | undefined)[];
  readonly taken: readonly AtHand[];
  /** A result has the type of something that is owed. */
  readonly paysDebt: boolean;
}

/** An explicit input, with the family that its type ends in. */
interface Slot {
  readonly position: number;
  readonly family: Constant;
  readonly isDerivation: boolean;
}

/** Each move of the cursor looks at every lemma. A list of modes belongs to one family, and is never changed. */
const knownInputs = new WeakMap<readonly Mode[], readonly Slot[]>();

/** The derivations come first, since their types mostly settle the other inputs. */
export function inputsOf(family: Constant, modes: readonly Mode[]): readonly Slot[] {
  let slots = knownInputs.get(modes);
  if (slots === undefined) {
    slots = telescope(family.type)
      .binders.map(({ domain }, position) => ({
        position,
        family: familyOf(domain),
        isDerivation: isDerivation(domain),
      }))
      .filter(({ position }) => position >= family.implicit && modes[position] === 'input')
      .sort((one, other) => Number(other.isDerivation) - Number(one.isDerivation));
    knownInputs.set(modes, slots);
  }
  return slots;
}

/** What is given is rigid here. All else in the clause may take a value, for as long as `within` runs. */
export class CallSearch {
  readonly unifier: Unifier;
  /** The number of inputs that have been tried. */
  tries = 0;
  private readonly owed: readonly Term[];

  constructor(
    private readonly state: ClauseState,
    poll: Poll,
  ) {
    this.unifier = new Unifier(poll);
    this.unifier.rigidBelow = this.unifier.nextSerial = state.mended.elaboration.unifier.nextSerial;
    const { scope } = state.clause;
    this.owed = state.open.flatMap(({ variable, occurrence }) =>
      variable ? variable.type : occurrence.scope.size === scope.length ? closed(occurrence.type, scope) : [],
    );
  }

  within<T>(work: () => T): T {
    const { unifier, state } = this;
    return unifier.tentatively(() => {
      for (const variable of variablesOf(this.owed).filter((each) => !state.known.has(each)))
        unifier.bind(variable, free(unifier.unknown(variable.type)));
      return work();
    });
  }

  find(family: Constant, modes: readonly Mode[], terms: readonly AtHand[]): Call[] {
    const { unifier } = this;
    const slots = inputsOf(family, modes);
    const kind = new OpenClause(family.type, unifier);
    const outputs = modes.flatMap((mode, position) =>
      mode === 'output' && position >= family.implicit ? position : [],
    );
    const limit = this.tries + TRIES_PER_FAMILY;
    const calls: Call[] = [];
    const isGround = (term: Term): boolean => !variablesOf([term]).some((each) => unifier.isFlexible(each));
    const assuming = (holds: () => boolean, next: () => void): void =>
      unifier.tentatively(() => void (this.tries++ < limit && holds() && next()));
    const forEachDebt = (next: () => void): void => {
      for (const position of outputs) {
        const type = kind.typeAt(position);
        for (const owed of this.owed.filter((each) => familyOf(each) === familyOf(type)))
          assuming(() => unifier.unify(type, owed), next);
      }
    };
    const finish = (taken: readonly AtHand[]): void => {
      const inputs = modes.map((mode, position) => (mode === 'input' ? settled(kind.valueAt(position)) : undefined));
      if (unifier.undecided().length > 0 || !inputs.every((input) => !input || isGround(input))) return;
      let paysDebt = false;
      forEachDebt(() => (paysDebt = true));
      calls.push({ family, inputs, taken, paysDebt });
    };
    const choose = (index: number, taken: readonly AtHand[], isLed: boolean): void => {
      if (index === slots.length) return finish(taken);
      const slot = slots[index];
      const value = kind.valueAt(slot.position);
      if (isGround(value)) return choose(index + 1, taken, isLed);
      // What is owed may say which data to pass, even if that is not at hand as it stands.
      if (!slot.isDerivation && !isLed) forEachDebt(() => choose(index, taken, true));
      const type = kind.typeAt(slot.position);
      for (const hand of terms) {
        if (hand.family !== slot.family || (slot.isDerivation && taken.includes(hand))) continue;
        assuming(
          () => isOfSameShape(type, hand.type) && unifier.unify(type, hand.type) && unifier.unify(value, hand.term),
          () => choose(index + 1, [...taken, hand], isLed || !slot.isDerivation),
        );
      }
    };
    choose(0, [], false);
    return calls;
  }
}

function isOfSameShape(one: Term, other: Term): boolean {
  return telescope(one).binders.length === telescope(other).binders.length;
}
