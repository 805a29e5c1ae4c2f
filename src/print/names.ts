import type { Poll } from '../lf/interrupt.js';
import { conclusion, familyOf, isDerivation, isJudgment, whnf } from '../lf/normalise.js';
import type { Signature } from '../lf/signature.js';
import { isRoot, Tag, TYPE, type Constant, type Term, type Variable } from '../lf/term.js';

/** Lists the unsolved variables. A shared subterm is walked once, since an answer can be exponential as a tree. */
export function variablesIn(whole: Term, poll?: Poll): Variable[] {
  if (!whole.open) return [];
  const found = new Set<Variable>();
  const seen = new Set<Term>();
  const waiting = [whole];
  for (let term; (term = waiting.pop());) {
    poll?.();
    if (!term.open || seen.has((term = whnf(term)))) continue;
    seen.add(term);
    if (term.tag === Tag.Free) found.add(term.head);
    if (isRoot(term)) for (let i = term.args.length - 1; i >= 0; i--) waiting.push(term.args[i]);
    else waiting.push(term.body, ...(term.tag === Tag.Pi ? [term.domain] : []));
  }
  return [...found];
}

/** A family's variables are named as in so many of the latest declarations. */
const RECENT = 200;

/** The binders of these types show what the author calls variables. */
type Model = readonly { readonly type: Term }[];

export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, one], [, other]) => other - one).at(0)?.[0];
}

/** The goal panel asks this at every move of the cursor, so the binders are not collected first. */
function stemIn(model: Model, family: Constant): string | undefined {
  const stems: string[] = [];
  for (const { type } of model.slice(-RECENT)) {
    for (let rest = type; rest.tag === Tag.Pi; rest = rest.body) {
      const stem = rest.name !== '' && familyOf(rest.domain) === family && /^[A-Z]\p{L}*/u.exec(rest.name);
      if (stem) stems.push(stem[0]);
    }
  }
  return commonest(stems);
}

/**
 * Returns what the author mostly calls a variable of the family: in the first of `models` that has one, or else in the
 * latest declarations, or in the family's own. Without any, it is `D` for a derivation, or the family's initial.
 */
export function usualStem(signature: Signature, family: Constant, models: readonly Model[] = []): string {
  return (
    models.map((model) => stemIn(model, family)).find(Boolean) ??
    stemIn(signature.constants(), family) ??
    stemIn(signature.clauses.get(family), family) ??
    (isJudgment(family) ? 'D' : (/[a-z]/i.exec(family.name)?.[0].toUpperCase() ?? 'X'))
  );
}

/** Lists the types of a clause's outermost binders, its head, and then its premises as search takes them. */
function headFirst(clause: Term): Term[] {
  const [binders, premises]: Term[][] = [[], []];
  for (; clause.tag === Tag.Pi; clause = clause.body)
    (clause.dependent && premises.length === 0 ? binders : premises).push(clause.domain);
  return clause === TYPE ? [...binders, ...premises] : [...binders, clause, ...premises.reverse()];
}

/**
 * Returns the unsolved variables, each after those in its type, and the names of the binders. The terms may be ill
 * typed.
 */
function contentsOf(terms: readonly Term[]): { variables: Variable[]; binders: string[] } {
  const variables: Variable[] = [];
  const binders: string[] = [];
  const seen = new Set<Term | Variable>();
  const visit = (written: Term): void => {
    const term = whnf(written);
    if (seen.has(term)) return;
    seen.add(term);
    if (term.tag === Tag.Free && !seen.has(term.head)) {
      seen.add(term.head);
      visit(term.head.type);
      variables.push(term.head);
    }
    if (isRoot(term)) return term.args.forEach(visit);
    binders.push(term.name);
    if (term.tag === Tag.Pi) visit(term.domain);
    visit(term.body);
  };
  terms.forEach(visit);
  return { variables, binders };
}

