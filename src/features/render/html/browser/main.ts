// The script of every page. Without it, the pages lack only search and the types under the pointer.
import { setUpHover } from './hover.js';
import { setUpSearch } from './search.js';

/** Not every browser opens a folded proof when a link leads into it. */
function revealTarget(): void {
  const target = document.querySelector(':target');
  const fold = target?.closest('details');
  if (!fold || fold.open) return;
  fold.open = true;
  target?.scrollIntoView();
}

/** Paper cannot be unfolded, so the proofs are printed open. */
function openForPrinting(): void {
  const closed = [...document.querySelectorAll<HTMLDetailsElement>('details:not([open])')];
  for (const fold of closed) fold.open = true;
  addEventListener('afterprint', () => closed.forEach((fold) => (fold.open = false)), { once: true });
}

const box = document.querySelector('[role=search]') as HTMLElement;
setUpSearch(box, box.querySelector('input') as HTMLInputElement);
setUpHover(document.querySelector('main') as HTMLElement);
addEventListener('hashchange', revealTarget);
addEventListener('load', revealTarget);
addEventListener('beforeprint', openForPrinting);
