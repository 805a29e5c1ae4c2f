// Mode checking: following which variables are ground through a clause, in the order of search.
import type { Constant } from '../core/constant.js';
import { asPi, asVariable, conclusion, isInterpreted } from '../core/normalise.js';
import { mentionsIndex, substitute } from '../core/substitute.js';
import { isRoot, Tag, type BoundRoot, type ConstantRoot, type Pi, type Term } from '../core/term.js';
import type { Mode } from '../syntax/tree.js';
import { violate, type Path, type Place, type Workbench } from './violation.js';

/** `freeness` also wants each premise's outputs to be new variables. `uniqueness` follows the `-1` modes. */
export type ModeCheck = 'groundness' | 'freeness' | 'uniqueness';

const enum State {
  Untouched,
  /** It has occurred, but not so that it must be ground. */
  Touched,
  Ground,
  /** Ground, and determined by the inputs. */
  Unique,
  Parameter,
}

interface Cell {
  readonly binder: Pi;
  state: State;
  /** The last place that mentioned it. */
  seenIn: string | undefined;
}

/** An atom, under the first `size` of `cells`. */
interface Site {
  readonly atom: ConstantRoot;
  readonly modes: readonly Mode[];
  readonly cells: readonly Cell[];
  readonly size: number;
  readonly path: Path;
  /** Which of the clause's cells the premise is, or `HEAD`. */
  readonly slot: number;
}

const HEAD = -1;

type Visit = (cell: Cell, isStrict: boolean, index: number) => void;

const isOutput = (mode: Mode): boolean => mode === 'output' || mode === 'unique';

/** Γ ⊢ clause is well moded: given ground inputs, each premise gets ground inputs, and the outputs end up ground. */
export function checkModes(
  workbench: Workbench,
  { type }: Pick<Constant, 'type'>,
  check: ModeCheck,
  /** Variables around the clause, all of them known. */
  outer: readonly Pi[] = [],
): void {
  const cells = outer.map((binder) => ({ binder, state: State.Parameter, seenIn: undefined }));
  new ModeChecker(workbench, check).clause(type, cells, []);
}

class ModeChecker {
  constructor(
    private readonly workbench: Workbench,
    private readonly check: ModeCheck,
  ) {}

  /** Takes over `cells`. */
  clause(type: Term, cells: Cell[], path: Path): void {
    const outer = cells.length;
    for (; type.tag === Tag.Pi; type = type.body)
      cells.push({ binder: type, state: State.Untouched, seenIn: undefined });
    const head = this.site(type as ConstantRoot, cells, cells.length, path, HEAD);
    this.learn(head, (mode) => (mode === 'input' ? State.Unique : undefined));
    for (let slot = cells.length - 1; slot >= outer; slot--) {
      if (!cells[slot].binder.dependent) this.goal(cells[slot].binder.domain, cells, slot, [...path, slot - outer]);
    }
    this.require(head, isOutput, cells);
  }

  private goal(type: Term, clauseCells: Cell[], slot: number, path: Path): void {
    let size = slot;
    const cells = type.tag === Tag.Pi ? clauseCells.slice(0, size) : clauseCells;
    for (let position = 0; type.tag === Tag.Pi; type = type.body, position++, size++) {
      // What an assumption learns holds only while search is using it.
      if (!type.dependent)
        this.clause(
          type.domain,
          cells.map((cell) => ({ ...cell })),
          [...path, position],
        );
      cells.push({ binder: type, state: State.Parameter, seenIn: undefined });
    }
    const premise = inUsableMode(this.site(type as ConstantRoot, cells, size, path, slot));
    const isDetermined = this.require(premise, (mode) => mode === 'input', clauseCells);
    if (this.check === 'freeness') this.requireFreeOutputs(premise);
    this.learn(premise, (mode) =>
      mode === 'unique' && isDetermined ? State.Unique : isOutput(mode) ? State.Ground : undefined,
    );
  }

