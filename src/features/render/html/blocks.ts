// Lays out the blocks of a chapter.
import type { Constant } from '../../../lf/term.js';
import { counted } from '../../text.js';
import { certificationOf, wordsFor, type Block, type Book, type Standing } from '../book/book.js';
import { isAnonymous, isQuery, type Catalog, type FileListing, type ItemListing } from '../book/catalog.js';
import type { DrawnSolution } from '../model/solution.js';
import { isLarge, sizeInWords } from '../model/split.js';
import type { Tree } from '../model/tree.js';
import { escape, sourcePageOf, type HtmlStyle } from './style.js';
import { caseHtml, derivationHtml, PAGE, treeHtml } from './trees.js';

type BlockOf<Kind> = Extract<Block, { kind: Kind }>;

export interface Surroundings {
  readonly style: HtmlStyle;
  readonly catalog: Catalog;
  readonly book: Book;
  readonly linked: ReadonlyMap<ItemListing, string>;
  prose(markdown: string): string;
}

export function addressOfSource({ file, entry }: ItemListing): string {
  return `${sourcePageOf(file)}#L${file.source.document.lineAt(entry.start)}`;
}

export function badge(standing: Standing): string {
  const certification = certificationOf(standing);
  const remark = certification ? ` <span class="count">${certification}</span>` : '';
  return `<span class="verdict ${standing.verdict.status}">${wordsFor(standing)}</span>${remark}`;
}

/** A family that is not proved says so wherever it is listed. */
export function familyList({ style, book }: Surroundings, families: readonly Constant[]): string {
  const listed = families.map((family) => {
    const standing = book.standings.get(family) as Standing;
    const { status } = standing.verdict;
    const caveat = status === 'proved' ? '' : ` <span class="${status}">(${wordsFor(standing).toLowerCase()})</span>`;
    return `<span class="term">${style.constant(family)}</span>${caveat}`;
  });
  return listed.join(', ');
}

/** A longer list of what uses a theorem is folded. */
const MAX_USERS = 12;

export class BlockLayout {
  /** A rule right below its family needs no link to the source, since the family has one. */
  private readonly nearFamily = new Set<Constant>();

  /** Each large derivation is the body of a page of its own, which has that name. */
  readonly apart = new Map<string, string>();

  constructor(
    private readonly around: Surroundings,
    private readonly file: FileListing,
  ) {}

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
        return `<section${style.anchor(constant)}><div class="declaration">${head}</div>${this.derivation(tree, style.constant(constant))}</section>`;
      }
      case 'query':
        return `<section class="query">${this.written(block.item)}${block.solution ? this.solution(block.item, block.solution) : ''}</section>`;
      case 'source':
        return this.source(block);
    }
  }

  private sourceLink(constant: Constant): string {
    const { item } = this.around.catalog.placeOf(constant) ?? {};
    return item ? `<a class="source" href="${addressOfSource(item)}">source</a>` : '';
  }

  private readonly note = (markdown: string | undefined): string =>
    markdown ? `<div class="note">${this.around.prose(markdown)}</div>` : '';

  private reasons(standing: Standing): string {
    const { status, reason } = standing.verdict;
    const { lemmas, users } = standing;
    const list = (families: readonly Constant[]): string => familyList(this.around, families);
    return [
      reason && `<p class="${status}">${escape(reason)}</p>`,
      lemmas.length > 0 ? `<p class="lemmas">Rests on ${list(lemmas)}.</p>` : '',
      users.length > MAX_USERS
        ? `<details class="lemmas"><summary>Used by ${users.length} others</summary>${list(users)}.</details>`
        : users.length > 0
          ? `<p class="lemmas">Used by ${list(users)}.</p>`
          : '',
    ].join('');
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
    const tail = `${standing ? badge(standing) : ''}${pointer}${this.sourceLink(constant)}`;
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
${proof.length > 0 ? `<details class="proof">${summary}${this.all(proof, true)}</details>` : ''}</section>`;
  }

  private written(item: ItemListing): string {
    return `<pre class="written">${this.around.linked.get(item)}</pre>`;
  }

  private derivation(tree: Tree, subject: string): string {
    if (!isLarge(tree, PAGE)) return derivationHtml(tree);
    const name = `${this.file.slug}.derivation${this.apart.size + 1}.html`;
    this.apart.set(name, `<h1>Derivation</h1>\n<pre class="written">${subject}</pre>\n${derivationHtml(tree)}`);
    return `<p><a href="${name}">Show the derivation</a> <span class="count">(${sizeInWords(tree)})</span></p>`;
  }

  private solution(item: ItemListing, { bindings, derivations, constraints }: DrawnSolution): string {
    const values = bindings.map((binding) => `<div class="term">${binding}</div>`).join('');
    const conditions =
      constraints.length > 0 ? `<p class="caveat">It holds only if: ${escape(constraints.join('; '))}</p>` : '';
    const trees = derivations.map(
      ({ name, tree }) =>
        (name ? `<div class="term">${name} =</div>` : '') +
        this.derivation(tree, name ?? this.around.linked.get(item) ?? ''),
    );
    const title = isQuery(item) ? 'Derivation of the first solution' : 'Derivation';
    if (derivations.every(({ tree }) => isLarge(tree, PAGE))) return values + conditions + trees.join('');
    return `${values}${conditions}<details><summary>${title}</summary>${trees.join('')}</details>`;
  }

  private source({ item, declares, errors, caveat }: BlockOf<'source'>): string {
    const anchors = declares.map((constant) => `<span${this.around.style.anchor(constant)}></span>`).join('');
    if (errors.length === 0 && !caveat) return anchors + this.written(item);
    const link = `<a class="source" href="${addressOfSource(item)}">source</a>`;
    const messages = errors.map((error) => `<pre class="message"><b>Error:</b> ${escape(error)}</pre>`).join('');
    const remark = caveat ? `<p>${escape(caveat)}</p>` : '';
    return `<div class="${errors.length > 0 ? 'error' : 'caveat'}">${anchors}${link}${this.written(item)}${messages}${remark}</div>`;
  }
}
