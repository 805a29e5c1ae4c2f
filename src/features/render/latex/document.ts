// Lays out a book as LaTeX: elf.tex has the notation, each file has its macros, and index.tex shows them all.
import type { Theory } from '../../../judgments/theory.js';
import type { Poll } from '../../../lf/interrupt.js';
import type { Fixity } from '../../../lf/signature.js';
import type { Constant } from '../../../lf/term.js';
import { asset } from '../book/assets.js';
import type { Book } from '../book/book.js';
import type { Catalog, FileListing } from '../book/catalog.js';
import type { Setting } from '../model/typesetter.js';
import { ChapterLayout } from './chapter.js';
import { LatexStyle } from './style.js';
import { escapeText } from './text.js';
import { LatexTypesetter } from './typesetter.js';

function indexOf({ title, summaries, gaps }: Book, sections: readonly string[]): string {
  return `\\documentclass{article}
\\usepackage[a4paper,margin=22mm]{geometry}
\\input{elf}
% notation.tex is yours: elf doc never writes it.
\\InputIfFileExists{./notation.tex}{}{}
\\renewcommand{\\labelitemi}{$\\bullet$}
\\renewcommand{\\labelitemiii}{$\\ast$}
\\renewcommand{\\labelitemiv}{$\\cdot$}
\\setlength{\\parindent}{0pt}
\\setlength{\\parskip}{0.6ex plus 0.3ex}
\\setlength{\\emergencystretch}{4em}
\\makeatletter\\renewcommand{\\l@section}{\\@dottedtocline{1}{0em}{2.3em}}\\makeatother
\\raggedbottom
\\begin{document}
\\begin{center}
{\\LARGE ${escapeText(title)}\\par}\\medskip
${summaries.map((summary) => `${escapeText(summary)}\\par`).join('\n')}
\\end{center}
${gaps.map((gap) => `\\elfwarning{Error: ${escapeText(gap)}}\n`).join('')}${sections.length > 1 ? '\\makeatletter\\@starttoc{toc}\\makeatother\n' : ''}
% A file's macros last only for its section, so that TeX's memory holds a development of any size.
${sections.join('\n')}
\\end{document}
`;
}

export class LatexRenderer {
  readonly start = 'index.tex';
  private readonly style: LatexStyle;
  private readonly fixities = new Map<Constant, Fixity | undefined>();

  constructor(catalog: Catalog) {
    this.style = new LatexStyle(catalog);
  }

  settingFor({ signature, subordination }: Theory, poll: Poll): Setting {
    const setting = { signature, style: this.style, poll };
    return { ...setting, typesetter: (annotates) => new LatexTypesetter(setting, subordination, annotates) };
  }

  /** Takes what it needs of a development's signature, while that is loaded. */
  learn({ signature }: Setting, files: readonly FileListing[]): void {
    for (const constant of files.flatMap(({ items }) => items).flatMap(({ constants }) => constants))
      this.fixities.set(constant, signature.fixities.get(constant));
  }

  render(book: Book): Map<string, string> {
    const { style } = this;
    const files = new Map<string, string>();
    const members: ConstructorParameters<typeof ChapterLayout>[3] = new Map();
    const sections = book.chapters.map(({ file, blocks }) => {
      const layout = new ChapterLayout(style, book, file, members);
      const text = layout.all(blocks);
      for (const [name, body] of layout.apart) files.set(name, body);
      files.set(
        `${file.slug}.tex`,
        `% The macros of one file. Input elf.tex first, or macros.tex for everything.\n${layout.macros.join('')}`,
      );
      return `\\section{${escapeText(file.name)}}\n\\begingroup\n\\input{./${file.slug}.tex}\n\n${text}\\par\\endgroup\n`;
    });
    const families = [...members].map(([family, { kind, keys }]) => {
      const body =
        kind === 'rules'
          ? `\\begin{elffigures}${keys.map((key) => `\\elfrule{${key}}`).join('\n  \\and ')}\\end{elffigures}`
          : `\\begin{elfproductions}{${style.nonterminal(family)}}${keys.map((key, index) => `\n  \\elfrow{${index > 0 ? '\\mid' : '::='}}{\\elfproduction{${key}}}{}`).join('')}\\end{elfproductions}`;
      return `\\elfdefine{rules}{${style.keyOf(family)}}{\\elfgap${body}\\elfgap}\n`;
    });
    const inputs = ['elf', ...book.chapters.map(({ file }) => file.slug)].map(
      (slug) => `\\input{\\elfmacrosfolder ${slug}.tex}\n`,
    );
    const folder = '\\edef\\elfmacrosfolder{\\ifx\\CurrentFilePath\\empty./\\else\\CurrentFilePath/\\fi}\n';
    files.set(
      'macros.tex',
      `% Input this file in the preamble of a paper.\n${folder}${inputs.join('')}${families.join('')}`,
    );
    const notations = [...this.fixities].flatMap(([constant, fixity]) =>
      style.used.has(constant) ? `${style.defaultNotation(constant, fixity)}\n` : [],
    );
    files.set(
      'elf.tex',
      `${asset('prelude.tex')}\n${asset('terms.tex')}\n% Copy a line from here on, and change it, to give a constant your own notation.\n${notations.join('')}`,
    );
    return files.set(this.start, indexOf(book, sections));
  }
}
