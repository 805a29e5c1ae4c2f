// Mode checking follows what is known of each variable through a clause, in the order of search.
import { tickWalk } from '../../lf/budget.js';
import type { Mode } from '../../lf/mode.js';
import { asPi, asVariable, conclusion, isInterpreted } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { isRoot, Tag, type BoundRoot, type Constant, type ConstantRoot, type Pi, type Term } from '../../lf/term.js';
import { checkIfUsable, mayCall } from '../call-graph.js';
import { assumptionsIn, typeOfMember, type BlockMember } from '../claims.js';
import { requireMembers, type Standing } from '../coverage/members.js';
import type { Theory, TheoryContext } from '../theory.js';
import { violate, violationOf, type ModeFault, type Path } from '../violation.js';

/**
 * `groundness` calls each premise in the latest mode of its family, and `any-mode` in any that is in force. `freeness`
 * adds the rules Free and Total-Parameter to `groundness`, and `totality` adds Total-Member to that. `uniqueness`
 * follows the modes of `%unique`.
 */
type ModeCheck = 'groundness' | 'any-mode' | 'freeness' | 'totality' | 'uniqueness';

const enum State {
  Untouched,
  /** The variable has occurred, but not so that it must be ground. */
  Touched,
  Ground,
  /** The variable is ground, and a function of the head's inputs. */
  Determined,
  Parameter,
}

/** A cell holds what is known of one variable. */
interface Cell {
  readonly binder: Pi;
  state: State;
  source: ModeFault['source'];
  hypothesis: Pi | undefined;
}

/** A clause gets one pass for each mode of its head. */
interface Pass {
  /** The variables around the clause come before its own. */
  readonly cells: readonly Cell[];
  readonly outer: number;
  readonly replacedModes: readonly Mode[] | undefined;
}

/** A site is the head or a premise, under the first `size` of `cells`. */
interface Site {
  readonly atom: ConstantRoot;
  readonly modes: readonly Mode[];
  readonly cells: readonly Cell[];
  readonly size: number;
  readonly path: Path;
  readonly slot: number | undefined;
  readonly pass: Pass;
}

/** `position` is that of the argument which the variable occurs in. */
type Visit = (cell: Cell, position: number, isStrict: boolean, index: number) => void;

const isInput = (mode: Mode): boolean => mode === 'input';
const isOutput = (mode: Mode): boolean => mode === 'output' || mode === 'unique';
const newCell = (binder: Pi, state: State): Cell => ({ binder, state, source: undefined, hypothesis: undefined });
const copyOf = (cells: readonly Cell[]): Cell[] =>
  cells.map(({ binder, state, source, hypothesis }) => ({ binder, state, source, hypothesis }));

/** Rules Mode-Clause and Determined, for a closed clause. */
export function checkModes(context: TheoryContext, clause: Term, check: ModeCheck): void {
  checkUnder(context, clause, [], check);
}

/** Rule Mode-Block. Whoever puts a block into the context shows that the `some` variables which matter are ground. */
export function checkMemberModes(context: TheoryContext, member: BlockMember, check: ModeCheck): void {
  const { binders, some } = member.block;
  const cells = binders
    .slice(0, member.position)
    .map((binder, at) => newCell(binder, at < some ? State.Determined : State.Parameter));
  checkUnder(context, typeOfMember(member), cells, check);
}

function checkUnder(context: TheoryContext, clause: Term, around: Cell[], check: ModeCheck): void {
  const pass = new ModeChecker(context.theory, check === 'totality' ? 'freeness' : check).clause(clause, around, []);
  if (check !== 'totality' || !pass.cells.some(({ binder, state }) => binder.dependent && state < State.Ground)) return;
  const standings = pass.cells.map(({ binder, state }, slot): Standing => {
    if (state === State.Parameter || (state === State.Determined && slot >= pass.outer)) return 'known';
    if (state >= State.Ground || !binder.dependent) return 'ground';
    return state === State.Touched ? 'dropped' : 'open';
  });
  requireMembers(
    context,
    pass.cells.map(({ binder }) => binder),
    standings,
  );
}

class ModeChecker {
  constructor(
    private readonly theory: Theory,
    private readonly check: ModeCheck,
  ) {}

  /** Rule Mode-Again. A clause must respect every mode of its family that is in force. It takes over `around`. */
  clause(type: Term, around: Cell[], path: Path): Pass {
    const family = conclusion(type).head;
    const modes = this.modesOf(family, path);
    const replaced = this.check === 'uniqueness' ? [] : this.theory.replacedModes.get(family);
    const pass = this.pass(type, replaced.length > 0 ? copyOf(around) : around, path, modes, undefined);
    for (const earlier of replaced)
      new ModeChecker(this.theory, 'any-mode').pass(type, copyOf(around), path, earlier, earlier);
    return pass;
  }

