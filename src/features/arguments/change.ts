/** Positions count the explicit arguments from 1. `type` is a type, or a binder such as `{x:A}`. */
export type ArgumentChange =
  | { readonly action: 'add'; readonly position: number; readonly type: string }
  | { readonly action: 'remove'; readonly position: number }
  | { readonly action: 'move'; readonly position: number; readonly to: number };

/** Counts the arguments that must be written for the change to be made among them. */
export function reachOf(change: ArgumentChange): number {
  if (change.action === 'move') return Math.max(change.position, change.to);
  return change.action === 'add' ? change.position - 1 : change.position;
}

/** `added` is used only by an addition. */
export function changed<T>(list: readonly T[], change: ArgumentChange, added: T): T[] {
  const at = change.position - 1;
  if (change.action === 'add') return list.toSpliced(at, 0, added);
  const rest = list.toSpliced(at, 1);
  return change.action === 'remove' ? rest : rest.toSpliced(change.to - 1, 0, list[at]);
}

/** Lists the indices, from 0, of the places whose argument a move replaces. */
export function movedRange({ position, to }: ArgumentChange & { action: 'move' }): number[] {
  return Array.from({ length: Math.abs(to - position) + 1 }, (_, step) => Math.min(position, to) - 1 + step);
}
