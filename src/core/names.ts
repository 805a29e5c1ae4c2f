import type { Constant } from './constant.js';
import type { Poll } from './interrupt.js';
import { conclusion, whnf } from './normalise.js';
import type { Signature } from './signature.js';
import { isRoot, Tag, type Term } from './term.js';
import type { Variable } from './variable.js';

/** The unsolved variables, left to right. A shared subterm is walked once, since an answer can be exponential as a tree. */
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

/** Chooses the names of variables in printed terms, so that none captures another or a constant. */
export class Names {
  private readonly given = new Map<Variable, string>();
  /** How many variables in view bear each name. */
  private readonly taken = new Map<string, number>();
  private readonly lastSuffix = new Map<string, number>();

  constructor(private readonly signature: Signature) {}

  /** A shadowed constant can no longer be written, and is marked so. */
  ofConstant(constant: Constant): string {
    const isShadowed = constant.role !== 'sort' && (this.signature.lookup(constant.name) ?? constant) !== constant;
    return isShadowed ? `%${constant.name}%` : constant.name;
  }

  give(variable: Variable, name: string): string {
    this.given.set(variable, name);
    this.hold(name);
    return name;
  }

  ofVariable(variable: Variable): string {
    const known = this.given.get(variable);
    if (known !== undefined) return known;
    const { name, type, flexible } = variable;
    if (flexible && !this.isAvailable(name)) return this.give(variable, this.forUnknown(type, name));
    return this.give(variable, this.forBinder(name, type));
  }

  /** A fresh upper-case name, numbered unless the family's `%name` lists several. */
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
