// In `equality/strings`, an equation between concatenations is solved if it has one solution, and otherwise waits.
import { expose } from '../../lf/normalise.js';
import { constant, Tag, TYPE, type Constant, type ConstantRoot, type Root, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import {
  arrows,
  enumerating,
  infix,
  isUnknown,
  Literal,
  sameAtom,
  waitOrFail,
  type Domain,
  type Installer,
} from './domain.js';
import type { Interpreter } from './meaning.js';

/** A text is never empty, and never stands beside another. */
type Piece = string | Term;

class Strings implements Interpreter {
  private readonly type: Term;
  private readonly concatenate: Constant;

  constructor(installer: Installer) {
    const solver = enumerating(Infinity, (count) => this.literal(String(count)));
    const type = (this.type = constant(installer.declare('string', TYPE, { solver })));
    const fixity = infix(9999, 'right');
    this.concatenate = installer.declare('++', arrows(type, type, type), { interpreter: this, fixity });
    installer.readLiterals((name) => (name.startsWith('"') ? this.literal(name.slice(1, -1)).head : undefined));
  }

  simplify(term: Term): Root {
    return this.write(this.read(term));
  }

  display(term: Term): Root {
    return this.simplify(term);
  }

  equate(own: Term, other: Term, unifier: Unifier): boolean {
    const [left, right] = [this.read(other), this.read(own)];
    if (!cancel(left, right, 'start') || !cancel(left, right, 'end')) return false;
    if (left.length === 0 && right.length === 0) return true;
    for (const [one, another] of [
      [left, right],
      [right, left],
    ]) {
      if (one.length === 1 && !isText(one[0]) && unifier.trySolve(one[0], this.write(another))) return true;
    }
    const pairs = left.every(isText)
      ? this.match(right, left.join(''), unifier)
      : right.every(isText)
        ? this.match(left, right.join(''), unifier)
        : pairOff(left, right, unifier);
    if (pairs === 'undecided') return waitOrFail(this.write(right), this.write(left), unifier);
    return pairs !== 'none' && pairs.every(([atom, value]) => unifier.equate(atom, value));
  }

  private match(pieces: readonly Piece[], text: string, unifier: Unifier): Pairs {
    if (!pieces.every((piece) => isText(piece) || isUnknown(piece, unifier))) return 'none';
    const ways = waysToSplit(pieces, text, unifier);
    if (ways.length !== 1) return ways.length === 0 ? 'none' : 'undecided';
    return ways[0].map(([atom, part]) => [atom, this.literal(part)]);
  }

  private literal(text: string): ConstantRoot {
    return constant(new Literal(`"${text}"`, this.type, this, text));
  }

  private read(term: Term, pieces: Piece[] = []): Piece[] {
    term = expose(term);
    if (term.tag !== Tag.Constant || term.head.interpreter !== this) pieces.push(term);
    else if (term.head instanceof Literal) {
      const text = (isText(pieces.at(-1)) ? (pieces.pop() as string) : '') + term.head.value;
      if (text !== '') pieces.push(text);
    } else for (const arg of term.args) this.read(arg, pieces);
    return pieces;
  }

  private write(pieces: readonly Piece[]): Root {
    const terms = (pieces.length === 0 ? [''] : pieces).map((piece) => (isText(piece) ? this.literal(piece) : piece));
    return terms.reduceRight((rest, first) => constant(this.concatenate, [first, rest])) as Root;
  }
}

/** The equations between atoms that an equation comes down to. */
type Pairs = [Term, Term][] | 'none' | 'undecided';

function isText(piece: Piece | undefined): piece is string {
  return typeof piece === 'string';
}

/** Takes off what both sides have at one end. Returns false if they differ there for certain. */
function cancel(left: Piece[], right: Piece[], end: 'start' | 'end'): boolean {
  const at = end === 'start' ? 0 : -1;
  while (left.length > 0 && right.length > 0) {
    const [one, other] = [left.at(at), right.at(at)] as Piece[];
    if (isText(one) && isText(other)) {
      const length = Math.min(one.length, other.length);
      const cut = (text: string): [string, string] =>
        end === 'start' ? [text.slice(0, length), text.slice(length)] : [text.slice(-length), text.slice(0, -length)];
      const [[shared, oneRest], [otherShared, otherRest]] = [cut(one), cut(other)];
      if (shared !== otherShared) return false;
      left.splice(at, 1, ...(oneRest ? [oneRest] : []));
      right.splice(at, 1, ...(otherRest ? [otherRest] : []));
    } else if (!isText(one) && !isText(other) && sameAtom(one, other)) {
      left.splice(at, 1);
      right.splice(at, 1);
    } else break;
  }
  return true;
}

/** Reconstruction needs `X ++ Y = A ++ B` solved piece by piece, where `A` and `B` are a declaration's variables. */
function pairOff(left: readonly Piece[], right: readonly Piece[], unifier: Unifier): Pairs {
  const isDeclared = (term: Term): boolean =>
    term.tag === Tag.Free && !term.head.flexible && term.head.level === 0 && term.head.instance === undefined;
  if (left.length !== right.length) return 'undecided';
  const pairs: [Term, Term][] = [];
  for (const [index, one] of left.entries()) {
    const other = right[index];
    if (one === other) continue;
    if (isText(one) || isText(other)) return 'undecided';
    const isPair = (isUnknown(one, unifier) && isDeclared(other)) || (isDeclared(one) && isUnknown(other, unifier));
    if (isPair || left.length === 1) pairs.push([one, other]);
    else if (!sameAtom(one, other)) return 'undecided';
  }
  return pairs;
}

/** Returns the first two ways to give each atom a part of `text`. */
function waysToSplit(pieces: readonly Piece[], text: string, unifier: Unifier): [Term, string][][] {
  const ways: [Term, string][][] = [];
  const deadEnds = new Set<number>();
  const extend = (index: number, from: number, parts: [Term, string][]): void => {
    unifier.tick();
    const piece = pieces[index];
    if (piece === undefined) return void (from === text.length && ways.push(parts));
    if (isText(piece)) return text.startsWith(piece, from) ? extend(index + 1, from + piece.length, parts) : undefined;
    const [place, found] = [index * (text.length + 1) + from, ways.length];
    if (deadEnds.has(place)) return;
    for (let to = index === pieces.length - 1 ? text.length : from; to <= text.length && ways.length < 2; to++) {
      extend(index + 1, to, [...parts, [piece, text.slice(from, to)]]);
    }
    if (ways.length === found) deadEnds.add(place);
  };
  extend(0, 0, []);
  return ways;
}

export const STRINGS: Domain = {
  name: 'equality/strings',
  topic: 'strings',
  install: (installer) => new Strings(installer),
};
