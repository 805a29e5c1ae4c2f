// A theorem in words as plain text, for a reader who must be sure of what it says.
import type { Block } from '../../../judgments/claims.js';
import type { Poll } from '../../../lf/interrupt.js';
import type { Mode } from '../../../lf/mode.js';
import type { Signature } from '../../../lf/signature.js';
import type { Constant } from '../../../lf/term.js';
import { Names } from '../../../print/names.js';
import { PLAIN } from '../../../print/notation.js';
import { isAboutDerivations } from '../../../writing/terms.js';
import { NoteTaker } from '../model/notes.js';
import { statementOf } from '../model/statement.js';
import { typesetterFor, type Setting } from '../model/typesetter.js';

/** A block's name says nothing certain, so the block is written out. */
function spellOut(setting: Setting, { binders, some }: Block): string {
  const typesetter = typesetterFor(setting);
  const all = binders.map(({ domain, name }) => typesetter.enterHypothesis(domain, name));
  return all.slice(some).join(', ') + (some > 0 ? `  (any ${all.slice(0, some).join(', ')})` : '');
}

/** A shadowed constant is marked, as in `%nat%`. */
export function statementLines(
  signature: Signature,
  family: Constant,
  modes: readonly Mode[],
  world: readonly Block[],
  poll: Poll,
): string[] {
  const names = new Names(signature);
  const constant = (each: Constant): string => (each === family ? each.name : names.ofConstant(each));
  const setting = { signature, poll, style: { ...PLAIN, turnstile: '⊢', constant, label: constant } };
  // Between plain types, the family's own rules are all that the theorem speaks of.
  const isRelation = modes.includes('output') && !isAboutDerivations(family);
  return [
    ...world.map((block, at) => `${at === 0 ? 'in contexts of' : 'and of'} ${spellOut(setting, block)}`),
    ...statementOf(setting, family, modes, [], new NoteTaker()).map(({ words, text }) => `${words} ${text}`),
    ...(isRelation ? [`related by ${family.name}`] : []),
  ];
}
