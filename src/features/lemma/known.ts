// Finds the families that state a lemma already, even with their premises in another order or their indices explicit.
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import { familyOf } from '../../lf/normalise.js';
import { pi, TYPE, type Constant, type Term, type Variable } from '../../lf/term.js';
import { Keys } from '../../prover/lemmas/conjecture.js';
import type { Theorem, Workshop } from '../../prover/lemmas/workshop.js';
import { closeType } from '../../writing/terms.js';
import { opened } from './opened.js';

const MAX_REORDERED = 4;

function orders<T>(list: readonly T[]): T[][] {
  if (list.length < 2 || list.length > MAX_REORDERED) return [[...list]];
  return list.flatMap((first, at) => orders(list.toSpliced(at, 1)).map((rest) => [first, ...rest]));
}

/** A lemma counts once it is stated with a `%mode`, whether or not its proof is finished. */
export function statedAs(shop: Workshop, lemma: Theorem): Constant[] {
  const { signature, modes: declared } = shop.theory;
  const keys = new Keys();
  const keysOf = (kind: Term, modes: readonly Mode[], arrange: (list: Variable[]) => Variable[][]): string[] => {
    const { variables } = opened(kind);
    const isInput = (variable: Variable): boolean => modes[variables.indexOf(variable)] === 'input';
    const evidence = variables.filter(({ type }) => shop.isEvidence(familyOf(type)));
    return arrange(evidence.filter(isInput)).map((givens) => {
      const types = [...givens, ...evidence.filter((each) => !isInput(each))].map(({ type }) => type);
      const statement = closeType(types.reduceRight((rest, type) => pi('', type, rest, false), TYPE));
      return `${givens.length} ${keys.of(statement)} ${variablesOf(types).map(isInput).join()}`;
    });
  };
  const wanted = keysOf(lemma.family.type, lemma.modes, orders);
  return signature.constants().filter((other) => {
    const modes = other.role === 'family' ? declared.get(other) : undefined;
    return modes !== undefined && wanted.includes(keysOf(other.type, modes, (list) => [list])[0]);
  });
}
