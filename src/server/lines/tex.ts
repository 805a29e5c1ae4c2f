// Printed declarations in the macros of Twelf's twelf.sty.
import type { Signature } from '../../lf/signature.js';

const SYMBOLS = new Map([
  ['->', '$\\rightarrow$'],
  ['<-', '$\\leftarrow$'],
  ['{', '$\\Pi$'],
  ['}', '.'],
  ['[', '$\\lambda$'],
  [']', '.'],
  ['...', '$\\ldots$'],
  ['type', '{\\Type}'],
  ['=', '='],
]);
const ESCAPES = new Map([
  ['\\', '$\\backslash$'],
  ['^', '\\^{\\ }'],
  ['~', '\\~{\\ }'],
]);
/** A string, an ellipsis, a bracket, or a name with the marks of shadowing or of a directive. */
const TOKEN = /"[^"\n]*"|\.\.\.|[[\]{}]|[^\s:.()[\]{}"]+/g;

function escaped(text: string): string {
  return text.replace(
    /[\\^~_$#%&{}\d]/g,
    (mark) => ESCAPES.get(mark) ?? (/\d/.test(mark) ? `$_${mark}$` : `\\${mark}`),
  );
}

/** The printer gives no variable the name of a constant, so the signature tells them apart. */
function macroFor(name: string, signature: Signature): string {
  const constant = signature.lookup(name);
  if (constant?.role === 'block') return 'Label';
  if (constant) return constant.definition ? 'Def' : 'Const';
  return /^(%|"|~?\d)/.test(name) ? 'Const' : 'BVar';
}

export function inTeX(text: string, signature: Signature): string {
  const isBlock = text.startsWith('%block');
  return text.replace(TOKEN, (token) => {
    const isKeyword = /^%(\w*|%)$/.test(token) || (isBlock && /^(some|block|\|)$/.test(token));
    return SYMBOLS.get(token) ?? (isKeyword ? escaped(token) : `\\${macroFor(token, signature)}{${escaped(token)}}`);
  });
}
