// Terms as text that reads back: operators in place, implicit arguments hidden, functions eta-expanded and annotated.
import type { Fixity } from '../syntax/tree.js';
import type { Poll } from './interrupt.js';
import { fill, glue, render, stack, type Doc } from './layout.js';
import { Names } from './names.js';
import { dependsOn, expose, forEachVariable, whnf } from './normalise.js';
import type { Scope } from './scope.js';
import type { Signature } from './signature.js';
import type { Constraint } from './store.js';
import { functionBody, shift, substitute } from './substitute.js';
import { Tag, type Pi, type Root, type Term } from './term.js';

export interface PrintOptions {
  readonly width: number;
  readonly poll?: Poll;
  /** As a user would write it: no types on lambdas, and no more eta-expansion than reading back needs. */
  readonly brief?: boolean;
  /** Show implicit arguments too. */
  readonly implicit?: boolean;
  /** Keep `{x:A} B` where `x` does not occur. In a query it differs from `A -> B`. */
  readonly keepBinders?: boolean;
}

/** A printed term, with how tightly it holds together. */
interface Phrase {
  readonly doc: Doc;
  readonly precedence: number;
  readonly grouping?: string;
}

const [BINDER, ARROW, APPLICATION, ATOM] = [-2, -1, 10_001, 10_002];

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
  /** The binders around the term being printed, outermost first. */
  private readonly context: { name: string; type: Term | undefined }[] = [];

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
    return render(doc, this.options.width, this.options.poll);
  }

  doc(term: Term, type?: Term): Doc {
    this.nameVariablesOf(term);
    return this.phrase(term, type).doc;
  }

  /** As `doc`, in parentheses unless it is one name. */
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
    forEachVariable(term, (variable) => {
      if (variable.name !== '') this.names.ofVariable(variable);
    });
  }

  private phrase(term: Term, type: Term | undefined): Phrase {
    this.options.poll?.();
    term = whnf(term);
    if (term.tag === Tag.Pi) return this.piPhrase(term);
    const binders: Doc[] = [];
    let expected = type && expose(type);
    while (term.tag === Tag.Lambda || (expected?.tag === Tag.Pi && term.tag !== Tag.Pi && this.needsExpansion(term))) {
      const binder = expected?.tag === Tag.Pi ? expected : undefined;
      const domain = binder && !this.options.brief ? this.phrase(binder.domain, undefined).doc : undefined;
      const name = this.enter(term.tag === Tag.Lambda ? term.name : '', binder?.domain);
      binders.push(domain === undefined ? `[${name}]` : glue(`[${name}:`, domain, ']'));
      term = whnf(functionBody(term));
      expected = binder && expose(binder.body);
    }
    const body = term.tag === Tag.Pi ? this.piPhrase(term) : this.rootPhrase(term);
    binders.forEach(() => this.leave());
    return binders.length === 0 ? body : { doc: fill([...binders, body.doc]), precedence: BINDER };
  }

  private needsExpansion(term: Root): boolean {
    if (!this.options.brief) return true;
    if (term.tag !== Tag.Constant) return false;
    return term.args.length < term.head.implicit + arityOf(this.fixityOf(term));
  }

  private piPhrase(first: Pi): Phrase {
    const leading: Doc[] = [];
    const premises: Doc[] = [];
    let pending: Doc[] = leading;
    let arrow = '';
    let count = 0;
    let rest: Term = first;
    for (; rest.tag === Tag.Pi; rest = whnf(rest.body), count++) {
      const domain = this.phrase(rest.domain, undefined);
      if (rest.dependent && (this.options.keepBinders || dependsOn(rest.body, 0))) {
        pending.push(glue(`${arrow}{${this.enter(rest.name, rest.domain)}:`, domain.doc, '}'));
        arrow = '';
      } else {
        this.enterAs('_', rest.domain);
        premises.push(fill([...(pending === leading ? [] : pending), glue(arrow, operand(domain, ARROW))]));
        [pending, arrow] = [[], '-> '];
      }
    }
    premises.push(fill([...(pending === leading ? [] : pending), glue(arrow, this.phrase(rest, undefined).doc)]));
    for (let i = 0; i < count; i++) this.leave();
    return { doc: fill([...leading, stack(premises)]), precedence: leading.length > 0 ? BINDER : ARROW };
  }

  private fixityOf(term: Root): Fixity | undefined {
    const isPlain = term.tag !== Tag.Constant || this.options.implicit;
    return isPlain ? undefined : this.signature.fixities.get(term.head);
  }

  private rootPhrase(term: Root): Phrase {
    const { name, type } = this.headOf(term);
    const hidden = term.tag === Tag.Constant && !this.options.implicit ? term.head.implicit : 0;
    const args: Phrase[] = [];
    let rest = type;
    for (let index = 0; index < term.args.length; index++) {
      const binder = rest && expose(rest);
      const domain = binder?.tag === Tag.Pi ? binder.domain : undefined;
      rest = binder?.tag === Tag.Pi ? binder.body : undefined;
      if (index < hidden) continue;
      const isFunction = domain !== undefined && expose(domain).tag === Tag.Pi;
      args.push(this.phrase(term.args[index], isFunction ? substitute(domain, term.args, index) : undefined));
    }
    const fixity = this.fixityOf(term);
    const isOperator = fixity !== undefined && args.length >= arityOf(fixity);
    const head = isOperator
      ? operatorPhrase(name, fixity, args.splice(0, arityOf(fixity)))
      : { doc: name, precedence: ATOM };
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
