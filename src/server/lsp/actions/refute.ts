// The search for a counterexample to the claim at the cursor.
import { CodeActionKind } from 'vscode-languageserver';
import { findingParts, headline, NO_PROOF } from '../../../features/refute/index.js';
import { layOutParts } from '../../problem-text.js';
import type { Inquiry } from '../session.js';
import type { ActionProvider, Conclusion, Occasion } from './provider.js';

async function search(inquiry: Inquiry, at: Occasion['at']): Promise<Conclusion> {
  const { findings } = await inquiry.ask('refute', at);
  const found = findings.filter(({ counterexample }) => counterexample);
  const lines = (found.length > 0 ? found : findings).flatMap((finding) => [
    headline(finding),
    ...layOutParts(findingParts(finding)),
    ...(finding.counterexample?.declarations ?? []),
  ]);
  return { message: [...lines, ...(found.length > 0 ? [] : [NO_PROOF])].join('\n'), isWarning: found.length > 0 };
}

export const refute: ActionProvider = {
  kinds: [CodeActionKind.QuickFix],
  async actions(inquiry, { at, diagnostics, wants }) {
    if (!wants(CodeActionKind.QuickFix)) return [];
    const { families = [] } = (await inquiry.tryAsking('refutable', { ...at, inClause: diagnostics.length > 0 })) ?? {};
    if (families.length === 0) return [];
    const title = `Look for a counterexample to ${families.join(', ')}`;
    return [{ title, kind: CodeActionKind.QuickFix, run: (running) => search(running, at) }];
  },
};
