// A persistent map, as a digital search tree: each level branches on two more bits of a key's hash.
export type Trie<K, V> = { readonly key: K; readonly value: V; readonly branches: readonly Trie<K, V>[] } | undefined;

const NO_BRANCHES: readonly undefined[] = [undefined, undefined, undefined, undefined];

export function lookUp<K, V>(trie: Trie<K, V>, key: K, hash: number): V | undefined {
  for (; trie !== undefined && trie.key !== key; hash >>>= 2) trie = trie.branches[hash & 3];
  return trie?.value;
}

export function withEntry<K, V>(trie: Trie<K, V>, key: K, hash: number, value: V): Trie<K, V> {
  if (trie === undefined || trie.key === key) return { key, value, branches: trie?.branches ?? NO_BRANCHES };
  const branches = trie.branches.slice();
  branches[hash & 3] = withEntry(branches[hash & 3], key, hash >>> 2, value);
  return { key: trie.key, value: trie.value, branches };
}
