import type { Span } from '../lf/provenance.js';

export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
