// Choosing which variable of a case to split next.
import { measuredBy } from '../judgments/claims.js';
import type { Splitter } from '../judgments/coverage/split.js';
import { free, type Variable } from '../lf/term.js';
import { indicesOf, variableOf } from '../writing/terms.js';
import type { State } from './state.js';

export interface Split {
  readonly variable: Variable;
  /**
   * A premise must take whatever it is given, so a result is split in a helper lemma unless nothing is lost by the
   * split. A helper also shows the coverage checker which variable is impossible.
   */
  readonly needsHelper: boolean;
  readonly cases: number;
}

/** Lists the splits, the best first. `generationOf` tells how many splits made a variable. */
export function splitsOf(
  state: State,
  splitter: Splitter,
  generationOf: (variable: Variable) => number,
  maxSplit: number,
): Split[] {
  const { variables, inputVariables, statement, args } = state;
  const [inputIndices, allIndices] = [indicesOf(inputVariables), indicesOf(variables)];
  const measures = measuredBy(statement.order).map((position) => variableOf(args[position]));
  const results = variables.slice(inputVariables.length).reverse();
  const ranked = [...inputVariables, ...results].flatMap((variable) => {
    const isInput = inputVariables.includes(variable);
    const isIndex = (isInput ? inputIndices : allIndices).has(variable);
    const isMeasure = measures.includes(variable);
    const generation = generationOf(variable);
    if (!variable.flexible || generation >= maxSplit || (isIndex && !isMeasure)) return [];
    const others = variables.filter((other) => other !== variable);
    let [cases, refinesOthers] = [0, false];
    const isUsable = splitter.forEachCase(variable, () => {
      const now = others.map((other) => variableOf(free(other)));
      refinesOthers ||= now.some((other, at) => other?.flexible !== others[at].flexible || now.indexOf(other) < at);
      cases++;
      return !isInput || state.isWritable;
    });
    if (!isUsable) return [];
    const needsHelper = cases === 0 || (!isInput && (cases > 1 || refinesOthers));
    const urgency = cases === 0 ? 0 : isIndex ? 5 : isMeasure ? 1 : cases > 1 ? 4 : needsHelper ? 3 : 2;
    return [{ variable, needsHelper, cases, rank: [urgency, generation, cases] }];
  });
  return ranked.sort(({ rank: one }, { rank: other }) => one.map((key, at) => key - other[at]).find(Boolean) ?? 0);
}
