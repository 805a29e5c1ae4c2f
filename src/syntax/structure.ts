// The arrows and binders of a written type bind more loosely than any operator, so they can be found before
// elaboration.
import { descendants } from '../lf/lists.js';
import type { Span } from '../lf/provenance.js';
import type { Binding, Declaration, Element, Expression, ModeSyntax, Name } from './tree.js';

/** A phrase is a stretch of a term, and is never empty. */
export type Phrase = readonly Element[];

export function unwrap(phrase: Phrase): Phrase {
  while (phrase.length === 1 && phrase[0].tag === 'sequence') phrase = phrase[0].elements;
  return phrase;
}

export function spanOfPhrase(phrase: Phrase): Span {
  return { start: phrase[0].start, end: phrase[phrase.length - 1].end };
}

/** Returns the two sides of the outermost `->`, `<-` or `{x:A}`. */
export function splitType(wrapped: Phrase): { domain: Phrase; body: Phrase } | undefined {
  const phrase = unwrap(wrapped);
  const [first] = phrase;
  if (first.tag === 'pi') return { domain: [first.binding.type ?? first.binding.name], body: [first.body] };
  const back = phrase.findLastIndex(({ tag }) => tag === '<-');
  const at = back >= 0 ? back : phrase.findIndex(({ tag }) => tag === '->');
  if (at <= 0 || at === phrase.length - 1) return undefined;
  const [before, after] = [phrase.slice(0, at), phrase.slice(at + 1)];
  return back >= 0 ? { domain: after, body: before } : { domain: before, body: after };
}

/** Passes a whole chain of arrows at once. To split it arrow by arrow would take quadratic time. */
export function conclusionOf(phrase: Phrase): Phrase {
  for (let sides; (sides = splitType(phrase));) {
    const { body } = sides;
    const back = body.findIndex(({ tag }) => tag === '<-');
    const start = body.findLastIndex(({ tag }, at) => tag === '->' && at < body.length - 1) + 1;
    phrase = back > 0 ? body.slice(0, back) : body.slice(back < 0 ? start : 0);
  }
  return unwrap(phrase);
}

/** Lists the names in the order of the text. */
export function namesIn(phrase: Phrase): Name[] {
  const partsOf = (element: Phrase[number]): Phrase => {
    if (element.tag === 'sequence') return element.elements;
    if (element.tag !== 'pi' && element.tag !== 'lambda') return [];
    const { name, type } = element.binding;
    return type ? [name, type, element.body] : [name, element.body];
  };
  return descendants(phrase, partsOf).filter((element) => element.tag === 'name');
}

export function untrusted(declaration: Declaration): Declaration {
  return declaration.tag === 'trustme' ? untrusted(declaration.declaration) : declaration;
}

/** In the full form the family may be an operator, so it is the name that no binder has. */
export function familyNamesOfMode(syntax: ModeSyntax): Name[] {
  if (syntax.form === 'short') return [syntax.family];
  const isBound = ({ text }: Name): boolean => syntax.modes.some(({ binding }) => binding.name.text === text);
  return namesIn(conclusionOf([syntax.body])).filter((name) => !isBound(name));
}

/** Lists the names of the families that a directive about modes, worlds or proofs is about. */
export function familyNamesIn(written: Declaration): readonly Name[] {
  const declaration = untrusted(written);
  if ('patterns' in declaration) return declaration.patterns.map(({ family }) => family);
  return 'modes' in declaration ? declaration.modes.flatMap(familyNamesOfMode) : [];
}

/** Returns `{x1:A1} … {xn:An} body`. */
export function quantified(bindings: readonly Binding[], body: Expression): Expression {
  return bindings.reduceRight<Expression>((inner, binding) => {
    const span = { start: binding.start, end: inner.end };
    return { tag: 'sequence', ...span, elements: [{ tag: 'pi', ...span, binding, body: inner }] };
  }, body);
}

/** Lists the premises of a written clause, outermost first. `withArrow` spans the premise and its arrow. */
export function premisesIn(type: Phrase): { premise: Phrase; withArrow: Span }[] {
  const found: ReturnType<typeof premisesIn> = [];
  for (let sides; (sides = splitType(type)); type = sides.body) {
    const [phrase, { domain, body }] = [unwrap(type), sides];
    if (phrase[0].tag === 'pi') continue;
    const withArrow = phrase[0] === body[0] ? phrase.slice(body.length) : phrase.slice(0, domain.length + 1);
    found.push({ premise: domain, withArrow: spanOfPhrase(withArrow) });
  }
  return found;
}
