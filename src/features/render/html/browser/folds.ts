// Opens what is folded where a reader needs it: under a link's target, after going back, and on paper.

/** What an entry of the browser's history remembers: the indices of the open folds, and how far the page was scrolled. */
interface Visit {
  open: number[];
  top: number;
}

export function setUpFolds(): void {
  const folds = [...document.querySelectorAll('details')];
  const remember = (): void => {
    const visit: Visit = { open: folds.flatMap(({ open }, index) => (open ? index : [])), top: scrollY };
    if (JSON.stringify(visit) !== JSON.stringify(history.state)) history.replaceState(visit, '');
  };
  /** The browser restores the scrolling after this, and so finds the page as it was left. */
  const restore = (): void => {
    const open = new Set((history.state as Visit | null)?.open);
    if (history.state) folds.forEach((fold, index) => (fold.open = open.has(index)));
  };
  /** Not every browser opens a fold when a link leads into it. */
  const arrive = (): void => {
    const target = document.querySelector(':target');
    const fold = target?.closest('details');
    if (!history.state && fold && !fold.open) {
      fold.open = true;
      target?.scrollIntoView();
    }
    remember();
  };

  restore();
  let { hash } = location;
  addEventListener('popstate', () => {
    // A link to the present address has this event too.
    if (hash === location.hash) return;
    hash = location.hash;
    restore();
    // Going back within a page, Chromium scrolls to the old address's target, and not to where the reader was.
    const visit = history.state as Visit | null;
    if (visit) requestAnimationFrame(() => scrollTo(scrollX, visit.top));
  });
  for (const event of ['load', 'hashchange']) addEventListener(event, arrive);
  for (const event of ['toggle', 'scrollend', 'click']) document.addEventListener(event, remember, { capture: true });
  addEventListener('beforeprint', () => {
    const closed = folds.filter((fold) => !fold.open && fold.matches('.proof, .lemmas'));
    for (const fold of closed) fold.open = true;
    addEventListener('afterprint', () => closed.forEach((fold) => (fold.open = false)), { once: true });
  });
}
