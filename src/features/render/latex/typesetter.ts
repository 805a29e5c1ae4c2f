// Spells a term as the macros of terms.tex. The printer will not do: only TeX knows the author's notation, and so
// which binders are opened and where parentheses go.
import type { Subordination } from '../../../judgments/subordination.js';
import type { Poll } from '../../../lf/interrupt.js';
import {
  asVariable,
  conclusion,
  dependsOn,
  expose,
  familyOf,
  forDisplay,
  isDerivation,
  telescope,
  whnf,
} from '../../../lf/normalise.js';
import { functionBody, shift, substitute } from '../../../lf/substitute.js';
import { isRoot, Tag, type Constant, type ConstantRoot, type Pi, type Root, type Term } from '../../../lf/term.js';
import { APPLICATION, arityOf, ARROW, BINDER, chainingOperand } from '../../../print/phrase.js';
import { Typesetter, type Binder, type Setting } from '../model/typesetter.js';
import { parameterHintsIn } from './parameters.js';
import { fixityTex, inSourceOrder, nameOf, type LatexStyle } from './style.js';

/** A step of a derivation repeats no more of the hypotheses from further down than this. */
const MAX_INHERITED = 8;
/** TeX keeps a copy of an argument for each macro around it, so a deeper term would use up its memory. */
const MAX_NESTING = 150;

function phrase(level: number, text: string): string {
  return `\\elfphrase{none}{${level}}{${text}}`;
}

function operand(level: number, text: string): string {
  return `\\elfoperand{}{${level}}{${text}}`;
}

function applied(head: string, args: readonly string[]): string {
  const operands = args.map((arg) => operand(APPLICATION, arg));
  return args.length === 0 ? head : phrase(APPLICATION, inSourceOrder(head, undefined, operands));
}

export class LatexTypesetter extends Typesetter {
  declare readonly style: LatexStyle;
  private readonly poll: Poll;
  private hints = new Map<number, string[]>();
  /** With substitution, a schematic `E` on its own stands for `E` applied to its parameters. */
  private readonly parameters = new Map<Binder, string[]>();
  /** For each schematic variable, the bound variables around it that it could mention, and may not. */
  private readonly excluded = new Map<string, Set<string>>();
  private readonly mentioned = new Set<Binder>();
  private isInHypothesis = false;
  /** How many more names the argument that is being spelled may show. */
  private left = 0;
  private nesting = 0;

  constructor(
    setting: Setting & { style: LatexStyle },
    private readonly subordination: Subordination,
    private readonly annotates: boolean,
  ) {
    super(setting, annotates);
    this.poll = setting.poll;
  }

  override show(term: Term, type?: Term): string {
    this.left = this.size;
    return this.spell(term, type, true);
  }

  override enterImplicit(constant: Constant, each?: (variable: string, type: string) => void): Term {
    this.hints = parameterHintsIn(constant.type);
    return super.enterImplicit(constant, each);
  }

  /** In `Γ, x : A`, everyone takes it that `A` does not mention `x`. */
  override enterHypothesis(domain: Term, hint?: string): string {
    this.isInHypothesis = true;
    const text = super.enterHypothesis(domain, hint);
    this.isInHypothesis = false;
    return text;
  }

  /** A context has every hypothesis in view, but no parameter that an assumption is about, and no unused name. */
  override sequent(from: number, goal: Term): string {
    const text = this.show(goal);
    const subjects = new Set(this.binders.map((_, level) => this.subjectOf(level)));
    const inherited: string[] = [];
    const own: string[] = [];
    this.binders.forEach((binder, level) => {
      if (!binder.hypothesis) return;
      const alone = this.spellHypothesis(binder.hypothesis);
      const isNameless = isDerivation(binder.type) && !this.mentioned.has(binder);
      const inContext = subjects.has(binder) ? undefined : isNameless ? binder.hypothesis.type : alone;
      const shown = inContext === undefined ? [] : [`\\elfincontext{${inContext}}`];
      if (level < from) inherited.push(...shown);
      else own.push(...(inContext === alone ? [`\\elfalways{${alone}}`] : [`\\elfalone{${alone}}`, ...shown]));
    });
    if (inherited.length > MAX_INHERITED)
      inherited.splice(0, inherited.length - MAX_INHERITED, '\\elfincontext{\\ldots}');
    const family = this.style.keyOf(conclusion(whnf(goal)).head);
    return `\\elf${this.isClosed ? 'closed' : ''}sequent{${family}}{${[...inherited, ...own].join('')}}{${text}}`;
  }

