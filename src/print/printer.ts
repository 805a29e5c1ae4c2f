// Terms are printed so that they read back, with operators in place and implicit arguments hidden.
import { STEPS_BETWEEN_POLLS } from '../lf/budget.js';
import type { Poll } from '../lf/interrupt.js';
import { dependsOn, expose, forDisplay, whnf } from '../lf/normalise.js';
import type { Scope } from '../lf/scope.js';
import type { Fixity, Signature } from '../lf/signature.js';
import type { Constraint } from '../lf/store.js';
import { functionBody, shift, substitute } from '../lf/substitute.js';
import { Tag, type Pi, type Root, type Term, type Variable } from '../lf/term.js';
import { fill, flatten, glue, render, stack, type Doc } from './layout.js';
import { Names, variablesIn } from './names.js';
import { PLAIN, type Notation } from './notation.js';
import { APPLICATION, application, arityOf, ARROW, atom, BINDER, chainingOperand, operand } from './phrase.js';
import type { Phrase } from './phrase.js';

export interface PrintOptions {
  readonly width: number;
  readonly poll?: Poll;
  /** Prints as a user would write: no types on lambdas, and no more eta-expansion than reading back needs. */
  readonly brief?: boolean;
  /** Show implicit arguments too. */
  readonly implicit?: boolean;
  /** Keep `{x:A} B` where `x` does not occur. In a query it differs from `A -> B`. */
  readonly keepBinders?: boolean;
  /** A subterm nested this deep is printed as `%%`. */
  readonly depth?: number;
  /** The arguments after this many are printed as `...`. */
  readonly length?: number;
  readonly indent?: number;
  readonly notation?: Notation;
}

const TOO_DEEP = atom('%%');
const TYPE_SIZE = 60;
/** To print a name takes about as long as sixteen steps of unification. */
const NAMES_BETWEEN_POLLS = STEPS_BETWEEN_POLLS / 16;

/** One printer gives a variable the same name in all that it prints. */
export class Printer {
  readonly names: Names;
  /** The binders around the term being printed, outermost first. A notation spells each only once. */
  private readonly context: { name: string; type: Term | undefined; spelled: string | undefined }[] = [];
  /** The free variables whose arguments are being printed. */
  private readonly applied: Variable[] = [];
  private annotations = 0;
  /** The first name polls, so that many short printers do too. */
  private fuel = 1;
  private notation: Notation;
  /** While a term is abridged, each argument of `whole` may have `size` names, of which `left` remain. */
  private abridging: { whole: Term; size: number; left: number } | undefined;

  constructor(
    private readonly signature: Signature,
    private readonly options: PrintOptions,
  ) {
    this.names = new Names(signature);
    this.notation = options.notation ?? PLAIN;
  }

  /** An object needs its `type` for its outermost lambdas to be annotated. */
  show(term: Term, type?: Term): string {
    return this.render(this.doc(term, type));
  }

  render(doc: Doc, width = this.options.width): string {
    return render(doc, width, this.tick, this.options.indent);
  }

  doc(term: Term, type?: Term): Doc {
    this.nameVariablesOf(term);
    return this.phrase(term, type).doc;
  }

  /** Works as `doc` does, and adds parentheses unless the term is one name. */
  argumentDoc(term: Term, type?: Term): Doc {
    this.nameVariablesOf(term);
    return operand(this.notation, this.phrase(term, type), APPLICATION);
  }

  /** Cuts each argument short after `size` names, so the time that this takes does not grow with the term. */
  abridged(term: Term, size: number, type?: Term): Doc {
    const outer = this.abridging;
    this.abridging = { whole: whnf(term), size, left: size };
    const { doc } = this.phrase(this.abridging.whole, type);
    this.abridging = outer;
    return doc;
  }

  /** Spells a variable, whose type lies outside the `binders` innermost binders in view. */
  variable(name: string, type: Term | undefined, binders = 0): string {
    const { notation } = this;
    if (notation === PLAIN) return name;
    return notation.variable(name, () => {
      this.notation = PLAIN;
      const text = type && flatten(this.abridged(shift(type, binders), TYPE_SIZE));
      this.notation = notation;
      return text;
    });
  }

  constraint({ left, right }: Constraint): string {
    const binders = Math.max(left.loose, right.loose) - this.context.length;
    for (let i = 0; i < binders; i++) this.enter('', undefined);
    const text = this.render(fill([glue(this.doc(left), ' ='), this.doc(right)]));
    for (let i = 0; i < binders; i++) this.leave();
    return text;
  }

  /** Runs `work` with the variables of `scope` in view, under the names that the user gave them. */
  within<T>(scope: Scope, work: () => T): T {
    for (const { name, type } of scope.entries()) this.enterAs(name || this.names.forBinder('', type), type);
    const result = work();
    for (let i = 0; i < scope.size; i++) this.leave();
    return result;
  }

  enter(hint: string, type: Term | undefined): string {
    return this.enterAs(this.names.forBinder(hint, type), type);
  }

  enterAs(name: string, type: Term | undefined): string {
    this.names.hold(name);
    this.context.push({ name, type, spelled: undefined });
    return name;
  }

  leave(): void {
    this.names.release(this.context.pop()?.name ?? '');
  }

  private readonly tick = (): void => {
    if (--this.fuel > 0) return;
    this.fuel = NAMES_BETWEEN_POLLS;
    this.options.poll?.();
  };

  /** Free variables get their names first, so that no binder takes one of them. */
  private nameVariablesOf(term: Term): void {
    for (const variable of variablesIn(term, this.tick)) {
      if (variable.name !== '') this.names.ofVariable(variable);
    }
  }

