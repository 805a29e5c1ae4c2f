// Changes the uses of the constant in the terms of one item.
import { argumentsOf, headOf } from '../../check/clause/written-clause.js';
import { childrenOf, type Node } from '../../elaborate/node.js';
import { descendants } from '../../lf/lists.js';
import type { Span } from '../../lf/provenance.js';
import type { Edit } from '../../project/draft.js';
import type { Mention } from '../navigation/index.js';
import { counted } from '../text.js';
import { type ArgumentChange, changed, reachOf } from './change.js';
import { rearranged } from './list-edits.js';
import { outerOf, type Reader } from './reading.js';

export class Uses {
  /** The heads that get the item's new variable. Every other one gets a hole. */
  readonly threaded = new Set<Node>();
  /** The arguments that a removal takes away. */
  readonly removed: Span[] = [];
  holes = 0;
  private readonly starts: Set<number>;

  constructor(
    private readonly reader: Reader,
    mentions: readonly Mention[],
    private readonly change: ArgumentChange,
    private readonly variable: string,
  ) {
    this.starts = new Set(mentions.map(({ start }) => start));
  }

  /** A mention leaves out the quotes of Elf's `'+'`. */
  includes({ start, end }: Span): boolean {
    return start < end && (this.starts.has(start) || (this.reader.text[start] === "'" && this.starts.has(start + 1)));
  }

  /** With `stated`, leaves out the annotations, whose arguments reconstruction finds. */
  headsIn(node: Node, stated = false): Node[] {
    const partsOf = (each: Node): readonly Node[] =>
      stated && each.tag === 'ascribe' ? [each.term] : stated && each.tag === 'lambda' ? [each.body] : childrenOf(each);
    return descendants([node], partsOf).filter((each) => each.tag === 'hole' && this.includes(each));
  }

  requireArguments(head: Span, count: number): void {
    const needed = reachOf(this.change);
    if (count >= needed) return;
    const given = `${this.reader.slice(head)} is given ${counted(count, 'argument')}, and the change needs ${needed}`;
    this.reader.refuse(head, `${given}. Write them out first`);
  }

  /** Spells the term as it must read after the edits. */
  expected(node: Node): string {
    return this.reader.spelling(node, (head, args) =>
      head.tag === 'hole' && this.includes(head) ? changed(args, this.change, this.addedTo(head)) : args,
    );
  }

  /** `limit` is the end of the nearest argument around the node that may move. */
  edits(node: Node, isArgument = false, limit = Infinity): Edit[] {
    const { reader, change } = this;
    const [head, args] = [headOf(node), argumentsOf(node)];
    // The operands of an operator need no parentheses around an application.
    const isOperand = (arg: Node): boolean => args[0].start < head.start && args.indexOf(arg) < 2;
    if (head.tag !== 'hole' || !this.includes(head)) {
      const inHead = childrenOf(head).flatMap((child) => this.edits(child, false, limit));
      return inHead.concat(...args.map((arg) => this.edits(arg, !isOperand(arg), limit)));
    }
    this.requireArguments(head, args.length);
    if (change.action === 'remove') this.removed.push(outerOf(args[change.position - 1]));
    if (change.action === 'add' && !this.threaded.has(head)) this.holes++;
    const slots = args.map((arg) => ({ ...outerOf(arg), edits: this.edits(arg, !isOperand(arg), outerOf(arg).end) }));
    if (isArgument && change.action === 'add' && args.length === 0) {
      return [{ start: head.start, end: head.end, text: `(${reader.slice(head)} ${this.addedTo(head)})` }];
    }
    const edits = rearranged(reader, head, slots, change, this.addedTo(head), limit);
    const isEnclosed = reader.text[node.start - 1] === '(' && reader.text[node.end] === ')';
    if (!isArgument || change.action !== 'remove' || args.length > 1 || !isEnclosed) return edits;
    return [
      { start: node.start - 1, end: node.start, text: '' },
      ...edits,
      { start: node.end, end: node.end + 1, text: '' },
    ];
  }

  private addedTo(head: Node): string {
    return this.threaded.has(head) ? this.variable : '_';
  }
}
