// Terms are written as a user would type them, with a type ascription wherever reading back needs one.
import { asPi, dependsOn, familyOf, isJudgment, typeAfter, whnf } from '../lf/normalise.js';
import { Scope } from '../lf/scope.js';
import {
  constant,
  free,
  isRoot,
  lambda,
  parameter,
  pi,
  Tag,
  TYPE,
  withArgs,
  type Constant,
  type Root,
  type Term,
  type Variable,
} from '../lf/term.js';
import type { Doc } from '../print/layout.js';
import { variablesIn } from '../print/names.js';
import type { Printer } from '../print/printer.js';
import type { PrintingContext } from './context.js';
import { Fit } from './reading.js';
import { aliasedBy } from './terms.js';

export const ONE_LINE = 1_000_000;
const MAX_SINGLE_TRIALS = 40;
/** With this site, a variable within an ascription shows its type too, since that may be all that ties it to another. */
const NESTED = -1;

interface Spelling {
  /** A variable without one is written `_`. */
  readonly names: ReadonlyMap<Variable, string>;
  /** Variables that are written `_` too, except within an ascription. */
  readonly blanks: ReadonlySet<Variable>;
  /** If set, a function that ignores its argument binds `_`, which the printer may number. */
  readonly hidesIgnored?: boolean;
  /** If set, an ascription has `_` for each argument that mentions none of these. */
  readonly telling?: ReadonlySet<Variable>;
}

/** Writes the terms of one clause. A site is a subterm that could take an ascription; they are numbered as met. */
export class Writer {
  /** For each site, whether it is a variable. */
  readonly sites: boolean[] = [];
  readonly printer: Printer;
  private readonly met = new Set<Variable>();
  private readonly nested = new Set<Variable>();
  private scope = Scope.EMPTY;

  constructor(
    private readonly context: PrintingContext,
    private readonly spelling: Spelling,
    readonly ascribed: ReadonlySet<number>,
    width = ONE_LINE,
  ) {
    this.printer = this.newPrinter(width);
  }

  doc(term: Term): Doc {
    return this.printer.doc(this.spell(term, true));
  }

  /** The term gets parentheses unless it is one name. */
  argument(term: Term, type: Term, scope = Scope.EMPTY): string {
    const { printer } = this;
    this.scope = scope;
    const spelled = printer.within(scope, () => this.spell(term, true, type));
    this.scope = Scope.EMPTY;
    return printer.within(scope, () => printer.render(printer.argumentDoc(spelled, type)));
  }

  private newPrinter(width: number): Printer {
    const printer = this.context.printer({ brief: true, keepBinders: true, implicit: false, width });
    for (const name of this.spelling.names.values()) printer.names.hold(name);
    return printer;
  }

  /** The printer knows nothing of blanks and ascriptions: it gets parameters that are named by their text. */
  private word(text: string, type: Term, args: readonly Term[] = []): Root {
    const variable = parameter(text, type);
    this.printer.names.give(variable, text);
    return free(variable, args);
  }

  /** `type` is that of a function, where it is known. */
  private spell(term: Term, hasSites: boolean, type?: Term): Term {
    term = whnf(term);
    if (isRoot(term)) return this.spellRoot(term, hasSites);
    if (term.tag === Tag.Pi) {
      const { body, dependent } = term;
      // A shadowed type has no name to write, but reconstruction can find it from the variable's uses.
      const isUnnamed = dependent && this.context.theory.signature.isShadowed(this.inView(familyOf(term.domain)));
      const domain = isUnnamed ? this.word('_', TYPE) : this.spell(term.domain, hasSites);
      if (!dependent) return this.under('_', term.domain, () => pi('', domain, this.spell(body, hasSites), false));
      const name = this.binderName(term.name, term.domain);
      return this.under(name, term.domain, () => pi(name, domain, this.spell(body, hasSites), true));
    }
    const isAscribed = hasSites && type !== undefined && this.addSite(false);
    const spelled = this.spellFunction(term, hasSites, type);
    return isAscribed ? this.word(this.ascription(`(${this.line(spelled)})`, type), type) : spelled;
  }

  private spellFunction(term: Term, hasSites: boolean, type: Term | undefined): Term {
    const fn = whnf(term);
    if (fn.tag !== Tag.Lambda) return this.spell(fn, hasSites);
    const binder = type && asPi(type);
    const isIgnored = this.spelling.hidesIgnored && !dependsOn(fn.body, 0);
    const name = isIgnored ? '_' : this.binderName(fn.name || (binder?.name ?? ''), binder?.domain);
    return this.under(name, binder?.domain ?? TYPE, () =>
      lambda(name, this.spellFunction(fn.body, hasSites, binder?.body)),
    );
  }

  private binderName(hint: string, type: Term | undefined): string {
    const family = type && familyOf(type);
    const isUnnamed = family && isJudgment(family) && !this.context.theory.signature.namePreferences.get(family);
    return this.printer.names.forBinder(hint || (isUnnamed ? 'd' : ''), type);
  }

