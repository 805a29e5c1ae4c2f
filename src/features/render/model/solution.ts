// Runs a query again with its proof term, which an ordinary search does not build, and reads its solution as trees.
import type { Checker } from '../../../check/checker.js';
import { ItemCheck, type ItemSetting } from '../../../check/item-check.js';
import { Query } from '../../../check/queries/query.js';
import type { Poll } from '../../../lf/interrupt.js';
import { asVariable, isDerivation } from '../../../lf/normalise.js';
import { Tag, type Term } from '../../../lf/term.js';
import type { DeclarationOf, Item } from '../../../syntax/tree.js';
import { rootOf } from '../../../writing/terms.js';
import { derivationOf } from './derivation.js';
import type { Tree } from './tree.js';
import { typesetterFor, type Setting } from './typesetter.js';

export interface DrawnSolution {
  /** The values of the variables that are not derivations, each as `X = M`. */
  readonly bindings: string[];
  /** The goal's derivation comes first. A variable that is itself a derivation has one too. */
  readonly derivations: { name?: string; tree: Tree }[];
  /** The derivations hold only if these can be met. They are plain text. */
  readonly constraints: string[];
}

/** Returns a check of the item that prints nothing, whatever the user traces. */
export function silentCheck(
  checker: Checker,
  item: Item,
  source: ItemSetting,
  poll: Poll,
  searchBudget = Infinity,
): ItemCheck {
  const settings = { ...checker.settings, trace: 0, observe: undefined, searchBudget, itemBudget: Infinity };
  return new ItemCheck(item, source, checker.theory, checker.unverified, settings, { poll, output: () => {} });
}

/** The item must be a query. `number` counts from 1, and `limit` bounds the steps of each tree. */
export function solutionOf(
  setting: Setting,
  check: ItemCheck,
  number: number,
  limit: number,
): DrawnSolution | undefined {
  const declaration = check.item.declaration as DeclarationOf<'goal' | 'query' | 'solve'>;
  const stages = declaration.tag === 'querytabled' ? declaration.limit : undefined;
  const query = new Query(check, declaration.goal, { wantsProof: true, stages });
  const proof = query.goal.proof as Term;
  const proofVariable = asVariable(proof);
  for (let found = 0; found < number; found++) if (!query.advance()) return undefined;

  const typesetter = typesetterFor(setting);
  const { printer } = typesetter;
  for (const variable of query.elaboration.freeVariables) printer.names.give(variable, variable.name);
  const isProof = (term: Term): boolean => term === proof || (term.tag === Tag.Free && term.head === proofVariable);
  const named = query.named().filter(({ term }) => !isProof(term));
  const isDrawn = ({ term, type }: (typeof named)[number]): boolean =>
    isDerivation(type) && rootOf(term).tag !== Tag.Free;
  const bindings = named
    .filter((each) => !isDrawn(each))
    .map(({ name, term, type }) => [printer.variable(name, type), typesetter.show(term, type)])
    .flatMap(([variable, value]) => (variable === value ? [] : `${variable} = ${value}`));
  return {
    bindings,
    derivations: [
      { tree: derivationOf(typesetter, { term: proof, type: query.goal.type }, limit) },
      ...named.filter(isDrawn).map((each) => ({
        name: printer.variable(each.name, each.type),
        tree: derivationOf(typesetter, each, limit),
      })),
    ],
    constraints: query.constraints(query.printer()),
  };
}
