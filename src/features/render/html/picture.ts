// Draws the lemmas that a theorem rests on. The picture is SVG, so it needs no script, and prints.
import type { Constant } from '../../../lf/term.js';
import { counted } from '../../text.js';
import { graphLayout } from '../book/assets.js';
import type { Placed } from '../book/graph-layout.js';
import { lemmaGraphOf, type LemmaGraph } from '../book/lemmas.js';
import { wordsFor, type Book } from '../book/book.js';
import type { Surroundings } from './blocks.js';
import { escape } from './style.js';

/** Sizes are in pixels. The style sheet gives the labels a typewriter font, whose widths are known. */
const [CHARACTER, HEIGHT, PADDING, PAGE_WIDTH] = [7.3, 24, 8, 880];
const [MAX_BOXES, FEWEST_BOXES] = [40, 8];
const ARROWHEAD =
  'viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/>';

interface Arranged {
  readonly constants: Constant[];
  /** What follows each name in its box. */
  readonly tails: string[];
  readonly size: number;
  readonly placed: Placed;
}

/** The line passes near the inner points, and not through them, which rounds its corners. */
function pathOf(points: Placed['arrows'][number]): string {
  const at = (x: number, y: number): string => `${x.toFixed(0)} ${y.toFixed(0)}`;
  const curves = points.slice(1, -1).map(({ x, y }, index) => {
    const next = points[index + 2];
    return `Q${at(x, y)} ${index + 3 === points.length ? at(next.x, next.y) : at((x + next.x) / 2, (y + next.y) / 2)}`;
  });
  return `<path d="M${at(points[0].x, points[0].y)}${curves.join('')}"/>`;
}

function arrange({ nodes, size }: LemmaGraph): Arranged {
  const constants = nodes.map(({ constant }) => constant);
  const tails = nodes.map(({ folded }) => (folded > 0 ? ` +${folded}` : ''));
  const boxes = constants.map(({ name }, index) => ({
    width: Math.ceil((name.length + tails[index].length) * CHARACTER) + 2 * PADDING,
    height: HEIGHT,
  }));
  const arrows = nodes.flatMap(({ lemmas }, from) => lemmas.map((lemma) => [from, constants.indexOf(lemma)] as const));
  const down = graphLayout().place(boxes, arrows, 'TB');
  const across = down.width > PAGE_WIDTH ? graphLayout().place(boxes, arrows, 'LR') : down;
  return { constants, tails, size, placed: across.width < down.width ? across : down };
}

/** A few dozen lemmas are all shown. Of more, only as many are as fit the page. */
function fitted({ standings }: Book, theorem: Constant): Arranged {
  for (let limit = MAX_BOXES; ; limit -= FEWEST_BOXES) {
    const arranged = arrange(lemmaGraphOf(standings, theorem, limit));
    if (arranged.size < MAX_BOXES || arranged.placed.width <= PAGE_WIDTH * 1.1 || limit === FEWEST_BOXES)
      return arranged;
  }
}

/** The pictures of a page count from 0, and only the first is unfolded. */
export function pictureOf({ book, style }: Surroundings, theorem: Constant, number: number): string {
  const { constants, tails, size, placed } = fitted(book, theorem);
  const links = constants.map((constant, index) => {
    const standing = book.standings.get(constant);
    const { x, y, width } = placed.boxes[index];
    const label = `${constant.name}: ${standing ? wordsFor(standing) : ''}`;
    return `<a href="${style.addressOf(constant)}" class="${standing?.verdict.status}" aria-label="${escape(label)}" transform="translate(${x} ${y})"><rect x="${-width / 2}" y="${-HEIGHT / 2}" width="${width}" height="${HEIGHT}" rx="4"/><text>${escape(constant.name)}<tspan>${tails[index]}</tspan></text></a>`;
  });
  const [width, height] = [placed.width, placed.height].map(Math.ceil);
  const key = constants.length <= size ? ' A number counts further lemmas under a box, which its link leads to.' : '';
  return `<details class="picture"${number === 0 ? ' open' : ''}><summary><b class="term">${escape(theorem.name)}</b> rests on ${counted(size, 'lemma')}</summary>
<div><svg viewBox="0 0 ${width} ${height}" style="--width:${width}px"><marker id=":arrow${number}" ${ARROWHEAD}</marker><g marker-end="url(#:arrow${number})">${placed.arrows.map(pathOf).join('')}</g>\n${links.join('\n')}</svg></div>
<p class="count">An arrow leads to a lemma, unless other arrows already do.${key}</p></details>`;
}
