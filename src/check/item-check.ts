import type { Statement, Subject } from '../certify/statement.js';
import { Blocked, blockedBy, type Elaboration, type Environment } from '../elaborate/elaborate.js';
import { takes } from '../elaborate/miscount-text.js';
import { undeclared } from '../elaborate/resolve.js';
import { notAFamily } from '../elaborate/wording.js';
import type { Block } from '../judgments/claims.js';
import type { Theory } from '../judgments/theory.js';
import { OutOfSteps, pollingWalks, pollWithin, STEPS_BETWEEN_POLLS } from '../lf/budget.js';
import type { Poll } from '../lf/interrupt.js';
import { telescope } from '../lf/normalise.js';
import type { Dialect, Origin, Span } from '../lf/provenance.js';
import type { Signature } from '../lf/signature.js';
import type { Constant, Definition, Role, Term } from '../lf/term.js';
import { Printer, type PrintOptions } from '../print/printer.js';
import { reject, Rejection, type Diagnostic } from '../syntax/diagnostic.js';
import { spanOf } from '../syntax/span.js';
import type { Item, Name } from '../syntax/tree.js';
import { notChecked, type Caveat } from './caveat.js';
import { constantFor, Identity, type Recall } from './identity.js';
import type { Content } from './sameness.js';
import type { BudgetName, Settings } from './settings.js';
import type { UnverifiedFamilies } from './unverified.js';

export interface Host {
  readonly poll: Poll;
  /** Takes whole lines. */
  output(text: string): void;
}

export interface ItemSetting {
  readonly origin: Origin;
  readonly dialect: Dialect;
  /** False in Elf's static files. */
  readonly dynamic: boolean;
}

const BUDGET_AFTER_FAILURE = 1_000_000;
const NO_BLOCKS: readonly Block[] = [];

/** Rule No-Alias. */
export function refuseDefined({ name }: Constant, span: Span): never {
  return reject('directive', span, `${name} is defined: name the family that it stands for`);
}

/** Rule No-Alias. An abbreviation is expanded where it is used, so no clause or goal would ever obey the directive. */
export function unabbreviated(constant: Constant, span: Span): Constant {
  return constant.definition?.abbreviation ? refuseDefined(constant, span) : constant;
}

/**
 * The checking of one item. An error that is thrown takes back all that it did, and one in `errors` does not.
 */
export class ItemCheck implements Environment {
  readonly signature: Signature;
  readonly dialect: Dialect;
  readonly width: number;
  readonly poll: Poll;
  /** Counts towards the item's budget only, while `poll` counts towards that of a running search too. */
  readonly pollItem: Poll;
  errors: Diagnostic[] = [];
  caveat: Caveat | undefined = undefined;
  declared: Constant[] = [];
  /** The kernel is to rule on these. */
  statements: Statement[] = [];
  /** The item claims something of these families, and is only as sure as they are. */
  subjects: readonly Constant[] = [];
  /** The item stands under `%trustme`. */
  isTrusted = false;
  /** Each echo prints the item as reconstructed. */
  readonly echoes: (() => string)[] = [];
  /** The budget that ran out, if one did. */
  cutShortBy: BudgetName | undefined = undefined;
  /** If the item is to be reused, this finds the constants that earlier versions of the text declared. */
  recall: Recall | undefined = undefined;
  /** A later version of the item may take these over. */
  readonly identities: Identity[] = [];
  /** The number of steps taken, while a search runs. */
  private searched: number | undefined = undefined;
  private watch: Poll | undefined = undefined;

  constructor(
    readonly item: Item,
    readonly source: ItemSetting,
    readonly theory: Theory,
    readonly unverified: UnverifiedFamilies,
    readonly settings: Readonly<Settings>,
    readonly host: Host,
    readonly inspected?: Elaboration[],
  ) {
    this.signature = theory.signature;
    this.dialect = source.dialect;
    this.width = settings.width;
    this.pollItem = pollWithin(settings.itemBudget, () => host.poll());
    this.poll = () => {
      this.pollItem();
      this.watch?.();
      if (this.searched !== undefined) this.meter((this.searched += STEPS_BETWEEN_POLLS));
    };
  }

  /** Runs a search, within the budget. */
  search(work: () => void): void {
    this.searched = 0;
    try {
      work();
    } finally {
      this.searched = undefined;
    }
  }

