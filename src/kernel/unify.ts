// Equations are solved by a few steps, none of which loses a solution. What the steps do not decide is forgotten, which
// loses none either: the case that needed it is then still to be proved.
import { refuse } from './refusal.js';
import {
  bodyOf,
  Constant,
  expose,
  Form,
  indexOf,
  indices,
  lambda,
  lambdas,
  NONE,
  pi,
  pis,
  resolve,
  root,
  Variable,
  type Instance,
  type Root,
  type Term,
} from './term.js';
import type { Typing } from './typing.js';

/** The arguments of a variable, where they are distinct bound variables. */
type Pattern = readonly number[];

/** An unsolved variable that stands for a term, applied to arguments. */
type Flexible = Root & { readonly head: Variable };

export function isFlexible(term: Term): term is Flexible {
  return term.form === Form.Root && term.head instanceof Variable && term.head.instance === undefined;
}

/** Tells whether every instance of the exposed root has this head, and the instances of its arguments. */
export function isRigid({ head }: Root): boolean {
  return typeof head === 'number' || (head instanceof Constant ? head.isRigid : head.instance !== undefined);
}

export function patternOf(args: readonly Term[]): Pattern | undefined {
  const pattern = new Array<number>(args.length);
  for (let at = 0; at < args.length; at++) {
    const index = indexOf(args[at]);
    if (index === undefined) return undefined;
    for (let earlier = 0; earlier < at; earlier++) if (pattern[earlier] === index) return undefined;
    pattern[at] = index;
  }
  return pattern;
}

const enum Obstacle {
  None,
  Undecided,
  Clash,
}

/** Rewrites terms over the bound variables of a pattern. The result means something only while there is no obstacle. */
class Inversion {
  obstacle = Obstacle.None;
  /** So many of the pattern's variables head a term around the present one. */
  private argumentsAbove = 0;

  constructor(
    private readonly unifier: Unifier,
    private readonly pattern: Pattern,
    /** The variable that is being solved. */
    private readonly target: Variable | undefined,
  ) {}

  /** `isKept` says that only rigid heads stand above the term, so that no instance can drop it. */
  invert(written: Term, depth: number, isKept: boolean): Term {
    if ((!written.hasVariables && written.loose <= depth) || this.obstacle === Obstacle.Clash) return written;
    this.unifier.typing.tick();
    const term = expose(written);
    if (term.form === Form.Lambda) return lambda(this.invert(term.body, depth + 1, isKept));
    if (term.form === Form.Pi)
      return pi(this.invert(term.domain, depth, false), this.invert(term.body, depth + 1, false));
    const { head } = term;
    if (head === this.target) {
      // Rule Cycle. `X f = f (X ([y] z))` has a solution, since there an argument takes the path to `X` apart.
      const keepsPath = this.argumentsAbove === 0 || term.args.every((arg) => indexOf(arg) !== undefined);
      return this.obstruct(term, isKept && keepsPath);
    }
    if (typeof head === 'number' && head >= depth) {
      // Rule Scope.
      const position = this.pattern.indexOf(head - depth);
      if (position < 0) return this.obstruct(term, isKept);
      this.argumentsAbove++;
      const args = this.invertAll(term.args, depth, isKept);
      this.argumentsAbove--;
      return root(depth + this.pattern.length - 1 - position, args);
    }
    if (isKept && isFlexible(term) && term.loose > depth && this.prunes(term, depth)) {
      return this.invert(term, depth, isKept);
    }
    const args = this.invertAll(term.args, depth, isKept && isRigid(term));
    return args === term.args ? term : root(head, args);
  }

  private invertAll(args: readonly Term[], depth: number, isKept: boolean): readonly Term[] {
    let changed: Term[] | undefined;
    for (let i = 0; i < args.length; i++) {
      const arg = this.invert(args[i], depth, isKept);
      if (arg !== args[i]) (changed ??= args.slice())[i] = arg;
    }
    return changed ?? args;
  }

  /** Rule Prune. */
  private prunes({ head, args }: Flexible, depth: number): boolean {
    const kept = patternOf(args)?.map((index) => index < depth || this.pattern.includes(index - depth));
    return kept !== undefined && kept.includes(false) && this.unifier.narrow(head, kept);
  }

  private obstruct(term: Term, isClash: boolean): Term {
    this.obstacle = Math.max(this.obstacle, isClash ? Obstacle.Clash : Obstacle.Undecided);
    return term;
  }
}

/** A place to come back to. */
interface Mark {
  readonly variables: number;
  readonly instances: number;
  readonly solved: number;
}

/** Holds the variables of one case of a proof, and can go back to an earlier case. */
export class Unifier {
  /** A certificate names variables and instances by their positions here. */
  readonly variables: Variable[] = [];
  readonly instances: Instance[] = [];
  /** So many equations were left undecided by the last `unify`. */
  forgotten = 0;
  private readonly solved: Variable[] = [];
  private undecided: [Term, Term][] = [];

  constructor(
    readonly typing: Typing,
    /** Tells whether a term of this type can hold a term of a constraint domain. */
    private readonly holdsDomain: (type: Term) => boolean,
  ) {}

  /** The variable's type is `domain` with the first `count` of `values` put in. */
  fresh(domain: Term, values: readonly Term[] = NONE, count = values.length): Variable {
    const variable = new Variable(this.variables.length, domain, values, count);
    this.variables.push(variable);
    return variable;
  }