  /** Rule Mode-Clause. */
  private pass(type: Term, cells: Cell[], path: Path, modes: readonly Mode[], replaced: Pass['replacedModes']): Pass {
    const pass: Pass = { cells, outer: cells.length, replacedModes: replaced };
    for (; type.tag === Tag.Pi; type = type.body) cells.push(newCell(type, State.Untouched));
    const head: Site = { atom: type as ConstantRoot, modes, cells, size: cells.length, path, slot: undefined, pass };
    learn(head, isInput, State.Determined);
    for (let slot = cells.length - 1; slot >= pass.outer; slot--) {
      if (!cells[slot].binder.dependent) this.premise(pass, slot, [...path, slot - pass.outer]);
    }
    this.requireKnown(head, isOutput);
    return pass;
  }

  /** Rules Mode-Premise and Unique-Premise. */
  private premise(pass: Pass, slot: number, path: Path): void {
    let type = pass.cells[slot].binder.domain;
    const family = conclusion(type).head;
    const cells = type.tag === Tag.Pi ? pass.cells.slice(0, slot) : (pass.cells as Cell[]);
    let size = slot;
    let undetermined: Pi | undefined;
    for (; type.tag === Tag.Pi; type = type.body, size++) {
      const at = [...path, size - slot];
      this.hypothesis(type, family, cells, at);
      if (this.check === 'uniqueness' && !this.isDetermined(type, family, cells, pass, at)) undetermined ??= type;
      cells.push(newCell(type, State.Parameter));
    }
    const atom = type as ConstantRoot;
    const site = this.inUsableMode({ atom, modes: this.modesOf(family, path), cells, size, path, slot, pass });
    const hasDeterminedInputs = this.requireKnown(site, isInput);
    // An assumption of a premise is an instance of a block's, which is held to the rule Free in its place.
    if (this.check === 'freeness' && path.length === 1) this.requireFreeOutputs(site);
    learn(site, isOutput, State.Ground, hasDeterminedInputs ? undetermined : undefined);
    if (this.check === 'uniqueness' && hasDeterminedInputs && undetermined === undefined)
      learn(site, (mode) => mode === 'unique', State.Determined);
  }

  /** Rules Mode-Assumption and Total-Parameter. What an assumption learns holds only while search is using it. */
  private hypothesis({ domain, dependent }: Pi, family: Constant, cells: readonly Cell[], path: Path): void {
    if (!dependent) this.clause(domain, copyOf(cells), path);
    else if (this.check === 'freeness' && isTotalByAssumption(this.theory, conclusion(domain).head))
      checkIfUsable(this.theory, family, domain, () => this.clause(domain, copyOf(cells), path));
  }

  /** Rule Unique-Hypothesis. Both derivations must extend the context alike, as far as `family` can tell. */
  private isDetermined(hypothesis: Pi, family: Constant, around: readonly Cell[], pass: Pass, path: Path): boolean {
    const atom = conclusion(hypothesis.domain);
    const modes = this.theory.uniqueModes.get(atom.head);
    if (modes === undefined) return true;
    const cells = [...around];
    for (let rest = hypothesis.domain; rest.tag === Tag.Pi; rest = rest.body)
      cells.push(newCell(rest, State.Determined));
    const site: Site = { atom, modes, cells, size: cells.length, path, slot: undefined, pass };
    const isAlike = involvesUniqueTwice(this.theory, hypothesis.domain)
      ? isWhollyDetermined(hypothesis.domain, { ...site, size: around.length })
      : hasInputs(site, State.Determined) &&
        violationOf(() => this.clause(hypothesis.domain, copyOf(around), path)) === undefined;
    return isAlike || !mayCall(this.theory, family, atom.head);
  }

  /** Rule Declared. */
  private modesOf(family: Constant, path: Path): readonly Mode[] {
    const isUniqueness = this.check === 'uniqueness';
    return (
      (isUniqueness ? this.theory.uniqueModes : this.theory.modes).get(family) ??
      violate({ rule: 'Declared', family, directive: isUniqueness ? 'unique' : 'mode' }, path)
    );
  }

  /** Rule Mode-Premise. Of several modes, the oldest whose inputs are ground is taken. */
  private inUsableMode(site: Site): Site {
    const { head } = site.atom;
    const others = head.solver?.modes ?? (this.check === 'any-mode' ? this.theory.replacedModes.get(head) : undefined);
    const modes = others?.find((each) => hasInputs({ ...site, modes: each }, State.Ground));
    return modes ? { ...site, modes } : site;
  }

  /** Rules Ground and Determined. Returns whether all the variables are determined. */
  private requireKnown(site: Site, applies: (mode: Mode) => boolean): boolean {
    let areDetermined = true;
    visitArguments(site, applies, false, (cell, position) => {
      areDetermined &&= cell.state === State.Determined;
      if (cell.state < State.Ground) this.fail('Ground', site, position, cell);
      if (cell.state === State.Ground && site.modes[position] === 'unique')
        this.fail('Determined', site, position, cell);
    });
    return areDetermined;
  }