  private modesOf(family: Constant): readonly Mode[] | undefined {
    const { theory } = this.workbench;
    return (this.check === 'uniqueness' ? theory.uniqueModes : theory.modes).get(family);
  }

  private site(atom: ConstantRoot, cells: readonly Cell[], size: number, path: Path, slot: number): Site {
    const modes = this.modesOf(atom.head);
    if (modes !== undefined) return { atom, modes, cells, size, path, slot };
    const kind = this.check === 'uniqueness' ? 'unique' : 'mode';
    return violate({
      kind,
      message: `${atom.head.name} has no %${kind} declaration`,
      place: { path },
      lacking: atom.head,
    });
  }

  private learn(site: Site, stateFor: (mode: Mode) => State | undefined): void {
    site.modes.forEach((mode, position) => {
      const state = stateFor(mode);
      if (state === undefined) return;
      visitVariables(site.atom.args[position], site, 0, true, (cell, isStrict) => {
        if (isStrict) cell.state = state;
        else if (cell.state === State.Untouched) cell.state = State.Touched;
        else return;
        cell.seenIn = site.slot === HEAD ? undefined : site.atom.head.name;
      });
    });
  }

  /** Returns whether all the variables are determined by the inputs, too. */
  private require(site: Site, applies: (mode: Mode) => boolean, clauseCells: readonly Cell[]): boolean {
    let isDetermined = true;
    this.inBlameOrder(site, applies, (position) =>
      visitVariables(site.atom.args[position], site, 0, false, (cell) => {
        isDetermined &&= cell.state === State.Unique;
        const mode = site.modes[position];
        if (cell.state >= (mode === 'unique' ? State.Unique : State.Ground)) return;
        const isAmbiguous = cell.state === State.Ground;
        const what = isAmbiguous ? 'may not be unique' : 'may not be ground';
        const because = isAmbiguous
          ? `it comes from ${cell.seenIn}, in an output that is not -1 or from inputs that are not unique`
          : this.whyNotGround(cell, site, clauseCells);
        this.blame(site, position, cell, what, because);
      }),
    );
    return isDetermined;
  }

  /** An output that is already constrained would filter the premise's results, and so could fail. */
  private requireFreeOutputs(site: Site): void {
    this.inBlameOrder(site, isOutput, (position) =>
      visitVariables(site.atom.args[position], site, 0, false, (cell, _, index) => {
        if (cell.state === State.Untouched || isFixedByType(site, position, index)) return;
        const source = cell.seenIn === undefined ? 'an input of the head' : `the premise ${cell.seenIn}`;
        this.blame(site, position, cell, 'is not free', `${source} has already fixed it, and the result may differ`);
      }),
    );
  }

  /** Explicit arguments first: a variable that the user wrote makes the better error. */
  private inBlameOrder(
    { atom, modes }: Site,
    applies: (mode: Mode) => boolean,
    visit: (position: number) => void,
  ): void {
    for (let i = 0; i < modes.length; i++) {
      const position = (i + atom.head.implicit) % modes.length;
      if (applies(modes[position])) visit(position);
    }
  }

  private blame(site: Site, position: number, cell: Cell, what: string, because: string): never {
    const { name } = cell.binder;
    const { head } = site.atom;
    const argument = position - head.implicit;
    const subject = name || 'An omitted term';
    const role = site.modes[position] === 'input' ? 'input' : 'output';
    const where = argument < 0 ? `an implicit ${role}` : `the ${role} in argument ${argument + 1}`;
    const place: Place = { path: site.path, argument, variable: name || '_' };
    const kind = this.check === 'uniqueness' ? 'unique' : 'mode';
    const message = `${subject} ${what} in ${where} of ${head.name}`;
    return violate({ kind, message, place, parts: [{ label: 'because', text: because }] });
  }

