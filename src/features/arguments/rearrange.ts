// Makes the change on a copy. Each edited item is read again, and must be the old one with only the arguments changed.
import { basename } from 'node:path';
import { located } from '../../authoring/proposal.js';
import { append } from '../../lf/lists.js';
import { sameElements } from '../../lf/tables.js';
import { STRAY } from '../../project/decode.js';
import { Document, type Range } from '../../project/document.js';
import { Draft, type Edit } from '../../project/draft.js';
import { Refusal } from '../../project/refusal.js';
import { itemsOf } from '../../project/source.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import { untrusted } from '../../syntax/structure.js';
import type { Item } from '../../syntax/tree.js';
import {
  type DeclaredConstant,
  requireWholeProject,
  type Resolved,
  usersElsewhere,
  type View,
} from '../navigation/index.js';
import { Addition } from './addition.js';
import { originalOf, withAliases } from './aliases.js';
import { type ArgumentChange, changed } from './change.js';
import { Declarer, spellingsOf } from './declaration.js';
import { ItemChange, termsOf } from './item.js';
import { settled } from './list-edits.js';
import { Operators, Reader } from './reading.js';
import type { Rearrangement } from './requests.js';
import { tryOut } from './trial.js';

/** A byte that is not UTF-8 arrives as one of these, from the disk or from a buffer, and could not be written back. */
const STAND_INS = [STRAY, '\x1a'];

/** A revision has the edits of one item, and a test of what they make of it. */
interface Revision {
  readonly within: Resolved;
  readonly edits: Edit[];
  readonly holes: number;
  readsRight(reader: Reader, item: Item): boolean;
}

class Reviser {
  readonly home: Resolved;
  /** The constant and its aliases. */
  readonly constants: DeclaredConstant[];
  private readonly items: Resolved[];
  private readonly operators: Operators;
  private readonly addition: Addition | undefined;
  private readonly name: string;

  constructor(
    private readonly view: View,
    private readonly constant: DeclaredConstant,
    private readonly change: ArgumentChange,
  ) {
    this.name = constant.declared.name;
    this.home = view.index.itemOf(constant);
    this.operators = new Operators(view.index);
    ({ constants: this.constants, items: this.items } = withAliases(view.index, constant));
    const operator = this.constants.find((each) => this.operators.has(each));
    if (operator && change.action !== 'move') {
      throw new Refusal(`${operator.declared.name} is an operator, so the number of its arguments cannot change`);
    }
    this.addition = change.action === 'add' ? new Addition(change.type.trim(), view.index, this.home) : undefined;
  }

  /** Returns the revisions of each file, in the order of its text. */
  revisions(): Map<Document, Revision[]> {
    const byFile = new Map([[this.home.source.document, [this.ofDeclaration()]]]);
    const seen = new Map<Document, Set<number>>();
    for (const within of this.items) {
      const { document } = within.source;
      const mentions = within.mentions.filter(
        ({ referent, introduces }) => referent.tag === 'constant' && this.constants.includes(referent) && !introduces,
      );
      // A configuration may load a file twice.
      const starts = seen.get(document) ?? new Set();
      if (mentions.length === 0 || starts.has(within.item.start)) continue;
      seen.set(document, starts.add(within.item.start));
      const revision = this.ofUses(within, mentions);
      if (revision.edits.length > 0) append(byFile, document, revision);
    }
    for (const list of byFile.values()) list.sort((one, other) => one.within.item.start - other.within.item.start);
    return byFile;
  }

  /** Returns the file's new text. */
  apply(document: Document, revisions: readonly Revision[]): string {
    const edits = revisions.flatMap((revision) => revision.edits);
    const { text } = Draft.ofWhole(document.text, edits);
    const edited = new Document(document.file, text);
    let shift = 0;
    for (const revision of revisions) {
      const { within } = revision;
      const garbled = revision.edits.find((edit) => STAND_INS.some((character) => edit.text.includes(character)));
      if (garbled)
        this.readerOf(within).refuse(garbled, 'a comment that would move is not in UTF-8. Convert its file first');
      const reader = this.readerOf(within, edited);
      const [item] = itemsOf(reader.source, within.item.start + shift);
      const isAlike = item.declaration.tag === within.item.declaration.tag;
      if (!isAlike || !unlessThrown([Refusal], () => revision.readsRight(reader, item))) {
        this.readerOf(within).refuse(
          revision.edits[0],
          'the new text would be grouped in another way. Add parentheses first',
        );
      }
      for (const edit of revision.edits) shift += edit.text.length - (edit.end - edit.start);
    }
    return text;
  }

