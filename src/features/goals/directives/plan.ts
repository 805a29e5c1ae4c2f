// The directives that some families lack, chosen so that they check wherever that can be.
import { modedText, namedArguments, totalText, worldsText } from '../../../authoring/directive-text.js';
import type { Directive } from '../../../authoring/directives.js';
import { isHoleError } from '../../../check/clause/holes.js';
import type { Theory } from '../../../judgments/theory.js';
import type { Mode } from '../../../lf/mode.js';
import { asVariable, telescope } from '../../../lf/normalise.js';
import { Tag, type Constant } from '../../../lf/term.js';
import { Refusal } from '../../../project/refusal.js';
import { betterOrder, guessOrder, isRecursive, ordersOf, type OrderGuess } from './order.js';
import { combinations, type Trial } from './trial.js';
import { guessWorlds } from './worlds.js';

const MAX_MODE_TRIALS = 64;

export interface DirectivePlan {
  readonly modes: ReadonlyMap<Constant, string>;
  /** The directives that go after the last clause. */
  readonly closing: readonly string[];
  /** Why the directives do not yet make a proof. */
  readonly objection: string | undefined;
  /** The likeliest `%mode`, if it was passed over because the statement is false with it. */
  readonly refuted?: string | undefined;
}

export class Planner {
  private readonly names = new Map<Constant, string[]>();
  private readonly unmoded: readonly Constant[];

  /** The families of `group` call each other. `modeNames` has what their `%mode`, if any, calls the arguments. */
  constructor(
    private readonly trial: Trial,
    private readonly group: readonly Constant[],
    modeNames: (family: Constant) => readonly string[] | undefined,
    private readonly isTaken: (name: string) => boolean,
    /** The text of the `%total`, if that is written already. */
    private readonly claim?: string,
  ) {
    const { check } = trial;
    this.unmoded = group.filter((family) => !check.theory.modes.get(family));
    for (const family of group) {
      const variables = namedArguments(check, family, modeNames(family), [...this.names.values()].flat());
      this.names.set(
        family,
        variables.slice(family.implicit).map(({ name }) => name),
      );
    }
  }

  /**
   * Of the modes that the clauses respect, it takes the strongest claim that they prove, or else the likeliest for which
   * `isFalse` finds no counterexample.
   */
  plan(isFalse: (family: Constant) => boolean): DirectivePlan {
    const { trial, unmoded } = this;
    const { theory, signature } = trial.check;
    const guesses = unmoded.map((family) => guessModes(theory, family));
    const likeliest = guesses.map((guess) => guess.likeliest);
    if (unmoded.length === 0) return this.planWith(likeliest);
    if (unmoded.every((family) => signature.clauses.get(family).length === 0)) {
      const weaker = combinations(
        guesses.map((guess) => guess.ordered.toReversed()),
        MAX_MODE_TRIALS,
      );
      const outputs = (modes: readonly (readonly Mode[])[]): number =>
        modes.flat().filter((mode) => mode === 'output').length;
      return this.planUnrefuted([likeliest, ...weaker.filter((modes) => outputs(modes) > outputs(likeliest))], isFalse);
    }
    const isRespected = (modes: readonly (readonly Mode[])[]): boolean =>
      trial.tentatively(() => trial.run(this.jointMode(modes)).diagnostics.every(isHoleError));
    const respected = (lists: readonly (readonly (readonly Mode[])[])[]): (readonly Mode[])[][] =>
      combinations(lists, MAX_MODE_TRIALS).filter(isRespected);
    const ordered = respected(guesses.map((guess) => guess.ordered));
    for (const modes of ordered) {
      const plan = this.planWith(modes);
      if (plan.objection === undefined) return plan;
    }
    // A lemma without a mode fails every guess alike.
    const usual = [...(isRespected(likeliest) ? [likeliest] : []), ...ordered.toReversed()];
    const fallbacks = usual.length > 0 ? usual : respected(guesses.map((guess) => guess.others)).slice(0, 1);
    return this.planUnrefuted(fallbacks.length > 0 ? fallbacks : [likeliest], isFalse);
  }

  private planUnrefuted(
    choices: readonly (readonly (readonly Mode[])[])[],
    isFalse: (family: Constant) => boolean,
  ): DirectivePlan {
    const { trial, unmoded } = this;
    const chosen = choices.find((modes) =>
      trial.tentatively(() => {
        trial.run(this.jointMode(modes));
        return !unmoded.some(isFalse);
      }),
    );
    const first = unmoded.map((family, index) => this.moded(family, choices[0][index])).join(', ');
    if (chosen === undefined)
      throw new Refusal(
        `Nothing was written: ${first} has a counterexample. To see it, write that %mode and give :ElfRefute`,
      );
    return { ...this.planWith(chosen), refuted: chosen === choices[0] ? undefined : first };
  }

