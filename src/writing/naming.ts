// New variables are named after the habits of the signature's author.
import { tickWalk } from '../lf/budget.js';
import { familyOf, isJudgment, telescope, whnf } from '../lf/normalise.js';
import type { Signature } from '../lf/signature.js';
import { isRoot, pi, Tag, TYPE, type Constant, type Term, type Variable } from '../lf/term.js';
import { usualStem } from '../print/names.js';
import { isUpperCase } from '../syntax/lexer.js';

export { commonest } from '../print/names.js';

/** Returns `D` for `D2'`. */
function stemOf(name: string): string {
  return name.replace(/(?<=[^_])[\d'₀-₉]+$/, '');
}

/** Lists each occurrence that gets printed, left to right. */
export function visibleVariables(term: Term, found: Variable[] = []): Variable[] {
  tickWalk();
  term = whnf(term);
  if (!isRoot(term)) {
    if (term.tag === Tag.Pi) visibleVariables(term.domain, found);
    return visibleVariables(term.body, found);
  }
  if (term.tag === Tag.Free) found.push(term.head);
  for (const arg of term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0)) visibleVariables(arg, found);
  return found;
}

/** A binder that has no name gets the one of its family's `%name`, or else `d` for a derivation and `x` for data. */
export function hypothesisName({ namePreferences }: Signature, type: Term): string {
  const family = familyOf(type);
  return namePreferences.get(family)?.bound ?? (isJudgment(family) ? 'd' : 'x');
}

/** What the author calls a variable of each family, when writing the clauses of `subject`. */
export class Habits {
  private readonly known = new Map<Constant, readonly string[]>();

  constructor(
    readonly signature: Signature,
    private readonly subject: Constant,
    /** The names in the subject's `%mode`, for its explicit arguments. */
    private readonly modeNames: readonly string[] = [],
  ) {}

  /** There is at least one stem, and only Elf's `%name` gives several. */
  stemsFor(family: Constant): readonly string[] {
    let stems = this.known.get(family);
    if (stems === undefined) {
      const preferred = this.signature.namePreferences.get(family)?.free.filter(isUpperCase) ?? [];
      this.known.set(family, (stems = preferred.length > 0 ? preferred : [this.guess(family)]));
    }
    return stems;
  }

  private guess(family: Constant): string {
    const { subject, signature } = this;
    const binders = telescope(subject.type).binders.slice(subject.implicit);
    // Names such as `+D1 +D2 -D3` only number the arguments, and would mislead for one that is no derivation.
    const isMixed = binders.some(({ domain }) => familyOf(domain) !== family);
    const isNumbering = isMixed && !isJudgment(family) && new Set(this.modeNames.map(stemOf)).size === 1;
    const names = isNumbering ? [] : this.modeNames;
    const moded = binders.map(({ name, domain }, position) => ({
      type: pi(names[position] ?? name, domain, TYPE, true),
    }));
    return usualStem(signature, family, [signature.clauses.get(subject), moded]);
  }
}

/** The names of one clause's variables. */
export class Naming {
  readonly names = new Map<Variable, string>();
  private readonly taken: Set<string>;

  constructor(
    private readonly habits: Habits,
    reserved: Iterable<string> = [],
  ) {
    this.taken = new Set(reserved);
  }

  give(variable: Variable, name: string): void {
    this.names.set(variable, name);
    this.taken.add(name);
  }

  /** Names those that have no name yet: by the bare stem if one alone wants it, and otherwise with numbers. */
  giveAll(variables: readonly Variable[], stemFor: (variable: Variable) => string | undefined = () => undefined): void {
    const unnamed = [...new Set(variables)].filter((variable) => !this.names.has(variable));
    const wanted = unnamed.map((variable) => {
      const stem = stemFor(variable);
      return stem !== undefined && isUpperCase(stem) ? [stem] : this.habits.stemsFor(familyOf(variable.type));
    });
    unnamed.forEach((variable, index) => {
      const stems = wanted[index];
      const isShared = stems.length === 1 && wanted.filter(([first]) => first === stems[0]).length > 1;
      let name = isShared ? undefined : stems.find((stem) => this.isAvailable(stem));
      for (let number = 1; name === undefined; number++) {
        if (this.isAvailable(stemOf(stems[0]) + number)) name = stemOf(stems[0]) + number;
      }
      this.give(variable, name);
    });
  }

  isAvailable(name: string): boolean {
    return !this.taken.has(name) && this.habits.signature.lookup(name) === undefined;
  }
}
