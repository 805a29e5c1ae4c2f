// Gives each statement its id and its submission. A statement that an edit left alone keeps its id.
import type { Block } from '../judgments/claims.js';
import type { Id } from '../kernel/input.js';
import type { Constant, Term } from '../lf/term.js';
import { encode } from './export-terms.js';
import type { Claiming, Statement } from './statement.js';
import type { Submission } from './submission.js';

interface Recipient {
  /** Hears once what each id means, before that id is placed. */
  file(submission: Submission): void;
  /** Takes the next id of the signature. */
  place(id: Id): void;
  /** Hears of a constant that no statement has declared, and may add it. */
  missing?(constant: Constant): void;
}

export class Exporter {
  /** So many ids have been given out. */
  size = 0;
  /** Constants and blocks never change, so they go by identity. */
  private readonly byIdentity = new WeakMap<Constant | Block, Id>();
  /** Directives and literals are made anew by each check, so they go by content. */
  private readonly byContent = new Map<string, Id>();
  private readonly literalsIn = new Map<Id, readonly Id[]>();
  /** The directives and literals in the present signature. */
  private readonly placed = new Set<Id>();

  constructor(private readonly recipient: Recipient) {}

  /** Takes these ids, which were the last to be placed, out of the signature. */
  takeBack(ids: readonly Id[]): void {
    if (this.placed.size > 0) for (const id of ids) this.placed.delete(id);
  }

  /** Places the literals that the statement is the first to mention, and then the statement. */
  add(statement: Statement, restsOnTrust = false): void {
    const id = this.idOf(statement, restsOnTrust);
    for (const literal of this.literalsIn.get(id) ?? []) {
      if (!this.placed.has(literal)) this.recipient.place(literal);
      this.placed.add(literal);
    }
    this.recipient.place(id);
  }

  private idOf(statement: Statement, restsOnTrust: boolean): Id {
    switch (statement.tag) {
      case 'constant':
        return this.byIdentity.get(statement.constant) ?? this.declareConstant(statement.constant);
      case 'block':
        return this.byIdentity.get(statement.block) ?? this.declareBlock(statement.block);
      case 'thaw':
        return this.directive({ tag: 'thaw', id: 0, families: statement.families.map((each) => this.known(each)) });
      default:
        return this.directive(this.claiming(statement, restsOnTrust));
    }
  }

  private declareConstant(constant: Constant): Id {
    const { name, type, definition, solver } = constant;
    const traits = { tag: 'constant', name, isDomain: solver !== undefined, isClause: !!definition?.isClause } as const;
    return this.declare(constant, definition ? [type, definition.value] : [type], traits);
  }

  private declareBlock(block: Block): Id {
    const types = block.binders.map(({ domain }) => domain);
    return this.declare(block, types, { tag: 'block', name: block.name, some: block.some });
  }

  private declare(declared: Constant | Block, terms: readonly Term[], traits: Traits): Id {
    const literals: Id[] = [];
    const code = this.encode(terms, literals);
    const id = ++this.size;
    this.recipient.file({ id, code, ...traits });
    this.byIdentity.set(declared, id);
    if (literals.length > 0) this.literalsIn.set(id, literals);
    return id;
  }

  /** `literals` gains those of the terms, each after those of its type. */
  private encode(terms: readonly Term[], literals: Id[]): number[] {
    return encode(terms, (constant) => this.byIdentity.get(constant) ?? this.undeclared(constant, literals));
  }

  private undeclared(constant: Constant, literals: Id[]): Id {
    const { name, type, interpreter, definition } = constant;
    if (interpreter === undefined || definition !== undefined) {
      this.recipient.missing?.(constant);
      return this.known(constant);
    }
    const code = this.encode([type], literals);
    const id = this.intern({ tag: 'constant', id: 0, name, code, isDomain: false, isClause: false });
    literals.push(id);
    return id;
  }

  /** The id 0 means nothing, so the kernel refuses whatever mentions it. */
  private known(declared: Constant | Block): Id {
    return this.byIdentity.get(declared) ?? 0;
  }

  private claiming({ tag, claims, isTrusted }: Claiming, restsOnTrust: boolean): Submission {
    const exported = claims.map(({ family, world, ...detail }) => ({
      family: this.known(family),
      world: world.map((block) => this.known(block)),
      ...detail,
    }));
    return { tag, id: 0, claims: exported, mayAssume: isTrusted || restsOnTrust } as Submission;
  }

  /** A directive that is written twice gets two ids. */
  private directive(submission: Submission): Id {
    let id = this.intern(submission);
    for (let copy = 1; this.placed.has(id); copy++) id = this.intern(submission, copy);
    this.placed.add(id);
    return id;
  }

  private intern(submission: Submission, copy = 0): Id {
    const key = JSON.stringify(submission) + copy;
    const known = this.byContent.get(key);
    if (known !== undefined) return known;
    this.byContent.set(key, ++this.size);
    this.recipient.file({ ...submission, id: this.size });
    return this.size;
  }
}

type Declaration<Tag> = Omit<Extract<Submission, { tag: Tag }>, 'id' | 'code'>;
type Traits = Declaration<'constant'> | Declaration<'block'>;
