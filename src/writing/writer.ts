// Terms are written as a user would type them, with a type ascription wherever reading back needs one.
import { conclusion, telescope, typeAfter, whnf } from '../lf/normalise.js';
import { Scope } from '../lf/scope.js';
import {
  constant,
  free,
  lambda,
  parameter,
  pi,
  Tag,
  withArgs,
  type Constant,
  type Root,
  type Term,
  type Variable,
} from '../lf/term.js';
import type { Doc } from '../print/layout.js';
import type { Printer } from '../print/printer.js';
import type { PrintingContext } from './context.js';
import { Fit } from './reading.js';

export const ONE_LINE = 1_000_000;
const MAX_SINGLE_TRIALS = 40;

interface Spelling {
  /** A variable without one is written `_`. */
  readonly names: ReadonlyMap<Variable, string>;
  /** These are written `_` too, except within an ascription. */
  readonly blanks: ReadonlySet<Variable>;
}

/** Writes the terms of one clause. A site is a subterm that could take an ascription; they are numbered as met. */
export class Writer {
  /** This says, for each site, whether it is a variable. */
  readonly sites: boolean[] = [];
  readonly printer: Printer;
  private readonly met = new Set<Variable>();

  constructor(
    private readonly context: PrintingContext,
    private readonly spelling: Spelling,
    private readonly ascribed: ReadonlySet<number>,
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
    const spelled = this.spell(term, true);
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

  private spell(term: Term, hasSites: boolean): Term {
    term = whnf(term);
    if (term.tag === Tag.Lambda) return lambda(term.name, this.spell(term.body, hasSites));
    if (term.tag === Tag.Pi) {
      return pi(term.name, this.spell(term.domain, hasSites), this.spell(term.body, hasSites), term.dependent);
    }
    const root = term;
    const hidden = root.tag === Tag.Constant ? root.head.implicit : 0;
    const spellArgs = (): Term[] => root.args.map((arg, at) => (at < hidden ? arg : this.spell(arg, hasSites)));
    if (root.tag !== Tag.Free) {
      const isSite = hasSites && root.tag === Tag.Constant && root.head.role === 'object' && hidden > 0;
      const isAscribed = isSite && root.loose === 0 && this.addSite(false);
      const spelled =
        root.tag === Tag.Constant ? constant(this.inView(root.head), spellArgs()) : withArgs(root, spellArgs());
      if (!isAscribed) return spelled;
      const type = typeAfter(root.head.type, root.args);
      return this.word(this.ascription(this.line(spelled), type), type);
    }
    const { head } = root;
    const name = hasSites && this.spelling.blanks.has(head) ? undefined : this.spelling.names.get(head);
    if (name === undefined && root.args.length > 0) return this.word('_', head.type);
    const isAscribed = hasSites && !this.met.has(head) && this.addSite(true);
    if (hasSites) this.met.add(head);
    return this.word(isAscribed ? this.ascription(name ?? '_', head.type) : (name ?? '_'), head.type, spellArgs());
  }

  /** A shadowed constant may still go by an abbreviation. */
  private inView(wanted: Constant): Constant {
    const { signature } = this.context.theory;
    const isInView = (each: Constant): boolean => (signature.lookup(each.name) ?? each) === each;
    if (isInView(wanted)) return wanted;
    const isAlias = ({ definition, type, implicit }: Constant): boolean =>
      definition !== undefined &&
      conclusion(definition.value).head === wanted &&
      implicit === wanted.implicit &&
      telescope(type).binders.length === telescope(wanted.type).binders.length;
    return signature.constants().findLast((each) => isAlias(each) && isInView(each)) ?? wanted;
  }

  private addSite(isVariable: boolean): boolean {
    return this.ascribed.has(this.sites.push(isVariable) - 1);
  }

  private ascription(text: string, type: Term): string {
    return `(${text} : ${this.line(this.spell(type, false))})`;
  }

  private line(spelled: Term): string {
    return this.printer.show(spelled).replace(/\n\s*/g, ' ');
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
  let kept = attempt(all).fit > attempt(variables).fit ? all : variables;
  let best = attempt(kept);
  if (best.fit <= plain.fit) return plain;
  for (const site of kept.toReversed()) {
    const fewer = kept.filter((other) => other !== site);
    const without = attempt(fewer);
    if (without.fit >= best.fit) [kept, best] = [fewer, without];
  }
  return best;
}