  override conditions(): string[] {
    const variable = (name: string): string => this.style.variable(name);
    return [...this.excluded].map(
      ([name, bound]) => `\\elffresh{${[...bound].map(variable).join(',')}}{${variable(name)}}`,
    );
  }

  /** The assumption `of x T` is about the parameter `x`. */
  private subjectOf(level: number): Binder | undefined {
    const { hypothesis, type } = this.binders[level];
    const judgment = whnf(type);
    const first = hypothesis && judgment.tag === Tag.Constant ? judgment.args[judgment.head.implicit] : undefined;
    const index = first && asVariable(first);
    return typeof index === 'number' ? this.binders[level - 1 - index] : undefined;
  }

  /** Each argument of a term that `isWhole` is cut short on its own. */
  private spell(written: Term, type: Term | undefined, isWhole = false): string {
    this.poll();
    if (this.left-- <= 0 || this.nesting > MAX_NESTING) return this.style.ellipsis;
    const term = forDisplay(written);
    if (term.tag === Tag.Pi) return this.product(term);
    if (isRoot(term) && (!type || expose(type).tag !== Tag.Pi)) return this.root(term, isWhole);
    const long = this.function(term, type as Term);
    const isVariable = isRoot(term) && term.tag !== Tag.Constant && term.args.length === 0 && !this.annotates;
    return isVariable ? `\\elfshort{${this.style.variable(this.headOf(term).name)}}{${long}}` : long;
  }

  private enterLocal(hint: string, type: Term): string {
    const name = this.printer.names.forBinder(hint, type);
    this.push({ name, type, isLocal: true });
    return this.style.variable(name);
  }

  /** Every binder is written out, so that a notation can open it. */
  private function(term: Term, type: Term): string {
    const { depth, style } = this;
    const [variables, binders]: string[][] = [[], []];
    let rest = expose(type);
    for (; rest.tag === Tag.Pi; rest = expose(rest.body), term = forDisplay(functionBody(term))) {
      const annotation = this.annotates ? style.colon + this.spell(rest.domain, undefined) : '';
      const variable = this.enterLocal(term.tag === Tag.Lambda ? term.name : this.nextParameterOf(term), rest.domain);
      variables.push(`{${variable}}`);
      binders.push(style.lambda.join(variable + annotation));
    }
    const body = this.spell(term, undefined);
    this.leaveTo(depth);
    return `\\elflambda{${variables.join('')}}{${binders.join('\\elfspace ')}}{${body}}`;
  }

  private nextParameterOf(term: Term): string {
    if (term.tag !== Tag.Bound) return '';
    const level = this.depth - 1 - term.head;
    return (this.parameters.get(this.binders[level]) ?? this.hints.get(level))?.[term.args.length] ?? '';
  }

  private product(first: Pi): string {
    const { depth, style } = this;
    const parts: string[] = [];
    let level = ARROW;
    let rest: Term = first;
    for (; rest.tag === Tag.Pi; rest = whnf(rest.body)) {
      const domain = this.spell(rest.domain, undefined);
      if (rest.dependent && dependsOn(rest.body, 0)) {
        if (rest === first) level = BINDER;
        parts.push(style.pi.join(this.enterLocal(rest.name, rest.domain) + style.colon + domain));
      } else {
        this.pass(rest.domain);
        parts.push(operand(ARROW, domain), style.arrow);
      }
    }
    parts.push(this.spell(rest, undefined));
    this.leaveTo(depth);
    return phrase(level, parts.join('\\elfspace '));
  }

