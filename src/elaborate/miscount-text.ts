// The words for a wrong number of arguments: the count, and what would mend it if the shapes tell.
import { telescope } from '../lf/normalise.js';
import type { Constant } from '../lf/term.js';
import type { Diagnostic, Part } from '../syntax/diagnostic.js';
import { withoutLayout } from '../syntax/one-line.js';
import { spanOf } from '../syntax/span.js';
import { gapsBetween, parametersOf, type Miscount } from './miscounts.js';
import { resolveShape, type Shape } from './shape.js';
import { notAFamily, type Wording } from './wording.js';

const LONGEST_DECLARATION = 200;
const MOST_GUESSES = 3;

export function takes(name: string, wanted: number, given: number): string {
  return `${name} takes ${wanted || 'no'} argument${wanted === 1 ? '' : 's'}, not ${given}`;
}

export function describeMiscount(miscount: Miscount, wording: Wording): Diagnostic {
  const { node, head, args, wanted } = miscount;
  const constant = head.tag === 'constant' ? head.constant : undefined;
  const message = takes(constant?.name ?? wording.quote(head), wanted.length, args.length);
  const declared = constant ? declarationOf(constant) : [];
  if (args.length > wanted.length) {
    const gaps = gapsBetween(miscount.given, wanted);
    const hint = adviceOnSurplus(miscount, constant as Constant, wording);
    const surplus = args[gaps.at(-1) ?? wanted.length];
    const span = spanOf(hint === undefined ? surplus : node);
    return { kind: 'type', span, message, parts: [...declared, ...(hint ? [{ label: 'hint', text: hint }] : [])] };
  }
  const gaps = gapsBetween(wanted, miscount.given);
  const mismatch = gaps.includes(args.length) ? 'too-few-arguments' : 'types';
  const parts = [...lacking(miscount, gaps, wording), ...declared];
  return { kind: 'type', span: spanOf(node), message, parts, mismatch };
}

/** The text as it was written shows which arguments are explicit, and a reconstructed type would not. */
function declarationOf({ definition, provenance: { itemText } }: Constant): Part[] {
  const text = withoutLayout(itemText);
  const isPlain =
    definition === undefined && text !== '' && text.length <= LONGEST_DECLARATION && !text.startsWith('%');
  return isPlain ? [{ label: 'declared', text }] : [];
}

function showShape(shape: Shape, isDomain = false): string {
  const known = resolveShape(shape);
  if (known.tag === 'unknown') return '_';
  if (known.tag === 'base') return known.family.name + ' _'.repeat(explicitCount(known.family));
  const text = `${showShape(known.from, true)} -> ${showShape(known.to)}`;
  return isDomain ? `(${text})` : text;
}

function explicitCount({ type, implicit }: Constant): number {
  return telescope(type).binders.length - implicit;
}

function lacking({ args, wanted }: Miscount, gaps: readonly number[], { quote }: Wording): Part[] {
  const size = wanted.length - args.length;
  const typeAt = (gap: number): string =>
    wanted
      .slice(gap, gap + size)
      .map((shape) => showShape(shape))
      .join(' and ');
  if (gaps.length > 1 && gaps.every((gap) => typeAt(gap) === typeAt(gaps[0])))
    return [{ label: 'lacks', text: `${size === 1 ? 'an argument' : 'arguments'} of type ${typeAt(gaps[0])}` }];
  if (gaps.length > MOST_GUESSES) return [];
  return gaps.map((gap, index) => {
    const which =
      size === 1 ? `argument ${gap + 1}` : `arguments ${gap + 1} ${size === 2 ? 'and' : 'to'} ${gap + size}`;
    const where = gap < args.length ? `, before ${quote(args[gap].outer ?? args[gap])}` : '';
    return { label: index === 0 ? 'lacks' : 'or', text: `${which}, of type ${typeAt(gap)}${where}` };
  });
}

function adviceOnSurplus(miscount: Miscount, head: Constant, wording: Wording): string | undefined {
  const grouped = regrouped(miscount, wording);
  if (grouped !== undefined) return `an argument that has arguments needs parentheses: write ${grouped}`;
  if (miscount.standsForType && head.role === 'object') return notAFamily(head);
  const implicit = telescope(head.type)
    .binders.slice(0, head.implicit)
    .flatMap(({ name }) => name || []);
  if (miscount.args.length - miscount.wanted.length > implicit.length) return undefined;
  const [names, them] = implicit.length === 1 ? [`${implicit[0]} is`, 'it'] : [`${implicit.join(', ')} are`, 'them'];
  return `${names} implicit in ${head.name}: leave ${them} out here, or bind ${them} with { } there`;
}

/** Returns the application with parentheses around each function and its arguments, if that makes the count right. */
function regrouped({ head, args, wanted, given }: Miscount, { quote }: Wording): string | undefined {
  let next = 0;
  const take = (shapes: readonly Shape[]): string[] =>
    shapes.map((shape) => {
      const at = next++;
      if (at >= args.length) return '';
      const text = quote(args[at].outer ?? args[at]);
      const isFunction = args[at].tag !== 'lambda' && parametersOf(shape).parameters.length === 0;
      const own = isFunction ? parametersOf(given[at]).parameters : [];
      return own.length === 0 ? text : `(${[text, ...take(own)].join(' ')})`;
    });
  const text = [quote(head), ...take(wanted)].join(' ');
  return next === args.length ? text : undefined;
}
