// Which items must go above a use of a name that is declared later, and where.
import { append } from '../../lf/lists.js';
import { Refusal } from '../../project/refusal.js';
import type { DeclaredConstant, Resolved, View } from '../navigation/index.js';
import { constantsIn, ownersOf } from './owners.js';

/** Both hold positions in the list of items, and `moved` is in order. */
interface Move {
  readonly above: number;
  readonly moved: readonly number[];
  /** The theorem and its user call each other, so its clauses stay where they are. */
  readonly isStatementOnly: boolean;
}

const WITH_STATEMENT = new Set(['mode', 'fixity', 'name']);

function placeKey({ order, item }: Resolved): string {
  return `${order} ${item.start}`;
}

function refuseCapture(name: string): never {
  throw new Refusal(`The move would change what ${name} means, since two things have that name. Rename one`);
}

export class MovePlanner {
  private readonly owners: DeclaredConstant[][];
  private readonly owned = new Map<DeclaredConstant, number[]>();

  /** `items` are all those from the start of the user's file to the end of the last file with a part of the theorem. */
  constructor(
    private readonly view: View,
    private readonly items: readonly Resolved[],
  ) {
    this.owners = items.map((each) => ownersOf(view, each));
    this.owners.forEach((owners, at) => {
      for (const owner of owners) append(this.owned, owner, at);
    });
  }

  /** Tries the whole theorem above the user's theorem, then above the use, and last its statement alone. */
  plan(use: number, wanted: DeclaredConstant): Move {
    const top = this.topOf(use);
    for (const isStatementOnly of [false, true]) {
      for (const above of [top, use]) {
        const moved = this.needs(wanted, above, isStatementOnly);
        if (moved.every((at) => at > use)) return this.checked({ above, moved, isStatementOnly });
      }
    }
    throw new Refusal(`${wanted.declared.name} needs this declaration, so it cannot go above it`);
  }

  /** Returns the first of the items above `use` that belong to its theorem, or to one that is proved with it. */
  private topOf(use: number): number {
    const group = new Set(
      this.owners[use].flatMap((owner) => this.owned.get(owner) ?? []).flatMap((at) => this.owners[at]),
    );
    let top = use;
    for (let at = use - 1; at >= 0; at--) {
      if (this.owners[at].some((owner) => group.has(owner))) top = at;
      else if (!this.items[at].item.declaration.tag.startsWith('block')) break;
    }
    return top;
  }

  /** Lists the items from `above` on that `wanted` consists of, and those of all that they mention. */
  private needs(wanted: DeclaredConstant, above: number, isStatementOnly: boolean): number[] {
    const partsOf = (constant: DeclaredConstant): number[] =>
      (this.owned.get(constant) ?? []).filter((at, nth) => {
        const isDeclaration = nth === 0 && this.items[at].item.start === constant.declared.item.start;
        return (
          at >= above && (!isStatementOnly || isDeclaration || WITH_STATEMENT.has(this.items[at].item.declaration.tag))
        );
      });
    const moved = new Set(partsOf(wanted));
    const last = Math.max(...moved);
    const seen = new Set([wanted]);
    const unread = [...moved].map((at) => this.items[at]);
    for (const item of unread) {
      for (const { referent } of constantsIn(item)) {
        if (seen.has(referent)) continue;
        seen.add(referent);
        // A claim freezes all the families under its own, so their directives must come first too.
        if (referent.declared.kind === 'family') unread.push(this.view.index.itemOf(referent));
        for (const part of partsOf(referent).filter((at) => at < last && !moved.has(at))) {
          moved.add(part);
          unread.push(this.items[part]);
        }
      }
    }
    return [...moved].sort((one, other) => one - other);
  }

  /** A fixity that passes a use of its operator would regroup that use. */
  private requireSameFixities({ above, moved }: Move): void {
    for (const at of moved.filter((each) => this.items[each].item.declaration.tag === 'fixity')) {
      const passed = this.items.slice(above, at).filter((_, nth) => !moved.includes(above + nth));
      const use = passed.flatMap(constantsIn).find(({ referent }) => this.owners[at].includes(referent));
      if (use)
        throw new Refusal(`The move would change how ${use.name} is read, since its fixity is declared on the way`);
    }
  }

  /** Refuses a move after which some name would mean something else. */
  private checked(move: Move): Move {
    this.requireSameFixities(move);
    const moved = new Set(move.moved);
    const [used, declared] = [new Set<string>(), new Set<string>()];
    /** Each of these passes a declaration of its name, which takes over for all that follows. */
    const overtaken = new Set<DeclaredConstant>();
    for (let at = move.above; at <= move.moved[move.moved.length - 1]; at++) {
      for (const { name, referent, introduces } of this.items[at].mentions) {
        const isDeclaration = introduces && referent.tag === 'constant';
        if (!moved.has(at)) {
          if (isDeclaration) declared.add(name);
          else if (/^(constant|free)$/.test(referent.tag) && !declared.has(name)) used.add(name);
        } else if (isDeclaration) {
          if (used.has(name)) refuseCapture(name);
          if (declared.has(name)) overtaken.add(referent);
        }
      }
    }
    const movedPlaces = new Set(move.moved.map((at) => placeKey(this.items[at])));
    const { index, order } = this.view;
    const names = new Set([...overtaken].map((constant) => constant.declared.name));
    for (const each of index.itemsWith([...names], [...index.sources.keys()].slice(order))) {
      const mention = constantsIn(each).find(({ referent }) => overtaken.has(referent));
      if (mention && !movedPlaces.has(placeKey(each))) refuseCapture(mention.name);
    }
    return move;
  }
}
