import { type CompletionItem, CompletionItemKind, type CompletionList, type Position } from 'vscode-languageserver';
import { wordAt } from '../../features/text.js';
import { oneLine } from '../layout.js';
import type { Inquiry } from './session.js';

/** What fits by type, then the other names. The half-typed word is no term yet, so a hole takes its place. */
export async function completion(inquiry: Inquiry, position: Position): Promise<CompletionList> {
  const { file, snapshot, target } = inquiry;
  const document = snapshot.document(file);
  const end = snapshot.offsetAt(file, position);
  const { start } = wordAt(document.text, end);
  const prefix = document.slice({ start, end });
  const after = document.text.slice(end);
  const text = `${document.text.slice(0, start)}_${/^[\s.)\]}]/.test(after) ? '' : ' '}${after}`;
  const from = document.positionAt(start);
  const fitting = await inquiry.tryAsking('completions', {
    ...target,
    buffers: [...(target.buffers ?? []), { file, text }],
    range: { start: from, end: { ...from, column: from.column + 1 } },
    query: false,
  });
  const offers = new Map<string, CompletionItem>();
  for (const { insert, label, type } of fitting?.candidates ?? []) {
    const filterText = insert.split(/[\s()]+/).find((name) => name !== '_' && name !== '' && name.startsWith(prefix));
    const kind =
      /^[!^]/.test(label) && !insert.includes(label) ? CompletionItemKind.Variable : CompletionItemKind.Constructor;
    if (filterText) offers.set(oneLine(insert), { label: oneLine(insert), kind, detail: oneLine(type), filterText });
  }
  // A client that lists no kinds knows only those of the protocol's first version.
  const listsKinds = inquiry.session.capabilities.textDocument?.completion?.completionItemKind?.valueSet;
  const objectKind = listsKinds ? CompletionItemKind.Constant : CompletionItemKind.Value;
  for (const { name, kind } of (await inquiry.tryAsking('names', { ...target, prefix })) ?? []) {
    const shownAs = kind === 'family' ? CompletionItemKind.Class : objectKind;
    if (!offers.has(name)) offers.set(name, { label: name, kind: shownAs, detail: kind });
  }
  const range = snapshot.range(file, document.rangeOf({ start, end }));
  const items = [...offers].map(([newText, item], index) => ({
    ...item,
    sortText: String(index).padStart(6, '0'),
    textEdit: { range, newText },
  }));
  // Clients would cut the word at `/` or `-` to filter the list themselves.
  return { isIncomplete: true, items };
}
