// A constant remembers where it comes from. The checks carry this along, and never look at it.

/** A span has offsets into a file's decoded text, in UTF-16 units. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An origin says where an item stands. Whoever reads the files owns it, and moves it when text is inserted above. */
export interface Origin {
  readonly file: string;
  /** Adding this to the item's spans, as they were parsed, gives offsets into the file's present text. */
  readonly shift: number;
}

export type Dialect = 'elf' | 'twelf';

/** The text of the declaration is kept so that a later error can point into it. */
export interface Provenance {
  readonly origin: Origin;
  /** The span of the name. */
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
