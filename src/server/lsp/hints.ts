import { type InlayHint, InlayHintKind, type Range } from 'vscode-languageserver';
import type { Inquiry } from './session.js';

/** Some clients ask for the lines in view with a margin, and others for the whole text. */
const MOST_LINES_IN_VIEW = 500;

export async function inlayHints(inquiry: Inquiry, wanted: Range): Promise<InlayHint[]> {
  const { file, snapshot, target } = inquiry;
  const method = wanted.end.line - wanted.start.line > MOST_LINES_IN_VIEW ? 'manyHints' : 'hints';
  const hints = await inquiry.tryAsking(method, { ...target, range: snapshot.rangeFrom(file, wanted) });
  return (hints ?? []).map(({ position, label, kind }) => ({
    position: snapshot.range(file, { start: position, end: position }).start,
    label,
    kind: kind === 'type' ? InlayHintKind.Type : InlayHintKind.Parameter,
    paddingLeft: kind !== 'type',
  }));
}
