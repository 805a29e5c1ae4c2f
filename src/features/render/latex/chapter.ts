// Lays out a chapter as two texts: the macros that a paper can use, and the part of index.tex that shows them.
import { conclusion } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import { certificationOf, wordsFor, type Block, type Book, type Standing } from '../book/book.js';
import { isQuery, isUnnamed, type FileListing, type ItemListing } from '../book/catalog.js';
import type { DrawnSolution } from '../model/solution.js';
import { isLarge, sizeInWords } from '../model/split.js';
import type { Tree } from '../model/tree.js';
import { codeBlock, note, noteBeside, prose } from './prose.js';
import { nameOf, spaced, type LatexStyle } from './style.js';
import { escapeCode, escapeText } from './text.js';
import { clauseTex, derivationTex, isTooTall, PAGE, treeTex } from './trees.js';

type BlockOf<Kind> = Extract<Block, { kind: Kind }>;

function written({ file, entry }: ItemListing): string {
  return codeBlock(file.source.document.text.slice(entry.start, entry.end));
}

function noteOn(block: { note?: string }): string {
  return block.note ? `\\elfremark{\\itshape ${note(block.note)}}\n` : '';
}

export class ChapterLayout {
  readonly macros: string[] = [];
  /** Each large derivation is a file of its own, so that TeX reads it only where it is asked for. */
  readonly apart = new Map<string, string>();

  /** `members` gathers, for each family, the keys of its rules or productions in all chapters. */
  constructor(
    private readonly style: LatexStyle,
    private readonly book: Book,
    private readonly file: FileListing,
    private readonly members: Map<Constant, { kind: 'rules' | 'grammar'; keys: string[] }>,
  ) {}

  all(blocks: readonly Block[]): string {
    // Prose is about what follows it, so it stands apart from what is above, and no page ends after it.
    const texts = blocks.map((block, index) => {
      if (block.kind !== 'prose') return this.one(block);
      const [isFirst, isLast] = [index - 1, index + 1].map((at) => (blocks[at]?.kind ?? 'prose') !== 'prose');
      return `${isFirst ? '\\elfgap\n' : ''}${this.one(block)}${isLast ? '\\elfkeep\n' : ''}`;
    });
    return texts.join('\n');
  }

  /** Returns the use of the macro that it defines. */
  private define(kind: string, named: Constant | string, body: string): string {
    const key = typeof named === 'string' ? named : this.style.keyOf(named);
    this.macros.push(`\\elfdefine{${kind}}{${key}}{${body}}\n`);
    return `\\elf${kind}{${key}}`;
  }

  private enrol(kind: 'rules' | 'grammar', member: Constant): void {
    const family = conclusion(member.type).head;
    const listed = this.members.get(family) ?? { kind, keys: [] };
    listed.keys.push(this.style.keyOf(member));
    this.members.set(family, listed);
  }

  private one(block: Block): string {
    switch (block.kind) {
      case 'prose':
        return prose(block.markdown);
      case 'warning':
        return `\\elfwarning{${escapeText(block.message)}}\n`;
      case 'family': {
        const { constant, classifier, standing } = block;
        const remark = standing ? `\\elfremark{${this.standing(standing)}}\n${this.users(standing)}` : '';
        return `\\elffamily{${spaced(`${nameOf(constant)} {:} ${classifier}`)}}\n${noteOn(block)}${remark}`;
      }
      case 'grammar':
        return (block.note ? `\\elfgap${noteOn(block)}\\elfkeep\n` : '') + this.grammar(block);
      case 'rules':
        return this.rules(block);
      case 'theorem':
        return this.theorem(block);
      case 'definition': {
        const { constant, classifier, value } = block;
        return `${this.define('definition', constant, `\\elfdisplay{${spaced(`${nameOf(constant)} {:} ${classifier} {=} ${value}`)}}`)}\n`;
      }
      case 'derivation':
        return `\\elfheading{Derivation}{${nameOf(block.constant)}}\n${this.derivation(this.style.keyOf(block.constant), block.tree)}\n`;
      case 'query':
        return written(block.item) + (block.solution ? this.solution(block.item, block.solution) : '');
      case 'source': {
        const { item, errors, caveat } = block;
        const remarks = errors.map((error) => {
          const [message, ...details] = error.split('\n');
          return `\\elfwarning{Error: ${escapeText(message)}}\n${details.length > 0 ? codeBlock(details.join('\n')) : ''}`;
        });
        if (caveat) remarks.push(`\\elfwarning{${escapeText(caveat)}}\n`);
        return remarks.length > 0 ? `\\elfgap\n${written(item)}${remarks.join('')}\\elfgap\n` : written(item);
      }
    }
  }

