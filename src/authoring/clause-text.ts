// A new clause is written with the file's names and layout, and with no more ascriptions than it needs.
import type { ItemCheck } from '../check/item-check.js';
import { OpenClause } from '../judgments/open.js';
import { variablesOf } from '../lf/generalise.js';
import type { Mode } from '../lf/mode.js';
import { Tag, type ConstantRoot, type Term, type Variable } from '../lf/term.js';
import { Unifier } from '../lf/unify.js';
import { OpenSketch } from '../prover/clauses/splitting.js';
import type { PrintingContext } from '../writing/context.js';
import { Naming, visibleVariables, type Habits } from '../writing/naming.js';
import { Fit, fitOf } from '../writing/reading.js';
import { variableOf } from '../writing/terms.js';
import { leastAscribed, Writer } from '../writing/writer.js';
import type { PremiseLayout } from './premise-layout.js';

export interface WrittenCase {
  /** A closed type. */
  readonly type: Term;
  /** Returns the whole clause. `lay` lays out a clause that has a name and one part. */
  text(name: string, lay: (name: string, part: string) => string): string;
}

export interface ClauseStyle {
  readonly modes: readonly Mode[];
  readonly habits: Habits;
  readonly layout: PremiseLayout;
  /** If set, `_` stands wherever a name or a term would add nothing. */
  readonly isTerse: boolean;
  /** Only an exact fit is good enough. */
  fitOf(text: string): Fit;
}

/** Under a premise's binder, `_` would stand for a function of its variable, so those are left out. */
export function occurringOnce(head: Term, premises: readonly Term[]): Set<Variable> {
  const visible = [head, ...premises].flatMap((part) => visibleVariables(part));
  const bound = premises.flatMap((premise) => (premise.tag === Tag.Pi ? visibleVariables(premise) : []));
  return new Set(
    visible.filter((each) => visible.indexOf(each) === visible.lastIndexOf(each) && !bound.includes(each)),
  );
}

export function writeClause(context: PrintingContext, type: Term, style: ClauseStyle): WrittenCase | undefined {
  const { modes, habits, layout, isTerse, fitOf } = style;
  const { head, premises } = new OpenSketch(type, new Unifier(context.poll));
  const inputs = head.args.filter((_, at) => at >= head.head.implicit && modes[at] === 'input');
  const blanks = isTerse ? occurringOnce(head, premises) : new Set<Variable>();
  const naming = new Naming(habits);
  const inOrder = [...inputs, ...premises, head].flatMap((part) => visibleVariables(part));
  naming.giveAll(inOrder.filter((variable) => !blanks.has(variable)));
  naming.giveAll(variablesOf([head, ...premises]));
  const parts = layout.arrow === '<-' ? [head, ...premises] : [head, ...premises].reverse();
  const { result, fit } = leastAscribed(
    (ascribed) => new Writer(context, { names: naming.names, blanks, hidesIgnored: true }, ascribed),
    (writer) => {
      const written = parts.map((part) => layout.part(writer, part));
      return { result: written, fit: fitOf(`- : ${written.join(` ${layout.arrow} `)}.`) };
    },
  );
  return fit === Fit.Exact ? { type, text: (name, lay) => layout.clause(name, result, lay) } : undefined;
}

/** Every input has a name, so that it can be split or used. */
export function writeHead(
  check: ItemCheck,
  type: Term,
  modes: readonly Mode[],
  habits: Habits,
  layout: PremiseLayout,
): { text: string; fit: Fit } {
  const atom: ConstantRoot = new OpenClause(type, new Unifier(check.poll)).head();
  const visible = visibleVariables(atom);
  const outputs = atom.args.flatMap((arg, position) => (modes[position] === 'input' ? [] : (variableOf(arg) ?? [])));
  const blanks = new Set(outputs.filter((output) => visible.indexOf(output) === visible.lastIndexOf(output)));
  const naming = new Naming(habits);
  naming.giveAll(visible.filter((variable) => !blanks.has(variable)));
  naming.giveAll(variablesOf([atom]).filter((variable) => !blanks.has(variable)));
  const { result, fit } = leastAscribed(
    (ascribed) => new Writer(check, { names: naming.names, blanks }, ascribed),
    (writer) => {
      const text = layout.part(writer, atom);
      return { result: text, fit: fitOf(check, `- : ${text}.`, type, modes) };
    },
  );
  return { text: result, fit };
}
