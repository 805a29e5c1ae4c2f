// Shows the type of the name that has the pointer or the keyboard's focus.
import type { NameRecord } from '../names.js';
import { element, records } from './records.js';

const MARGIN = 8;
let byAddress: Map<string, NameRecord> | undefined;

async function describe(name: HTMLElement): Promise<string | undefined> {
  if (name.dataset.type) return `${name.textContent} : ${name.dataset.type}`;
  byAddress ??= new Map((await records()).map((record) => [record[1], record]));
  const [written, , kind, type] = byAddress.get(name.getAttribute('href') ?? '') ?? [];
  return written === name.textContent ? (type ? `${written} : ${type}` : `${written} (${kind})`) : undefined;
}

/** Tab stops once at each variable of a rule, statement or derivation, however often it occurs there. */
function addTabStops(main: HTMLElement): void {
  const seen = new Set<string>();
  let figure: Element | null = null;
  for (const variable of main.querySelectorAll<HTMLElement>('var[data-type]')) {
    const own = variable.closest('.rule, .case, .declaration, section');
    if (own !== figure) seen.clear();
    figure = own;
    const identity = `${variable.textContent} ${variable.dataset.type}`;
    if (!seen.has(identity)) variable.tabIndex = 0;
    seen.add(identity);
  }
}

export function setUpHover(main: HTMLElement): void {
  addTabStops(main);
  const tip = Object.assign(element('div', 'tip term'), { id: ':tip', role: 'tooltip', hidden: true });
  document.body.append(tip);
  let current: HTMLElement | null = null;

  const hide = (): void => {
    current?.removeAttribute('aria-describedby');
    current = null;
    tip.hidden = true;
  };
  const show = async ({ target }: Event): Promise<void> => {
    hide();
    const name = (current = (target as HTMLElement).closest<HTMLElement>('a[href], var[data-type]'));
    const text = name && (await describe(name));
    if (!text || name !== current) return;
    Object.assign(tip, { textContent: text, hidden: false }).style.left = '0';
    name.setAttribute('aria-describedby', tip.id);
    const { left, top, bottom } = name.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const isAbove = bottom + tip.offsetHeight + MARGIN > clientHeight && top > tip.offsetHeight;
    tip.style.left = `${scrollX + Math.max(MARGIN, Math.min(left, clientWidth - tip.offsetWidth - MARGIN))}px`;
    tip.style.top = `${scrollY + (isAbove ? top - tip.offsetHeight - 4 : bottom + 4)}px`;
  };

  for (const event of ['mouseover', 'focusin']) main.addEventListener(event, show);
  for (const event of ['mouseleave', 'focusout']) main.addEventListener(event, hide);
  document.addEventListener('keydown', ({ key }) => key === 'Escape' && hide());
}
