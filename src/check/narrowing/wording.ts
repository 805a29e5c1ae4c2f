// The text of a clause, of a block's assumption or of a whole block, which can be read again with some of it changed.
import { Blocked, Elaboration, type Environment, type Judgment } from '../../elaborate/elaborate.js';
import { Resolver } from '../../elaborate/resolve.js';
import type { Block, BlockMember } from '../../judgments/claims.js';
import { CircularType, Generalisation } from '../../lf/generalise.js';
import type { Span } from '../../lf/provenance.js';
import { Constant, type Term } from '../../lf/term.js';
import { commentsBetweenTokens } from '../../syntax/comments.js';
import { Rejection, unlessThrown } from '../../syntax/diagnostic.js';
import { isNameCharacter } from '../../syntax/lexer.js';
import { readItems } from '../../syntax/parser.js';
import { outermost, spanOf } from '../../syntax/span.js';
import { quantified, untrusted } from '../../syntax/structure.js';
import type { Binding, Expression } from '../../syntax/tree.js';
import { judgmentOf } from '../../writing/reading.js';
import type { ModesOf } from '../clause/flow.js';
import { typingsOf, withoutQuantifiers } from '../clause/quantifiers.js';
import { headOf } from '../clause/written-clause.js';
import { allIn, argumentSites, isVariable, type Site } from './sites.js';

export type NarrowedSubject = Constant | BlockMember | Block;

/** The span counts from the start of the item. */
export interface Replacement extends Span {
  readonly text: string;
}

export interface TrialReading {
  /** The type is closed. Its first `implicit` binders are the free variables and the outermost quantifiers. */
  readonly type: Term;
  readonly implicit: number;
  /** No equation is left over, and every variable has a type. */
  readonly isDecided: boolean;
}

const UNREADABLE = [Rejection, Blocked, CircularType];

export function declarationOf(subject: NarrowedSubject): Constant | undefined {
  return subject instanceof Constant ? subject : 'block' in subject ? subject.block.label : subject.label;
}

export class ClauseWording {
  readonly text: string;
  /** The arguments of the atoms and of the binders' types. There are none if the text no longer reads as it did. */
  readonly arguments: readonly Site[] = [];
  /** Every place where a variable is written, in the order of the text. */
  readonly variables: readonly Site[];
  private readonly environment: Environment;
  /** The text with blanks in the place of its comments. */
  private readonly code: string;

  constructor(
    { signature, width, poll }: Environment,
    readonly subject: NarrowedSubject,
    readonly declared: Constant,
    modesOf: ModesOf,
  ) {
    const { itemText, dialect } = declared.provenance;
    this.text = itemText;
    this.environment = { signature, width, poll, dialect };
    this.code = commentsBetweenTokens(itemText, dialect).reduce(
      (code, { start, end }) => code.slice(0, start) + ' '.repeat(end - start) + code.slice(end),
      itemText,
    );
    const syntax = this.parse(itemText);
    const node = syntax && unlessThrown(UNREADABLE, () => new Resolver(signature, dialect, []).expression(syntax.type));
    if (syntax && node) this.arguments = argumentSites(node, modesOf, syntax.given);
    this.variables = this.arguments.flatMap(allIn).filter(isVariable);
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Returns what heads the subterm, as it is written. */
  nameAt({ node }: Site): string {
    return this.textOf(headOf(node));
  }

  occurrencesOf(name: string): Site[] {
    return this.variables.filter((site) => this.nameAt(site) === name);
  }

  /** Puts a single name in the place of a subterm and its parentheses. */
  replacing({ node }: Site, name: string): Replacement {
    const { start, end } = node.outer ?? node;
    const gap = (offset: number): string => (isNameCharacter(this.text.charCodeAt(offset)) ? ' ' : '');
    return { start, end, text: gap(start - 1) + name + gap(end) };
  }

  /** Leaves the subterm for reconstruction to find. An ascription goes with its colon. */
  loosening(site: Site): Replacement {
    const { node, ascription } = site;
    if (ascription?.whole !== node) return this.replacing(site, '_');
    const { end } = node.outer ?? node;
    const before = this.code.slice(0, (node.outer ?? node).start);
    const colon = /\s*:\s*$/.exec(before);
    if (colon === null) return this.replacing(site, '_');
    const [, name] = /(?<=\s)\(([^\s()[\]{}]+)$/.exec(before.slice(0, colon.index)) ?? [];
    const isAlone = name !== undefined && /^\)[\s).]/.test(this.text.slice(end));
    return isAlone
      ? { start: colon.index - name.length - 1, end: end + 1, text: name }
      : { start: colon.index, end, text: '' };
  }

  /** Returns nothing if the changed text is ill typed. */
  read(replacements: readonly Replacement[]): TrialReading | undefined {
    const text = outermost(replacements, spanOf).reduceRight(
      (rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end),
      this.text,
    );
    const syntax = this.parse(text);
    if (syntax === undefined) return undefined;
    const freed: Binding[] = [];
    const main = withoutQuantifiers(syntax.type, freed, syntax.limit);
    return unlessThrown(UNREADABLE, () => {
      const elaboration = new Elaboration(this.environment);
      const typings = typingsOf(freed.filter(({ name, type }) => type && !name.text.endsWith(' _')));
      const isDetermined = runLeniently(elaboration, [...typings, { type: main }]);
      const type = elaboration.mainTerms[2 * typings.length];
      const general = new Generalisation([type], elaboration.unifier);
      const isDecided = isDetermined && elaboration.unifier.undecided().length === 0;
      return { type: general.type(type), implicit: general.variables.length, isDecided };
    });
  }

  /** The first `given` binders lie around the subject, and the first `limit` are its variables. */
  private parse(text: string): { type: Expression; given: number; limit: number } | undefined {
    const { subject, environment } = this;
    const [item] = readItems(text, { dialect: environment.dialect, queries: false });
    const declaration = untrusted(item.declaration);
    if (subject instanceof Constant) {
      const { type, value } = declaration.tag === 'constant' ? judgmentOf(environment, declaration) : {};
      return type && !value ? { type, given: 0, limit: Infinity } : undefined;
    }
    if (declaration.tag !== 'block') return undefined;
    const bindings = [...declaration.some, ...declaration.block];
    if ('block' in subject) {
      const { type } = bindings[subject.position];
      const around = bindings.slice(0, subject.position);
      return type && { type: quantified(around, type), given: around.length, limit: Infinity };
    }
    const end = { start: item.end, end: item.end };
    const sort: Expression = { tag: 'sequence', ...end, elements: [{ tag: 'type', ...end }] };
    return { type: quantified(bindings, sort), given: 0, limit: subject.some };
  }
}

/** A binder whose uses are all left out has no type, which does the experiment no harm. Returns whether all have one. */
function runLeniently(elaboration: Elaboration, judgments: readonly Judgment[]): boolean {
  try {
    elaboration.run(judgments);
    return true;
  } catch (error) {
    if (error instanceof Rejection && error.diagnostics.every(({ kind }) => kind === 'ambiguous')) return false;
    throw error;
  }
}
