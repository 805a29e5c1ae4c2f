// Changes one item that mentions the constant: its terms, its modes and call patterns, and the variables that it binds.
import { headOf } from '../../check/clause/written-clause.js';
import type { Node } from '../../elaborate/node.js';
import type { Span } from '../../lf/provenance.js';
import type { Edit } from '../../project/draft.js';
import { encloses } from '../../syntax/span.js';
import { untrusted } from '../../syntax/structure.js';
import type { Binding, Declaration, Expression, ModeSyntax, Name } from '../../syntax/tree.js';
import type { Mention, Resolved } from '../navigation/index.js';
import type { Addition } from './addition.js';
import type { ArgumentChange } from './change.js';
import { deleted, inserted, plain, rearranged } from './list-edits.js';
import type { Reader } from './reading.js';
import { Uses } from './uses.js';

function typesOf(bindings: readonly Binding[]): Expression[] {
  return bindings.flatMap(({ type }) => type ?? []);
}

function termsOfModes(syntax: ModeSyntax): Expression[] {
  return syntax.form === 'short' ? [] : [...typesOf(syntax.modes.map(({ binding }) => binding)), syntax.body];
}

/** Lists an item's terms. With `hasEquals`, Elf's `=` is a declared name. */
export function termsOf(declaration: Declaration, hasEquals: boolean): Expression[] {
  const parts = ({ type, value }: { type?: Expression; value?: Expression }): Expression[] =>
    [type, value].filter((term) => term !== undefined);
  switch (declaration.tag) {
    case 'trustme':
      return termsOf(declaration.declaration, hasEquals);
    case 'constant':
      return hasEquals && declaration.typeWithEquals ? [declaration.typeWithEquals] : parts(declaration);
    case 'solve':
      return [...declaration.defines.flatMap(parts), declaration.goal];
    case 'block':
      return typesOf([...declaration.some, ...declaration.block]);
    case 'theorem': {
      const { contexts, implicit, inputs, outputs } = declaration;
      return typesOf([
        ...contexts.flatMap(({ some, block }) => [...some, ...block]),
        ...implicit,
        ...inputs,
        ...outputs,
      ]);
    }
    default:
      if ('modes' in declaration) return declaration.modes.flatMap(termsOfModes);
      return 'goal' in declaration ? [declaration.goal] : [];
  }
}

/** A directive that allows no free variables lists them, as a block does after `some`. */
interface Quantifier {
  readonly keyword?: 'some' | 'forall*';
  readonly bindings: readonly Binding[];
  /** The bindings after these, which have a keyword of their own. */
  readonly rest: readonly Binding[];
  readonly terms: readonly Expression[];
  /** In a full %mode, the sign of the new variable. */
  readonly sign?: string;
}

export class ItemChange {
  readonly uses: Uses;
  private readonly variable: string;

  constructor(
    private readonly reader: Reader,
    private readonly within: Resolved,
    mentions: readonly Mention[],
    private readonly change: ArgumentChange,
    private readonly addition: Addition | undefined,
  ) {
    this.variable = addition?.variableIn(within) ?? '';
    this.uses = new Uses(reader, mentions, change, this.variable);
    if (within.item.declaration.tag === 'malformed')
      reader.refuse(mentions[0], 'the text does not parse. Mend it first');
  }

  edits(terms: readonly Expression[]): Edit[] {
    const { reader, uses, addition } = this;
    const declaration = untrusted(this.within.item.declaration);
    const quantifiers = this.quantifiersOf(declaration);
    if (addition && !addition.isDependent && declaration.tag === 'constant' && declaration.type) {
      this.thread(reader.tree(terms[0]));
    }
    const bound = addition ? quantifiers.flatMap((each) => this.bind(each, addition)) : [];
    const inTerms = terms.flatMap((term) => uses.edits(reader.tree(term)));
    const unbound = uses.removed.length > 0 ? quantifiers.flatMap((each) => this.unbind(each)) : [];
    return [...inTerms, ...bound, ...unbound, ...this.inLists(declaration)];
  }

  /** One variable goes through a rule or a statement. A lone use in another family's rule has nothing to share. */
  private thread(type: Node): void {
    const heads = this.uses.headsIn(type, true);
    let isShared = heads.length > 1;
    let target = type;
    for (; target.tag === 'arrow' || target.tag === 'pi'; target = target.body) {
      // A hole under a premise's binders would depend on them, which no block allows.
      if (target.domain.tag === 'pi' && this.uses.headsIn(target.domain, true).length > 0) isShared = true;
    }
    const isStatement = this.reader.slice(target) === 'type';
    if (isShared || isStatement || heads.includes(headOf(target)))
      heads.forEach((head) => this.uses.threaded.add(head));
  }

