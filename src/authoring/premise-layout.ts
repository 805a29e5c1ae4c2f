// New premises are laid out like those of their clause, or else of its neighbours, whichever command writes them.
import type { Theory } from '../judgments/theory.js';
import { familyOf } from '../lf/normalise.js';
import type { Dialect } from '../lf/provenance.js';
import { Tag, type Constant, type Term } from '../lf/term.js';
import { readItems } from '../syntax/parser.js';
import type { ConstantDeclaration, Element, Item } from '../syntax/tree.js';
import type { Writer } from '../writing/writer.js';

const LINE_WIDTH = 100;
const LEAST_WIDTH = 80;
/** The room on a line for the indentation and the name of a clause. */
const MARGIN = 18;
/** So many of the latest declarations may serve as a model. */
const RECENT = 300;

/** Returns what stands side by side in a clause, under its leading quantifiers. */
export function spineOf({ type }: ConstantDeclaration): readonly Element[] {
  let elements = type?.elements ?? [];
  while (elements.length === 1 && elements[0].tag === 'pi') ({ elements } = elements[0].body);
  return elements;
}

/** Returns the width that all but a few lines of these declarations keep to. */
function usualWidth(constants: readonly Constant[]): number {
  const lengths = constants.flatMap(({ provenance }) => provenance.itemText.split('\n').map(({ length }) => length));
  const usual = lengths.sort((one, other) => other - one).at(Math.floor(lengths.length / 20)) ?? 0;
  return Math.min(Math.max(usual, LEAST_WIDTH), LINE_WIDTH);
}

/** Lists what stands between the parts of a clause: each arrow, with a blank or a new line on either side. */
function jointsIn(itemText: string, dialect: Dialect): string[] {
  if (!/<-|->/.test(itemText)) return [];
  const [{ declaration }] = readItems(itemText, { dialect, queries: false });
  const shortest = (blanks: string): string => (blanks.includes('\n') ? blanks.slice(blanks.lastIndexOf('\n')) : ' ');
  return (declaration.tag === 'constant' ? spineOf(declaration) : []).filter(isArrow).map(({ tag, start, end }) => {
    const before = itemText.slice(itemText.slice(0, start).trimEnd().length, start);
    return shortest(before) + tag + shortest(/^\s*/.exec(itemText.slice(end))?.[0] ?? '');
  });
}

export function isArrow({ tag }: Element): boolean {
  return tag === '<-' || tag === '->';
}

export class PremiseLayout {
  /** With `->`, the premises come before the head, and the last is solved first. */
  readonly arrow: '<-' | '->';

  /** `joint` stands between two parts of a clause, and has the arrow in it. */
  private constructor(
    private readonly joint: string,
    readonly width: number,
  ) {
    this.arrow = joint.includes('->') ? '->' : '<-';
  }

  /** The family's own clauses come first, then those of other proofs, and then any rule. */
  static of({ signature, total }: Theory, siblings: readonly Constant[]): PremiseLayout {
    const others = signature.constants().slice(-RECENT);
    const proofs = others.filter(({ role, type }) => role === 'object' && total.get(familyOf(type)));
    const rules = others.filter(({ role, provenance }) => role === 'object' && provenance.itemText.includes('<-'));
    for (const { provenance } of [...rules, ...proofs, ...siblings].reverse()) {
      const [joint] = jointsIn(provenance.itemText, provenance.dialect);
      if (joint) return new PremiseLayout(joint, usualWidth(others));
    }
    return new PremiseLayout('\n   <- ', usualWidth(others));
  }

  /**
   * Returns the text that adds `premises`, which are in the order of search, at one place in the clause `item`. The text
   * follows an earlier part, or with `->` precedes it. `all` has the premises that the clause gains, at any place.
   */
  addition(item: Item, dialect: Dialect, premises: readonly string[], all = premises): string {
    const own = jointsIn(item.text, dialect);
    const model = own.find((joint) => joint.includes('\n')) ?? own.at(0);
    const arrow = own.at(0)?.includes('->') ? '->' : '<-';
    const joint = (model ? new PremiseLayout(model, this.width) : this).jointFor(all, item.text.length + MARGIN, arrow);
    const parts = premises.map((part) => continued(part, joint));
    return arrow === '->' ? parts.reverse().join(joint) + joint : joint + parts.join(joint);
  }

  /** The room for a head, a premise or a kind, beside the name and the indentation. */
  get partWidth(): number {
    return this.width - MARGIN;
  }

  /** Writes a head or a premise, on as many lines as it needs. */
  part(writer: Writer, part: Term): string {
    const text = writer.printer.render(writer.doc(part), this.partWidth).replace(/\[_\d+\]/g, '[_]');
    return part.tag === Tag.Pi ? `(${text.replaceAll('\n', '\n ')})` : text;
  }

  /** Returns a whole clause. `lay` lays out a clause that has a name and one part. */
  clause(name: string, parts: readonly string[], lay: (name: string, part: string) => string): string {
    const [first, ...rest] = parts;
    const opening = lay(name, '').slice(0, -1);
    const joint = this.jointFor(parts, opening.length);
    // The later lines of the first part stand clear of the arrows.
    const isHanging = joint.includes('\n') && !opening.includes('\n');
    const hanging = continued(/\n\s*$/.test(joint) ? first : first.replaceAll('\n   ', '\n'), joint);
    const start = isHanging ? opening + hanging : lay(name, first).slice(0, -1);
    return `${start}${rest.map((part) => joint + continued(part, joint)).join('')}.`;
  }

  /** Returns what goes between `parts`, which follow `taken` characters of their line. */
  private jointFor(parts: readonly string[], taken: number, arrow = this.arrow): string {
    const length = parts.reduce((sum, part) => sum + part.length + 4, taken);
    const fits = length <= this.width && !parts.some((part) => part.includes('\n'));
    return (fits || this.joint.includes('\n') ? this.joint : `\n   ${this.arrow} `).replace(this.arrow, arrow);
  }
}

/** Indents the later lines of a part past the `joint` before it. */
export function continued(part: string, joint: string): string {
  const indent = joint.slice(joint.lastIndexOf('\n') + 1).replace(/[^\t]/g, ' ');
  return part.replaceAll('\n', `\n${indent}`);
}

/** Returns how much of `rest` is a comment that an addition on a new line passes, so that it stays beside its part. */
export function commentAfter(rest: string, addition: string): number {
  return addition.startsWith('\n') ? (/^[ \t]*%[% ].*/.exec(rest)?.[0].length ?? 0) : 0;
}
