/** A mode is what `+`, `-`, `*` or `-1` says of an argument. */
export type Mode = 'input' | 'output' | 'ignored' | 'unique';

export function positionsOf(modes: readonly Mode[], wanted: Mode): number[] {
  const positions: number[] = [];
  for (let position = 0; position < modes.length; position++) if (modes[position] === wanted) positions.push(position);
  return positions;
}
