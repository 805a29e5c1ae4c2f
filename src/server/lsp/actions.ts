// The proof help, as code actions.
import { type CodeAction, CodeActionKind, type CodeActionParams, CodeActionTriggerKind } from 'vscode-languageserver';
import { oneLine } from '../one-line.js';
import type { ProofMethod } from '../protocol.js';
import type { Inquiry } from './session.js';

const KINDS: Record<ProofMethod, CodeActionKind> = {
  missingCases: CodeActionKind.QuickFix,
  fill: CodeActionKind.QuickFix,
  split: CodeActionKind.RefactorRewrite,
};

export const ACTION_KINDS = [...new Set(Object.values(KINDS))];

export async function codeActions(inquiry: Inquiry, { range, context }: CodeActionParams): Promise<CodeAction[]> {
  const actions: CodeAction[] = [];
  const at = inquiry.at(range.start, range.end);
  for (const [method, kind] of Object.entries(KINDS) as [ProofMethod, CodeActionKind][]) {
    const isWanted = context.only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true;
    // Some clients ask at every move of the cursor, only to show a sign. That is no reason for a search.
    if (!isWanted || (method === 'fill' && context.triggerKind === CodeActionTriggerKind.Automatic)) continue;
    const { choices = [], note } = (await inquiry.tryAsking(method, at)) ?? {};
    for (const { title, edits } of choices) {
      const text = `${method === 'fill' ? 'Fill with ' : ''}${title}${note ? ` (${note})` : ''}`;
      actions.push({ title: oneLine(text), kind, edit: inquiry.workspaceEdit(edits) });
    }
  }
  return actions;
}