  private readerOf(within: Resolved, document = within.source.document): Reader {
    return new Reader({ document, kind: within.source.kind }, (name) => this.operators.fixityIn(within, name));
  }

  private termsOf({ order, item: { start } }: Resolved, { declaration }: Item): ReturnType<typeof termsOf> {
    return termsOf(declaration, this.view.index.lookup('=', order, start) !== undefined);
  }

  private ofDeclaration(): Revision {
    const { home, name, change, addition } = this;
    const reader = this.readerOf(home);
    const declaration = untrusted(home.item.declaration);
    const declarer = new Declarer(reader, home, name, change, addition);
    const revision = (edits: Edit[]): Omit<Revision, 'readsRight'> => ({
      within: home,
      edits: settled(reader.text, edits),
      holes: 0,
    });
    if (declaration.tag === 'theorem') return { ...revision(declarer.ofTheorem(declaration)), readsRight: () => true };
    if (declaration.tag === 'malformed')
      reader.refuse(declaration.error.span, 'the text does not parse. Mend it first');
    if (this.constant.declared.kind === 'block') throw new Refusal(`${name} is a block, which has no arguments`);
    const terms = this.termsOf(home, home.item);
    if (declaration.tag !== 'constant' || !declaration.type || terms.length > 1) {
      throw new Refusal(`${name} is a definition. Only the arguments of a family or a constructor can be changed`);
    }
    const type = reader.tree(terms[0]);
    return {
      ...revision(declarer.ofType(type)),
      readsRight: (edited, item) => {
        const found = spellingsOf(edited, edited.tree(this.termsOf(home, item)[0]));
        return sameElements(found, changed(spellingsOf(reader, type), change, found[change.position - 1]));
      },
    };
  }

  private ofUses(within: Resolved, mentions: Resolved['mentions']): Revision {
    const reader = this.readerOf(within);
    const change = new ItemChange(reader, within, mentions, this.change, this.addition);
    const terms = this.termsOf(within, within.item);
    const edits = settled(reader.text, change.edits(terms));
    // A binding may have come or gone, and its type does not mention the constant.
    const hasName = (spelling: string): boolean =>
      spelling.split(' ').some((word) => mentions.some(({ name }) => name === word));
    const expected = terms.map((term) => change.uses.expected(reader.tree(term)));
    return {
      within,
      edits,
      holes: change.uses.holes,
      readsRight: (edited, item) => {
        const found = this.termsOf(within, item).map((term) => edited.spelling(edited.tree(term)));
        return found.length === expected.length
          ? sameElements(found, expected)
          : sameElements(found.filter(hasName), expected.filter(hasName));
      },
    };
  }
}

export function rearrange(view: View, range: Range, change: ArgumentChange): Rearrangement {
  const { name: written, referent } = view.subject(range);
  if (referent.tag === 'undeclared') throw new Refusal(`${written} is not declared`);
  if (referent.tag !== 'constant') {
    throw new Refusal(`${written} is a variable. Put the cursor on a family or a constructor`);
  }
  requireWholeProject(view);
  const original = originalOf(view.index, referent);
  const { name } = original.declared;
  const reviser = new Reviser(view, original, change);
  const byFile = [...reviser.revisions()];
  if (change.action === 'move' && change.to === change.position) return { name, edits: [], holes: 0, warnings: [] };
  const texts = byFile.map(([document, revisions]) => ({
    file: document.file,
    text: reviser.apply(document, revisions),
  }));
  const warnings = tryOut(view, reviser.home, texts, change);
  const users = [...new Set(reviser.constants.flatMap((each) => usersElsewhere(view, each)))].map((file) =>
    basename(file),
  );
  if (users.length > 0) warnings.push(`Another configuration still uses ${name} as it was, in ${users.join(', ')}.`);
  const edits = byFile.flatMap(([document, revisions]) =>
    revisions.flatMap((revision) => located(document, revision.edits)),
  );
  const holes = byFile.flatMap(([, revisions]) => revisions).reduce((sum, each) => sum + each.holes, 0);
  return { name, edits, holes, warnings };
}