  private derivation(key: string, tree: Tree, condition = ''): string {
    const body = condition + derivationTex(tree);
    if (!isLarge(tree, PAGE)) return this.define('derivation', key, body);
    const name = `${this.file.slug}.derivation${this.apart.size + 1}.tex`;
    this.apart.set(name, `${body}\n`);
    this.macros.push(`\\elfdefineinfile{derivation}{${key}}{${name}}\n`);
    const remark = `The derivation has ${sizeInWords(tree)}. \\texttt{${escapeCode(`\\elfderivation{${key}}`)}} sets it.`;
    return `\\elflarge{${key}}{${condition}\\elfremark{${remark}}}`;
  }

  /** A query has no name, so its derivations go by its file and its number there, as in `queries.query2`. */
  private solution(item: ItemListing, { bindings, derivations, constraints }: DrawnSolution): string {
    const { slug, items } = item.file;
    const [word, isAlike] = isQuery(item) ? (['query', isQuery] as const) : (['unnamed', isUnnamed] as const);
    const key = `${slug}.${word}${items.filter(isAlike).indexOf(item) + 1}`;
    const condition =
      constraints.length > 0 ? `\\elfwarning{It holds only if: ${escapeText(constraints.join('; '))}}\n` : '';
    const trees = derivations.map(({ name, tree }, index) => {
      const use = this.derivation(index > 0 ? `${key}.${index + 1}` : key, tree, condition);
      return `${name ? `\\elflead{${name} = {}}\n` : ''}${use}\n`;
    });
    return [...bindings.map((binding) => `\\elfdisplay{${spaced(binding)}}\n`), ...trees].join('');
  }

  private familyList(title: string, families: readonly Constant[]): string {
    const listed = families.map((family) => {
      const standing = this.book.standings.get(family) as Standing;
      return `$${nameOf(family)}$${standing.verdict.status === 'proved' ? '' : ` (${wordsFor(standing).toLowerCase()})`}`;
    });
    return listed.length > 0 ? `\n${title} ${listed.join(',\n')}.` : '';
  }

  private standing(standing: Standing): string {
    const { status, reason } = standing.verdict;
    const words = wordsFor(standing);
    const verdict =
      status === 'proved' ? `${words}, and ${certificationOf(standing)}.` : `\\textbf{${words}.} ${escapeText(reason)}`;
    return verdict + this.familyList('Rests on', standing.lemmas);
  }

  private users({ users }: Standing): string {
    return users.length > 0 ? `\\elfremark{${this.familyList('Used by', users).trim()}}\n` : '';
  }

  private grammar({ family, continues, productions }: BlockOf<'grammar'>): string {
    const rows = productions.map(({ constant, form, note: remark }, index) => {
      this.enrol('grammar', constant);
      const sign = index > 0 ? '\\mid' : continues ? '\\cdots\\mid' : '::=';
      return `\\elfrow{${sign}}{${this.define('production', constant, spaced(form))}}{${remark ? note(remark) : ''}}\n`;
    });
    return `\\begin{elfproductions}{${this.style.nonterminal(family)}}\n${rows.join('')}\\end{elfproductions}\n`;
  }

  private rules({ rules }: BlockOf<'rules'>): string {
    const parts: string[] = [];
    const uses: string[] = [];
    const endFigures = (): void => {
      if (uses.length > 0) parts.push(`\\begin{elffigures}\n${uses.splice(0).join('\n\\and ')}\n\\end{elffigures}\n`);
    };
    for (const { constant, form } of rules) {
      this.enrol('rules', constant);
      const use = this.define('rule', constant, treeTex(form));
      if (isTooTall(form) || form.some((step) => step.note)) {
        endFigures();
        parts.push(clauseTex(form));
      } else uses.push(use);
    }
    endFigures();
    const notes = rules.flatMap(({ constant, note: remark }) =>
      remark ? `\\elfremark{$${nameOf(constant)}$: ${note(remark)}}\n` : [],
    );
    return [...parts, ...notes].join('');
  }

  /** The verdict is part of the macro, so no paper can quote an unproved statement as a theorem by accident. */
  private theorem(block: BlockOf<'theorem'>): string {
    const { constant, statement, standing, proof } = block;
    const isProved = standing.verdict.status === 'proved';
    const lines = statement.map(({ words, text }) => `  \\elfclause{${words}}{${spaced(text)}}\n`);
    const heading = `\\elfheading{${isProved ? 'Theorem' : 'Claim'}}{${nameOf(constant)}}`;
    const body = `${heading}\n${lines.join('')}  \\elfremark{${this.standing(standing)}}`;
    const use = this.define('theorem', constant, body);
    const title = isProved ? 'Proof' : 'Attempted proof';
    const notes = statement.map((line) =>
      line.note ? `\\elfremark{$${spaced(line.text)}$${noteBeside(line)}}\n` : '',
    );
    return `${use}\n${this.users(standing)}${notes.join('')}${noteOn(block)}${proof.length > 0 ? `\\begin{elfproof}{${title}}\n${this.all(proof)}\\end{elfproof}\n` : ''}`;
  }
}
