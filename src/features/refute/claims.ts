// Reads what a directive claims, as data, whether or not its check passed.
import type { Checker } from '../../check/checker.js';
import { familiesOf, haveSameShape, ordersOf } from '../../check/declarations/call-patterns.js';
import { readModes } from '../../check/declarations/modes.js';
import type { ItemCheck, ItemSetting } from '../../check/item-check.js';
import { Blocked } from '../../elaborate/elaborate.js';
import type { Block, Comparison } from '../../judgments/claims.js';
import type { Mode } from '../../lf/mode.js';
import type { Constant } from '../../lf/term.js';
import { theoremsOf } from '../../prover/theorems.js';
import { Rejection, unlessThrown } from '../../syntax/diagnostic.js';
import type { Declaration, Item } from '../../syntax/tree.js';

/** `statement` says that all inputs have outputs, whatever the clauses are. The others are named after directives. */
export type ClaimKind = 'statement' | 'total' | 'covers' | 'terminates' | 'reduces' | 'unique' | 'mode' | 'worlds';

export interface Claim {
  readonly kind: ClaimKind;
  readonly family: Constant;
  /** There is one for every argument, implicit ones too. Only `reduces` does without. */
  readonly modes: readonly Mode[];
  readonly world: readonly Block[];
  readonly reduction?: Comparison;
  /** A `%mode` has these names for the explicit arguments. */
  readonly names?: readonly string[];
  /** The directive stands under `%trustme`, so its clauses are not meant to bear it out. */
  readonly isTrusted?: boolean;
}

function worldOf({ theory, signature }: Pick<Checker, 'theory' | 'signature'>, family: Constant): readonly Block[] {
  return theory.worlds.get(family) ?? theoremsOf(signature).contexts.get(family) ?? [];
}

/** Returns the claim that the family's `%mode` makes in its worlds, if it has one. */
export function statementOf(checker: Pick<Checker, 'theory' | 'signature'>, family: Constant): Claim | undefined {
  const modes = checker.theory.modes.get(family);
  if (modes === undefined || family.definition || family.solver) return undefined;
  return { kind: 'statement', family, modes, world: worldOf(checker, family) };
}

/** The signature must be as the item left it. An item that cannot be read claims nothing. */
export function claimsOf(checker: Checker, item: Item, source: ItemSetting): Claim[] {
  const readAll = (): Claim[] => read(checker.begin(item, source), item.declaration);
  const claims = unlessThrown([Rejection, Blocked], () => checker.signature.at(checker.signature.mark(), readAll));
  return claims?.filter(({ family }) => !family.definition) ?? [];
}

function read(check: ItemCheck, declaration: Declaration): Claim[] {
  const moded = (kind: ClaimKind, families: readonly Constant[]): Claim[] =>
    [...new Set(families)].flatMap((family) => statementOf(check, family) ?? []).map((claim) => ({ ...claim, kind }));
  switch (declaration.tag) {
    case 'trustme':
      return read(check, declaration.declaration).map((claim) => ({ ...claim, isTrusted: true }));
    case 'total':
    case 'terminates':
    case 'worlds':
      return moded(declaration.tag, familiesOf(check, declaration.patterns));
    case 'theorem':
      return moded('statement', [check.family(declaration.name)]);
    case 'prove':
    case 'establish':
    case 'assert':
      return moded('statement', familiesOf(check, declaration.patterns));
    case 'mode':
    case 'covers':
    case 'unique': {
      const kind = declaration.tag;
      return declaration.modes.map((syntax) => {
        const { family, modes } = readModes(check, syntax, kind === 'unique');
        const names = syntax.form === 'short' ? syntax.modes.map(({ name }) => name.text) : [];
        // A mode says nothing of a context whose assumptions break it.
        return { kind, family, modes, names, world: kind === 'mode' ? [] : worldOf(check, family) };
      });
    }
    case 'reduces': {
      const { smaller, relation, larger, patterns } = declaration;
      if (!haveSameShape(smaller, larger)) return [];
      const families = familiesOf(check, patterns);
      const [lower, upper] = [smaller, larger].map((order) => ordersOf(order, patterns, families));
      return families.map((family, at) => {
        const reduction = { smaller: lower[at], relation, larger: upper[at] };
        return { kind: 'reduces', family, modes: [], world: worldOf(check, family), reduction };
      });
    }
    default:
      return [];
  }
}
