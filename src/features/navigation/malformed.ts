// The names in text that does not parse, read from its tokens: a binder holds until the bracket around it closes.
import type { TokenReader } from '../../syntax/token-reader.js';
import type { Name } from '../../syntax/tree.js';
import type { ItemScope } from './item-scope.js';

/** Their brackets hold orders, and bind nothing. */
const WITH_ORDERS = /^(terminates|total|reduces|prove|establish)$/;
const WITH_MODES = /^(mode|covers|unique)$/;
const OWN_WORDS: Readonly<Record<string, RegExp>> = {
  infix: /^(left|right|none|\d+)$/,
  prefix: /^\d+$/,
  postfix: /^\d+$/,
  query: /^(\d+|\*)$/,
  block: /^(some|block|\|)$/,
  worlds: /^\|$/,
  reduces: /^<=?$/,
  theorem: /^(forall[*G]?|exists|some|pi|true|\|)$/,
};

/** `declared` is what the item set out to declare. */
export function scanMalformed(scope: ItemScope, tokens: TokenReader, end: number, declared: Name | undefined): void {
  const open: { depth: number; binder?: Name }[] = [];
  let keyword = '';
  while (tokens.start < end && !tokens.at('end')) {
    const { kind, text } = tokens;
    if (tokens.atName()) {
      const name = tokens.take();
      const sign = WITH_MODES.test(keyword) && /^(-1|[-+*])(?=[A-Z_])/.exec(text);
      if (name.start === declared?.start) scope.declaration(name);
      else if (sign) scope.variable({ ...name, text: text.slice(sign[0].length) });
      else if (!OWN_WORDS[keyword]?.test(text)) scope.term(name);
      continue;
    }
    tokens.advance();
    if (kind === 'keyword') keyword = text;
    else if (kind === '(' || kind === '[' || kind === '{') {
      const binds = kind !== '(' && !WITH_ORDERS.test(keyword) && tokens.start < end && tokens.atName();
      open.push({ depth: scope.depth, binder: binds ? tokens.take() : undefined });
    } else if (kind === ')' || kind === ']' || kind === '}') {
      const { depth = scope.depth, binder } = open.pop() ?? {};
      scope.unbindTo(depth);
      if (binder) scope.bind(binder);
    }
  }
  for (const { binder } of open) if (binder) scope.bind(binder);
}
