// The comments inside a declaration, as Markdown.

/** Maps the position of an explicit binder of a type to its comments. The conclusion follows the last binder. */
export type Notes = ReadonlyMap<number, string>;

export function joinNotes(...notes: (string | undefined)[]): string | undefined {
  return notes.filter(Boolean).join('\n\n') || undefined;
}

/** Hands out each note once, so that what no premise has taken can be shown with the whole. */
export class NoteTaker {
  private readonly left: Map<number, string>;

  constructor(notes: Notes = new Map()) {
    this.left = new Map(notes);
  }

  take(position: number): { note?: string } {
    const note = this.left.get(position);
    this.left.delete(position);
    return note === undefined ? {} : { note };
  }

  rest(): string | undefined {
    return joinNotes(...this.left.values());
  }
}
