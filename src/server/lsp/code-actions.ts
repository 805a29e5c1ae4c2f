// Lists the providers' code actions, and runs those that the client gives back as commands.
import { CodeActionTriggerKind, LSPErrorCodes, MessageType, ResponseError } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { oneLine } from '../problem-text.js';
import { PROVIDERS } from './actions/index.js';
import type { Action, Conclusion, Occasion } from './actions/provider.js';
import type { Inquiry, Session } from './session.js';

const APPLY = 'elf.applyProofHelp';
const KEPT_OFFERS = 64;

function takesLiterals({ textDocument }: lsp.ClientCapabilities): boolean {
  return textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
}

export function actionCapabilities(client: lsp.ClientCapabilities): lsp.ServerCapabilities {
  if (!takesLiterals(client) && !client.workspace?.applyEdit) return {};
  const codeActionKinds = [...new Set(PROVIDERS.flatMap(({ kinds }) => kinds))];
  return {
    codeActionProvider: takesLiterals(client) ? { codeActionKinds } : true,
    executeCommandProvider: { commands: [APPLY], workDoneProgress: true },
  };
}

/** A slow action is offered as a command. So is any action, to a client that takes no edit inside one. */
export class CodeActions {
  /** By the command's argument, the oldest first. */
  private readonly offers = new Map<number, { action: Action; inquiry: Inquiry }>();
  private lastOffer = 0;

  constructor(
    private readonly connection: lsp.Connection,
    private readonly session: Session,
  ) {}

  async list(inquiry: Inquiry, { range, context }: lsp.CodeActionParams): Promise<(lsp.CodeAction | lsp.Command)[]> {
    const occasion: Occasion = {
      at: inquiry.at(range.start, range.end),
      diagnostics: context.diagnostics ?? [],
      isAutomatic: context.triggerKind === CodeActionTriggerKind.Automatic,
      wants: (kind) => context.only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true,
    };
    const actions: Action[] = [];
    for (const provider of PROVIDERS)
      if (provider.kinds.some(occasion.wants)) actions.push(...(await provider.actions(inquiry, occasion)));
    return actions.filter(({ kind }) => occasion.wants(kind)).map((action) => this.offer(inquiry, action));
  }

  async execute(
    { command, arguments: given }: lsp.ExecuteCommandParams,
    token: lsp.CancellationToken,
    reporter: lsp.WorkDoneProgressReporter,
  ): Promise<null> {
    const offer = command === APPLY ? this.offers.get(given?.at(0)) : undefined;
    if (!offer)
      throw new ResponseError(LSPErrorCodes.RequestFailed, 'This is not on offer: ask for code actions again');
    const { action, inquiry } = offer;
    inquiry.refuseIfStale();
    const { message, isWarning, edits }: Conclusion =
      'run' in action ? await this.run(action, inquiry, token, reporter) : action;
    if (edits?.length) {
      const { applied, failureReason } = await this.connection.workspace.applyEdit(inquiry.workspaceEdit(edits));
      if (!applied)
        throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason ?? 'The editor did not apply the edit');
    }
    if (message) this.session.say(message, isWarning ? MessageType.Warning : MessageType.Info);
    return null;
  }

  private async run(
    { title, run }: Extract<Action, { run: unknown }>,
    { uri }: Inquiry,
    token: lsp.CancellationToken,
    given: lsp.WorkDoneProgressReporter,
  ): Promise<Conclusion> {
    const { window } = this.connection;
    // If the client has sent no token for progress, the library hands over a reporter of the kind that does nothing.
    const isSilent = given.constructor === window.attachWorkDoneProgress(undefined).constructor;
    const progress = isSilent ? await window.createWorkDoneProgress() : given;
    // The library gives a token only to the progress that the server has made.
    const cancel = (progress as Partial<lsp.WorkDoneProgressServerReporter>).token;
    progress.begin(oneLine(title), undefined, undefined, true);
    return this.session
      .answer(uri, cancel ? [token, cancel] : [token], run, (text) => progress.report(text))
      .finally(() => progress.done());
  }

  private offer(inquiry: Inquiry, action: Action): lsp.CodeAction | lsp.Command {
    const [title, { kind }] = [oneLine(action.title), action];
    const isLiteral = takesLiterals(this.session.capabilities);
    if (isLiteral && 'edits' in action) return { title, kind, edit: inquiry.workspaceEdit(action.edits) };
    this.offers.set(++this.lastOffer, { action, inquiry });
    this.offers.delete(this.lastOffer - KEPT_OFFERS);
    const command = { title, command: APPLY, arguments: [this.lastOffer] };
    return isLiteral ? { title, kind, command } : command;
  }
}
