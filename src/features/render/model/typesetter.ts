// Spells the judgments of one rule, statement or derivation, so that a variable has the same name in all of them.
import type { Poll } from '../../../lf/interrupt.js';
import { asPi, dependsOn, expose, familyOf, whnf } from '../../../lf/normalise.js';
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
}

/** An indexed family is read as a judgment, and any other as a class of syntax. */
export function isJudgment(type: Term): boolean {
  return expose(familyOf(type).type).tag === Tag.Pi;
}

export class Typesetter {
  readonly printer: Printer;
  readonly signature: Signature;
  readonly style: Style;
  size = FULL_SIZE;
  /** The names of the binders in view, outermost first. */
  private readonly binders: string[] = [];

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
    return this.printer.variable(this.binders[this.depth - 1 - index], type);
  }

  /** Brings a binder into view, and returns its variable as it is spelled. */
  enter(domain: Term, hint: string): string {
    const name = this.printer.names.forBinder(hint, domain);
    const spelled = this.printer.variable(name, domain);
    this.binders.push(this.printer.enterAs(name, domain));
    return spelled;
  }

  /** Goes under a binder whose variable does not occur. */
  pass(domain: Term): void {
    this.binders.push(this.printer.enterAs('_', domain));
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
      this.binders.push(this.printer.enterAs(name, domain));
    });
    return type;
  }

  leaveTo(depth: number): void {
    for (; this.depth > depth; this.binders.pop()) this.printer.leave();
  }

  /** Spells the type of a hypothesis. One that is itself hypothetical is put in parentheses. */
  hypothesis(type: Term): string {
    const [open, close] = this.style.parentheses;
    return whnf(type).tag === Tag.Pi ? open + this.show(type) + close : this.show(type);
  }

  /** Brings a binder into view, and returns it as `x:A`. */
  enterHypothesis(domain: Term, hint: string): string {
    const type = this.hypothesis(domain);
    return this.enter(domain, hint) + this.style.colon + type;
  }

  sequent(hypotheses: readonly string[], goal: string): string {
    return hypotheses.length === 0 ? goal : `${hypotheses.join(', ')} ${this.style.turnstile} ${goal}`;
  }

  /** Spells a type as a judgment, with its parameters and assumptions before a turnstile. */
  judgment(type: Term): string {
    const { depth } = this;
    const hypotheses: string[] = [];
    for (type = whnf(type); type.tag === Tag.Pi; type = whnf(type.body)) {
      const { domain, name, dependent, body } = type;
      if (dependent && (dependsOn(body, 0) || !isJudgment(domain))) hypotheses.push(this.enterHypothesis(domain, name));
      else {
        hypotheses.push(this.hypothesis(domain));
        this.pass(domain);
      }
    }
    const text = this.sequent(hypotheses, this.show(type));
    this.leaveTo(depth);
    return text;
  }

  /** Spells the type of a variable: as a judgment if it stands for a derivation, and otherwise with arrows. */
  typeOfVariable(type: Term): string {
    if (!isJudgment(type)) return this.show(type);
    const judgment = this.judgment(type);
    return whnf(type).tag === Tag.Pi ? this.style.parentheses.join(judgment) : judgment;
  }

  /** Brings a binder into view, and returns it as `D : A`. */
  enterNamed({ domain, name }: Pi): string {
    const type = this.typeOfVariable(domain);
    return `${this.enter(domain, name)} ${this.style.colon} ${type}`;
  }
}
