// The argument that is to be added: its type as the user gave it, and a name for the variable that stands for it.
import { Refusal } from '../../project/refusal.js';
import { dialectOf } from '../../project/source.js';
import { Rejection, unlessThrown } from '../../syntax/diagnostic.js';
import { ExpressionReader } from '../../syntax/expressions.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { conclusionOf, namesIn } from '../../syntax/structure.js';
import { TokenReader } from '../../syntax/token-reader.js';
import type { Expression } from '../../syntax/tree.js';
import type { NameIndex, Resolved } from '../navigation/index.js';

function parse(text: string, home: Resolved): { binder?: string; type: Expression } {
  const read = (asBinder: boolean): ReturnType<typeof parse> | undefined => {
    const tokens = new TokenReader(text, dialectOf(home.source.kind));
    const terms = new ExpressionReader(tokens);
    const { name, type } =
      unlessThrown([Rejection], () =>
        asBinder ? terms.binding('{') : { name: undefined, type: terms.expression() },
      ) ?? {};
    return type && tokens.previousEnd === text.length ? { binder: name?.text, type } : undefined;
  };
  const parsed = read(true) ?? read(false);
  if (!parsed) throw new Refusal(`${JSON.stringify(text)} is neither a type nor a binder such as {x:A}`);
  return parsed;
}

export class Addition {
  /** The name in `{x:A}`, if the type was given so. */
  readonly binder: string | undefined;
  /** What goes into the declaration. */
  readonly written: string;
  /** The type mentions a variable of the declaration, so it differs from one use to the next. */
  readonly isDependent: boolean;
  private readonly type: string;
  private readonly names: string[];
  private readonly stem: string;

  /** `home` is the declaration that gets the argument. */
  constructor(
    text: string,
    private readonly index: NameIndex,
    private readonly home: Resolved,
  ) {
    const { binder, type } = parse(text, home);
    const isLoose = type.elements.some(({ tag }) => ['->', '<-', ':', 'pi'].includes(tag));
    this.binder = binder;
    this.written = binder === undefined && isLoose ? `(${text})` : text;
    this.type = text.slice(type.start, type.end);
    this.names = namesIn(type.elements).map((name) => name.text);
    this.isDependent = home.mentions.some(
      ({ name, referent }) => referent.tag !== 'constant' && this.names.includes(name),
    );
    const family = namesIn(conclusionOf(type.elements)).at(0)?.text ?? '';
    const initial = /[a-z]/i.exec(family)?.[0] ?? 'X';
    const stem = (binder === '_' ? undefined : binder) ?? this.preferredFor(family) ?? initial;
    const capitalised = stem[0].toUpperCase() + stem.slice(1);
    this.stem = isUpperCase(capitalised) ? capitalised : 'X';
  }

  /** Returns a name that means nothing in the item yet. */
  variableIn({ order, item, mentions }: Resolved): string {
    const isTaken = (name: string): boolean =>
      mentions.some((mention) => mention.name === name) || this.index.lookup(name, order, item.start) !== undefined;
    let name = this.stem;
    for (let number = 1; isTaken(name); number++) name = `${this.stem}${number}`;
    return name;
  }

  /** The type is left to reconstruction where its text would mean something else. */
  bindingIn(within: Resolved): string {
    const meaning = (name: string, { order, item }: Resolved): unknown => this.index.lookup(name, order, item.start);
    const isSame = (name: string): boolean =>
      meaning(name, within) !== undefined && meaning(name, within) === meaning(name, this.home);
    const variable = this.variableIn(within);
    return within === this.home || (!this.isDependent && this.names.every(isSame))
      ? `{${variable}:${this.type}}`
      : `{${variable}}`;
  }

  private preferredFor(family: string): string | undefined {
    const constant = this.index.lookup(family, this.home.order, this.home.item.start);
    for (const { item, mentions } of this.index.itemsWith(['%name'])) {
      if (item.declaration.tag === 'name' && mentions[0]?.referent === constant)
        return item.declaration.free.at(0)?.text;
    }
    return undefined;
  }
}
