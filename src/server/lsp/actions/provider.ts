// What a feature gives to offer code actions. index.ts lists the providers.
import type { CodeActionKind, Diagnostic } from 'vscode-languageserver';
import type { At } from '../../../features/shapes.js';
import type { TextEdit } from '../../protocol.js';
import type { Inquiry } from '../session.js';

/** The place and the circumstances of a request for code actions. */
export interface Occasion {
  at: At;
  /** The client shows these diagnostics there. The `code` of each is the kind of its problem. */
  diagnostics: Diagnostic[];
  /** Some clients ask at every move of the cursor, only to show a sign. That is no reason for a search. */
  isAutomatic: boolean;
  wants(kind: CodeActionKind): boolean;
}

/** What a slow action ends in. The edits are refused if any text has changed since the action was offered. */
export interface Conclusion {
  message?: string;
  isWarning?: boolean;
  edits?: readonly TextEdit[];
}

/** The requests of the `inquiry` that `run` is given report their status as progress, and the user can cancel them. */
export type Action = { title: string; kind: CodeActionKind } & (
  { edits: readonly TextEdit[] } | { run(inquiry: Inquiry): Promise<Conclusion> }
);

export interface ActionProvider {
  kinds: CodeActionKind[];
  /** Listing the actions must be quick. Slow work belongs in an action's `run`. */
  actions(inquiry: Inquiry, occasion: Occasion): Promise<Action[]>;
}
