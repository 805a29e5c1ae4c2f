// A book is a development in the order of its text, with every term spelled. HTML and LaTeX each lay out a book.
import type { Constant } from '../../../lf/term.js';
import type { DrawnSolution } from '../model/solution.js';
import type { Statement } from '../model/statement.js';
import type { Tree } from '../model/tree.js';
import type { FileListing, ItemListing } from './catalog.js';
import type { StrayClaim, ShownVerdict } from './claims.js';

/** A rule or a production, with the comment beside it as Markdown. */
export interface Member<Form> {
  readonly constant: Constant;
  readonly form: Form;
  note?: string;
}

/** What is said of a family's totality. */
export interface Standing {
  readonly verdict: ShownVerdict;
  /** Any other family with a verdict is a function, as `plus` is. */
  readonly isTheorem: boolean;
  readonly isCertified: boolean;
  readonly lemmas: readonly Constant[];
  /** The families that have it among their lemmas. */
  readonly users: Constant[];
}

export type Block =
  | { kind: 'prose'; markdown: string }
  | {
      kind: 'family';
      constant: Constant;
      classifier: string;
      rules: readonly Constant[];
      standing?: Standing;
      note?: string;
    }
  /** A grammar `declares` its family if nothing stood between the two, and `continues` an earlier one of that family. */
  | {
      kind: 'grammar';
      family: Constant;
      declares: boolean;
      continues: boolean;
      productions: Member<string>[];
      note?: string;
    }
  | { kind: 'rules'; rules: Member<Tree>[] }
  | { kind: 'theorem'; constant: Constant; statement: Statement; standing: Standing; proof: Block[]; note?: string }
  | { kind: 'definition'; constant: Constant; classifier: string; value: string }
  | { kind: 'derivation'; constant: Constant; tree: Tree }
  /** A definition or a `%solve` without a name is shown as a query is. */
  | { kind: 'query'; item: ItemListing; solution: DrawnSolution | undefined }
  /** An item as it is written, with its errors or its caveat. It is where the constants in `declares` are found. */
  | { kind: 'source'; item: ItemListing; declares: readonly Constant[]; errors: string[]; caveat: string | undefined }
  | { kind: 'warning'; message: string };

/** Returns what a comment beside the block's item is a note on. */
export function memberOf(block: Block | undefined): { note?: string } | undefined {
  if (block?.kind === 'family' || block?.kind === 'theorem') return block;
  return block?.kind === 'rules' ? block.rules[0] : block?.kind === 'grammar' ? block.productions[0] : undefined;
}

export interface Chapter {
  readonly file: FileListing;
  readonly blocks: Block[];
}

export interface Book {
  readonly title: string;
  readonly chapters: Chapter[];
  /** For each development, the one line that `elf check` ends with. */
  readonly summaries: string[];
  /** The errors that lie in no chapter, such as a listed file that is missing. */
  readonly gaps: string[];
  /** Every family with a verdict is here, in order. */
  readonly standings: Map<Constant, Standing>;
  readonly strays: StrayClaim[];
}

const VERDICT_WORDS: Record<ShownVerdict['status'], string> = {
  proved: 'Proved',
  trusted: 'Rests on trust',
  uncertified: 'Not certified',
  unproved: 'Not proved',
};

/** The words for a family that is no theorem, but is claimed to be total. */
const TOTALITY_WORDS: Record<ShownVerdict['status'], string> = {
  proved: 'Total',
  trusted: 'Totality rests on trust',
  uncertified: 'Totality not certified',
  unproved: 'Totality not proved',
};

export function wordsFor({ isTheorem, verdict }: Standing): string {
  return (isTheorem ? VERDICT_WORDS : TOTALITY_WORDS)[verdict.status];
}

/** The words that follow a verdict of proved. Nothing else is ever certified. */
export function certificationOf({ verdict, isCertified }: Standing): string | undefined {
  return verdict.status === 'proved' ? `${isCertified ? '' : 'not '}certified by the kernel` : undefined;
}