/** Chooses the names of variables in printed terms, so that none captures another or a constant. */
export class Names {
  private readonly given = new Map<Variable, string>();
  /** For each name, the number of variables in view that bear it. */
  private readonly taken = new Map<string, number>();
  private readonly lastSuffix = new Map<string, number>();

  constructor(private readonly signature: Signature) {}

  /** A shadowed constant can no longer be written, and is marked so. */
  ofConstant(constant: Constant): string {
    const isShadowed = constant.role !== 'sort' && this.signature.isShadowed(constant);
    return isShadowed ? `%${constant.name}%` : constant.name;
  }

  give(variable: Variable, name: string): string {
    this.given.set(variable, name);
    this.hold(name);
    return name;
  }

  /**
   * Names what the user left unnamed in the `terms` of one item, and returns those names. They depend on the item
   * alone and not on what is printed first, so every command calls a variable the same.
   */
  nameUnknowns(terms: readonly Term[]): Map<Variable, string> {
    const { signature } = this;
    const { variables, binders } = contentsOf(terms);
    const names = new Map<Variable, string>();
    const stems = new Map<Constant, string>();
    for (const name of binders) this.hold(name);
    // The terms start with the item's quantified variables and its type. A new premise renames no data of the head.
    const own = terms.slice(0, terms.findIndex(({ tag }) => tag !== Tag.Free) + 1);
    const data = contentsOf(own.flatMap(headFirst)).variables.filter(({ type }) => !isDerivation(type));
    for (const variable of new Set([...data, ...variables].filter((each) => !this.given.has(each)))) {
      const family = conclusion(variable.type).head;
      if (!stems.has(family))
        stems.set(family, signature.namePreferences.get(family) ? '' : usualStem(signature, familyOf(variable.type)));
      const stem = stems.get(family) as string;
      // A clause has few derivations, and proof help writes them out, so the first needs no number.
      const isBare = isJudgment(family) && this.isAvailable(stem);
      names.set(variable, this.give(variable, isBare ? stem : this.forUnknown(variable.type, stem)));
    }
    for (const name of binders) this.release(name);
    return names;
  }

  ofVariable(variable: Variable): string {
    const known = this.given.get(variable);
    if (known !== undefined) return known;
    const { name, type, flexible } = variable;
    if (flexible && !this.isAvailable(name)) return this.give(variable, this.forUnknown(type, name));
    return this.give(variable, this.forBinder(name, type));
  }

  /** Returns a fresh upper-case name, numbered unless the family's `%name` lists several. */
  forUnknown(type: Term, hint = ''): string {
    const preferred = this.signature.namePreferences.get(conclusion(type).head)?.free ?? [];
    const listed = preferred.length > 1 && hint === '' ? preferred.find((name) => this.isAvailable(name)) : undefined;
    return listed ?? this.numbered(hint || (preferred[0] ?? 'X'));
  }

  forBinder(hint: string, type: Term | undefined): string {
    const base = hint || ((type && this.signature.namePreferences.get(conclusion(type).head)?.bound) ?? 'x');
    return this.isAvailable(base) ? base : this.numbered(base);
  }

  hold(name: string): void {
    this.taken.set(name, (this.taken.get(name) ?? 0) + 1);
  }

  release(name: string): void {
    this.taken.set(name, (this.taken.get(name) ?? 1) - 1);
    const [, stem, suffix] = /^(.*?)(\d*)$/s.exec(name) as RegExpExecArray;
    if (suffix !== '' && this.lastSuffix.get(stem) === Number(suffix)) this.lastSuffix.set(stem, Number(suffix) - 1);
  }

  isAvailable(name: string): boolean {
    return name !== '' && !this.taken.get(name) && this.signature.lookup(name) === undefined;
  }

  private numbered(base: string): string {
    const stem = base.replace(/\d+$/, '') || 'x';
    let suffix = (this.lastSuffix.get(stem) ?? 0) + 1;
    while (!this.isAvailable(stem + suffix)) suffix++;
    this.lastSuffix.set(stem, suffix);
    return stem + suffix;
  }
}
