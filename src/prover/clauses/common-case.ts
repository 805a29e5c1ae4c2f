// Several missing cases often have one proof, so the search also tries what they have in common.
import { Splitter } from '../../judgments/coverage/split.js';
import { OpenClause } from '../../judgments/open.js';
import { conclusion } from '../../lf/normalise.js';
import { constant, Tag, type Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import type { Library } from './library.js';
import { rootOf } from './patterns.js';
import { generalised } from './splitting.js';

/** Returns the case whose inputs have just the constructors that all the `sketches` have in the same place. */
export function commonCase({ context, family, modes, world }: Library, sketches: readonly Term[]): Term {
  const unifier = new Unifier(context.poll);
  const splitter = new Splitter(context.theory, unifier, world);
  const refine = (general: Term, specific: readonly Term[]): void => {
    const roots = specific.map(rootOf);
    const [first] = roots;
    if (
      first.tag !== Tag.Constant ||
      roots.some(({ head, args }) => head !== first.head || args.length !== first.args.length)
    )
      return;
    const before = rootOf(general);
    if (before.tag === Tag.Free) {
      const mark = unifier.mark();
      const matching: (() => void)[] = [];
      splitter.forEachCase(
        before.head,
        () => rootOf(general).head !== first.head || !matching.push(unifier.snapshot(mark)),
      );
      matching.at(0)?.();
    }
    const { head, args } = rootOf(general);
    if (head !== first.head || args.length !== first.args.length) return;
    for (let at = args.length - 1; at >= 0; at--)
      refine(
        args[at],
        roots.map((root) => root.args[at]),
      );
  };
  const args = [...new OpenClause(family.type, unifier).allValues()];
  for (let at = args.length - 1; at >= 0; at--) {
    if (modes[at] === 'input')
      refine(
        args[at],
        sketches.map((sketch) => conclusion(sketch).args[at]),
      );
  }
  return generalised(constant(family, args));
}