  private phrase(term: Term, type: Term | undefined, depth = 0): Phrase {
    this.tick();
    if (depth >= (this.options.depth ?? Infinity)) return TOO_DEEP;
    if (this.abridging && this.abridging.left-- <= 0) return atom(this.notation.ellipsis);
    term = forDisplay(term);
    if (term.tag === Tag.Pi) return this.piPhrase(term, depth);
    const binders: Doc[] = [];
    let expected = type && expose(type);
    while (term.tag === Tag.Lambda || (expected?.tag === Tag.Pi && term.tag !== Tag.Pi && this.needsExpansion(term))) {
      const binder = expected?.tag === Tag.Pi ? expected : undefined;
      const domain = binder && !this.options.brief ? this.annotation(binder.domain, depth + 1) : undefined;
      const name = this.variable(
        this.enter(term.tag === Tag.Lambda ? term.name : '', binder?.domain),
        binder?.domain,
        1,
      );
      const { colon, lambda } = this.notation;
      binders.push(
        domain === undefined ? lambda[0] + name + lambda[1] : glue(lambda[0] + name + colon, domain, lambda[1]),
      );
      term = forDisplay(functionBody(term));
      expected = binder && expose(binder.body);
    }
    const body = term.tag === Tag.Pi ? this.piPhrase(term, depth) : this.rootPhrase(term, depth);
    binders.forEach(() => this.leave());
    return binders.length === 0 ? body : { doc: fill([...binders, body.doc]), precedence: BINDER };
  }

  private annotation(type: Term, depth: number): Doc {
    this.annotations++;
    const { doc } = this.phrase(type, undefined, depth);
    this.annotations--;
    return doc;
  }

  private needsExpansion(term: Root): boolean {
    if (!this.options.brief) return true;
    if (term.tag !== Tag.Constant) return false;
    return term.args.length < term.head.implicit + arityOf(this.fixityOf(term));
  }

  private piPhrase(first: Pi, depth: number): Phrase {
    const { notation } = this;
    const leading: Doc[] = [];
    const premises: Doc[] = [];
    let pending: Doc[] = leading;
    let arrow = '';
    let count = 0;
    let rest: Term = first;
    for (; rest.tag === Tag.Pi; rest = whnf(rest.body), count++) {
      const domain = this.phrase(rest.domain, undefined, depth + 1);
      if (rest.dependent && (this.options.keepBinders || dependsOn(rest.body, 0))) {
        const name = this.variable(this.enter(rest.name, rest.domain), rest.domain, 1);
        pending.push(glue(arrow + notation.pi[0] + name + notation.colon, domain.doc, notation.pi[1]));
        arrow = '';
      } else {
        this.enterAs('_', rest.domain);
        premises.push(fill([...(pending === leading ? [] : pending), glue(arrow, operand(notation, domain, ARROW))]));
        [pending, arrow] = [[], `${notation.arrow} `];
      }
    }
    premises.push(
      fill([...(pending === leading ? [] : pending), glue(arrow, this.phrase(rest, undefined, depth).doc)]),
    );
    for (let i = 0; i < count; i++) this.leave();
    return { doc: fill([...leading, stack(premises)]), precedence: leading.length > 0 ? BINDER : ARROW };
  }

  private fixityOf(term: Root): Fixity | undefined {
    const isPlain = term.tag !== Tag.Constant || this.options.implicit;
    return isPlain ? undefined : this.signature.fixities.get(term.head);
  }

  private rootPhrase(term: Root, depth: number): Phrase {
    const { name, type } = this.headOf(term);
    const hidden = term.tag === Tag.Constant && !this.options.implicit ? term.head.implicit : 0;
    const args: Phrase[] = [];
    const fixity = this.fixityOf(term);
    const isOperator = fixity !== undefined && term.args.length - hidden >= arityOf(fixity);
    const operands = isOperator ? arityOf(fixity) : 0;
    // While equations are pending, an unknown's type can mention the unknown, and annotating would never end.
    const isCircular = this.annotations > 0 && term.tag === Tag.Free && this.applied.includes(term.head);
    let rest = isCircular ? undefined : type;
    if (term.tag === Tag.Free) this.applied.push(term.head);
    for (let index = 0; index < term.args.length; index++) {
      const binder = rest && expose(rest);
      const domain = binder?.tag === Tag.Pi ? binder.domain : undefined;
      rest = binder?.tag === Tag.Pi ? binder.body : undefined;
      if (index < hidden) continue;
      if (args.length - operands === this.options.length) {
        args.push(atom(this.notation.ellipsis));
        break;
      }
      if (term === this.abridging?.whole) this.abridging.left = this.abridging.size;
      const below = isOperator && args.length === chainingOperand(fixity) ? depth : depth + 1;
      const isFunction = domain !== undefined && expose(domain).tag === Tag.Pi;
      args.push(this.phrase(term.args[index], isFunction ? substitute(domain, term.args, index) : undefined, below));
    }
    if (term.tag === Tag.Free) this.applied.pop();
    return application(this.notation, { name, fixity: isOperator ? fixity : undefined }, args);
  }

  private headOf({ tag, head, args }: Root): { name: string; type: Term | undefined } {
    if (tag === Tag.Constant)
      return { name: this.notation.constant?.(head) ?? this.names.ofConstant(head), type: head.type };
    if (tag === Tag.Free) return { name: this.variable(this.names.ofVariable(head), head.type), type: head.type };
    const binder = this.context[this.context.length - 1 - head];
    const { name, type } = binder;
    return {
      name: this.notation === PLAIN ? name : (binder.spelled ??= this.variable(name, type, head + 1)),
      type: type && args.length > 0 ? shift(type, head + 1) : undefined,
    };
  }
}