  private whyNotGround(cell: Cell, site: Site, cells: readonly Cell[]): string {
    const slot = cells.indexOf(cell);
    const premises = cells
      .flatMap(({ binder }, at) => (binder.dependent ? [] : [{ type: binder.domain, at }]))
      .reverse();
    const names = (list: typeof premises): string => list.map(({ type }) => conclusion(type).head.name).join(', ');
    const producers = premises.filter(({ type, at }) => slot >= 0 && at > slot && this.outputs(type, at - 1 - slot));
    const later = producers.filter(({ at }) => at < site.slot);
    if (later.length > 0)
      return `the premise ${names(later.slice(0, 1))} would fix it, but is solved later: move that one up`;
    if (cell.state === State.Touched) {
      const source = cell.seenIn === undefined ? "the head's input" : `the output of ${cell.seenIn}`;
      return `${source} holds it only under a variable, or applied to more than distinct parameters, which does not fix it`;
    }
    const earlier = names(premises.filter(({ at }) => at > site.slot));
    if (earlier === '')
      return 'an input of the head should have fixed it, as no premise comes before, and none mentions it';
    return `an input of the head, or an output of an earlier premise (${earlier}), should have fixed it, and none mentions it`;
  }

  private outputs(premise: Term, index: number): boolean {
    for (; premise.tag === Tag.Pi; premise = premise.body) index++;
    const { head, args } = premise as ConstantRoot;
    return (
      this.modesOf(head)?.some((mode, position) => isOutput(mode) && mentionsIndex(args[position], index)) ?? false
    );
  }
}

/** A constraint domain's family may run in several modes. The first whose inputs are ground is taken. */
function inUsableMode(site: Site): Site {
  const isGround = (position: number): boolean => {
    let all = true;
    visitVariables(site.atom.args[position], site, 0, false, ({ state }) => (all &&= state >= State.Ground));
    return all;
  };
  const modes = site.atom.head.solver?.modes.find((each) => each.every((mode, at) => mode !== 'input' || isGround(at)));
  return modes ? { ...site, modes } : site;
}

/** Visits the clause's variables. An occurrence is strict if matching the term against a ground one fixes it. */
function visitVariables(term: Term, site: Site, depth: number, isRigid: boolean, visit: Visit): void {
  if (term.loose <= depth) return;
  if (!isRoot(term)) {
    if (term.tag === Tag.Pi) visitVariables(term.domain, site, depth, isRigid, visit);
    return visitVariables(term.body, site, depth + 1, isRigid, visit);
  }
  if (term.tag === Tag.Bound && !isParameter(term.head, site, depth)) {
    visit(site.cells[site.size - 1 - (term.head - depth)], isRigid && isPattern(term, site, depth), term.head - depth);
    isRigid = false;
  }
  if (isInterpreted(term as Term)) isRigid = false;
  for (let i = 0; i < term.args.length; i++) visitVariables(term.args[i], site, depth, isRigid, visit);
}

function isParameter(index: number, { cells, size }: Site, depth: number): boolean {
  return index < depth || cells[size - 1 - (index - depth)].state === State.Parameter;
}

/** Applied to distinct parameters that are bound inside the variable's own scope. */
function isPattern({ head, args }: BoundRoot, site: Site, depth: number): boolean {
  if (args.length === 0) return true;
  const indices = args.map(asVariable);
  return indices.every(
    (index, at) =>
      typeof index === 'number' && index < head && isParameter(index, site, depth) && indices.indexOf(index) === at,
  );
}

/** A variable that the argument's type pins down constrains the result no further. */
function isFixedByType(site: Site, position: number, index: number): boolean {
  let rest = asPi(site.atom.head.type);
  for (let i = 0; i < position; i++) rest = asPi(rest.body);
  let isFixed = false;
  visitVariables(substitute(rest.domain, site.atom.args, position), site, 0, true, (_, isStrict, found) => {
    isFixed ||= isStrict && found === index;
  });
  return isFixed;
}
