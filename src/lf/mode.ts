/** A mode is what `+`, `-`, `*` or `-1` says of an argument. */
export type Mode = 'input' | 'output' | 'ignored' | 'unique';
