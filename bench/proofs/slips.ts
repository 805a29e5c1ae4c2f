// The slips that may narrow a clause or a block. Each is a few edits of one declaration, and many are ill typed.
import type { Checker } from '../../src/check/checker.js';
import { argumentsOf, headOf } from '../../src/check/clause/written-clause.js';
import { allIn, isVariable, type Site } from '../../src/check/narrowing/sites.js';
import { wordingOf, type NarrowingSetting } from '../../src/check/narrowing/narrowing.js';
import type { Replacement, ClauseWording } from '../../src/check/narrowing/wording.js';
import { Elaboration } from '../../src/elaborate/elaborate.js';
import type { Block } from '../../src/judgments/claims.js';
import { familyOf, isJudgment, telescope } from '../../src/lf/normalise.js';
import { Tag, type Constant, type Term } from '../../src/lf/term.js';
import { readItems } from '../../src/syntax/parser.js';

export const KINDS = ['ascription', 'repeated', 'output', 'premise', 'dependence', 'some', 'result', 'block'] as const;
export type Kind = (typeof KINDS)[number];

export interface Slip {
  readonly kind: Kind;
  readonly wording: ClauseWording;
  /** In order. A report is right if it points into one of them. */
  readonly edits: Replacement[];
}

const explicitTypes = ({ type, implicit }: Constant): Term[] =>
  telescope(type)
    .binders.slice(implicit)
    .map(({ domain }) => domain);

export class Slips {
  private readonly setting: NarrowingSetting;

  constructor({ signature, theory }: Checker) {
    this.setting = { signature, theory, dialect: 'twelf', width: 80, poll() {} };
  }

  ofClause(clause: Constant): Slip[] {
    const wording = wordingOf(this.setting, clause);
    if (wording === undefined || wording.arguments.length === 0) return [];
    const types = this.typesIn(wording);
    const slips: Slip[] = [];
    const variables = wording.variables.filter(({ ascription }) => !ascription);
    const inputs = variables.filter(({ atom, mode }) => atom === 'head' && mode === 'input');
    const named = (name: string): Site[] => wording.occurrencesOf(name);
    const familyAt = ({ node }: Site): Constant | undefined => types.get(`${node.start} ${node.end}`);
    const others = (site: Site, among: readonly Site[]): string[] =>
      [
        ...new Set(among.filter((other) => familyAt(other) === familyAt(site)).map((other) => wording.nameAt(other))),
      ].filter((name) => name !== wording.nameAt(site));
    const put = (kind: Kind, site: Site, texts: readonly string[]): void => {
      for (const text of texts) slips.push({ kind, wording, edits: [wording.replacing(site, text)] });
    };
    const ascribed = (site: Site): string[] =>
      this.narrowTypes(familyAt(site)).map((type) => `(${wording.textOf(site.node)} : ${type})`);

    for (const site of inputs) {
      const name = wording.nameAt(site);
      put('ascription', site, ascribed(site));
      for (const other of others(site, inputs)) {
        // The two are alike afterwards, so either place in the patterns is right.
        const places = [...named(name), ...inputs.filter((each) => wording.nameAt(each) === other)];
        slips.push({ kind: 'repeated', wording, edits: places.map((each) => ({ ...headOf(each.node), text: other })) });
      }
      argumentsOf(site.node).forEach((_, at) => {
        const edits = named(name).flatMap(({ node }) => {
          const args = argumentsOf(node).map((arg) => wording.textOf(arg.outer ?? arg));
          return at < args.length ? { ...node, text: [name, ...args.toSpliced(at, 1)].join(' ') } : [];
        });
        slips.push({ kind: 'dependence', wording, edits });
      });
    }
    for (const site of wording.arguments.flatMap(allIn).filter(({ ascription }) => !ascription)) {
      const instead = [...others(site, variables), ...this.constructors(familyAt(site))];
      if (site.atom === 'head' && site.mode === 'output') put('output', site, instead);
      if (typeof site.atom !== 'number' || !isVariable(site)) continue;
      if (site.mode === 'input') put('premise', site, instead);
      if (site.mode === 'output') put('result', site, [...ascribed(site), ...this.constructors(familyAt(site))]);
    }
    return slips;
  }

