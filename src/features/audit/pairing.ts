// Tells whether a constant of the hand-in is declared as one of the task is. A pair says nothing yet of whether two
// constants are used as one, or of a family's other rules: correspondence.ts sees to both.
import { apply, bodyOf, Constant, expose, Form, type Root, type Term } from '../../kernel/term.js';
import type { Tick } from '../../kernel/typing.js';
import type { KernelView } from './kernel-view.js';

/** Why the hand-in's claim is not the task's. It is thrown as a plain value, since one is shared by many theorems. */
export class Difference {
  constructor(
    readonly reason: string,
    /** The hand-in's constant that is to blame. */
    readonly given?: Constant,
    /** The task's constant to show beside it. */
    readonly asked?: Constant,
  ) {}
}

/** Two constants of one name, whose types are the same if the pairs in `mentions` are taken as equal. */
export interface Pair {
  readonly asked: Constant;
  readonly given: Constant;
  /** Where each of the task's first arguments stands in the hand-in. It is empty if none moves. */
  readonly order: readonly number[];
  readonly mentions: readonly Pair[];
}

export class Pairing {
  private readonly known = new Map<Constant, Map<Constant, Pair | Difference>>();

  constructor(
    readonly task: KernelView,
    readonly handIn: KernelView,
    readonly tick: Tick,
  ) {}

  pairOf(asked: Constant, given: Constant): Pair | Difference {
    let known = this.known.get(asked);
    if (known === undefined) this.known.set(asked, (known = new Map()));
    let pair = known.get(given);
    if (pair === undefined) known.set(given, (pair = this.compare(asked, given)));
    return pair;
  }

  private compare(asked: Constant, given: Constant): Pair | Difference {
    const differs = (how: string): Difference => new Difference(`${given.name} ${how}`, given, asked);
    if (asked.isDomain !== given.isDomain) return differs('belongs to a constraint domain on one side only');
    // Reconstruction chooses the order of the implicit arguments, by details of the text that mean nothing.
    const implicit = Math.max(this.task.sourceOf(asked)?.implicit ?? 0, this.handIn.sourceOf(given)?.implicit ?? 0);
    const comparison = new Comparison(this);
    const order = comparison.types(asked.type, given.type, asked.value ? 0 : implicit);
    if (order === undefined) return comparison.cause ?? differs('is not declared as in the task');
    if (asked.value && comparison.types(asked.value, given.value as Term, 0) === undefined)
      return comparison.cause ?? differs('has another value than in the task');
    const moves = order.some((place, at) => place !== at);
    return { asked, given, order: moves ? order : [], mentions: [...comparison.mentions] };
  }
}

function peel(type: Term, count: number): { domains: Term[]; rest: Term } | undefined {
  const domains: Term[] = [];
  while (domains.length < count) {
    const exposed = expose(type);
    if (exposed.form !== Form.Pi) return undefined;
    domains.push(exposed.domain);
    type = exposed.body;
  }
  return { domains, rest: type };
}

function definitionAt(term: Term): Constant | undefined {
  return term.form === Form.Root && term.head instanceof Constant && term.head.value ? term.head : undefined;
}

/** Equality up to beta, eta and definitions, of a term of the task and a term of the hand-in. */
class Comparison {
  readonly mentions = new Set<Pair>();
  /** A mentioned constant that differs, which explains a failure better than the terms do. */
  cause: Difference | undefined;
  /** The hand-in's position for each of the task's movable binders that has been met. */
  private order: number[] = [];
  /** So many movable binders lie around the two terms. */
  private sizes = [0, 0];
  /** A shared subterm is compared once, since a term can be exponentially larger as a tree. */
  private readonly equalTo = new Map<Term, Term>();

  constructor(private readonly pairing: Pairing) {}

