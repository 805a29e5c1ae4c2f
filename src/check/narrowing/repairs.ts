// Small changes to a blamed subterm, of the kind that undoes a slip.
import { argumentsOf, headOf } from '../clause/written-clause.js';
import { isVariable, lostLocals, partsOf, type Site } from './sites.js';
import type { Replacement, ClauseWording } from './wording.js';

const MAX_OTHER_VARIABLES = 10;
const MAX_SEPARATED_USES = 5;

/** Returns a name like `stem` that neither the text nor the signature has. */
function freshName(wording: ClauseWording, stem: string, isTaken: (name: string) => boolean): string {
  const words = wording.text.split(/[\s()[\]{}:.]/);
  const base = stem.replace(/[\d']+$/, '').replace(/^./, (initial) => initial.toUpperCase());
  for (let number = 1; ; number++) if (!words.includes(base + number) && !isTaken(base + number)) return base + number;
}

function renaming({ node }: Site, text: string): Replacement {
  const { start, end } = headOf(node);
  return { start, end, text };
}

/** Applies the variable, wherever it is under such binders, to the `lost` ones too. Binders may go by other names there. */
function applying(wording: ClauseWording, blamed: Site, lost: readonly string[]): Replacement[] {
  const others = lostLocals(blamed).filter((name) => !lost.includes(name));
  const passed = blamed.locals.filter((name) => !others.includes(name));
  return wording.occurrencesOf(wording.nameAt(blamed)).flatMap((site) => {
    const { node, locals } = site;
    const args = argumentsOf(node).map((arg) => wording.textOf(arg.outer ?? arg));
    const added = lost.map((name) => (locals.includes(name) ? name : locals.at(blamed.locals.indexOf(name))));
    if (added.includes(undefined)) return [];
    lost.forEach((name, at) => args.splice(passed.indexOf(name), 0, added[at] as string));
    const text = [wording.nameAt(site), ...args].join(' ');
    const standsAlone = node.outer !== undefined || /\]\s*$/.test(wording.text.slice(0, node.start));
    return { start: node.start, end: node.end, text: standsAlone ? text : `(${text})` };
  });
}

/** Makes two variables of one: the blamed place gets a new name, with each choice of the uses. Later uses go first. */
function* separating(wording: ClauseWording, blamed: Site, fresh: string): Generator<Replacement[]> {
  const uses = wording
    .occurrencesOf(wording.nameAt(blamed))
    .filter(
      ({ node, atom, mode, ascription }) => node !== blamed.node && (ascription || atom !== 'head' || mode !== 'input'),
    )
    .slice(-MAX_SEPARATED_USES)
    .reverse();
  const choices = uses.reduce<Site[][]>((known, use) => [...known, ...known.map((some) => [...some, use])], [[]]);
  for (const choice of choices.slice(1).sort((one, other) => one.length - other.length))
    yield [blamed, ...choice].map((site) => renaming(site, fresh));
}

/** Lists the changes to try, the likeliest first. The first of `blamed` is the chief one, and `isRepeated` is about it. */
export function* repairsOf(
  wording: ClauseWording,
  blamed: readonly Site[],
  isRepeated: boolean,
  isTaken: (name: string) => boolean,
): Generator<Replacement[]> {
  const [first] = blamed;
  const name = wording.nameAt(first);
  if (isVariable(first)) {
    const lost = lostLocals(first).filter((local) => local !== '_');
    for (const local of lost) yield applying(wording, first, [local]);
    if (lost.length > 1) yield applying(wording, first, lost);
    const fresh = freshName(wording, name, isTaken);
    const alike = blamed.filter((site) => isVariable(site) && wording.nameAt(site) === name);
    if (alike.length > 1) yield alike.map((site) => renaming(site, fresh));
    if (isRepeated) yield* separating(wording, first, fresh);
  }
  const whole = first.ascription && { ...first, node: first.ascription.whole };
  const saysNoMore = whole && partsOf(whole).every(({ node }) => node === first.node);
  if (saysNoMore && blamed.length === 1) yield [wording.loosening(whole)];
  yield blamed.map((site) => wording.loosening(site));
  if (blamed.length > 1 || first.ascription?.whole === first.node) return;
  // A variable that is written only once is likely to be the one that was meant.
  const names = [...new Set(wording.variables.map((site) => wording.nameAt(site)))].filter((other) => other !== name);
  names.sort((one, other) => wording.occurrencesOf(one).length - wording.occurrencesOf(other).length);
  for (const other of names.slice(0, MAX_OTHER_VARIABLES)) {
    yield [isVariable(first) ? renaming(first, other) : wording.replacing(first, other)];
    if (wording.occurrencesOf(other).length > 1) continue;
    for (let count = first.locals.length; count > 0; count--)
      yield [wording.replacing(first, `(${[other, ...first.locals.slice(0, count)].join(' ')})`)];
  }
}
