// The proof help, as code actions.
import { CodeActionKind, CodeActionTriggerKind, LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { oneLine } from '../layout.js';
import type { ProofMethod } from '../protocol.js';
import type { Inquiry } from './session.js';

const KINDS: Record<ProofMethod, CodeActionKind> = {
  missingCases: CodeActionKind.QuickFix,
  fill: CodeActionKind.QuickFix,
  split: CodeActionKind.RefactorRewrite,
};

const APPLY = 'elf.applyProofHelp';
const KEPT_OFFERS = 64;

function takesLiterals({ textDocument }: lsp.ClientCapabilities): boolean {
  return textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
}

export function actionCapabilities(client: lsp.ClientCapabilities): lsp.ServerCapabilities {
  if (takesLiterals(client)) return { codeActionProvider: { codeActionKinds: [...new Set(Object.values(KINDS))] } };
  if (!client.workspace?.applyEdit) return {};
  return { codeActionProvider: true, executeCommandProvider: { commands: [APPLY] } };
}

/** A client that takes no edit inside an action gets a command, and is sent the edit when it gives that command. */
export class Actions {
  /** By the command's argument, the oldest first. Each refuses once the text has changed. */
  private readonly offers = new Map<number, () => lsp.WorkspaceEdit>();
  private lastOffer = 0;

  constructor(private readonly connection: lsp.Connection) {}

  async list(inquiry: Inquiry, { range, context }: lsp.CodeActionParams): Promise<(lsp.CodeAction | lsp.Command)[]> {
    const actions: (lsp.CodeAction | lsp.Command)[] = [];
    const at = inquiry.at(range.start, range.end);
    for (const [method, kind] of Object.entries(KINDS) as [ProofMethod, CodeActionKind][]) {
      const isWanted = context.only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true;
      // Some clients ask at every move of the cursor, only to show a sign. That is no reason for a search.
      if (!isWanted || (method === 'fill' && context.triggerKind === CodeActionTriggerKind.Automatic)) continue;
      const { choices = [], note } = (await inquiry.tryAsking(method, at)) ?? {};
      for (const choice of choices) {
        const title = oneLine(`${method === 'fill' ? 'Fill with ' : ''}${choice.title}${note ? ` (${note})` : ''}`);
        const edit = inquiry.workspaceEdit(choice.edits);
        if (takesLiterals(inquiry.session.capabilities)) actions.push({ title, kind, edit });
        else actions.push(this.offer(title, () => inquiry.workspaceEdit(choice.edits)));
      }
    }
    return actions;
  }

  async execute({ command, arguments: given }: lsp.ExecuteCommandParams): Promise<null> {
    const edit = command === APPLY ? this.offers.get(given?.at(0)) : undefined;
    if (!edit) throw new ResponseError(LSPErrorCodes.RequestFailed, 'This is not on offer: ask for code actions again');
    const { applied, failureReason } = await this.connection.workspace.applyEdit(edit());
    if (applied) return null;
    throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason ?? 'The editor did not apply the edit');
  }

  private offer(title: string, edit: () => lsp.WorkspaceEdit): lsp.Command {
    this.offers.set(++this.lastOffer, edit);
    this.offers.delete(this.lastOffer - KEPT_OFFERS);
    return { title, command: APPLY, arguments: [this.lastOffer] };
  }
}