  /** An assumption of `family` is narrowed by a `some` variable, and the block as a whole by one that is lost. */
  ofBlock(block: Block, family: Constant): Slip[] {
    const wording = wordingOf(this.setting, block);
    if (wording === undefined) return [];
    const some = block.binders.slice(0, block.some);
    const slips: Slip[] = [];
    for (const site of wording.variables) {
      const own = some.find(({ name }) => name === wording.nameAt(site));
      if (own === undefined) continue;
      const alike = some.filter((other) => other !== own && familyOf(other.domain) === familyOf(own.domain));
      for (const text of [...alike.map(({ name }) => name), ...this.constructors(familyOf(own.domain))])
        slips.push({ kind: 'block', wording, edits: [wording.replacing(site, text)] });
    }
    const [{ declaration }] = readItems(wording.text, { dialect: 'twelf', queries: false });
    if (declaration.tag !== 'block') return slips;
    declaration.block.forEach(({ type }, at) => {
      if (type === undefined || familyOf(block.binders[block.some + at].domain) !== family) return;
      const [first] = type.elements;
      if (first.tag !== 'pi') return;
      // The assumption's first quantifier moves to the block's `some`.
      const { binding } = first;
      const start = wording.text.indexOf('block', '%block'.length + wording.declared.name.length + 1);
      const moved = { start, end: start, text: `${block.some > 0 ? '' : 'some '}${wording.textOf(binding)} ` };
      const uses = [...wording.text.slice(binding.end, type.end).matchAll(/[^\s()[\]{}:]+/g)]
        .filter(([word]) => word === binding.name.text)
        .map(({ 0: text, index }) => ({ start: binding.end + index, end: binding.end + index + text.length, text }));
      slips.push({ kind: 'some', wording, edits: [moved, { ...binding, text: '' }, ...uses] });
    });
    return slips;
  }

  /** Gives the family of each subterm, by its span. */
  private typesIn({ text }: ClauseWording): Map<string, Constant> {
    const [{ declaration }] = readItems(text, { dialect: 'twelf', queries: false });
    const elaboration = new Elaboration({ ...this.setting, inspected: [] });
    try {
      if (declaration.tag === 'constant') elaboration.run([declaration]);
    } catch {
      return new Map();
    }
    const typed = (elaboration.occurrences ?? []).filter(({ type }) => type.tag === Tag.Constant);
    return new Map(typed.map(({ span, type }) => [`${span.start} ${span.end}`, familyOf(type)]));
  }

  private applied(head: Constant, args: readonly string[]): string[] {
    const fixity = this.setting.signature.fixities.get(head);
    if (fixity === undefined) return [[head.name, ...args].join(' ')];
    return fixity.position === 'infix' && args.length === 2 ? [args.join(` ${head.name} `)] : [];
  }

  /** Only constants can stand for a derivation, since nothing would give the arguments of another rule a value. */
  private constructors(family: Constant | undefined): string[] {
    const { signature } = this.setting;
    if (family === undefined) return [];
    return signature.clauses
      .get(family)
      .filter((each) => signature.lookup(each.name) === each && !(isJudgment(family) && explicitTypes(each).length > 0))
      .flatMap((each) =>
        this.applied(
          each,
          explicitTypes(each).map(() => '_'),
        ),
      )
      .map((text) => (text.includes(' ') ? `(${text})` : text));
  }

  /** Lists the types that have a constructor for one index, or one variable for two. */
  private narrowTypes(family: Constant | undefined): string[] {
    if (family === undefined) return [];
    const indices = explicitTypes(family).map(familyOf);
    const withOnly = (text: string, ...places: number[]): string[] =>
      this.applied(
        family,
        indices.map((_, at) => (places.includes(at) ? text : '_')),
      );
    return indices.flatMap((index, at) => [
      ...this.constructors(index)
        .slice(0, 3)
        .flatMap((text) => withOnly(text, at)),
      ...indices.flatMap((other, earlier) => (earlier < at && other === index ? withOnly('Same', earlier, at) : [])),
    ]);
  }
}