  private headOf({ tag, head }: Root): { name: string; type: Term } {
    if (tag === Tag.Constant) return head;
    if (tag === Tag.Free) return { name: this.printer.names.ofVariable(head), type: head.type };
    const { name, type } = this.binders[this.depth - 1 - head];
    return { name, type: shift(type, head + 1) };
  }

  private root(term: Root, isWhole: boolean): string {
    const { name, type } = this.headOf(term);
    const { binders } = telescope(type);
    const hidden = term.tag === Tag.Constant ? term.head.implicit : 0;
    this.nesting++;
    const args = term.args.slice(hidden).map((arg, index) => {
      const { domain } = binders[hidden + index];
      if (isWhole) this.left = this.size;
      return this.spell(arg, expose(domain).tag === Tag.Pi ? substitute(domain, term.args, hidden + index) : undefined);
    });
    this.nesting--;
    if (term.tag === Tag.Constant) return this.constant(term, args);
    const binder = term.tag === Tag.Bound ? this.binders[this.depth - 1 - term.head] : undefined;
    if (binder) this.mentioned.add(binder);
    if (!binder || binder.isLocal) return applied(this.style.variable(name), args);
    return this.instance(binder, term, args, binders);
  }

  private constant({ head }: ConstantRoot, args: readonly string[]): string {
    const macro = this.style.macroOf(head, args.length);
    if (macro) return macro + args.map((arg) => `{${arg}}`).join('');
    const fixity = this.signature.fixities.get(head);
    if (!fixity || args.length !== arityOf(fixity)) return applied(nameOf(head), args);
    const operands = args.map((arg, index) =>
      index === chainingOperand(fixity) ? `\\elfoperand${fixityTex(fixity)}{${arg}}` : operand(fixity.precedence, arg),
    );
    return `\\elfphrase${fixityTex(fixity)}{${inSourceOrder(nameOf(head), fixity, operands)}}`;
  }

  /** Spells a schematic variable with its arguments. */
  private instance(binder: Binder, term: Root, args: readonly string[], domains: readonly Pi[]): string {
    const { style } = this;
    const given = term.args.map(asVariable).map((index) => {
      const argument = typeof index === 'number' ? this.binders[this.depth - 1 - index] : undefined;
      return argument?.isLocal ? argument.name : undefined;
    });
    const parameters = this.parameters.get(binder) ?? this.nameParameters(binder, given, domains);
    if (!this.isInHypothesis) this.exclude(binder, parameters);
    if (args.length === 0) return style.variable(binder.name);
    const changes = parameters.map((name, index) =>
      name === given[index] ? `\\elfsame{${args[index]}}` : `\\elfput{${style.variable(name)}}{${args[index]}}`,
    );
    return `\\elfinstance{${style.variable(binder.name)}}{${changes.join('')}}`;
  }

  /** A parameter takes the name of the bound variable that is first given for it. No two share a name. */
  private nameParameters(binder: Binder, given: readonly (string | undefined)[], domains: readonly Pi[]): string[] {
    const { names } = this.printer;
    const hints = domains.length > 0 ? this.hints.get(this.binders.indexOf(binder)) : undefined;
    const parameters = given.map((name, index) => {
      const isOwn = name !== undefined && given.indexOf(name) === index;
      const parameter = isOwn ? name : names.forBinder(hints?.[index] ?? '', domains[index].domain);
      names.hold(parameter);
      return parameter;
    });
    for (const name of parameters.toReversed()) names.release(name);
    this.parameters.set(binder, parameters);
    return parameters;
  }

  private exclude({ name, type }: Binder, parameters: readonly string[]): void {
    for (const local of this.binders) {
      if (!local.isLocal || local.name === '_' || parameters.includes(local.name)) continue;
      if (this.subordination.isAtOrBelow(familyOf(local.type), familyOf(type)))
        this.excluded.set(name, (this.excluded.get(name) ?? new Set<string>()).add(local.name));
    }
  }
}
