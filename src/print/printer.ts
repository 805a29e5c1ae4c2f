// Terms are printed so that they read back, with operators in place and implicit arguments hidden.
import type { Poll } from '../lf/interrupt.js';
import { dependsOn, expose, forDisplay, whnf } from '../lf/normalise.js';
import type { Scope } from '../lf/scope.js';
import type { Fixity, Signature } from '../lf/signature.js';
import type { Constraint } from '../lf/store.js';
import { functionBody, shift, substitute } from '../lf/substitute.js';
import { Tag, type Pi, type Root, type Term, type Variable } from '../lf/term.js';
import { fill, glue, render, stack, type Doc } from './layout.js';
import { Names, variablesIn } from './names.js';

export interface PrintOptions {
  readonly width: number;
  readonly poll?: Poll;
  /** This prints as a user would write: no types on lambdas, and no more eta-expansion than reading back needs. */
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
}

/** A phrase is a printed term, with how tightly it holds together. */
interface Phrase {
  readonly doc: Doc;
  readonly precedence: number;
  readonly grouping?: string;
}

const [BINDER, ARROW, APPLICATION, ATOM] = [-2, -1, 10_001, 10_002];
const TOO_DEEP: Phrase = { doc: '%%', precedence: ATOM };
const TOO_LONG: Phrase = { doc: '...', precedence: ATOM };

function parenthesise({ doc }: Phrase): Doc {
  return glue('(', doc, ')');
}

/** An operand of equal precedence needs no parentheses only if it groups the way that its side does. */
function operand(phrase: Phrase, precedence: number, grouping?: string): Doc {
  const chains = phrase.precedence === precedence && grouping !== undefined && phrase.grouping === grouping;
  return phrase.precedence > precedence || chains ? phrase.doc : parenthesise(phrase);
}

/** One printer gives a variable the same name in all that it prints. */
export class Printer {
  readonly names: Names;
  /** These are the binders around the term being printed, outermost first. */
  private readonly context: { name: string; type: Term | undefined }[] = [];
  /** These are the free variables whose arguments are being printed. */
  private readonly applied: Variable[] = [];
  private annotations = 0;

  constructor(
    private readonly signature: Signature,
    private readonly options: PrintOptions,
  ) {
    this.names = new Names(signature);
  }

  /** An object needs its `type` for its outermost lambdas to be annotated. */
  show(term: Term, type?: Term): string {
    return this.render(this.doc(term, type));
  }

  render(doc: Doc): string {
    return render(doc, this.options.width, this.options.poll, this.options.indent);
  }

  doc(term: Term, type?: Term): Doc {
    this.nameVariablesOf(term);
    return this.phrase(term, type).doc;
  }

  /** Works as `doc` does, and adds parentheses unless the term is one name. */
  argumentDoc(term: Term, type?: Term): Doc {
    this.nameVariablesOf(term);
    return operand(this.phrase(term, type), APPLICATION);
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
    this.context.push({ name, type });
    return name;
  }

  leave(): void {
    this.names.release(this.context.pop()?.name ?? '');
  }

  /** Free variables get their names first, so that no binder takes one of them. */
  private nameVariablesOf(term: Term): void {
    for (const variable of variablesIn(term, this.options.poll)) {
      if (variable.name !== '') this.names.ofVariable(variable);
    }
  }

  private phrase(term: Term, type: Term | undefined, depth = 0): Phrase {
    this.options.poll?.();
    if (depth >= (this.options.depth ?? Infinity)) return TOO_DEEP;
    term = forDisplay(term);
    if (term.tag === Tag.Pi) return this.piPhrase(term, depth);
    const binders: Doc[] = [];
    let expected = type && expose(type);
    while (term.tag === Tag.Lambda || (expected?.tag === Tag.Pi && term.tag !== Tag.Pi && this.needsExpansion(term))) {
      const binder = expected?.tag === Tag.Pi ? expected : undefined;
      const domain = binder && !this.options.brief ? this.annotation(binder.domain, depth + 1) : undefined;
      const name = this.enter(term.tag === Tag.Lambda ? term.name : '', binder?.domain);
      binders.push(domain === undefined ? `[${name}]` : glue(`[${name}:`, domain, ']'));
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
    const leading: Doc[] = [];
    const premises: Doc[] = [];
    let pending: Doc[] = leading;
    let arrow = '';
    let count = 0;
    let rest: Term = first;
    for (; rest.tag === Tag.Pi; rest = whnf(rest.body), count++) {
      const domain = this.phrase(rest.domain, undefined, depth + 1);
      if (rest.dependent && (this.options.keepBinders || dependsOn(rest.body, 0))) {
        pending.push(glue(`${arrow}{${this.enter(rest.name, rest.domain)}:`, domain.doc, '}'));
        arrow = '';
      } else {
        this.enterAs('_', rest.domain);
        premises.push(fill([...(pending === leading ? [] : pending), glue(arrow, operand(domain, ARROW))]));
        [pending, arrow] = [[], '-> '];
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
        args.push(TOO_LONG);
        break;
      }
      const below = isOperator && args.length === chainingOperand(fixity) ? depth : depth + 1;
      const isFunction = domain !== undefined && expose(domain).tag === Tag.Pi;
      args.push(this.phrase(term.args[index], isFunction ? substitute(domain, term.args, index) : undefined, below));
    }
    if (term.tag === Tag.Free) this.applied.pop();
    const head = isOperator ? operatorPhrase(name, fixity, args.splice(0, operands)) : { doc: name, precedence: ATOM };
    if (args.length === 0) return head;
    return { doc: fill([head, ...args].map((part) => operand(part, APPLICATION))), precedence: APPLICATION };
  }

  private headOf(term: Root): { name: string; type: Term | undefined } {
    if (term.tag === Tag.Constant) return { name: this.names.ofConstant(term.head), type: term.head.type };
    if (term.tag === Tag.Free) return { name: this.names.ofVariable(term.head), type: term.head.type };
    const { name, type } = this.context[this.context.length - 1 - term.head];
    return { name, type: type && term.args.length > 0 ? shift(type, term.head + 1) : undefined };
  }
}

function arityOf(fixity: Fixity | undefined): number {
  return fixity === undefined ? 0 : fixity.position === 'infix' ? 2 : 1;
}

/** Tells which operand can go on with the same operator. Such a chain counts as one level of depth. */
function chainingOperand(fixity: Fixity): number | undefined {
  return fixity.position === 'infix' ? { left: 0, right: 1, none: undefined }[fixity.associativity] : 0;
}

function operatorPhrase(name: string, fixity: Fixity, [first, second]: Phrase[]): Phrase {
  const { precedence, position } = fixity;
  if (fixity.position !== 'infix') {
    const inner = operand(first, precedence, position);
    return { doc: fill(position === 'prefix' ? [name, inner] : [inner, name]), precedence, grouping: position };
  }
  const grouping = fixity.associativity;
  const left = operand(first, precedence, grouping === 'left' ? grouping : undefined);
  const right = operand(second, precedence, grouping === 'right' ? grouping : undefined);
  return { doc: fill([left, glue(`${name} `, right)]), precedence, grouping };
}
