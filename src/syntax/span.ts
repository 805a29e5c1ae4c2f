import type { Span } from '../lf/provenance.js';

export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Puts things in the order of their spans, and drops each that lies within another. */
export function outermost<T>(all: readonly T[], placeOf: (each: T) => Span): T[] {
  const kept: T[] = [];
  const byPlace = (one: Span, other: Span): number => one.start - other.start || other.end - one.end;
  for (const each of all.toSorted((one, other) => byPlace(placeOf(one), placeOf(other)))) {
    const last = kept.at(-1);
    if (last === undefined || !encloses(placeOf(last), placeOf(each))) kept.push(each);
  }
  return kept;
}
