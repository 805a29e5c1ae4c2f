// The search box. `/` goes to it, the arrows choose a result, and Enter goes there.
import MiniSearch from 'minisearch';
import type { NameRecord } from '../names.js';
import { element, records } from './records.js';

const MAX_RESULTS = 30;

/** A name counts whole, since it may be all symbols, and also by its parts. */
function tokenize(text: string): string[] {
  return text.split(/[\s()[\]{}:.,]+/).flatMap((word) => [...new Set([word, ...word.split(/[/_-]/)])].filter(Boolean));
}

function searcherOf(all: readonly NameRecord[]): (query: string) => NameRecord[] {
  const index = new MiniSearch({ fields: ['name', 'comment'], tokenize });
  index.addAll(all.map(([name, , , , comment], id) => ({ id, name, comment })));
  return (query) => {
    const parts = (text: string): string[] =>
      text
        .split(/\s+/)
        .flatMap((word) => (/\w/.test(word) ? word.split(/[/_-]/) : word))
        .filter(Boolean);
    const options = { prefix: true, fuzzy: 0.2, boost: { name: 4 }, combineWith: 'AND', tokenize: parts } as const;
    const found = index.search(query, options).map(({ id }) => all[id as number]);
    const exact = all.filter(([name]) => name === query);
    const containing = all.filter(([name]) => name.includes(query));
    return [...new Set([...exact, ...found.slice(0, MAX_RESULTS), ...containing])].slice(0, MAX_RESULTS);
  };
}

function resultFor([name, address, kind, type]: NameRecord, index: number): HTMLElement {
  const link = Object.assign(element('a', ''), { href: address, id: `:result${index}`, role: 'option', tabIndex: -1 });
  link.append(element('b', 'term', name), ' ', element('span', 'count', kind), element('div', 'term', type));
  return link;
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
  let searcher: Promise<ReturnType<typeof searcherOf>> | undefined;
  let options: HTMLElement[] = [];
  let chosen = 0;

  const choose = (index: number): void => {
    chosen = (index + options.length) % options.length;
    options.forEach((option, at) => (option.ariaSelected = String(at === chosen)));
    input.setAttribute('aria-activedescendant', options[chosen]?.id ?? '');
    options[chosen]?.scrollIntoView({ block: 'nearest' });
  };
  const setOpen = (isOpen: boolean): void => {
    list.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  };
  const update = async (): Promise<void> => {
    const search = await (searcher ??= records().then(searcherOf));
    const query = input.value.trim();
    options = query === '' ? [] : search(query).map(resultFor);
    list.replaceChildren(...(options.length > 0 ? options : [element('p', 'count', 'No name matches.')]));
    setOpen(query !== '' && document.activeElement === input);
    choose(0);
  };

  input.addEventListener('input', update);
  input.addEventListener('focus', update);
  input.addEventListener('blur', () => setOpen(false));
  // A click on a result must not close the list before it lands.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', () => input.blur());
  input.addEventListener('keydown', (event) => {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') choose(chosen + (event.key === 'ArrowDown' ? 1 : -1));
    else if (event.key === 'Enter') void searcher?.then(() => options[chosen]?.click());
    else if (event.key === 'Escape') input.blur();
    else return;
    event.preventDefault();
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