  private quantifiersOf(declaration: Declaration): Quantifier[] {
    const of = (
      keyword: Quantifier['keyword'],
      bindings: readonly Binding[],
      rest: readonly Binding[],
    ): Quantifier => ({
      keyword,
      bindings,
      rest,
      terms: typesOf([...bindings, ...rest]),
    });
    if (declaration.tag === 'block') return [of('some', declaration.some, declaration.block)];
    if (declaration.tag === 'theorem') {
      const { contexts, implicit, inputs, outputs } = declaration;
      return [
        ...contexts.map(({ some, block }) => of('some', some, block)),
        of('forall*', implicit, [...inputs, ...outputs]),
      ];
    }
    return ('modes' in declaration ? declaration.modes : []).flatMap((syntax) => {
      if (syntax.form === 'short') return [];
      const users = syntax.modes.filter(({ binding }) => this.headsIn(typesOf([binding])).length > 0);
      const isOutput = users.length > 0 && users.every(({ mode }) => mode !== 'input');
      const bindings = syntax.modes.map(({ binding }) => binding);
      return { bindings, rest: [], terms: termsOfModes(syntax), sign: isOutput ? '-' : '+' };
    });
  }

  private headsIn(terms: readonly Expression[]): Node[] {
    return terms.flatMap((term) => this.uses.headsIn(this.reader.tree(term)));
  }

  private tokenBefore({ start }: Span): Span {
    return this.reader.tokensIn({ start: this.within.item.start, end: start }).at(-1) as Span;
  }

  private bind({ keyword, bindings, rest, terms, sign }: Quantifier, addition: Addition): Edit[] {
    const heads = this.headsIn(terms);
    if (heads.length === 0) return [];
    for (const head of heads) this.uses.threaded.add(head);
    const binder = (sign ?? '') + addition.bindingIn(this.within);
    if (bindings.length === 0) {
      return [inserted(this.reader, this.tokenBefore(this.tokenBefore(rest[0])).end, `${keyword} ${binder}`)];
    }
    // A type that depends on other variables can be found only after them.
    const earlier = addition.isDependent ? bindings.findLast(({ end }) => end <= heads[0].start) : undefined;
    const previous = earlier ?? this.tokenBefore(sign ? this.tokenBefore(bindings[0]) : bindings[0]);
    return [inserted(this.reader, previous.end, binder)];
  }

  /** A variable goes with the last of its uses. */
  private unbind({ keyword, bindings }: Quantifier): Edit[] {
    const { mentions } = this.within;
    const unused = bindings.filter(({ name, type }) => {
      const [binder, ...others] = mentions.filter(({ referent }) => referent === this.mentionAt(name)?.referent);
      const isGone = (mention: Span): boolean => this.uses.removed.some((span) => encloses(span, mention));
      return binder && others.length > 0 && others.every(isGone) && this.headsIn(type ? [type] : []).length === 0;
    });
    const spans: Span[] = unused.map((each) => ({
      start: (keyword ? each : this.tokenBefore(each)).start,
      end: each.end,
    }));
    if (keyword && unused.length > 0 && unused.length === bindings.length) spans.push(this.tokenBefore(bindings[0]));
    return spans.map((span) => deleted(this.reader, this.tokenBefore(span).end, span));
  }

  private mentionAt(name: Name): Mention | undefined {
    return this.within.mentions.find((mention) => encloses(name, mention));
  }

  private inLists(declaration: Declaration): Edit[] {
    if ('patterns' in declaration) {
      return declaration.patterns.flatMap(({ family, args }) => {
        const edits = this.inList(family, args, '_');
        if (edits.length > 0 && this.change.action === 'remove')
          this.requireUnordered(args[this.change.position - 1], declaration.patterns[0]);
        return edits;
      });
    }
    return ('modes' in declaration ? declaration.modes : []).flatMap((syntax) =>
      syntax.form === 'full'
        ? []
        : this.inList(
            syntax.family,
            syntax.modes.map(({ name }) => name),
            `+${this.variable}`,
          ),
    );
  }

  private inList(family: Name, args: readonly Name[], added: string): Edit[] {
    if (!this.uses.includes(family)) return [];
    this.uses.requireArguments(family, args.length);
    return rearranged(this.reader, family, args.map(plain), this.change, added);
  }

  /** The orders of a directive stand before its first pattern. */
  private requireUnordered(argument: Name, firstPattern: Span): void {
    const referent = this.mentionAt(argument)?.referent;
    const use = this.within.mentions.find(
      (mention) => mention.referent === referent && mention.end <= firstPattern.start,
    );
    if (use) this.reader.refuse(use, `the order needs ${argument.text}, which is argument ${this.change.position}`);
  }
}
