// A declaration that is checked again and comes out the same gets its old constant back, so that all who use it read
// what they read before. Only its place in the text is new, and the log watches that like any other state.
import type { Block } from '../judgments/claims.js';
import type { Change, DependencyLog, Step } from '../lf/dependency-log.js';
import type { Dialect, Origin, Provenance, Span } from '../lf/provenance.js';
import { Constant } from '../lf/term.js';
import { keyOf, type Content } from './sameness.js';

/** Finds an identity with this content among those of earlier versions of the text. It must not be held. */
export type Recall = (content: Content) => Identity | undefined;

/** Makes the constant of a declaration, and labels its blocks with it. */
export function constantFor(
  content: Content,
  provenance: Provenance,
): { constant: Constant; blocks: readonly Block[] } {
  const { name, role, type, implicit, definition, blocks } = content;
  const constant = new Constant(name, role, type, implicit, definition, provenance);
  return { constant, blocks: role === 'block' ? blocks.map((block) => ({ ...block, label: constant })) : blocks };
}

/** With this step, one version of an item takes an identity. */
class Holding implements Step, Change {
  recordedIn = 0;
  /** All who ask where the constant stands share this step. It is made at the first question, recorded or not. */
  reading: Step | undefined = undefined;

  constructor(
    private readonly identity: Identity,
    readonly provenance: Provenance,
  ) {}

  /** Two equal declarations make two constants, so the later one cannot be repeated with the constant of the earlier. */
  repeat(): boolean {
    const { log, isHeld } = this.identity;
    if (isHeld) return false;
    log.note(this);
    log.perform(this);
    return true;
  }

  redo(): void {
    this.identity.holding = this;
    this.identity.isHeld = true;
  }

  undo(): void {
    this.identity.isHeld = false;
  }

  isLike(earlier: Change): boolean {
    return earlier instanceof Holding && earlier.identity === this.identity && earlier.reading === undefined;
  }
}

/** An identity is a constant that can outlive its text. As that constant's provenance, it tells of its present holder. */
export class Identity implements Provenance {
  readonly constant: Constant;
  readonly blocks: readonly Block[];
  /** An item in the signature has it. */
  isHeld = false;
  /** The present holder, or else the last. */
  holding!: Holding;
  private knownKey: string | undefined = undefined;

  constructor(
    readonly log: DependencyLog,
    content: Content,
  ) {
    ({ constant: this.constant, blocks: this.blocks } = constantFor(content, this));
  }

  get content(): Content {
    const { name, role, type, implicit, definition } = this.constant;
    return { name, role, type, implicit, definition, blocks: this.blocks };
  }

  get key(): string {
    return (this.knownKey ??= keyOf(this.content));
  }

  /** The item that is being checked takes it. */
  hold(provenance: Provenance): void {
    if (!new Holding(this, provenance).repeat()) throw new Error(`${this.constant.name} is declared twice`);
  }

  /** What an item makes of another's text, such as an error inside a clause, holds only while that text stays. */
  private get present(): Provenance {
    const { log, holding } = this;
    if (!log.hasNoted(holding))
      log.note((holding.reading ??= { recordedIn: 0, repeat: () => this.holding === holding }));
    return holding.provenance;
  }

  get origin(): Origin {
    return this.present.origin;
  }

  get span(): Span {
    return this.present.span;
  }

  get itemSpan(): Span {
    return this.present.itemSpan;
  }

  get itemText(): string {
    return this.present.itemText;
  }

  get dialect(): Dialect {
    return this.present.dialect;
  }
}
