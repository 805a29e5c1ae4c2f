// A `%prove` freezes nothing, as in Twelf. So its theorem can become false further down, and is then no longer proved.
import { notProved, type Caveat } from '../check/caveat.js';
import type { Checker } from '../check/checker.js';
import { foundProofsOf } from '../check/declarations/find-proof.js';
import { familyOf, telescope } from '../lf/normalise.js';
import { sameElements } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';
import type { Statement, Theorem } from '../prover/theorems.js';
import type { Development, Point } from './development.js';
import { Entry } from './entry.js';

/** A theorem whose latest proof, that of `entry`, does not cover the signature as it has become. */
export interface Outgrown {
  readonly entry: Entry;
  readonly caveat: Caveat;
}

/** A new constructor leaves every output in place, so only one that can stand in an input or a context matters. */
function inputFamilies({ theory }: Checker, { family, modes }: Statement, { blocks }: Theorem): Set<Constant> {
  const inputs = telescope(family.type).binders.filter((_, at) => modes[at] === 'input');
  const binders = [...inputs, ...blocks.flatMap((block) => block.binders)];
  return theory.subordination.closureOf(binders.map(({ domain }) => familyOf(domain)));
}

function hasError({ origin }: Constant): boolean {
  return origin instanceof Entry && origin.diagnostics.length > 0;
}

function outgrownIn(checker: Checker): Map<Constant, Outgrown> {
  const { signature, theory } = checker;
  const context = { theory, poll: () => {}, printer: () => checker.printer() };
  const constructors = signature.constants().filter(({ role, definition }) => role === 'object' && !definition);
  const found = new Map<Constant, Outgrown>();
  for (const { theorem, origin: entry, passes } of foundProofsOf(signature).get(undefined)) {
    if (!(entry instanceof Entry)) continue;
    const later = constructors.slice(
      constructors.findLastIndex(({ origin }) => origin instanceof Entry && origin.mark <= entry.mark) + 1,
    );
    for (const statement of theorem.statements) {
      const { family, modes } = statement;
      const inputs = inputFamilies(checker, statement, theorem);
      const added = later.filter(({ type }) => inputs.has(familyOf(type)));
      // The checks cannot see a constructor that freezing has refused.
      const holds = added.length === 0 || (!added.some(hasError) && passes(context));
      const change = sameElements(modes, theory.modes.get(family) ?? modes)
        ? !holds && `${added[0].name} was added to ${familyOf(added[0].type).name}`
        : 'its mode was declared again';
      const reason = `the proof of ${family.name} came before ${change}`;
      if (change && !theory.total.get(family)) found.set(family, { entry, caveat: notProved(reason, 'not-checked') });
      else found.delete(family);
    }
  }
  return found;
}

/** Returns the theorems that the signature has outgrown at `point`, by their families. */
export function outgrownAt(development: Development, point: Point): Map<Constant, Outgrown> {
  const { checker } = development;
  // Going back to a point takes time, and most developments have no `%prove`.
  if (foundProofsOf(checker.signature).get(undefined).length === 0) return new Map();
  return development.at(point, () => outgrownIn(checker));
}
