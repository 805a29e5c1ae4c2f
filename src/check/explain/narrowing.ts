// The words for a text that is narrower than it looks: what it assumes, and which subterm makes it so.
import { quoteFrom } from '../../elaborate/wording.js';
import type { Gap } from '../../judgments/violation.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Span } from '../../lf/provenance.js';
import { Constant, free, type Term, type Variable } from '../../lf/term.js';
import { showConclusion } from '../../print/declaration.js';
import type { MissingCase, Part } from '../../syntax/diagnostic.js';
import type { PrintingContext } from '../../writing/context.js';
import { visibleVariables } from '../../writing/naming.js';
import { showCaseWith } from '../../writing/show-case.js';
import { constructorOf } from '../../writing/terms.js';
import { ONE_LINE } from '../../writing/writer.js';
import { headOf } from '../clause/written-clause.js';
import type { Difference } from '../narrowing/differences.js';
import type { Narrowing } from '../narrowing/narrowing.js';
import { isVariable, lostLocals, type Site } from '../narrowing/sites.js';

const MAX_CONDITIONS = 2;
const MAX_OTHER_SITES = 3;

function termsIn(difference: Difference): Term[] {
  return difference.tag === 'equal' ? [difference.assumed, difference.found] : [difference.found];
}

/** The variables that only the clause has are shown as `_`, unless `show` has names for them. */
function conditionOf(differences: readonly Difference[], show: (term: Term) => string): string {
  const clash = differences.find((each) => each.tag === 'equal' && termsIn(each).every(constructorOf));
  if (clash) return `with ${termsIn(clash).map(show).join(' in place of ')}`;
  const texts = differences.map((difference) => {
    if (difference.tag === 'independent')
      return `${show(difference.found)} does not depend on ${difference.of.map((each) => show(free(each))).join(' or ')}`;
    const sides = termsIn(difference).map(show);
    return (sides[0].includes(' ') || !/^[A-Z_]/.test(sides[0]) ? sides.reverse() : sides).join(' = ');
  });
  return texts.length === 0 ? 'in part' : `if ${[...new Set(texts)].slice(0, MAX_CONDITIONS).join(' and ')}`;
}

function reasonFor(context: PrintingContext, { wording, gaps, differences, isPattern }: Narrowing, site: Site): string {
  const { node, ascription, parent } = site;
  const { subject } = wording;
  const quote = (span: Span): string => quoteFrom({ text: wording.text, start: 0 }, span);
  const isWholeBlock = 'some' in subject;
  const head = headOf(node);
  const name = wording.nameAt(site);
  if (isVariable(site)) {
    const block = subject instanceof Constant ? undefined : 'block' in subject ? subject.block : subject;
    const isSome = block?.binders.slice(0, block.some).some((binder) => binder.name === name);
    const isIndependent = differences.some(({ tag }) => tag === 'independent');
    const needed = differences.flatMap((each) =>
      each.tag === 'independent' ? each.of.map((local) => local.name) : [],
    );
    const lacking = lostLocals(site);
    const lost = lacking.some((local) => needed.includes(local))
      ? lacking.filter((local) => needed.includes(local))
      : lacking;
    if (isIndependent && lost.length > 0) return `${name} is not applied to ${lost.join(' or ')}`;
    if (isSome && isIndependent) return `the some variable ${name} gets its value before the block's parameters exist`;
    if (isSome) return `${name} is a some variable, which has one value throughout the block`;
    const isRepeated = wording.variables.some(
      (other) => other.node !== node && wording.nameAt(other) === name && isPattern(other),
    );
    if (isPattern(site) && isRepeated && !ascription) return `${name} is written more than once`;
    if (isPattern(site) && !ascription && gaps.at(0)?.fixed && !isIndependent) return `${name} has a value already`;
    if (isPattern(site) && !ascription && lost.length > 0) return `${name} is not applied to ${lost.join(' or ')}`;
  }
  if (ascription && !isWholeBlock) return `${quote(ascription.subject)} is given the type ${quote(ascription.whole)}`;
  if (head.tag === 'constant' && head.constant.role === 'object' && !isWholeBlock) {
    const type = showConclusion(context.printer({ brief: true, width: ONE_LINE }), head.constant);
    if (type.includes(' ')) return `${node === head ? name : `${name} …`} has the type ${type}`;
  }
  const place = parent ? `argument ${parent.position + 1} of ${parent.head.name}` : 'an argument';
  return isVariable(site) ? `the type of ${name} must fit ${place}` : `${quote(node)} is written as ${place}`;
}

/** `claim` says what the text does, as in `det/s covers this`. */
function partsOf(context: PrintingContext, narrowing: Narrowing, claim: string, condition: string): Part[] {
  const { wording, sites } = narrowing;
  const { origin, itemSpan } = wording.declared;
  return sites.slice(0, MAX_OTHER_SITES + 1).map((site, at) => {
    const reason = reasonFor(context, narrowing, site);
    const span = { start: itemSpan.start + site.node.start, end: itemSpan.start + site.node.end };
    const text =
      at === 0 ? `${claim} only ${condition}, since ${reason}` : `this leaves out the same case, since ${reason}`;
    return { label: at === 0 ? 'narrowed' : 'also', text, place: { origin, span } };
  });
}

function claimOf({ wording: { subject, declared }, gaps }: Narrowing): string {
  if (gaps[0].fixed) return 'the premise accepts this';
  if (!(subject instanceof Constant)) return `the assumption in the block ${declared.name} covers this`;
  return `${/\p{L}/u.test(declared.name) ? declared.name : 'the clause'} covers this`;
}

function textOf({ head, blocks }: MissingCase): string {
  return [head, ...blocks.map((block) => `   % in the block ${block}`)].join('\n');
}

/** Lists the distinct cases. Those that a text nearly covers come first, with the cause after the first of them. */
export function describeGaps(
  context: PrintingContext,
  gaps: readonly Gap[],
  narrowings: readonly Narrowing[],
): { cases: MissingCase[]; parts: Part[] } {
  const cases = new Map<string, MissingCase>();
  const parts: Part[] = [];
  const add = (gap: Gap, differences: readonly Difference[] = []): string =>
    gap.within(() => {
      const own = variablesOf([gap.goal]);
      const told = differences.flatMap(termsIn).flatMap((term) => visibleVariables(term));
      const telling = [...new Set(told)].filter((variable: Variable) => own.includes(variable) && !variable.instance);
      const { shown, show } = showCaseWith(context, gap.goal, telling);
      if (!cases.has(textOf(shown))) parts.push({ label: 'missing', text: textOf(shown) });
      cases.set(textOf(shown), shown);
      return conditionOf(differences, show);
    });
  for (const narrowing of narrowings) {
    const [first, ...others] = narrowing.gaps;
    const condition = add(first, narrowing.differences);
    parts.push(...partsOf(context, narrowing, claimOf(narrowing), condition));
    for (const gap of others) add(gap);
  }
  for (const gap of gaps) if (!narrowings.some((narrowing) => narrowing.gaps.includes(gap))) add(gap);
  return { cases: [...cases.values()], parts };
}

export function describeBlock(context: PrintingContext, narrowing: Narrowing): Part[] {
  const printer = context.printer({ brief: true, width: ONE_LINE });
  const condition = conditionOf(narrowing.differences, (term) => printer.show(term));
  return partsOf(context, narrowing, `the block ${narrowing.wording.declared.name} allows this`, condition);
}