  /** An ascription is printed apart from the term around it, so it must know the binders' names. */
  private under(name: string, type: Term, work: () => Term): Term {
    const { scope, printer } = this;
    this.scope = scope.extend(name, type);
    printer.names.hold(name);
    const result = work();
    printer.names.release(name);
    this.scope = scope;
    return result;
  }

  private spellRoot(root: Root, hasSites: boolean): Term {
    const hidden = root.tag === Tag.Constant ? root.head.implicit : 0;
    const typeAt = (at: number): Term | undefined =>
      root.tag !== Tag.Bound && whnf(root.args[at]).tag === Tag.Lambda
        ? asPi(typeAfter(root.head.type, root.args, at)).domain
        : undefined;
    const spellArgs = (): Term[] =>
      root.args.map((arg, at) => (at < hidden ? arg : this.spell(arg, hasSites, typeAt(at))));
    if (root.tag === Tag.Bound) return withArgs(root, spellArgs());
    let isAscribed: boolean;
    let spelled: Term;
    if (root.tag === Tag.Constant) {
      isAscribed = hasSites && root.head.role === 'object' && hidden > 0 && this.addSite(false);
      spelled = constant(this.inView(root.head), spellArgs());
    } else {
      const { head } = root;
      const name = hasSites && this.spelling.blanks.has(head) ? undefined : this.spelling.names.get(head);
      if (name === undefined && root.args.length > 0) return this.word('_', head.type);
      isAscribed = hasSites ? !this.met.has(head) && this.addSite(true) : this.showsTypeOf(head);
      if (hasSites) this.met.add(head);
      spelled = this.word(name ?? '_', head.type, spellArgs());
    }
    if (!isAscribed) return spelled;
    const type = typeAfter(root.head.type, root.args);
    return this.word(this.ascription(this.line(spelled), type), type);
  }

  /** A shadowed constant may still go by an abbreviation. */
  private inView(wanted: Constant): Constant {
    const { signature } = this.context.theory;
    if (!signature.isShadowed(wanted)) return wanted;
    return (
      signature.constants().findLast((each) => aliasedBy(each) === wanted && !signature.isShadowed(each)) ?? wanted
    );
  }

  private showsTypeOf(variable: Variable): boolean {
    if (!this.ascribed.has(NESTED) || !variable.type.open || this.nested.has(variable)) return false;
    this.nested.add(variable);
    return true;
  }

  private addSite(isVariable: boolean): boolean {
    return this.ascribed.has(this.sites.push(isVariable) - 1);
  }

  private ascription(text: string, type: Term): string {
    return `(${text} : ${this.line(this.spell(this.abridged(type), false))})`;
  }

  private abridged(type: Term): Term {
    const { telling } = this.spelling;
    if (telling === undefined) return type;
    const cut = (term: Term): Term => {
      term = whnf(term);
      if (term.tag === Tag.Pi) return pi(term.name, cut(term.domain), cut(term.body), term.dependent);
      if (term.tag !== Tag.Constant) return term;
      const tells = (arg: Term): boolean => variablesIn(arg).some((variable) => telling.has(variable));
      return withArgs(
        term,
        term.args.map((arg) => (tells(arg) ? cut(arg) : free(parameter('', TYPE)))),
      );
    };
    return cut(type);
  }

  private line(spelled: Term): string {
    const { printer } = this;
    return printer.within(this.scope, () => printer.show(spelled)).replace(/\n\s*/g, ' ');
  }
}

export interface Attempt<T> {
  readonly result: T;
  readonly fit: Fit;
}

/**
 * Returns the best fit that ascriptions can reach, with none to spare. `write` uses the writer the same way each time.
 */
export function leastAscribed<T>(
  newWriter: (ascribed: ReadonlySet<number>) => Writer,
  write: (writer: Writer) => Attempt<T>,
): Attempt<T> {
  const first = newWriter(new Set());
  const plain = write(first);
  if (plain.fit === Fit.Exact) return plain;
  const attempt = (sites: readonly number[]): Attempt<T> => write(newWriter(new Set(sites)));
  const all = [...first.sites.keys()];
  const variables = all.filter((site) => first.sites[site]);
  for (const site of [...new Set([...variables, ...all])].slice(0, MAX_SINGLE_TRIALS)) {
    const single = attempt([site]);
    if (single.fit === Fit.Exact) return single;
  }
  let [kept, best] = [variables, attempt(variables)];
  for (const sites of [all, [NESTED, ...all]]) {
    const more = best.fit === Fit.Exact ? best : attempt(sites);
    if (more.fit > best.fit) [kept, best] = [sites, more];
  }
  if (best.fit <= plain.fit) return plain;
  for (const site of kept.toReversed()) {
    const fewer = kept.filter((other) => other !== site);
    const without = attempt(fewer);
    if (without.fit >= best.fit) [kept, best] = [fewer, without];
  }
  return best;
}
