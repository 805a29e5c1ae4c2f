// Spells the judgments of one rule, statement or derivation, so that a variable has the same name in all of them.
import type { Poll } from '../../../lf/interrupt.js';
import { asPi, dependsOn, isDerivation, whnf } from '../../../lf/normalise.js';
import type { Signature } from '../../../lf/signature.js';
import { Tag, type Constant, type Pi, type Term } from '../../../lf/term.js';
import { flatten } from '../../../print/layout.js';
import { Printer } from '../../../print/printer.js';
import type { Style } from './tree.js';

/** An argument with more names than this is cut short. A shared subterm can make one exponentially large. */
export const FULL_SIZE = 2000;

export interface Setting {
  readonly signature: Signature;
  readonly style: Style;
  readonly poll: Poll;
  /** Makes the typesetter of a renderer that needs more than a style. */
  readonly typesetter?: (annotates: boolean) => Typesetter;
}

export interface Binder {
  readonly name: string;
  readonly type: Term;
  /** A local variable is bound inside the figure. Any other is schematic, and stands for every term. */
  readonly isLocal: boolean;
  /** A hypothesis of a sequent has its spelled type, and its variable unless that has no name. */
  readonly hypothesis?: { variable: string | undefined; type: string };
}

export class Typesetter {
  readonly printer: Printer;
  readonly signature: Signature;
  readonly style: Style;
  size = FULL_SIZE;
  /** The figure holds in the empty context only, so no letter may stand for its context. */
  isClosed = false;
  /** The binders in view, outermost first. */
  protected readonly binders: Binder[] = [];

  /** With `annotates`, a function shows the type of its variable. */
  constructor({ signature, style, poll }: Setting, annotates = false) {
    this.signature = signature;
    this.style = style;
    this.printer = new Printer(signature, { width: Infinity, brief: !annotates, notation: style, poll });
  }

  get depth(): number {
    return this.binders.length;
  }

  show(term: Term, type?: Term): string {
    return flatten(this.printer.abridged(term, this.size, type));
  }

  /** Spells the variable with this de Bruijn index. */
  variable(index: number, type: Term): string {
    return this.printer.variable(this.binders[this.depth - 1 - index].name, type);
  }

  /** Brings a schematic variable into view, and returns it as it is spelled. */
  enter(domain: Term, hint: string): string {
    const name = this.printer.names.forBinder(hint, domain);
    const spelled = this.printer.variable(name, domain);
    this.push({ name, type: domain, isLocal: false });
    return spelled;
  }

  /** Goes under a binder whose variable does not occur. */
  pass(domain: Term): void {
    this.push({ name: '_', type: domain, isLocal: false });
  }

  /** Brings the implicit arguments into view, under their author's names. Returns the type under them. */
  enterImplicit({ type, implicit }: Constant, each?: (variable: string, type: string) => void): Term {
    const binders: Pi[] = [];
    for (; binders.length < implicit; type = binders[binders.length - 1].body) binders.push(asPi(type));
    const { names } = this.printer;
    const written = binders.map(({ name }, index) =>
      binders.findIndex((other) => other.name === name) < index ? '' : name,
    );
    for (const name of written) names.hold(name);
    binders.forEach(({ domain }, index) => {
      const spelled = each ? this.typeOfVariable(domain) : '';
      const name = written[index] || names.forUnknown(domain);
      each?.(this.printer.variable(name, domain), spelled);
      this.push({ name, type: domain, isLocal: false });
    });
    return type;
  }

  leaveTo(depth: number): void {
    for (; this.depth > depth; this.binders.pop()) this.printer.leave();
  }

  /** Brings a hypothesis into view, and returns it as `x:A`. Without a `hint`, its variable does not occur. */
  enterHypothesis(domain: Term, hint?: string): string {
    const shown = this.show(domain);
    const type = whnf(domain).tag === Tag.Pi ? this.style.parentheses.join(shown) : shown;
    const name = hint === undefined ? '_' : this.printer.names.forBinder(hint, domain);
    const hypothesis = { variable: hint === undefined ? undefined : this.printer.variable(name, domain), type };
    this.push({ name, type: domain, isLocal: true, hypothesis });
    return this.spellHypothesis(hypothesis);
  }

  /** Spells the goal after the hypotheses that have come into view since the depth was `from`. */
  sequent(from: number, goal: Term): string {
    const hypotheses = this.binders.slice(from).map(({ hypothesis }) => hypothesis && this.spellHypothesis(hypothesis));
    return (hypotheses.length > 0 ? `${hypotheses.join(', ')} ${this.style.turnstile} ` : '') + this.show(goal);
  }

  /** Spells a type as a judgment, with its parameters and assumptions before a turnstile. */
  judgment(type: Term): string {
    const { depth } = this;
    for (type = whnf(type); type.tag === Tag.Pi; type = whnf(type.body)) {
      const { domain, name, dependent, body } = type;
      this.enterHypothesis(domain, dependent && (dependsOn(body, 0) || !isDerivation(domain)) ? name : undefined);
    }
    const text = this.sequent(depth, type);
    this.leaveTo(depth);
    return text;
  }

  /** Spells what the judgments so far take for granted, if the renderer's spelling can hide that. */
  conditions(): string[] {
    return [];
  }

  /** Spells the type of a variable: as a judgment if it stands for a derivation, and otherwise with arrows. */
  typeOfVariable(type: Term): string {
    if (!isDerivation(type)) return this.show(type);
    const judgment = this.judgment(type);
    return whnf(type).tag === Tag.Pi ? this.style.parentheses.join(judgment) : judgment;
  }

  /** Brings a binder into view, and returns it as `D : A`. */
  enterNamed({ domain, name }: Pi): string {
    const type = this.typeOfVariable(domain);
    return `${this.enter(domain, name)} ${this.style.colon} ${type}`;
  }

  protected push(binder: Binder): void {
    this.printer.enterAs(binder.name, binder.type);
    this.binders.push(binder);
  }

  protected spellHypothesis({ variable, type }: NonNullable<Binder['hypothesis']>): string {
    return variable === undefined ? type : variable + this.style.colon + type;
  }
}

export function typesetterFor(setting: Setting, annotates = false): Typesetter {
  return setting.typesetter?.(annotates) ?? new Typesetter(setting, annotates);
}
