import {
  CompletionItemKind,
  type CompletionList,
  InsertTextFormat,
  type Position,
  type SignatureHelp,
} from 'vscode-languageserver';
import type { Suggestion } from '../protocol.js';
import type { Inquiry } from './session.js';

const KINDS: Partial<Record<Suggestion['kind'], CompletionItemKind>> = {
  variable: CompletionItemKind.Variable,
  term: CompletionItemKind.Constructor,
  family: CompletionItemKind.Class,
  directive: CompletionItemKind.Snippet,
};

export async function completion(inquiry: Inquiry, position: Position): Promise<CompletionList> {
  const found = await inquiry.tryAsking('suggestions', inquiry.at(position));
  if (!found) return { isIncomplete: true, items: [] };
  const { completionItem, completionItemKind } = inquiry.session.capabilities.textDocument?.completion ?? {};
  // A client that lists no kinds knows only those of the protocol's first version.
  const otherKind = completionItemKind?.valueSet ? CompletionItemKind.Constant : CompletionItemKind.Value;
  const range = inquiry.snapshot.range(inquiry.file, found.range);
  const items = found.items.map(({ insert, snippet, label, word, detail, kind }, index) => {
    const asSnippet = completionItem?.snippetSupport ? snippet : undefined;
    return {
      label: kind === 'directive' ? label : insert,
      kind: KINDS[kind] ?? otherKind,
      detail,
      filterText: word,
      sortText: String(index).padStart(6, '0'),
      insertTextFormat: asSnippet ? InsertTextFormat.Snippet : undefined,
      textEdit: { range, newText: asSnippet ?? insert },
    };
  });
  // Clients would cut the word at `/` or `-` to filter the list themselves.
  return { isIncomplete: true, items };
}

export async function signatureHelp(inquiry: Inquiry, position: Position): Promise<SignatureHelp | null> {
  const { call } = (await inquiry.tryAsking('call', inquiry.at(position))) ?? {};
  if (!call) return null;
  const { label, active } = call;
  const { signatureInformation } = inquiry.session.capabilities.textDocument?.signatureHelp ?? {};
  const takesOffsets = signatureInformation?.parameterInformation?.labelOffsetSupport;
  const parameters = call.parameters.map(({ start, end }) => ({
    label: takesOffsets ? ([start, end] as [number, number]) : label.slice(start, end),
  }));
  // A client would take an argument too many for the first.
  const signature = { label, parameters: active < parameters.length ? parameters : [] };
  return { signatures: [signature], activeSignature: 0, activeParameter: active };
}
