// Spells rules and derivations with the package mathpartir.
import { GROUND_WORDS, linesOf, MAX_INDENT, split, type Page } from '../model/split.js';
import { premisesOf, type Tree } from '../model/tree.js';
import { noteBeside } from './prose.js';
import { spaced, visibleLength } from './style.js';

export const PAGE: Page = { width: 115, widthOf: visibleLength, partName: (number) => `\\mathcal{D}_{${number}}` };

function judgmentTex(text: string): string {
  return `\\elfjudgment{${spaced(text)}}`;
}

export function treeTex(tree: Tree): string {
  const premises = premisesOf(tree);
  /** Nothing stands to the right of a label on the right edge of the tree, so the bars below need not cover it. */
  const draw = (index: number, isAtEdge: boolean): string => {
    const { judgment, ground, label, depth, conditions } = tree[index];
    const conclusion = judgmentTex(judgment);
    if (ground === 'premise') return conclusion;
    if (ground !== 'rule' && ground !== 'assumption')
      return `\\elfelsewhere{${ground === 'omitted' ? '\\vdots' : label}}{${conclusion}}`;
    const indent = `\n${'  '.repeat(depth + 1)}`;
    const above = premises[index].map((premise, at, all) => draw(premise, isAtEdge && at === all.length - 1));
    const plain = isAtEdge && depth > 0 ? '\\elfedgestep' : '\\elfstep';
    const macro = conditions ? `\\elfprovided{${conditions.join(' \\\\ ')}}` : plain;
    return `${macro}{${label}}${indent}{${above.join(`${indent} \\\\ `) || ' '}}${indent}{${conclusion}}`;
  };
  return draw(0, true);
}

/** No page can end inside a rule, so one with more lines than this would leave a gap or run off the page. */
const MAX_RULE_LINES = 20;

export function isTooTall(rule: Tree): boolean {
  return linesOf(rule, PAGE) > MAX_RULE_LINES;
}

/** Lists a rule's premises below its conclusion, as its clause does. */
export function clauseTex([{ judgment, label, conditions = [] }, ...premises]: Tree): string {
  const lines = premises.map(
    (premise) => `\\elfoutline{1}{$\\leftarrow ${spaced(premise.judgment)}$${noteBeside(premise)}}{}\n`,
  );
  for (const condition of conditions) lines.push(`\\elfifsubstituting{\\elfoutline{1}{$${condition}$}{}}{}\n`);
  return `\\elfgap\\elfoutline{0}{$${spaced(judgment)}$}{\\ensuremath{${label}}}\\nobreak\n${lines.join('')}\\elfgap\n`;
}

function outlineTex(tree: Tree): string[] {
  return tree.map(({ depth, judgment, ground, label }) => {
    const number = depth > MAX_INDENT ? `${depth}.\\ ` : '';
    return `\\elfoutline{${Math.min(depth, MAX_INDENT)}}{${number}$${spaced(judgment)}$}{${GROUND_WORDS[ground]} \\ensuremath{${label}}}`;
  });
}

export function derivationTex(whole: Tree): string {
  const parts = split(whole, PAGE)?.map(({ name, tree }) => `\\elfpart{${name ?? ''}}{${treeTex(tree)}}`);
  return (parts ?? outlineTex(whole)).join('%\n');
}
