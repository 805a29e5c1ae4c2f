// The names in scope while one item is walked. It decides as elaborate/resolve.ts does, but needs no signature.
import { isUpperCase } from '../../syntax/lexer.js';
import type { Name } from '../../syntax/tree.js';
import { type Mention, type Referent, type Surroundings, UNDECLARED } from './referent.js';

export class ItemScope {
  readonly mentions: Mention[] = [];
  /** Innermost last. */
  private readonly binders: { name: string; shadowed: Referent | undefined }[] = [];
  private readonly bound = new Map<string, Referent | undefined>();
  private readonly free = new Map<string, Referent>();
  /** Free variables whatever their case, and whatever constants there are. */
  readonly existentials = new Set<string>();

  constructor(readonly surroundings: Surroundings) {}

  get depth(): number {
    return this.binders.length;
  }

  bind(name: Name): void {
    const referent: Referent = { tag: 'bound' };
    this.binders.push({ name: name.text, shadowed: this.bound.get(name.text) });
    this.bound.set(name.text, referent);
    this.add(name, referent, true);
  }

  unbindTo(depth: number): void {
    for (const { name, shadowed } of this.binders.splice(depth).reverse()) this.bound.set(name, shadowed);
  }

  /** What follows has variables of its own. */
  forgetVariables(): void {
    this.unbindTo(0);
    this.free.clear();
  }

  declaration(name: Name): void {
    this.add(name, this.surroundings.declared(name.text) ?? UNDECLARED, true);
  }

  constant(name: Name): void {
    this.add(name, this.surroundings.lookup(name.text) ?? UNDECLARED, false);
  }

  variable(name: Name): void {
    const known = this.free.get(name.text);
    const referent = known ?? { tag: 'free' };
    this.free.set(name.text, referent);
    this.add(name, referent, known === undefined);
  }

  /** A name in a term. */
  term(name: Name): void {
    const { text } = name;
    const isExistential = this.existentials.has(text);
    const referent = this.bound.get(text) ?? (isExistential ? undefined : this.surroundings.lookup(text));
    if (referent) this.add(name, referent, false);
    else if (isExistential || isUpperCase(text)) this.variable(name);
    else if (!text.startsWith('"')) this.add(name, UNDECLARED, false);
  }

  private add({ text, end, quoted }: Name, referent: Referent, introduces: boolean): void {
    if (text === '_') return;
    const last = quoted ? end - 1 : end;
    this.mentions.push({ start: last - text.length, end: last, name: text, referent, introduces });
  }
}
