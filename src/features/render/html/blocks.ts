// Lays out the blocks of a chapter.
import type { Constant } from '../../../lf/term.js';
import { counted } from '../../text.js';
import { TOTALITY_WORDS, VERDICT_WORDS, type Block, type Book, type Standing } from '../book/book.js';
import { isAnonymous, isQuery, type Catalog, type ItemListing } from '../book/catalog.js';
import type { DrawnSolution } from '../model/solution.js';
import { escape, sourcePageOf, type HtmlStyle } from './style.js';
import { caseHtml, derivationHtml, treeHtml } from './trees.js';

type BlockOf<Kind> = Extract<Block, { kind: Kind }>;

export interface Surroundings {
  readonly style: HtmlStyle;
  readonly catalog: Catalog;
  readonly book: Book;
  readonly linked: ReadonlyMap<ItemListing, string>;
  prose(markdown: string): string;
}

export function badge({ verdict: { status } }: Standing, words = VERDICT_WORDS): string {
  return `<span class="verdict ${status}">${words[status]}</span>`;
}

/** A lemma that is not proved says so wherever it is listed. */
export function lemmaList({ style, book }: Surroundings, { lemmas }: Standing): string {
  const listed = lemmas.map((lemma) => {
    const status = book.standings.get(lemma)?.verdict.status ?? 'unproved';
    const caveat =
      status === 'proved' ? '' : ` <span class="${status}">(${VERDICT_WORDS[status].toLowerCase()})</span>`;
    return `<span class="term">${style.constant(lemma)}</span>${caveat}`;
  });
  return listed.join(', ');
}

export class BlockLayout {
  /** A rule right below its family needs no link to the source, since the family has one. */
  private readonly nearFamily = new Set<Constant>();

  constructor(private readonly around: Surroundings) {}

  all(blocks: readonly Block[], isProof = false): string {
    return blocks.map((block, index) => this.one(block, isProof, blocks.slice(index + 1, index + 4))).join('\n');
  }

  private one(block: Block, isProof: boolean, following: readonly Block[]): string {
    const { style, prose } = this.around;
    switch (block.kind) {
      case 'prose':
        return `<div class="prose">${prose(block.markdown)}</div>`;
      case 'warning':
        return `<p class="caveat">${escape(block.message)}</p>`;
      case 'family':
        return this.family(block, following);
      case 'grammar':
        return this.grammar(block);
      case 'rules':
        return isProof ? this.cases(block) : this.rules(block);
      case 'theorem':
        return this.theorem(block);
      case 'definition': {
        const { constant, classifier, value } = block;
        const text = `<dfn>${style.constant(constant)}</dfn> : ${classifier} <span class="value">= ${value}</span>`;
        return `<div class="declaration"${style.anchor(constant)}><div class="term">${text}</div>${this.sourceLink(constant)}</div>`;
      }
      case 'derivation': {
        const { constant, tree } = block;
        const head = `<div><b>Derivation</b> <dfn class="term">${style.constant(constant)}</dfn></div>${this.sourceLink(constant)}`;
        return `<section${style.anchor(constant)}><div class="declaration">${head}</div>${derivationHtml(tree)}</section>`;
      }
      case 'query':
        return `<section class="query">${this.written(block.item)}${block.solution ? this.solution(block.item, block.solution) : ''}</section>`;
      case 'source':
        return this.source(block);
    }
  }

  private addressOfSource({ file, entry }: ItemListing): string {
    return `${sourcePageOf(file)}#L${file.source.document.lineAt(entry.start)}`;
  }

  private sourceLink(constant: Constant): string {
    const { item } = this.around.catalog.placeOf(constant) ?? {};
    return item ? `<a class="source" href="${this.addressOfSource(item)}">source</a>` : '';
  }

  private readonly note = (markdown: string | undefined): string =>
    markdown ? `<div class="note">${this.around.prose(markdown)}</div>` : '';

  private reasons(standing: Standing): string {
    const { status, reason } = standing.verdict;
    const lemmas =
      standing.lemmas.length > 0 ? `<p class="lemmas">Rests on ${lemmaList(this.around, standing)}.</p>` : '';
    return (reason ? `<p class="${status}">${escape(reason)}</p>` : '') + lemmas;
  }

  private family(
    { constant, classifier, rules, standing, note }: BlockOf<'family'>,
    following: readonly Block[],
  ): string {
    const { style } = this.around;
    const [first] = rules;
    const isNear = following.some((block) => block.kind === 'rules' && block.rules[0].constant === first);
    if (isNear) this.nearFamily.add(first);
    const address = first && !isNear ? style.addressOf(first) : undefined;
    const pointer = address ? `<a class="source" href="${address}">${counted(rules.length, 'constructor')}</a>` : '';
    const head = `<div class="term"><dfn>${style.constant(constant)}</dfn> : ${classifier}</div>`;
    const tail = `${standing ? badge(standing, TOTALITY_WORDS) : ''}${pointer}${this.sourceLink(constant)}`;
    return `<div class="declaration family"${style.anchor(constant)}>${head}${tail}</div>${this.note(note)}${standing ? this.reasons(standing) : ''}`;
  }

