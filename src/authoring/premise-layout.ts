// New premises are laid out like those of the neighbouring clauses.
import { familyOf } from '../lf/normalise.js';
import { Tag, type Constant, type Term } from '../lf/term.js';
import type { Theory } from '../judgments/theory.js';
import { readItems } from '../syntax/parser.js';
import type { ConstantDeclaration, Element } from '../syntax/tree.js';
import type { Writer } from '../writing/writer.js';

export const LINE_WIDTH = 100;
const LEAST_WIDTH = 80;
/** This much of a line is left for the indentation and the name of a clause. */
export const MARGIN = 18;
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

export class PremiseLayout {
  /** With `->`, the premises come before the head, and the last is solved first. */
  readonly arrow: '<-' | '->' = '<-';
  /** This stands between two parts of a clause, and has the arrow in it. */
  private readonly joint: string = '\n   <- ';

  /** The first of `models` that has a premise is imitated. */
  constructor(
    models: Iterable<Constant>,
    readonly width: number,
  ) {
    for (const { provenance } of models) {
      const { itemText, dialect } = provenance;
      if (!/<-|->/.test(itemText)) continue;
      const [{ declaration }] = readItems(itemText, { dialect, queries: false });
      const arrow =
        declaration.tag === 'constant' && spineOf(declaration).find(({ tag }) => tag === '<-' || tag === '->');
      if (!arrow) continue;
      const shortest = (blanks: string): string =>
        blanks.includes('\n') ? blanks.slice(blanks.lastIndexOf('\n')) : ' ';
      const before = itemText.slice(itemText.slice(0, arrow.start).trimEnd().length, arrow.start);
      const after = /^\s*/.exec(itemText.slice(arrow.end))?.[0] ?? '';
      this.arrow = arrow.tag as '<-' | '->';
      this.joint = shortest(before) + this.arrow + shortest(after);
      return;
    }
  }

  /** The family's own clauses come first, then those of other proofs, and then any rule. */
  static of({ signature, total }: Theory, siblings: readonly Constant[]): PremiseLayout {
    const others = signature.constants().slice(-RECENT);
    const proofs = others.filter(({ role, type }) => role === 'object' && total.get(familyOf(type)));
    const rules = others.filter(({ role, provenance }) => role === 'object' && provenance.itemText.includes('<-'));
    return new PremiseLayout([...rules, ...proofs, ...siblings].reverse(), usualWidth(others));
  }

  /** Returns what goes between `parts`, which follow `taken` characters of their line. */
  jointFor(parts: readonly string[], taken: number, arrow = this.arrow): string {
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

export function writePart(writer: Writer, part: Term): string {
  const text = writer.printer.render(writer.doc(part)).replace(/\[_\d+\]/g, '[_]');
  return part.tag === Tag.Pi ? `(${text.replaceAll('\n', '\n ')})` : text;
}
