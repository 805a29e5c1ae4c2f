// What is looked for: a judgment that the user has typed, or the type of a hole.
import type { Checker } from '../../check/checker.js';
import { closed } from '../../check/clause/written-clause.js';
import { Blocked, Elaboration } from '../../elaborate/elaborate.js';
import type { Occurrence } from '../../elaborate/exact.js';
import type { Node } from '../../elaborate/node.js';
import { OpenClause } from '../../judgments/open.js';
import { variablesOf } from '../../lf/generalise.js';
import { conclusion, familyOf, isDerivation, whnf } from '../../lf/normalise.js';
import { apply } from '../../lf/substitute.js';
import { free, parameter, Tag, TYPE, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import type { ItemSource } from '../../project/development.js';
import type { Focus } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Source } from '../../project/source.js';
import { reject, Rejection } from '../../syntax/diagnostic.js';
import type { Item } from '../../syntax/tree.js';
import { ItemReading } from '../goals/index.js';

export interface Pattern {
  readonly text: string;
  /** The type is closed, and its flexible variables are the wild ones. */
  readonly type: Term;
  readonly unifier: Unifier;
  /** Only what could fill a hole fits it, so the theorems that take its type do not. */
  readonly isHole: boolean;
}

/** The arguments that are left out are wild. Throws a `Rejection`. */
export function typedPattern(checker: Checker, source: ItemSource, item: Item): Pattern {
  const { declaration } = item;
  if (declaration.tag === 'malformed') throw new Rejection([declaration.error]);
  if (declaration.tag !== 'goal') return reject('query', item, 'A pattern is a judgment, not a directive');
  const elaboration = new Elaboration(checker.begin(item, source), []);
  try {
    const [{ type: kind, value }] = elaboration.run([{ value: declaration.goal }]);
    if (conclusion(kind) !== TYPE) reject('query', item, 'A pattern is a judgment, but this is a term');
    const { unifier } = elaboration;
    const type = apply(value as Term, new OpenClause(kind, unifier).allValues());
    return { text: item.text.replace(/\.$/, ''), type, unifier, isHole: false };
  } catch (error) {
    if (error instanceof Blocked) reject('query', item, `This cannot be looked for: ${error.message}`);
    throw error;
  }
}

/** A `_` or a variable under the cursor comes first, then the next hole of the clause, and then its first. */
function holeIn({ mended, state, focus }: ItemReading): Occurrence | undefined {
  const cursor = focus.selection.start;
  const leaves = (mended.elaboration.occurrences ?? []).filter(({ span }) => /^(hole|free)$/.test((span as Node).tag));
  const under = leaves.find(({ span, type }) => {
    const { start, end } = mended.place(span);
    return start <= cursor && cursor < end && familyOf(type).role === 'family';
  });
  const isUnsolved = ({ span, term, type }: Occurrence): boolean =>
    (span as Node).tag === 'hole' && whnf(term).tag === Tag.Free && isDerivation(type);
  const holes = state?.open.map(({ occurrence }) => occurrence) ?? leaves.filter(isUnsolved);
  if (under && (holes.includes(under) || (under.span as Node).tag === 'hole')) return under;
  return holes.find(({ span }) => mended.place(span).end > cursor) ?? holes.at(0) ?? under;
}

/** What the clause is given is rigid, and all else in the hole's type is wild. */
export function holePattern(focus: Focus, sources: readonly Source[]): Pattern {
  return focus.run((checker, source) => {
    const reading = ItemReading.of(focus, checker, source, sources);
    const hole = reading && holeIn(reading);
    if (!reading || !hole) throw new Refusal('There is no hole here: give a pattern, as in :ElfFind plus _ z _');
    const printer = reading.printer();
    const text = printer.within(hole.scope, () => printer.show(hole.type)).replace(/\s+/g, ' ');
    const scope: Variable[] = [];
    for (const { name, type } of hole.scope.entries()) scope.push(parameter(name, closed(type, scope)));
    const type = closed(hole.type, scope);
    const unifier = new Unifier(reading.check.poll);
    unifier.rigidBelow = unifier.nextSerial = reading.mended.elaboration.unifier.nextSerial;
    const given = reading.state?.flow.stages.at(-1);
    const isWild = (each: Variable): boolean => (given ? !given.has(each) && !scope.includes(each) : each.flexible);
    for (const variable of variablesOf([type]).filter(isWild))
      unifier.bind(variable, free(unifier.unknown(variable.type)));
    return { text, type, unifier, isHole: true };
  });
}
