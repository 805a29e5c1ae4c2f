// The body of the first page: the files in order, and each theorem with its verdict.
import { counted } from '../../text.js';
import { TOTALITY_WORDS, VERDICT_WORDS, type Block, type Chapter } from '../book/book.js';
import { badge, lemmaList, type Surroundings } from './blocks.js';
import { escape, pageOf } from './style.js';

function namesIn({ style }: Surroundings, blocks: readonly Block[]): string[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'grammar') return block.declares ? style.constant(block.family) : [];
    return block.kind === 'family' || block.kind === 'derivation' ? style.constant(block.constant) : [];
  });
}

function fileEntry(around: Surroundings, { file, blocks }: Chapter): string {
  const errors = file.items.reduce((count, { entry }) => count + entry.diagnostics.length, 0);
  const theorems = blocks.filter(({ kind }) => kind === 'theorem').length;
  const marks = [
    errors > 0 ? ` <span class="verdict unproved">${counted(errors, 'error')}</span>` : '',
    theorems > 0 ? ` <span class="count">${counted(theorems, 'theorem')}</span>` : '',
  ];
  const names = namesIn(around, blocks);
  const contents = names.length > 0 ? `<div class="term contents">${names.join(' · ')}</div>` : '';
  return `<li><a href="${pageOf(file)}">${escape(file.name)}</a>${marks.join('')}${contents}</li>`;
}

function theoremTable(around: Surroundings, { file, blocks }: Chapter): string {
  const theorems = new Set(blocks.flatMap((block) => (block.kind === 'theorem' ? block.constant : [])));
  const rows = file.items
    .flatMap(({ constants }) => constants)
    .flatMap((constant) => {
      const standing = around.book.standings.get(constant);
      if (!standing) return [];
      const { reason } = standing.verdict;
      const verdict = badge(standing, theorems.has(constant) ? VERDICT_WORDS : TOTALITY_WORDS);
      const why = reason ? `<div class="count">${escape(reason)}</div>` : '';
      const name = `<th scope="row" class="term">${around.style.constant(constant)}</th>`;
      return `<tr>${name}<td>${verdict}${why}</td><td>${lemmaList(around, standing)}</td></tr>`;
    });
  if (rows.length === 0) return '';
  const head = '<thead><tr><th>Theorem</th><th>Verdict</th><th>Rests on</th></tr></thead>';
  return `<section class="verdicts" style="--lines:${rows.length}"><h3>${escape(file.name)}</h3><table>${head}${rows.join('\n')}</table></section>`;
}

export function indexBody(around: Surroundings): string {
  const { title, summaries, gaps, chapters, standings } = around.book;
  const statuses = [...standings.values()].map(({ verdict }) => verdict.status);
  const tally = Object.entries(VERDICT_WORDS).flatMap(([status, words]) => {
    const count = statuses.filter((each) => each === status).length;
    return count > 0 ? `<span class="verdict ${status}">${words}: ${count}</span>` : [];
  });
  const tables = chapters.map((chapter) => theoremTable(around, chapter)).join('\n');
  return `<h1>${escape(title)}</h1>
${summaries.map((summary) => `<p class="${summary.startsWith('OK') ? 'count' : 'caveat'}">${escape(summary)}</p>`).join('')}
${gaps.map((gap) => `<p class="error"><b>Error:</b> ${escape(gap)}</p>`).join('')}
<h2>Files</h2>
<ol class="files">${chapters.map((chapter) => fileEntry(around, chapter)).join('\n')}</ol>
${tally.length > 0 ? `<h2>Theorems</h2><p>${tally.join(' ')}</p>${tables}` : ''}`;
}
