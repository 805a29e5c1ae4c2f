// The records of the constants arrive in a script of their own, and are parsed when they are first needed.
import { NAMES_PROPERTY, type NameRecord } from '../names.js';

let parsed: NameRecord[] | undefined;

/** Resolves once that script has run. */
export async function records(): Promise<NameRecord[]> {
  const text = (): string | undefined => Reflect.get(window, NAMES_PROPERTY);
  if (text() === undefined) await new Promise((resolve) => document.addEventListener('names', resolve, { once: true }));
  return (parsed ??= JSON.parse(text() as string) as NameRecord[]);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  text = '',
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}
