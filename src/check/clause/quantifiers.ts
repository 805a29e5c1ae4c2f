// A clause's outermost quantifiers, read as free variables with a type each.
import type { Judgment } from '../../elaborate/elaborate.js';
import type { Binding, Element, Expression } from '../../syntax/tree.js';

/** No name that a user can write holds a space, and one that starts with `_` is a free variable. */
export const FREED = '_ ';

/** Makes the outermost `{X:A}` of a clause free variables, which is what they mean, and adds at most `limit` to `freed`. */
export function withoutQuantifiers(
  type: Expression,
  freed: Binding[],
  limit = Infinity,
  names: readonly string[] = [],
): Expression {
  const { elements } = type;
  const last = elements[elements.length - 1];
  const isOnSpine =
    elements.length === 1 || (elements.at(-2)?.tag === '->' && !elements.some(({ tag }) => tag === '<-'));
  const leading = elements.slice(0, -1).map((element) => renamed(element, names));
  if (!isOnSpine || freed.length >= limit || (last.tag !== 'pi' && last.tag !== 'sequence'))
    return renamed(type, names);
  if (last.tag === 'sequence')
    return { ...type, elements: [...leading, withoutQuantifiers(last, freed, limit, names)] };
  const { binding, body } = last;
  const inner = [...names, binding.name.text];
  freed.push({ ...binding, name: renamed(binding.name, inner), type: binding.type && renamed(binding.type, names) });
  return { ...type, elements: [...leading, withoutQuantifiers(body, freed, limit, inner)] };
}

function renamed<T extends Element>(element: T, names: readonly string[]): T;
function renamed(element: Element, names: readonly string[]): Element {
  if (element.tag === 'name')
    return names.includes(element.text) ? { ...element, text: FREED + element.text } : element;
  if (element.tag === 'sequence') return { ...element, elements: element.elements.map((each) => renamed(each, names)) };
  if (element.tag !== 'pi' && element.tag !== 'lambda') return element;
  const { binding, body } = element;
  const inner = names.filter((name) => name !== binding.name.text);
  return {
    ...element,
    binding: { ...binding, type: binding.type && renamed(binding.type, names) },
    body: renamed(body, inner),
  };
}

export function typingsOf(freed: readonly Binding[]): Judgment[] {
  return freed.map(({ name, type }) => ({ type, value: { ...name, tag: 'sequence', elements: [name] } }));
}