  private grammar({ family, declares, continues, productions, note: remark }: BlockOf<'grammar'>): string {
    const { style } = this.around;
    const rows = productions.map(({ constant, form, note }, index) => {
      const sign = index > 0 ? '|' : continues ? '::= … |' : '::=';
      const head = index > 0 ? '<td></td>' : `<th scope="row" class="term">${style.constant(family)}</th>`;
      return `<tr${style.anchor(constant)}>${head}<td class="sign">${sign}</td><td><div class="production"><div class="term">${form}</div>${this.note(note)}</div></td></tr>`;
    });
    const link = this.sourceLink(declares ? family : productions[0].constant);
    return `<div class="declaration grammar"${declares ? style.anchor(family) : ''}><table>${remark ? `<caption>${this.note(remark)}</caption>` : ''}${rows.join('\n')}</table>${link}</div>`;
  }

  private rules({ rules }: BlockOf<'rules'>): string {
    const figures = rules.map(
      ({ constant, form, note }) =>
        `<div class="rule"${this.around.style.anchor(constant)}>${treeHtml(form, this.note)}${this.note(note)}</div>`,
    );
    const link = this.nearFamily.has(rules[0].constant) ? '' : this.sourceLink(rules[0].constant);
    return `<div class="rules">${figures.join('\n')}${link}</div>`;
  }

  private cases({ rules }: BlockOf<'rules'>): string {
    const { style } = this.around;
    const cases = rules.map(({ constant, form, note }) => {
      const name = isAnonymous(constant) ? '' : ` <span class="term">${style.constant(constant)}</span>`;
      const head = `<div class="declaration"><div><em>Case</em>${name}</div>${this.sourceLink(constant)}</div>`;
      return `<div class="case"${style.anchor(constant)}>${head}${this.note(note)}${caseHtml(form, this.note)}</div>`;
    });
    return cases.join('\n');
  }

  private theorem({ constant, statement, standing, proof, note }: BlockOf<'theorem'>): string {
    const { style } = this.around;
    const isProved = standing.verdict.status === 'proved';
    const name = `<div><b>${isProved ? 'Theorem' : 'Claim'}</b> <dfn class="term">${style.constant(constant)}</dfn></div>`;
    const lines = statement.map(
      (line) => `<dt>${line.words}</dt> <dd class="term">${line.text}${this.note(line.note)}</dd>`,
    );
    const cases = proof.reduce((count, block) => count + (block.kind === 'rules' ? block.rules.length : 0), 0);
    const title = isProved ? 'Proof' : 'Attempted proof';
    const summary = `<summary>${title}${cases > 0 ? ` <span>(${counted(cases, 'case')})</span>` : ''}</summary>`;
    return `<section class="theorem ${standing.verdict.status}-theorem"${style.anchor(constant)}>
<div class="declaration">${name}${badge(standing)}${this.sourceLink(constant)}</div>
<dl>${lines.join('\n')}</dl>${this.note(note)}${this.reasons(standing)}
${proof.length > 0 ? `<details>${summary}${this.all(proof, true)}</details>` : ''}</section>`;
  }

  private written(item: ItemListing): string {
    return `<pre class="written">${this.around.linked.get(item)}</pre>`;
  }

  private solution(item: ItemListing, { bindings, derivations, constraints }: DrawnSolution): string {
    const values = bindings.map((binding) => `<div class="term">${binding}</div>`).join('');
    const conditions =
      constraints.length > 0 ? `<p class="caveat">It holds only if: ${escape(constraints.join('; '))}</p>` : '';
    const trees = derivations.map(
      ({ name, tree }) => (name ? `<div class="term">${name} =</div>` : '') + derivationHtml(tree),
    );
    const title = isQuery(item) ? 'Derivation of the first solution' : 'Derivation';
    return `${values}${conditions}<details><summary>${title}</summary>${trees.join('')}</details>`;
  }

  private source({ item, declares, errors, caveat }: BlockOf<'source'>): string {
    const anchors = declares.map((constant) => `<span${this.around.style.anchor(constant)}></span>`).join('');
    if (errors.length === 0 && !caveat) return anchors + this.written(item);
    const link = `<a class="source" href="${this.addressOfSource(item)}">source</a>`;
    const messages = errors.map((error) => `<pre class="message"><b>Error:</b> ${escape(error)}</pre>`).join('');
    const remark = caveat ? `<p>${escape(caveat)}</p>` : '';
    return `<div class="${errors.length > 0 ? 'error' : 'caveat'}">${anchors}${link}${this.written(item)}${messages}${remark}</div>`;
  }
}
