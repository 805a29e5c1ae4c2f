import { type InlayHint, InlayHintKind, type Range } from 'vscode-languageserver';
import type { Inquiry } from './session.js';

export async function inlayHints(inquiry: Inquiry, wanted: Range): Promise<InlayHint[]> {
  const { file, snapshot, target } = inquiry;
  const hints = await inquiry.tryAsking('hints', { ...target, range: snapshot.rangeFrom(file, wanted) });
  return (hints ?? []).map(({ position, label, kind }) => ({
    position: snapshot.range(file, { start: position, end: position }).start,
    label,
    kind: kind === 'type' ? InlayHintKind.Type : InlayHintKind.Parameter,
    paddingLeft: kind !== 'type',
  }));
}
