// A case of a proof stands for all the contexts and values that fit its variables. Each step here refines the case, and
// the cases that a step gives leave none of those out.
import type { Claim } from './claim.js';
import type { View } from './signature.js';
import { refuse } from './refusal.js';
import {
  apply,
  Constant,
  expose,
  familyOf,
  Form,
  innermost,
  lambdas,
  openType,
  pis,
  resolve,
  root,
  shift,
  substitute,
  Variable,
  type Instance,
  type Root,
  type Telescope,
  type Term,
} from './term.js';
import type { Typing } from './typing.js';
import { isRigid, Unifier } from './unify.js';
import type { Block, VisibleBlocks } from './worlds.js';

/** What the case of a proof is read against. */
export interface Setting {
  readonly typing: Typing;
  readonly view: View;
  readonly blocks: VisibleBlocks;
  /** The families of the constraint domains in use. */
  readonly domains: readonly Constant[];
}

/** A normal term begins with one of its own arguments, a member of a block, or a constructor. */
type Beginning = number | { readonly block: Block; readonly position: number } | Constant;

export class Case extends Unifier {
  /** The values of the claim's inputs, by binder. The places of its outputs are empty. */
  readonly inputs: Term[] = [];

  constructor(
    readonly setting: Setting,
    readonly claim: Claim,
  ) {
    super(setting.typing, (type) => setting.domains.some((domain) => setting.view.isAtOrBelow(domain, familyOf(type))));
    claim.binders.forEach((type, at) => {
      if (claim.isInput[at]) this.inputs[at] = this.fresh(type, this.inputs, at).atom;
    });
  }

  /** Rule Split. Lists how the variable's value can begin, less some constructors that plainly do not fit. */
  beginningsOf(variable: Variable): Beginning[] {
    const { view, blocks } = this.setting;
    const { domains, target } = openType(variable.type);
    const family = familyOf(target);
    if (variable.value !== undefined || variable.instance !== undefined) refuse('only an unsolved variable is split');
    if (family.isDomain) refuse(`${family.name} belongs to a constraint domain, so its members cannot be listed`);
    if (!view.isAtOrBelow(family, this.claim.family)) refuse(`the world says nothing about ${family.name}`);
    const beginnings: Beginning[] = [];
    for (let at = 0; at < domains.length; at++) {
      if (familyOf(domains[at]) === family) beginnings.push(domains.length - 1 - at);
    }
    for (const written of this.claim.world) {
      if (!written.families.includes(family)) continue;
      const block = blocks.of(written, this.claim.family);
      for (let position = block.some; position < block.binders.length; position++) {
        if (block.families[position] === family) beginnings.push({ block, position });
      }
    }
    const constructors = view.constructorsOf(family);
    for (let at = 0; at < constructors.length; at++) {
      if (!clashes(constructors[at].target, target)) beginnings.push(constructors[at]);
    }
    return beginnings;
  }

  /** Rule Split. Goes into the case where the variable begins so. Returns false if there is no such case. */
  begin(variable: Variable, beginning: Beginning): boolean {
    const { domains: scope, target } = openType(variable.type);
    const head =
      typeof beginning === 'number' || beginning instanceof Constant
        ? beginning
        : this.instantiate(beginning.block).members[beginning.position - beginning.block.some];
    const rule = openType(typeof head === 'number' ? shift(scope[scope.length - 1 - head], head + 1) : head.type);
    const args = new Array<Term>(rule.domains.length);
    for (let at = 0; at < args.length; at++) args[at] = this.freshUnder(scope, rule.domains[at], args, at);
    this.bind(variable, lambdas(scope.length, root(head, args)));
    return this.unify((substitute(rule.target, args) as Root).args, target.args);
  }

  /**
   * Rule Call. Returns a value for each binder of the callee, under the hypotheses: the inputs, and new variables for
   * the outputs. Returns undefined if its equations have no solution.
   */
  receive(callee: Claim, hypotheses: Telescope, inputs: readonly Term[]): Term[] | undefined {
    const values = new Array<Term>(callee.binders.length);
    let given = 0;
    for (let at = 0; at < callee.binders.length; at++) {
      values[at] = callee.isInput[at] ? inputs[given++] : this.freshUnder(hypotheses, callee.binders[at], values, at);
    }
    if (callee.equations.length === 0) return values;
    const side = (which: 0 | 1): Term[] => callee.equations.map((pair) => values[pair[which]]);
    return this.unify(side(1), side(0)) ? values : undefined;
  }

  /** Rule Order. Tells whether a member of `earlier` is part of a value that `later` was made with. */
  precedes(earlier: Instance, later: Instance): boolean {
    const holds = (written: Term): boolean => {
      if (!written.hasVariables) return false;
      this.typing.tick();
      const term = expose(written);
      if (term.form !== Form.Root) return holds(term.body);
      return (
        (term.head instanceof Variable && term.head.instance === earlier) || (isRigid(term) && term.args.some(holds))
      );
    };
    return later.some.some(holds);
  }

  /** Rule Strengthen. Returns a new variable for a term under `scope`, applied to those binders that can occur in it. */
  private freshUnder(scope: Telescope, domain: Term, values: readonly Term[], count: number): Term {
    if (scope.length === 0) return this.fresh(domain, values, count).atom;
    const variable = this.fresh(pis(scope, substitute(domain, values, count)));
    const kept = new Array<boolean>(scope.length);
    for (let at = 0; at < kept.length; at++) {
      kept[at] = this.setting.view.isAtOrBelow(familyOf(scope[at]), familyOf(domain));
    }
    if (kept.includes(false) && !this.narrow(variable, kept)) refuse('a type mentions what cannot occur in it');
    return resolve(apply(variable.atom, innermost(scope.length)));
  }

  private instantiate(block: Block): Instance {
    const values: Term[] = [];
    const variables = block.binders.map((type) => {
      const variable = this.fresh(type, values);
      values.push(variable.atom);
      return variable;
    });
    const instance = { block, some: values.slice(0, block.some), members: variables.slice(block.some) };
    for (const member of instance.members) member.instance = instance;
    this.instances.push(instance);
    return instance;
  }
}

/** Rule Clash, before any variable is made: the two terms have different rigid constants at one place. */
export function clashes(template: Term, written: Term): boolean {
  if (template.form !== Form.Root || !(template.head instanceof Constant) || !template.head.isRigid) return false;
  const term = expose(written);
  if (term.form !== Form.Root || !(term.head instanceof Constant) || !term.head.isRigid) return false;
  if (term.head !== template.head) return true;
  for (let i = 0; i < term.args.length; i++) if (clashes(template.args[i], term.args[i])) return true;
  return false;
}