  /** The first `movable` binders may stand in another order, which is returned. */
  types(asked: Term, given: Term, movable: number): number[] | undefined {
    const [left, right] = [peel(asked, movable), peel(given, movable)];
    if (left === undefined || right === undefined) return undefined;
    const order: number[] = (this.order = []);
    this.sizes = [movable, movable];
    if (!this.equal(left.rest, right.rest, 0)) return undefined;
    for (let at = movable - 1; at >= 0; at--) {
      order[at] ??= right.domains.findLastIndex((_, place) => !order.includes(place));
      this.sizes = [at, order[at]];
      if (!this.equal(left.domains[at], right.domains[order[at]], 0)) return undefined;
    }
    return order;
  }

  private equal(asked: Term, given: Term, depth: number): boolean {
    this.pairing.tick();
    if (asked.loose > 0 || given.loose > 0) return this.equalInForm(asked, given, depth);
    if (this.equalTo.get(asked) === given) return true;
    const isEqual = this.equalInForm(asked, given, depth);
    if (isEqual) this.equalTo.set(asked, given);
    return isEqual;
  }

  private equalInForm(asked: Term, given: Term, depth: number): boolean {
    const [left, right] = [definitionAt(asked), definitionAt(given)];
    if (left || right) return this.equalDefined(asked, given, left, right, depth);
    if (asked.form === Form.Pi || given.form === Form.Pi) {
      if (asked.form !== Form.Pi || given.form !== Form.Pi) return false;
      return this.equal(asked.domain, given.domain, depth) && this.equal(asked.body, given.body, depth + 1);
    }
    if (asked.form === Form.Lambda || given.form === Form.Lambda) return this.equalBodies(asked, given, depth);
    if (typeof asked.head === 'number' && typeof given.head === 'number')
      return this.areOneVariable(asked.head, given.head, depth) && this.equalArguments(asked, given, [], depth);
    if (!(asked.head instanceof Constant && given.head instanceof Constant)) return false;
    // Only `type` has no positive id, and both signatures share it.
    if (asked.head.id <= 0 || given.head.id <= 0) return asked.head === given.head;
    if (asked.head.name !== given.head.name) return false;
    const pair = this.pairing.pairOf(asked.head, given.head);
    if (pair instanceof Difference) {
      this.cause ??= pair;
      return false;
    }
    this.mentions.add(pair);
    if (asked.args.length < pair.order.length) return this.equalBodies(asked, given, depth);
    return this.equalArguments(asked, given, pair.order, depth);
  }

  /** A definition that both sides have stays folded. Any other is unfolded, since the claim depends on its value alone. */
  private equalDefined(
    asked: Term,
    given: Term,
    left: Constant | undefined,
    right: Constant | undefined,
    depth: number,
  ): boolean {
    const pair = left && right && left.name === right.name ? this.pairing.pairOf(left, right) : undefined;
    if (pair && !(pair instanceof Difference)) {
      this.mentions.add(pair);
      return this.equalArguments(asked as Root, given as Root, [], depth);
    }
    const isEqual =
      left && left.height >= (right?.height ?? 0)
        ? this.equal(apply(left.value as Term, (asked as Root).args), given, depth)
        : this.equal(asked, apply(right?.value as Term, (given as Root).args), depth);
    if (!isEqual) this.cause ??= pair;
    return isEqual;
  }

  private equalBodies(asked: Term, given: Term, depth: number): boolean {
    return this.equal(bodyOf(asked), bodyOf(given), depth + 1);
  }

  private equalArguments(asked: Root, given: Root, order: readonly number[], depth: number): boolean {
    if (asked.args.length !== given.args.length) return false;
    return asked.args.every((arg, at) => this.equal(arg, given.args[order[at] ?? at], depth));
  }

  private areOneVariable(asked: number, given: number, depth: number): boolean {
    if (asked < depth || given < depth) return asked === given;
    const [at, place] = [this.sizes[0] - 1 - (asked - depth), this.sizes[1] - 1 - (given - depth)];
    if (this.order[at] === undefined && !this.order.includes(place)) this.order[at] = place;
    return this.order[at] === place;
  }
}
