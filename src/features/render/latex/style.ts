// Spells names in LaTeX. Each constant is a macro that takes its explicit arguments, so a user can redefine it.
import { telescope } from '../../../lf/normalise.js';
import type { Fixity } from '../../../lf/signature.js';
import type { Constant } from '../../../lf/term.js';
import { arityOf } from '../../../print/phrase.js';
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

/** For each macro of terms.tex, the arguments that are not shown in the source's notation, counted from 0. */
const UNSHOWN: Record<string, readonly number[] | undefined> = {
  '\\elfsequent': [0],
  '\\elfclosedsequent': [0],
  '\\elfincontext': [0],
  '\\elflambda': [0],
  '\\elfshort': [1],
  '\\elfphrase': [0, 1],
  '\\elfoperand': [0, 1],
  '\\elfput': [0],
};

/** Estimates how many characters a spelled term shows. A name counts with the blank or parenthesis beside it. */
export function visibleLength(tex: string): number {
  const outer: { macro: string; argument: number; isShown: boolean }[] = [];
  let here = { macro: '', argument: 0, isShown: true };
  let length = 0;
  for (const token of tex.match(/\\[a-zA-Z]+|\\.|[{}]|[^\\{}_ ]+/g) ?? []) {
    if (token === '{') {
      outer.push(here);
      // A constant with arguments is likely to stand in parentheses.
      if (here.isShown && here.macro === '\\elf' && here.argument === 1) length++;
      const isUnshown = UNSHOWN[here.macro]?.includes(here.argument);
      here.argument++;
      here = { macro: '', argument: 0, isShown: here.isShown && !isUnshown };
    } else if (token === '}') here = outer.pop() ?? here;
    else if (token.startsWith('\\')) here = { ...here, macro: token, argument: 0 };
    else if (here.isShown) length += token.length + 1;
  }
  return length;
}

/** Returns how an operator groups and its level, as two arguments of a macro. */
export function fixityTex(fixity: Fixity): string {
  return `{${fixity.position === 'infix' ? fixity.associativity : fixity.position}}{${fixity.precedence}}`;
}

/** Puts a name among its arguments, as the source does. */
export function inSourceOrder(name: string, fixity: Fixity | undefined, args: readonly string[]): string {
  const operands = arityOf(fixity);
  if (fixity === undefined || args.length < operands) return [name, ...args].join('\\elfspace ');
  const parts = fixity.position === 'prefix' ? [name, args[0]] : [args[0], name, ...args.slice(1, operands)];
  const operation = parts.join('\\elfspace ');
  return args.length === operands ? operation : inSourceOrder(`(${operation})`, undefined, args.slice(operands));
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
    return this.macroOf(family, 0) ?? nameOf(family);
  }

  label(rule: Constant): string {
    return isAnonymous(rule) ? '' : `\\elflabel{${escapeText(rule.name)}}`;
  }

  /** The letters of a variable are a macro's argument, so that an author can choose others. */
  variable(name: string): string {
    const [, stem, digits = '', primes = ''] = /^([A-Za-z]+)(\d*)('*)$/.exec(name) ?? [];
    if (stem === undefined) return `\\elfvariable{${escapeText(name)}}`;
    const letters = `\\elf${stem.length === 1 ? 'var' : 'word'}{${stem}}`;
    return digits || primes ? `{${letters}${digits && `_{${digits}}`}${primes}}` : letters;
  }

  /** Returns the macro that takes the constant's explicit arguments, if it has one and `count` is their number. */
  macroOf(constant: Constant, count: number): string | undefined {
    if (count > MAX_ARGUMENTS || count !== this.arityOf(constant) || !this.catalog.placeOf(constant)) return undefined;
    this.used.add(constant);
    return `\\elf{${this.keyOf(constant)}}`;
  }

  /** Returns the definition that gives a constant the notation of the source. */
  defaultNotation(constant: Constant, fixity: Fixity | undefined): string {
    const count = this.arityOf(constant);
    const args = Array.from({ length: count }, (_, index) => `#${index + 1}`);
    const key = `{${this.keyOf(constant)}}`;
    const head =
      fixity && count === arityOf(fixity) ? `\\elfoperator${key}${fixityTex(fixity)}` : `\\elfnotation${key}`;
    return `${head}${count > 0 ? `[${count}]` : ''}{${inSourceOrder(nameOf(constant), fixity, args)}}`;
  }

  private arityOf(constant: Constant): number {
    if (!this.arities.has(constant))
      this.arities.set(constant, telescope(constant.type).binders.length - constant.implicit);
    return this.arities.get(constant) as number;
  }
}

/** Math mode ignores blanks, so those between the parts of a spelled term become a macro. */
export function spaced(term: string): string {
  return term.replace(/(?<!\\|\\elfspace) /g, '\\elfspace ');
}
