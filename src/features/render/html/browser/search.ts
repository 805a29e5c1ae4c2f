// The search box. `/` goes to it, the arrows choose a result, and Enter goes there.
import type { NameRecord } from '../names.js';
import { hasWords, matcherOf, wordsOf, type Matches } from './matches.js';
import { element, records } from './records.js';

/** The list grows by this many results whenever the reader nears its end. */
const BATCH = 50;
/** The excerpt of a comment starts this many characters before the word that was found. */
const LEAD = 20;

/** A result shows its type, or its comment if only that has the words. */
function detailOf([name, , , type, comment]: NameRecord, words: readonly string[]): string {
  const missing = words.find((word) => !hasWords(name, [word]));
  const at = missing === undefined ? -1 : comment.toLowerCase().indexOf(missing);
  return at < 0 ? type : at > LEAD ? `…${comment.slice(at - LEAD)}` : comment;
}

function resultFor(record: NameRecord, index: number, words: readonly string[]): HTMLElement {
  const [name, address, kind, , , file] = record;
  const link = Object.assign(element('a', ''), { href: address, id: `:result${index}`, role: 'option', tabIndex: -1 });
  link.append(element('b', 'term', name), ' ', element('span', 'count', `${kind} · ${file}`));
  link.append(element('div', 'term', detailOf(record, words)));
  return link;
}

function tallyOf({ found: { length }, isGuess }: Matches): string {
  if (isGuess) return length > 0 ? 'No name matches. These are spelled alike:' : 'No name matches.';
  return length === 1 ? '1 match' : `${length} matches`;
}

export function setUpSearch(box: HTMLElement, input: HTMLInputElement): void {
  const list = Object.assign(element('div', 'results'), {
    id: ':results',
    role: 'listbox',
    ariaLabel: 'Results',
    hidden: true,
  });
  Object.assign(input, { role: 'combobox', ariaExpanded: 'false' }).setAttribute('aria-controls', list.id);
  box.append(list);
  box.hidden = false;
  let matcher: Promise<ReturnType<typeof matcherOf>> | undefined;
  let found: NameRecord[] = [];
  let options: HTMLElement[] = [];
  let chosen = 0;

  const showUpTo = (count: number): void => {
    const words = wordsOf(input.value.trim());
    const more = found
      .slice(options.length, count)
      .map((record, index) => resultFor(record, options.length + index, words));
    options.push(...more);
    list.append(...more);
  };
  const choose = (index: number): void => {
    if (options[chosen]) options[chosen].ariaSelected = 'false';
    chosen = Math.max(0, Math.min(index, found.length - 1));
    showUpTo(chosen + BATCH);
    const option = options.at(chosen);
    input.setAttribute('aria-activedescendant', option?.id ?? '');
    if (!option) return;
    option.ariaSelected = 'true';
    // Only the list scrolls. `scrollIntoView` would move the page too.
    const { offsetTop, offsetHeight } = option;
    const least = offsetTop + offsetHeight - list.clientHeight;
    list.scrollTop = chosen === 0 ? 0 : Math.max(least, Math.min(list.scrollTop, offsetTop));
  };
  const setOpen = (isOpen: boolean): void => {
    list.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  };
  const update = async (): Promise<void> => {
    const match = await (matcher ??= records().then(matcherOf));
    const query = input.value.trim();
    const matches = query === '' ? { found: [], isGuess: false } : match(query);
    [found, options] = [matches.found, []];
    list.replaceChildren(Object.assign(element('p', 'count', tallyOf(matches)), { role: 'status' }));
    setOpen(query !== '' && document.activeElement === input);
    choose(0);
  };

  input.addEventListener('input', update);
  input.addEventListener('focus', update);
  input.addEventListener('blur', () => setOpen(false));
  list.addEventListener('scroll', () => {
    if (list.scrollHeight - list.scrollTop < 2 * list.clientHeight) showUpTo(options.length + BATCH);
  });
  // A click on a result must not close the list before it lands.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', () => input.blur());
  input.addEventListener('keydown', (event) => {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') choose(chosen + (event.key === 'ArrowDown' ? 1 : -1));
    else if (event.key === 'Enter') void matcher?.then(() => options[chosen]?.click());
    else if (event.key === 'Escape') input.blur();
    else return;
    event.preventDefault();
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus({ preventScroll: true });
    input.select();
  });
}
