// Spells terms in LaTeX. Each constant is a macro that takes its explicit arguments, so a user can redefine it.
import { telescope } from '../../../lf/normalise.js';
import type { Fixity } from '../../../lf/signature.js';
import type { Constant } from '../../../lf/term.js';
import { flatten, glue, type Doc } from '../../../print/layout.js';
import { isAnonymous, type Catalog } from '../book/catalog.js';
import type { Style } from '../model/tree.js';
import { escapeCode, escapeKey, escapeText } from './text.js';

/** TeX allows a macro no more arguments than this. */
const MAX_ARGUMENTS = 9;

/** Spells a name for math mode. One that is all symbols looks best in a typewriter font, where they line up. */
export function nameOf({ name }: Constant): string {
  return /^[!-/:-@[-`{-~]+$/.test(name)
    ? `\\elfsymbol{${escapeCode(name)}}`
    : `\\elfname{${escapeText(name).replaceAll(' ', '\\ ')}}`;
}

/** Estimates how many characters a spelled term shows. */
export function visibleLength(tex: string): number {
  return tex
    .replace(/\\elfparens/g, '()')
    .replace(/\\[a-zA-Z]+|\}/g, '')
    .replace(/\{/g, ' ')
    .replace(/ +/g, ' ').length;
}

export class LatexStyle implements Style {
  readonly arrow = '{\\to}';
  readonly colon = '{:}';
  readonly ellipsis = '\\ldots{}';
  readonly turnstile = '{\\vdash}';
  readonly pi = ['\\{', '\\}'] as const;
  readonly lambda = ['[', ']'] as const;
  readonly parentheses = ['\\elfparens{', '}'] as const;
  /** Only a constant whose macro has been used needs a notation. */
  readonly used = new Set<Constant>();
  private readonly arities = new Map<Constant, number>();

  constructor(private readonly catalog: Catalog) {}

  keyOf(constant: Constant): string {
    return escapeKey(this.catalog.placeOf(constant)?.key ?? '');
  }

  constant(constant: Constant): string {
    return nameOf(constant);
  }

  /** Spells a family without indices, in the user's notation. */
  nonterminal(family: Constant): string {
    return flatten(this.application(family, []) ?? nameOf(family));
  }

  label(rule: Constant): string {
    return isAnonymous(rule) ? '' : `\\elflabel{${escapeText(rule.name)}}`;
  }

  variable(name: string): string {
    const [, stem, digits = '', primes = ''] = /^([A-Za-z]+)(\d*)('*)$/.exec(name) ?? [];
    if (stem === undefined) return `\\elfvariable{${escapeText(name)}}`;
    return `${stem.length === 1 ? stem : `\\mathit{${stem}}`}${digits && `_{${digits}}`}${primes}`;
  }

  application(constant: Constant, args: readonly Doc[]): Doc | undefined {
    if (!this.hasMacro(constant) || args.length !== this.arityOf(constant)) return undefined;
    this.used.add(constant);
    return glue(`\\elf{${this.keyOf(constant)}}`, ...args.flatMap((arg) => ['{', arg, '}']));
  }

  /** Returns the definition that gives a constant the notation of the source. */
  defaultNotation(constant: Constant, fixity: Fixity | undefined): string {
    const count = this.arityOf(constant);
    const args = Array.from({ length: count }, (_, index) => `#${index + 1}`);
    const name = nameOf(constant);
    const operands = fixity === undefined ? 0 : fixity.position === 'infix' ? 2 : 1;
    const isOperator = fixity !== undefined && count >= operands;
    const operation = (
      !isOperator ? [name] : fixity.position === 'prefix' ? [name, '#1'] : ['#1', name, ...args.slice(1, operands)]
    ).join('\\elfspace');
    const further = args.slice(isOperator ? operands : 0);
    const head = isOperator && further.length > 0 ? `(${operation})` : operation;
    return `\\elfnotation{${this.keyOf(constant)}}${count > 0 ? `[${count}]` : ''}{${[head, ...further].join('\\elfspace')}}`;
  }

  private hasMacro(constant: Constant): boolean {
    return this.catalog.placeOf(constant) !== undefined && this.arityOf(constant) <= MAX_ARGUMENTS;
  }

  private arityOf(constant: Constant): number {
    if (!this.arities.has(constant))
      this.arities.set(constant, telescope(constant.type).binders.length - constant.implicit);
    return this.arities.get(constant) as number;
  }
}

/** Math mode ignores blanks, so those between the parts of a spelled term become a macro. */
export function spaced(term: string): string {
  return term.replace(/(?<!\\) /g, '\\elfspace ');
}