  bind(variable: Variable, value: Term): void {
    if (variable.value !== undefined) refuse('a variable is solved twice');
    variable.value = value;
    this.solved.push(variable);
  }

  mark(): Mark {
    return { variables: this.variables.length, instances: this.instances.length, solved: this.solved.length };
  }

  undo({ variables, instances, solved }: Mark): void {
    while (this.solved.length > solved) (this.solved.pop() as Variable).value = undefined;
    while (this.variables.length > variables) this.variables.pop();
    while (this.instances.length > instances) this.instances.pop();
  }

  /** Returns false only if the equations have no solution. Their loose indices are bound variables. */
  unify(left: readonly Term[], right: readonly Term[]): boolean {
    if (this.undecided.length > 0) this.undecided = [];
    if (!this.equateAll(left, right)) return false;
    for (let tried = -1; this.undecided.length > 0 && tried < this.solved.length;) {
      tried = this.solved.length;
      if (!this.undecided.splice(0).every(([one, other]) => this.equate(one, other))) return false;
    }
    this.forgotten = this.undecided.length;
    return true;
  }

  /** Makes the variable independent of those first arguments that are not `kept`, if its type allows that. */
  narrow(variable: Variable, kept: readonly boolean[]): boolean {
    const domains: Term[] = [];
    const visible: number[] = [];
    let rest = variable.type;
    for (let at = 0; at < kept.length; at++) {
      const fn = expose(rest);
      if (fn.form !== Form.Pi) refuse('a variable has too many arguments');
      if (kept[at]) {
        const domain = this.rename(fn.domain, visible);
        if (domain === undefined) return false;
        domains.push(domain);
      }
      for (let i = 0; i < visible.length; i++) visible[i]++;
      if (kept[at]) visible.push(0);
      rest = fn.body;
    }
    const target = this.rename(rest, visible);
    if (target === undefined) return false;
    const args = indices(visible);
    this.bind(variable, lambdas(kept.length, root(this.fresh(pis(domains, target)), args)));
    return true;
  }

  /** Moves the term under binders for just these indices. Returns undefined if it mentions another. */
  rename(term: Term, kept: Pattern): Term | undefined {
    if (term.loose === 0) return term;
    const inversion = new Inversion(this, kept, undefined);
    const renamed = inversion.invert(term, 0, false);
    return inversion.obstacle === Obstacle.None ? renamed : undefined;
  }

  private equateAll(left: readonly Term[], right: readonly Term[]): boolean {
    if (left.length !== right.length) refuse('an equation has sides of different types');
    for (let i = 0; i < left.length; i++) if (!this.equate(left[i], right[i])) return false;
    return true;
  }

  private equate(one: Term, other: Term): boolean {
    this.typing.tick();
    if (one === other) return true;
    const left = expose(one);
    const right = expose(other);
    if (left === right) return true;
    if (left.form === Form.Pi || right.form === Form.Pi) refuse('an equation is between function types');
    if (left.form === Form.Lambda || right.form === Form.Lambda) return this.equate(bodyOf(left), bodyOf(right));
    if (isRigid(left) && isRigid(right)) {
      // Rules Decompose and Clash.
      return (left.head === right.head || this.merges(left, right)) && this.equateAll(left.args, right.args);
    }
    let obstacle = Obstacle.Undecided;
    if (left.head === right.head) {
      if (this.typing.equal(left, right) || (isFlexible(left) && this.intersects(left, right))) return true;
    } else {
      if (isFlexible(left)) obstacle = this.solve(left, resolve(other));
      if (obstacle === Obstacle.Undecided && isFlexible(right) && right.head.value === undefined) {
        obstacle = this.solve(right, resolve(one));
      }
    }
    if (obstacle === Obstacle.Undecided) this.undecided.push([left, right]);
    return obstacle !== Obstacle.Clash;
  }

  /** Rule Solve. */
  private solve({ head, args }: Flexible, value: Term): Obstacle {
    const pattern = args.length === 0 ? NONE : patternOf(args);
    if (pattern === undefined) return Obstacle.Undecided;
    const inversion = new Inversion(this, pattern, head);
    const body = inversion.invert(value, 0, true);
    if (inversion.obstacle === Obstacle.None) this.bind(head, lambdas(pattern.length, body));
    return inversion.obstacle;
  }

  /** Rule Intersect. In a domain, `F x y = F y x` also has solutions that use both variables. */
  private intersects(left: Flexible, right: Root): boolean {
    const [one, other] = [patternOf(left.args), patternOf(right.args)];
    if (one === undefined || one.length !== other?.length || this.holdsDomain(left.head.type)) return false;
    const kept = one.map((index, at) => index === other[at]);
    return this.narrow(left.head, kept);
  }

  /** Rule Merge. Two hypotheses are one only if they have the same place in the same instance. */
  private merges({ head: one }: Root, { head: other }: Root): boolean {
    if (!(one instanceof Variable && other instanceof Variable)) return false;
    const [from, to] = [one.instance as Instance, other.instance as Instance];
    if (from.block !== to.block || from.members.indexOf(one) !== to.members.indexOf(other)) return false;
    from.members.forEach((member, at) => this.bind(member, to.members[at].atom));
    return this.equateAll(from.some, to.some);
  }
}
