// A constant whose declaration or fixity has an error may not be what was meant, so a type error with it is no news.
import { perSignature } from '../lf/per-signature.js';
import type { Signature } from '../lf/signature.js';
import { Table } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';
import type { DiagnosticKind } from '../syntax/diagnostic.js';
import { Lexer } from '../syntax/lexer.js';
import { notChecked } from './caveat.js';
import type { ItemCheck } from './item-check.js';

const FOLLOW_ON_KINDS: readonly DiagnosticKind[] = ['type', 'ambiguous', 'directive'];

const suspectsOf = perSignature((log) => new Table<Constant, true>(log));

export function suspect(signature: Signature, constant: Constant): void {
  suspectsOf(signature).set(constant, true);
}

export function excuseFollowOnErrors(check: ItemCheck): void {
  const { signature, item, errors } = check;
  if (errors.length === 0 || !errors.every(({ kind }) => FOLLOW_ON_KINDS.includes(kind))) return;
  for (const tokens = new Lexer(item.text, check.dialect); tokens.kind !== 'end'; tokens.advance()) {
    const constant = tokens.kind === 'name' ? signature.lookup(tokens.text) : undefined;
    // A declaration of the same name does not use the earlier one.
    if (constant === undefined || tokens.start === 0 || !suspectsOf(signature).get(constant)) continue;
    check.errors = [];
    check.caveat = notChecked(`it uses ${constant.name}, which has an error above`);
    return;
  }
}
