/** What `+`, `-`, `*` and `-1` say of an argument. */
export type Mode = 'input' | 'output' | 'ignored' | 'unique';
