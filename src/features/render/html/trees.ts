// Lays out rules and derivations as nested boxes.
import { GROUND_WORDS, MAX_INDENT, split, type Page } from '../model/split.js';
import { premisesOf, type Tree } from '../model/tree.js';
import { visibleLength } from './style.js';

export const PAGE: Page = {
  width: 105,
  widthOf: visibleLength,
  partName: (number) => `<var class="part">D<sub>${number}</sub></var>`,
};

/** Lays out a comment, if there is one. */
type NoteLayout = (markdown: string | undefined) => string;

export function treeHtml(tree: Tree, noteHtml: NoteLayout = () => ''): string {
  const premises = premisesOf(tree);
  const draw = (index: number): string => {
    const { judgment, ground, label, note } = tree[index];
    if (ground === 'premise') return `<div class="term">${noteHtml(note)}${judgment}</div>`;
    const conclusion = `<div class="term">${judgment}</div>`;
    if (ground !== 'rule' && ground !== 'assumption')
      return `<div class="elsewhere"><div class="term">${ground === 'omitted' ? '⋮' : label}</div>${conclusion}</div>`;
    const above = premises[index].map(draw).join(' ');
    return `<div class="step"><div class="premises">${above}</div> ${conclusion} <div class="term label">${label}</div></div>`;
  };
  return draw(0);
}

function outlineHtml(tree: Tree): string {
  const lines = tree.map(({ depth, judgment, ground, label }) => {
    const number = depth > MAX_INDENT ? `<span class="count">${depth}.</span> ` : '';
    const reason = `<span class="ground">${GROUND_WORDS[ground]} ${label}</span>`;
    return `<li class="term" aria-level="${depth + 1}" style="--depth:${Math.min(depth, MAX_INDENT)}">${number}${judgment} ${reason}</li>`;
  });
  return `<ol class="outline">${lines.join('\n')}</ol>`;
}

export function derivationHtml(whole: Tree): string {
  const parts = split(whole, PAGE)?.map(({ name, tree, width }) => {
    const lead = name ? `<div class="term">${name} =</div>` : '';
    return `<div class="room" style="--width:${width}"><div class="tree">${lead}${treeHtml(tree)}</div></div>`;
  });
  return parts ? `<div class="derivation">${parts.join('\n')}</div>` : outlineHtml(whole);
}

/** A case of a proof has too many premises for a bar, so they are listed below it, as its clause lists them. */
export function caseHtml([{ judgment }, ...premises]: Tree, noteHtml: NoteLayout): string {
  const calls = premises
    .map((premise) => `<li class="term">${premise.judgment}${noteHtml(premise.note)}</li>`)
    .join('');
  return `<div class="term">${judgment}</div>${calls && `<ol>${calls}</ol>`}`;
}
