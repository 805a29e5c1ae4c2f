// Puts a file's blocks in order: neighbouring rules go together, and a theorem takes its clauses and directives with it.
import { conclusion } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import { skippedOf } from '../../../project/source.js';
import { joinNotes } from '../model/notes.js';
import type { BlockMaker } from './blocks.js';
import { memberOf, type Block, type Chapter, type Member } from './book.js';
import type { FileListing, ItemListing } from './catalog.js';
import { commentsIn, HEADING, type Comment } from './comments.js';

/** A longer comment on a production is set as prose, and not beside the production. */
const MAX_NOTE_LENGTH = 240;

function isHeading({ markdown }: Comment): boolean {
  return HEADING.test(markdown);
}

function familyOfRule({ constant }: Member<unknown>): Constant {
  return conclusion(constant.type).head;
}

function append(blocks: Block[], block: Block): void {
  const last = blocks.at(-1);
  if (last?.kind === 'rules' && block.kind === 'rules' && familyOfRule(last.rules[0]) === familyOfRule(block.rules[0]))
    last.rules.push(...block.rules);
  else if (last?.kind === 'grammar' && block.kind === 'grammar' && last.family === block.family)
    last.productions.push(...block.productions);
  else if (last?.kind === 'family' && block.kind === 'grammar' && last.constant === block.family && !last.standing)
    blocks[blocks.length - 1] = { ...block, declares: true, note: last.note };
  else blocks.push(block);
}

class Composer {
  readonly blocks: Block[] = [];
  private readonly proofs = new Map<Constant, Block[]>();
  /** The item before went to this list, and a comment beside it is a note on this member. */
  private last: { home: Block[]; member?: { note?: string } } = { home: this.blocks };

  constructor(private readonly maker: BlockMaker) {}

  add(item: ItemListing, gap: readonly Comment[]): void {
    const made = this.maker.blocksOf(item);
    const [home = this.blocks, ...others] = this.proofsOf(item);
    const member = memberOf(made.at(0));
    const above = gap.at(-1);
    const previous = home.at(-1);
    const [first] = made;
    const staysInGrammar =
      first?.kind === 'grammar' &&
      (previous?.kind === 'grammar' ? previous.family === first.family : false) &&
      gap.every((comment) => comment === above || comment.isBeside);
    const isNote = staysInGrammar && above?.isAbove && !isHeading(above) && above.markdown.length < MAX_NOTE_LENGTH;
    if (isNote && member) member.note = joinNotes(above.markdown, member.note);
    this.addComments(isNote ? gap.slice(0, -1) : gap, home);
    for (const block of made) {
      if (block.kind === 'theorem') this.proofs.set(block.constant, block.proof);
      for (const list of [home, ...others]) append(list, block);
    }
    // A `%name` or a fixity beside a declaration leaves the comment after it to that declaration.
    if (made.length > 0) this.last = { home, member };
  }

  /** A heading among the cases of a proof is a minor one. */
  addComments(gap: readonly Comment[], home = this.blocks): void {
    const { member } = this.last;
    for (const comment of gap) {
      const { markdown, isBeside } = comment;
      if (isBeside && member) member.note = joinNotes(member.note, markdown);
      else if (isBeside) this.last.home.push({ kind: 'prose', markdown });
      else if (!isHeading(comment) || home === this.blocks) home.push({ kind: 'prose', markdown });
      else home.push({ kind: 'prose', markdown: markdown.replace(/^#+/, '####') });
    }
  }

  /** Lists the proofs in this file that the item is part of. A directive may be about several theorems. */
  private proofsOf(item: ItemListing): Block[][] {
    const clauses = item.constants.filter(({ role, definition }) => role === 'object' && !definition);
    const families = [...this.maker.claims.subjectsOf(item), ...clauses.map(({ type }) => conclusion(type).head)];
    const proofs = families.map((family) => this.proofs.get(family));
    // An error is never folded away, and neither is a directive that is also about something else.
    return item.verdict.diagnostics.length > 0 || proofs.includes(undefined) ? [] : (proofs as Block[][]);
  }
}

export function chapterOf(maker: BlockMaker, file: FileListing): Chapter {
  const { document } = file.source;
  const composer = new Composer(maker);
  for (const { message, start } of skippedOf(file.source))
    composer.blocks.push({ kind: 'warning', message: `Line ${document.lineAt(start)}. ${message}.` });
  let end = 0;
  for (const item of file.items) {
    composer.add(item, commentsIn(document.text, end, item.entry.start));
    end = item.entry.end;
  }
  composer.addComments(commentsIn(document.text, end));
  return { file, blocks: composer.blocks };
}
