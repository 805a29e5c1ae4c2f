// Spells terms as HTML. A constant is a link to its declaration, and a variable carries its type.
import type { Constant } from '../../../lf/term.js';
import { PLAIN } from '../../../print/notation.js';
import { isAnonymous, type Catalog, type FileListing } from '../book/catalog.js';
import type { Style } from '../model/tree.js';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\0': '\ufffd',
};

/** A longer name may not fit on a phone, so it may be broken over lines. */
const MAX_UNBROKEN = 24;

export function escape(text: string): string {
  // Most texts are short names with nothing to escape, and for them the test is much quicker.
  return /[&<>"\r\0]/.test(text) ? text.replace(/[&<>"\r\0]/g, (character) => ENTITIES[character]) : text;
}

export function pageOf({ slug }: FileListing): string {
  return `${slug}.html`;
}

export function sourcePageOf({ slug }: FileListing): string {
  return `${slug}.source.html`;
}

/** Estimates how many characters a piece of HTML shows. */
export function visibleLength(html: string): number {
  return html.replace(/<[^>]*>/g, '').replace(/&\w+;/g, '&').length;
}

export class HtmlStyle implements Style {
  readonly arrow = '→';
  readonly colon = ':';
  readonly ellipsis = '…';
  readonly turnstile = '⊢';
  readonly pi = PLAIN.pi;
  readonly lambda = PLAIN.lambda;
  readonly parentheses = PLAIN.parentheses;
  private readonly links = new Map<Constant, string>();
  private readonly variables = new Map<string, string>();

  constructor(private readonly catalog: Catalog) {}

  /** The address is safe in an attribute. */
  addressOf(constant: Constant): string | undefined {
    const place = this.catalog.placeOf(constant);
    // Going through UTF-8 replaces half a surrogate pair, which has no encoding.
    const fragment = place && encodeURIComponent(Buffer.from(place.key).toString()).replaceAll('%2F', '/');
    return place && `${pageOf(place.item.file)}#${fragment}`;
  }

  /** Returns the attribute that makes an element the place of the constant's declaration. */
  anchor(constant: Constant): string {
    return ` id="${escape(this.catalog.placeOf(constant)?.key ?? '')}"`;
  }

  constant(constant: Constant): string {
    let link = this.links.get(constant);
    if (link === undefined) {
      const address = this.addressOf(constant);
      const name = escape(constant.name);
      const mayBreak = constant.name.length > MAX_UNBROKEN ? ' class="long"' : '';
      this.links.set(constant, (link = address ? `<a href="${address}"${mayBreak}>${name}</a>` : name));
    }
    return link;
  }

  label(rule: Constant): string {
    return isAnonymous(rule) ? '' : this.constant(rule);
  }

  variable(name: string, typeOf: () => string | undefined): string {
    const type = typeOf();
    let text = this.variables.get(name);
    if (text === undefined)
      this.variables.set(name, (text = escape(name).replace(/^(\p{L}+)(\d+)('*)$/u, '$1<sub>$2</sub>$3')));
    return type === undefined ? `<var>${text}</var>` : `<var data-type="${escape(type)}">${text}</var>`;
  }
}
