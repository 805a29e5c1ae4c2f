import { type NameKind, outlineOf } from '../../project/outline.js';
import type { Context } from '../../project/workspace.js';

/** Sorted, and each once, with the kind of its last declaration. */
export function names(context: Context, prefix: string): { name: string; kind: NameKind }[] {
  const kinds = new Map<string, NameKind>();
  for (const source of context.everything().sources) {
    for (const { name, kind } of outlineOf(source)) if (name.startsWith(prefix)) kinds.set(name, kind);
  }
  return [...kinds.keys()].sort().map((name) => ({ name, kind: kinds.get(name) as NameKind }));
}