  /** Rule Free. An assumption may be used twice, so no variable from around it is free. */
  private requireFreeOutputs(site: Site): void {
    visitArguments(site, isOutput, false, (cell, position, _, index) => {
      const isOwn = site.size - 1 - index >= site.pass.outer;
      if ((isOwn && cell.state === State.Untouched) || occursInType(site, position, index)) return;
      this.fail('Free', site, position, cell, isOwn ? cell.source : 'around');
    });
  }

  private fail(rule: ModeFault['rule'], site: Site, position: number, cell: Cell, source = cell.source): never {
    const { atom, modes, slot, pass } = site;
    const where = { family: atom.head, modes, position, slot };
    const what = { binders: pass.cells.map(({ binder }) => binder), variable: pass.cells.indexOf(cell) };
    const why = { source, hypothesis: cell.hypothesis, replacedModes: pass.replacedModes };
    return violate({ rule, ...where, ...what, ...why, isUniqueness: this.check === 'uniqueness' }, site.path);
  }
}

/** Rule Unique-Again. Tells whether the type ends in a family with two `%unique`s, or has a premise that does. */
function involvesUniqueTwice(theory: Theory, type: Term): boolean {
  for (; type.tag === Tag.Pi; type = type.body) if (involvesUniqueTwice(theory, type.domain)) return true;
  return theory.uniqueTwice.get(conclusion(type).head) === true;
}

/** Rule Unique-Again. Such a type is the very same in both derivations. */
function isWhollyDetermined(type: Term, site: Site): boolean {
  let all = true;
  visitVariables(type, site, 0, 0, false, ({ state }) => (all &&= state === State.Determined));
  return all;
}

/** Rule Total-Parameter. Tells whether coverage may have counted a hypothesis of this family as a case. */
function isTotalByAssumption({ total, worlds }: Theory, family: Constant): boolean {
  return total.get(family) === true && assumptionsIn(worlds.get(family) ?? [], family).length > 0;
}

/** Explicit arguments come first, since a variable that the user wrote makes the better error. */
function visitArguments(site: Site, applies: (mode: Mode) => boolean, isRigid: boolean, visit: Visit): void {
  const { atom, modes } = site;
  for (let i = 0; i < modes.length; i++) {
    const position = (i + atom.head.implicit) % modes.length;
    if (applies(modes[position])) visitVariables(atom.args[position], site, position, 0, isRigid, visit);
  }
}

/** Rule Strict. Once these arguments are known, so are the variables that occur strictly in them. */
function learn(site: Site, applies: (mode: Mode) => boolean, state: State, hypothesis?: Pi): void {
  const source = site.slot === undefined ? 'head' : site.atom.head;
  visitArguments(site, applies, true, (cell, position, isStrict) => {
    const learned = isStrict ? state : State.Touched;
    if (learned <= cell.state) return;
    cell.state = learned;
    cell.source = source;
    cell.hypothesis = site.modes[position] === 'unique' ? hypothesis : undefined;
  });
}

function hasInputs(site: Site, least: State): boolean {
  let all = true;
  visitArguments(site, isInput, false, ({ state }) => (all &&= state >= least));
  return all;
}

/** Rule Strict. Visits the clause's variables, and says of each whether matching a ground term would fix it. */
function visitVariables(term: Term, site: Site, position: number, depth: number, isRigid: boolean, visit: Visit): void {
  if (term.loose <= depth) return;
  if (!isRoot(term)) {
    if (term.tag === Tag.Pi) visitVariables(term.domain, site, position, depth, isRigid, visit);
    return visitVariables(term.body, site, position, depth + 1, isRigid, visit);
  }
  if (term.tag === Tag.Bound && !isParameter(term.head, site, depth)) {
    const index = term.head - depth;
    visit(site.cells[site.size - 1 - index], position, isRigid && isPattern(term, site, depth), index);
    isRigid = false;
  }
  if (isInterpreted(term as Term)) isRigid = false;
  tickWalk();
  for (let i = 0; i < term.args.length; i++) visitVariables(term.args[i], site, position, depth, isRigid, visit);
}

function isParameter(index: number, { cells, size }: Site, depth: number): boolean {
  return index < depth || cells[size - 1 - (index - depth)].state === State.Parameter;
}

/** Rule Strict. Tells whether the variable is applied to distinct parameters from inside its own scope. */
function isPattern({ head, args }: BoundRoot, site: Site, depth: number): boolean {
  for (let at = 0; at < args.length; at++) {
    const index = asVariable(args[at]);
    if (typeof index !== 'number' || index >= head || !isParameter(index, site, depth)) return false;
    for (let earlier = 0; earlier < at; earlier++) if (asVariable(args[earlier]) === index) return false;
  }
  return true;
}

/** Rule Free. The type may force such a variable on every result. Output coverage decides whether it does. */
function occursInType(site: Site, position: number, index: number): boolean {
  let rest = asPi(site.atom.head.type);
  for (let i = 0; i < position; i++) rest = asPi(rest.body);
  let occurs = false;
  visitVariables(
    substitute(rest.domain, site.atom.args, position),
    site,
    position,
    0,
    true,
    (_cell, _position, isStrict, found) => {
      occurs ||= isStrict && found === index;
    },
  );
  return occurs;
}