  /** Returns a `%total` to stand in the place of one whose order does not suit the clauses. */
  reorder(total: Directive): string | undefined {
    const { trial, group, unmoded } = this;
    const passes = (): boolean => this.objectionTo(total.item.text) === undefined;
    if (unmoded.length > 0 || (!isRecursive(trial, group) && trial.tentatively(passes))) return undefined;
    const guess = betterOrder(trial, group, total);
    return guess && this.total(guess);
  }

  private objectionTo(directive: string): string | undefined {
    const { diagnostics, caveat } = this.trial.run(directive);
    return diagnostics.at(0)?.message ?? caveat?.reason ?? caveat?.message;
  }

  private namesOf(family: Constant): readonly string[] {
    return this.names.get(family) ?? [];
  }

  private moded(family: Constant, modes: readonly Mode[]): string {
    return modedText(family, this.namesOf(family), modes);
  }

  private jointMode(modes: readonly (readonly Mode[])[]): string {
    return `%mode ${this.unmoded.map((family, index) => `(${this.moded(family, modes[index])})`).join(' ')}.`;
  }

  private total(guess: OrderGuess): string {
    return totalText(ordersOf(guess), (family, position) => this.namesOf(family)[position - family.implicit]);
  }

  /** An unfinished proof may yet need induction, so only a finished one is said to need none. */
  private guessTotal(): string {
    const { trial, group } = this;
    const plain = this.total({ families: group, components: [] });
    const isPlain = !isRecursive(trial, group) && trial.tentatively(() => this.objectionTo(plain) === undefined);
    return isPlain ? plain : this.total(guessOrder(trial, group));
  }

  private planWith(modes: readonly (readonly Mode[])[]): DirectivePlan {
    const { trial, group, unmoded } = this;
    const { theory } = trial.check;
    const objectionTo = (text: string): string | undefined => this.objectionTo(text);
    return trial.tentatively(() => {
      const objections = unmoded.length > 0 ? [objectionTo(this.jointMode(modes))] : [];
      const closing: string[] = [];
      const worldless = group.filter((family) => !theory.worlds.get(family));
      if (worldless.length > 0) {
        const { names, declarations } = guessWorlds(trial.check, group, this.isTaken);
        closing.push(
          ...declarations,
          worldsText(
            names,
            worldless.map((family) => ({ family })),
          ),
        );
        objections.push(...closing.map(objectionTo));
      }
      if (this.claim === undefined) closing.push(this.guessTotal());
      objections.push(objectionTo(this.claim ?? closing[closing.length - 1]));
      const texts = unmoded.map((family, index) => [family, `%mode ${this.moded(family, modes[index])}.`] as const);
      return { modes: new Map(texts), closing, objection: objections.find(Boolean) };
    });
  }
}

const MAX_MIXTURES = 64;

/** Each list has a mode for each explicit argument. */
interface ModeGuesses {
  /** Guessed from the statement alone. */
  readonly likeliest: readonly Mode[];
  /** The modes that end in outputs, those with the most first. */
  readonly ordered: readonly (readonly Mode[])[];
  /** The modes to try when the clauses allow none of the above. */
  readonly others: readonly (readonly Mode[])[];
}

/** The last argument is an output, and so is a witness just before it that its judgment computes. */
function likelyOutputs({ modes }: Theory, family: Constant): number {
  const binders = telescope(family.type).binders.slice(family.implicit);
  if (binders.length < 2) return 0;
  const last = binders[binders.length - 1].domain;
  const isComputed = (index: number): boolean =>
    last.tag === Tag.Constant &&
    last.args.some((arg, position) => modes.get(last.head)?.[position] === 'output' && asVariable(arg) === index);
  let count = 1;
  while (count < binders.length - 1 && isComputed(count - 1)) count++;
  return count;
}

/** Inputs mostly come before outputs. */
function guessModes(theory: Theory, family: Constant): ModeGuesses {
  const arity = telescope(family.type).binders.length - family.implicit;
  const withOutputs = (count: number): Mode[] =>
    Array.from({ length: arity }, (_, position) => (position < arity - count ? 'input' : 'output'));
  const choices = Array.from({ length: arity }, (): Mode[] => ['input', 'output']);
  return {
    likeliest: withOutputs(likelyOutputs(theory, family)),
    ordered: Array.from({ length: Math.max(arity - 1, 0) }, (_, inputs) => withOutputs(arity - 1 - inputs)),
    others: combinations(choices, MAX_MIXTURES),
  };
}
