// What the pages' script knows of each constant, for search and for the type under the pointer.

/** The type is plain text. A block, and a declaration with an error, have none. */
export type NameRecord = [name: string, address: string, kind: string, type: string, comment: string, file: string];

/** The records are a property of the window. An element's id is one too, but no id has a blank. */
export const NAMES_PROPERTY = 'elf names';
