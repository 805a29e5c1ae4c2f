/** Adds the value to the end of the key's list. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Counts the leading elements that pass, among the first `length`. No element may pass after one that fails. */
export function countWhile<T>(list: readonly T[], passes: (element: T) => boolean, length = list.length): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A `Map` or a `WeakMap`. */
interface Memo<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** Returns the key's value, which `make` gives the first time. */
export function remembered<K, V>(values: Memo<K, V>, key: K, make: () => V): V {
  if (!values.has(key)) values.set(key, make());
  return values.get(key) as V;
}

/** Lists the roots and all below them, each before its parts. A `flatMap` at each level would copy a deep list again. */
export function descendants<T>(roots: readonly T[], partsOf: (node: T) => readonly T[]): T[] {
  const found: T[] = [];
  const visit = (node: T): void => {
    found.push(node);
    for (const part of partsOf(node)) visit(part);
  };
  for (const root of roots) visit(root);
  return found;
}
