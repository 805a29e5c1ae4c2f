// Like things have like names. If `min-commutes` is to `plus-commutes` as `min` is to `plus`, then so are their proofs.
import { remembered } from '../../lf/lists.js';
import type { Signature } from '../../lf/signature.js';
import type { Constant, Term } from '../../lf/term.js';
import { argumentFamiliesOf } from '../../writing/terms.js';
import { LIKENESS, PRIOR } from './weights.js';

export type Renaming = (constant: Constant) => Constant;

/** A clause that may be the twin of a case. */
export interface Model {
  readonly type: Term;
  readonly rename: Renaming;
}

/** The words of a name are at the even places, and what separates them at the odd ones. */
function partsOf({ name }: Constant): string[] {
  return name.split(/([-_/`*']+)/);
}

/** Constants never change, so this memo is no state. */
const wordSets = new WeakMap<Constant, ReadonlySet<string>>();

function wordsOf(constant: Constant): ReadonlySet<string> {
  return remembered(wordSets, constant, () => new Set(constant.name.split(/[^\p{L}\d]+/u)));
}

function argumentFamilies(constant: Constant): Constant[] {
  return argumentFamiliesOf(constant).slice(constant.implicit);
}

/** Takes each constant to the one whose name differs from its own as the names in `to` differ from those in `from`. */
export function renamingOf(signature: Signature, from: readonly Constant[], to: readonly Constant[]): Renaming {
  const words = new Map<string, string>();
  const known = new Map<Constant, Constant>();
  from.slice(0, to.length).forEach((constant, at) => {
    if (!known.has(constant)) known.set(constant, to[at]);
    const [old, next] = [partsOf(constant), partsOf(to[at])];
    if (old.length !== next.length) return;
    for (let place = 0; place < old.length; place += 2) {
      if (old[place] !== '' && old[place] !== next[place] && !words.has(old[place])) words.set(old[place], next[place]);
    }
  });
  const longestFirst = [...words].sort(([one], [other]) => other.length - one.length);
  const withinWord = (word: string): string => {
    const pair = longestFirst.find(([old]) => old.length > 1 && word.includes(old));
    return pair ? word.split(pair[0]).join(pair[1]) : word;
  };
  const find = (constant: Constant): Constant | undefined =>
    [(word: string): string => words.get(word) ?? word, withinWord]
      .map((translate) => signature.lookup(partsOf(constant).map(translate).join('')))
      .find((other) => other !== constant && other?.role === constant.role);
  return (constant) => {
    if (!known.has(constant)) known.set(constant, find(constant) ?? constant);
    return known.get(constant) as Constant;
  };
}

/** Each side is a family, and then the rules that a case of it is about. */
export function familyRenaming(
  signature: Signature,
  [from, ...rules]: readonly Constant[],
  [to, ...others]: readonly Constant[],
): Renaming {
  const [families, otherFamilies] = [from, to].map(argumentFamilies);
  const count = families.length === otherFamilies.length ? families.length : 0;
  return renamingOf(
    signature,
    [from, ...families.slice(0, count), ...rules],
    [to, ...otherFamilies.slice(0, count), ...others],
  );
}

/** Returns a number from 0 to 1 that says how much the names and the statements of two families are alike. */
export function likeness(one: Constant, other: Constant): number {
  const [parts, others] = [partsOf(one), partsOf(other)];
  if (parts.length !== others.length) return 0;
  const [families, otherFamilies] = [argumentFamilies(one), argumentFamilies(other)];
  if (families.length !== otherFamilies.length) return 0;
  const differences = new Set(parts.filter((part, at) => part !== others[at])).size;
  const isSameShape = families.every((each, at) => families.indexOf(each) === otherFamilies.indexOf(otherFamilies[at]));
  const isSameSize = one.implicit === other.implicit;
  const shape = isSameShape ? 1 : LIKENESS.otherShape;
  return (1 - differences / (parts.length + 1)) ** 2 * shape * (isSameSize ? 1 : LIKENESS.otherSize);
}

/** Returns odds that one lemma has to do with the other, by their names. */
export function nameSimilarity(one: Constant, other: Constant): number {
  const [shorter, longer] = one.name.length < other.name.length ? [one.name, other.name] : [other.name, one.name];
  if (longer.includes(shorter) && 2 * shorter.length >= longer.length) return PRIOR.nameContained;
  const [words, others] = [wordsOf(one), wordsOf(other)];
  let shared = 0;
  for (const word of words) if (others.has(word)) shared++;
  return PRIOR.wordsShared * (shared / (words.size + others.size - shared)) ** 3;
}
