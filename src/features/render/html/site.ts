// Lays out a book as a site that needs no server: two pages for each file, an index, and what they share.
import type { Theory } from '../../../judgments/theory.js';
import type { Poll } from '../../../lf/interrupt.js';
import type { Constant } from '../../../lf/term.js';
import { PLAIN } from '../../../print/notation.js';
import { asset, markdown } from '../book/assets.js';
import { wordsFor, type Block, type Book } from '../book/book.js';
import { isAnonymous, type Catalog, type FileListing, type ItemListing } from '../book/catalog.js';
import { classifierOf } from '../model/rule.js';
import type { Style } from '../model/tree.js';
import type { Setting } from '../model/typesetter.js';
import { BlockLayout, type Surroundings } from './blocks.js';
import { indexBody } from './index-page.js';
import { NAMES_PROPERTY, type NameRecord } from './names.js';
import { Linker, sourceListing } from './source.js';
import { escape, HtmlStyle, pageOf, sourcePageOf } from './style.js';

const AS_TEXT: Style = {
  ...PLAIN,
  arrow: '→',
  ellipsis: '…',
  turnstile: '⊢',
  constant: ({ name }) => name,
  label: ({ name }) => name,
};
const MAX_COMMENT_LENGTH = 300;

function kindOf({ role, definition }: Constant): string {
  if (role === 'broken') return 'did not check';
  return definition ? 'definition' : role === 'object' ? 'constant' : role;
}

function page(book: Book, title: string, links: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="elf.css">
<script defer src="elf.js"></script>
<script async src="names.js"></script>
</head>
<body>
<a class="skip" href="#:main">Skip to the text</a>
<header>
<nav aria-label="Pages"><a href="index.html">${escape(book.title)}</a>${links}</nav>
<div role="search" hidden><input type="search" placeholder="Search ( / )" aria-label="Search the names" autocomplete="off" autocapitalize="off" spellcheck="false"></div>
</header>
<main id=":main" tabindex="-1">
${body}
</main>
</body>
</html>
`;
}

function neighbours({ chapters }: Book, index: number, addressOf: (file: FileListing) => string): string {
  if (chapters.length < 2) return '';
  const link = (rel: string, file: FileListing | undefined, text: (name: string) => string): string =>
    file ? `<a rel="${rel}" href="${addressOf(file)}">${text(escape(file.name))}</a>` : '<span></span>';
  const previous = link('prev', chapters[index - 1]?.file, (name) => `← ${name}`);
  return `<nav class="neighbours" aria-label="Neighbouring files">${previous}${link('next', chapters[index + 1]?.file, (name) => `${name} →`)}</nav>`;
}

export class HtmlRenderer {
  readonly start = 'index.html';
  private readonly style: HtmlStyle;
  private readonly linked = new Map<ItemListing, string>();
  private readonly records = new Map<Constant, NameRecord>();
  /** A name in a comment means the constant that has it in the same file, or else the last one. */
  private readonly byName = new Map<string, Constant[]>();

  constructor(private readonly catalog: Catalog) {
    this.style = new HtmlStyle(catalog);
  }

  settingFor({ signature }: Theory, poll: Poll): Setting {
    return { signature, style: this.style, poll };
  }

  /** Takes what it needs of a development's signature, while that is loaded. */
  learn(setting: Setting, files: readonly FileListing[]): void {
    const linker = new Linker(this.style);
    for (const item of files.flatMap(({ items }) => items)) {
      this.linked.set(item, linker.link(item));
      for (const constant of item.constants) {
        const { name, role } = constant;
        // A case without a name stands in full where it is declared. An operator `-` is used elsewhere.
        if (isAnonymous(constant) && !setting.signature.fixities.get(constant)) continue;
        const type =
          role === 'family' || role === 'object' ? classifierOf({ ...setting, style: AS_TEXT }, constant) : '';
        this.records.set(constant, [
          name,
          this.style.addressOf(constant) ?? '',
          kindOf(constant),
          type,
          '',
          item.file.name,
        ]);
        this.byName.set(name, [...(this.byName.get(name)?.slice(-20) ?? []), constant]);
      }
    }
  }

  render(book: Book): Map<string, string> {
    const files = new Map<string, string>();
    book.chapters.forEach(({ file, blocks }, index) => {
      const { name } = file;
      const title = `${name} · ${book.title}`;
      const layout = new BlockLayout(this.surroundings(book, file), file);
      const text = layout.all(blocks);
      for (const [address, body] of layout.apart)
        files.set(address, page(book, `A derivation in ${title}`, `<a href="${pageOf(file)}">Rules</a>`, body));
      const body = `<h1>${escape(name)}</h1>\n${text}\n${neighbours(book, index, pageOf)}`;
      files.set(pageOf(file), page(book, title, `<a href="${sourcePageOf(file)}">Source</a>`, body));
      const listing = `<h1>${escape(name)}</h1>\n${sourceListing(file, this.linked)}\n${neighbours(book, index, sourcePageOf)}`;
      files.set(sourcePageOf(file), page(book, `Source of ${title}`, `<a href="${pageOf(file)}">Rules</a>`, listing));
      this.describe(blocks);
    });
    for (const [constant, standing] of book.standings) {
      const record = this.records.get(constant);
      if (!record || !standing.isTheorem) continue;
      record[2] = standing.verdict.status === 'proved' ? 'theorem' : `claim, ${wordsFor(standing).toLowerCase()}`;
    }
    files.set(this.start, page(book, book.title, '', indexBody(this.surroundings(book))));
    const records = JSON.stringify(JSON.stringify([...this.records.values()]));
    files.set(
      'names.js',
      `window[${JSON.stringify(NAMES_PROPERTY)}] = ${records};\ndocument.dispatchEvent(new Event('names'));\n`,
    );
    return files.set('elf.css', asset('site.css')).set('elf.js', asset('site.js'));
  }

  private surroundings(book: Book, file?: FileListing): Surroundings {
    const { style, catalog, linked } = this;
    const code = (text: string, isInLink: boolean): string => {
      const named = isInLink ? [] : (this.byName.get(text) ?? []);
      const constant = named.find((each) => catalog.placeOf(each)?.item.file === file) ?? named.at(-1);
      return `<code>${constant ? style.constant(constant) : escape(text)}</code>`;
    };
    return { style, catalog, linked, book, prose: (text) => markdown().toHtml(text, code) };
  }

  /** Search also finds a declaration by the words of the comment before it. */
  private describe(blocks: readonly Block[]): void {
    blocks.forEach((block, index) => {
      const constant =
        'constant' in block ? block.constant : block.kind === 'grammar' && block.declares ? block.family : undefined;
      const record = constant && this.records.get(constant);
      if (!record) return;
      const before = blocks[index - 1];
      if (before?.kind === 'prose')
        record[4] = before.markdown
          .replace(/[\s`#]+/g, ' ')
          .trim()
          .slice(0, MAX_COMMENT_LENGTH);
    });
  }
}
