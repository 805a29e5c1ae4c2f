// The body of the first page: the files in order, and each theorem with its verdict.
import { counted } from '../../text.js';
import { wordsFor, type Block, type Chapter, type Standing } from '../book/book.js';
import type { StrayClaim } from '../book/claims.js';
import { mainTheorems } from '../book/lemmas.js';
import { addressOfSource, badge, familyList, type Surroundings } from './blocks.js';
import { pictureOf } from './picture.js';
import { escape, pageOf } from './style.js';

const MAX_PICTURES = 3;

function namesIn({ style }: Surroundings, blocks: readonly Block[]): string[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'grammar') return block.declares ? style.constant(block.family) : [];
    return block.kind === 'family' || block.kind === 'derivation' ? style.constant(block.constant) : [];
  });
}

function standingOfStray({ verdict }: StrayClaim): Standing {
  return { verdict, isTheorem: true, isCertified: false, lemmas: [], users: [] };
}

/** Each standing comes after the link that names it. */
function standingsIn({ book, style }: Surroundings, { file }: Chapter): [string, Standing][] {
  return file.items.flatMap((item) => [
    ...item.constants
      .filter((each) => book.standings.has(each))
      .map((each): [string, Standing] => [style.constant(each), book.standings.get(each) as Standing]),
    ...book.strays
      .filter((stray) => stray.item === item)
      .map((stray): [string, Standing] => [
        `<a href="${addressOfSource(item)}">${escape(stray.name)}</a>`,
        standingOfStray(stray),
      ]),
  ]);
}

/** Only what is proved counts as a theorem. */
function nounOf({ isTheorem, verdict }: Standing): string {
  return !isTheorem ? 'function' : verdict.status === 'proved' ? 'theorem' : 'claim';
}

function errorsIn({ file }: Chapter): number {
  return file.items.reduce((count, { verdict }) => count + verdict.diagnostics.length, 0);
}

function errorBadge(count: number): string {
  return count > 0 ? ` <span class="verdict unproved">${counted(count, 'error')}</span>` : '';
}

function fileEntry(around: Surroundings, chapter: Chapter): string {
  const { file, blocks } = chapter;
  const nouns = standingsIn(around, chapter).map(([, standing]) => nounOf(standing));
  const counts = ['theorem', 'claim', 'function']
    .filter((noun) => nouns.includes(noun))
    .map((noun) => counted(nouns.filter((each) => each === noun).length, noun));
  const marks = [
    errorBadge(errorsIn(chapter)),
    counts.length > 0 ? ` <span class="count">${counts.join(', ')}</span>` : '',
  ];
  const names = namesIn(around, blocks);
  const contents = names.length > 0 ? `<div class="term contents">${names.join(' · ')}</div>` : '';
  return `<li><a href="${pageOf(file)}">${escape(file.name)}</a>${marks.join('')}${contents}</li>`;
}

function theoremTable(around: Surroundings, chapter: Chapter): string {
  const rows = standingsIn(around, chapter).map(([link, standing]) => {
    const { reason } = standing.verdict;
    const why = reason ? `<div class="count">${escape(reason)}</div>` : '';
    const name = `<th scope="row" class="term">${link}</th>`;
    return `<tr>${name}<td>${badge(standing)}${why}</td><td>${familyList(around, standing.lemmas)}</td></tr>`;
  });
  if (rows.length === 0) return '';
  const head = '<thead><tr><th>Name</th><th>Verdict</th><th>Rests on</th></tr></thead>';
  return `<section class="verdicts" style="--lines:${rows.length}"><h3>${escape(chapter.file.name)}</h3><table>${head}${rows.join('\n')}</table></section>`;
}

/** An error can hide a claim altogether, as a comment that is never closed does. So no tally is all green beside one. */
function tallyOf(title: string, standings: readonly Standing[], errors: number): string {
  const examples = new Map(standings.map((standing) => [standing.verdict.status, standing]));
  const badges = [...examples].map(([status, example]) => {
    const { length } = standings.filter(({ verdict }) => verdict.status === status);
    return `<span class="verdict ${status}">${wordsFor(example)}: ${length}</span>`;
  });
  return badges.length > 0 ? `<p class="tally">${title} ${badges.join(' ')}${errorBadge(errors)}</p>` : '';
}

export function indexBody(around: Surroundings): string {
  const { title, summaries, gaps, chapters, standings, strays } = around.book;
  const ofKind = (isTheorem: boolean): Standing[] =>
    [...standings.values(), ...strays.map(standingOfStray)].filter((each) => each.isTheorem === isTheorem);
  const errors = chapters.reduce((count, chapter) => count + errorsIn(chapter), gaps.length);
  const pictures = mainTheorems(standings)
    .slice(0, MAX_PICTURES)
    .map((theorem, index) => pictureOf(around, theorem, index));
  const tables = chapters.map((chapter) => theoremTable(around, chapter)).join('\n');
  return `<h1>${escape(title)}</h1>
${summaries.map((summary) => `<p class="${summary.startsWith('OK') ? 'count' : 'caveat'}">${escape(summary)}</p>`).join('')}
${gaps.map((gap) => `<p class="error"><b>Error:</b> ${escape(gap)}</p>`).join('')}
${tallyOf('Theorems and claims', ofKind(true), errors)}${tallyOf('Functions', ofKind(false), errors)}
${pictures.length > 0 ? `<h2>Main results</h2>${pictures.join('\n')}` : ''}
<h2>Files</h2>
<ol class="files">${chapters.map((chapter) => fileEntry(around, chapter)).join('\n')}</ol>
${standings.size + strays.length > 0 ? `<h2>Verdicts</h2>${tables}` : ''}`;
}