  /** Calls `watch` at each poll of the work, also within one long unification or one walk of a huge term. */
  watched<T>(watch: Poll, work: () => T): T {
    this.watch = watch;
    try {
      return pollingWalks(this.poll, work);
    } finally {
      this.watch = undefined;
    }
  }

  private meter(steps: number): void {
    if (steps > this.settings.searchBudget) throw new OutOfSteps(this);
    // Twelf would have stopped at an earlier failure, which may well make this search endless.
    const isDue = steps >= BUDGET_AFTER_FAILURE && steps < BUDGET_AFTER_FAILURE + STEPS_BETWEEN_POLLS;
    if (isDue && this.unverified.hasFailures()) throw new Blocked('it runs long, and an error above may be why');
  }

  printer(options: Partial<PrintOptions> = {}): Printer {
    return new Printer(this.signature, {
      ...this.settings.printing,
      width: this.width,
      poll: this.pollItem,
      ...options,
    });
  }

  /** Makes a constant of this item, which is not yet in the signature. */
  constant(name: Name, role: Role, type: Term, implicit = 0, definition?: Definition): Constant {
    return this.make(name, { name: name.text, role, type, implicit, definition, blocks: NO_BLOCKS }).constant;
  }

  /** Works as `constant` does. Blocks are compared by identity too, so the caller must go on with those returned. */
  constantWithBlocks(name: Name, content: Omit<Content, 'name' | 'definition'>): Pick<Identity, 'constant' | 'blocks'> {
    return this.make(name, { ...content, name: name.text, definition: undefined });
  }

  private make(name: Name, content: Content): Pick<Identity, 'constant' | 'blocks'> {
    const { item, source, dialect, recall } = this;
    const provenance = {
      origin: source.origin,
      span: spanOf(name),
      itemSpan: spanOf(item),
      itemText: item.text,
      dialect,
    };
    if (recall === undefined) return constantFor(content, provenance);
    const identity = recall(content) ?? new Identity(this.signature, content);
    identity.hold(provenance);
    this.identities.push(identity);
    return identity;
  }

  declare(constant: Constant): void {
    if (constant.name === '_') return;
    this.signature.declare(constant);
    this.declared.push(constant);
  }

  /** Forgets what the item has declared and claimed, when the signature goes back to before it. */
  withdraw(): void {
    this.declared = [];
    this.statements = [];
  }

  /** A family without `%worlds` is claimed in the empty world alone. */
  inItsWorld(family: Constant): Subject {
    return { family, world: this.theory.worlds.get(family) ?? NO_BLOCKS };
  }

  markUnverified(family: Constant, cause: 'incomplete' | 'failed'): void {
    this.unverified.add(family, this.isTrusted && this.caveat === undefined ? 'trusted' : cause);
  }

  leaveUnchecked(cause: Blocked | OutOfSteps): void {
    const isCutShort = cause instanceof OutOfSteps;
    if (isCutShort) this.cutShortBy = cause.budget === this ? 'searchBudget' : 'itemBudget';
    this.caveat = isCutShort ? { ...notChecked(cause.message, 'not-checked'), isCutShort } : notChecked(cause.message);
  }

  /** May return a broken constant. */
  lookup(name: Name): Constant {
    const constant = this.signature.lookup(name.text);
    if (constant === undefined) throw new Rejection([undeclared(name)]);
    return constant;
  }

  family(name: Name): Constant {
    const constant = this.lookup(name);
    if (constant.role === 'broken') throw blockedBy(constant);
    if (constant.role === 'family') return constant;
    if (constant.role === 'block') reject('directive', name, `${name.text} is a block, not a type family`);
    const hint = { label: 'hint', text: notAFamily(constant) };
    return reject('directive', name, `${name.text} is an object, not a type family`, hint);
  }

  /** Looks up a family that a metatheorem can be about. */
  subject(name: Name): Constant {
    const family = this.family(name);
    if (family.solver)
      reject('directive', name, `${name.text} belongs to a constraint domain, so nothing can be declared of it`);
    return unabbreviated(family, name);
  }

  requireArity(family: Constant, given: number, span: Span): void {
    const arity = telescope(family.type).binders.length - family.implicit;
    if (given !== arity) reject('directive', span, takes(family.name, arity, given));
  }
}
