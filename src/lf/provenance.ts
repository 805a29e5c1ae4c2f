// Where a constant comes from. The checks carry this along, and never look at it.

/** Offsets into a file's decoded text, in UTF-16 units. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where an item stands. Whoever reads the files owns it, and may move it when text is inserted above. */
export interface Origin {
  readonly file: string;
  /** What to add to the item's spans, as they were parsed, to get offsets into the file's present text. */
  readonly shift: number;
}

export type Dialect = 'elf' | 'twelf';

/** Where a constant was declared. The text lets a later error point into the declaration. */
export interface Provenance {
  readonly origin: Origin;
  /** Of the name. */
  readonly span: Span;
  readonly itemSpan: Span;
  readonly itemText: string;
  readonly dialect: Dialect;
}

const NOWHERE: Span = { start: 0, end: 0 };
export const BUILT_IN: Provenance = {
  origin: { file: '', shift: 0 },
  span: NOWHERE,
  itemSpan: NOWHERE,
  itemText: '',
  dialect: 'twelf',
};
