// Terms for a hole, or for an output that nothing determines.
import { cursorIn, helpOf, located, type ProofHelp } from '../../authoring/proposal.js';
import { rewrite } from '../../authoring/rewrite.js';
import type { TypedClause } from '../../authoring/typed-clause.js';
import { isBlank } from '../../check/clause/written-clause.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, whnf } from '../../lf/normalise.js';
import { free, isRoot, parameter, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import type { Range } from '../../project/document.js';
import type { Edit } from '../../project/draft.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { TermSearch } from '../../prover/search.js';
import { reject } from '../../syntax/diagnostic.js';
import { encloses } from '../../syntax/span.js';
import { dataflowOf } from '../../writing/flow.js';
import { visibleVariables } from '../../writing/naming.js';
import { Fit } from '../../writing/reading.js';
import { settled, termsOf, variableOf } from '../../writing/terms.js';
import { withClause, type ClauseSetting } from './clause.js';

const FILL_BUDGET = 60_000;
const FILL_HEIGHT = 12;
const MAX_FOUND = 40;
const MAX_OFFERED = 9;

interface Fillings {
  /** The best first. */
  readonly found: Edit[][];
  /** False if they use a variable that the modes do not make ground. */
  readonly areGround: boolean;
  readonly isBudgetSpent: boolean;
}

interface Ranked {
  readonly replacements: Edit[];
  readonly used: number;
  readonly size: number;
}

/** What the modes say of a clause's variables, at the place where a hole is needed. */
interface Supply {
  readonly determined: ReadonlySet<Variable>;
  /** The determined variables that are ground by then. */
  readonly ground: ReadonlySet<Variable>;
  /** The ground variables that a premise returned, and that nothing uses yet. */
  readonly unused: ReadonlySet<Variable>;
}

/** Without modes, all that has a name is given. */
function supplyFor(clause: TypedClause, hole: readonly Variable[], { modes, modesOf }: ClauseSetting): Supply {
  if (modes === undefined || clause.value) {
    const named = new Set([...clause.variables, ...variablesOf(clause.variables.map(({ type }) => type))]);
    return { determined: named, ground: named, unused: new Set() };
  }
  const { given, steps, determined } = dataflowOf(clause.head, clause.premises, modesOf);
  const needy = steps.findIndex(({ owed }) => owed.some((input) => hole.includes(input)));
  const before = needy < 0 ? steps : steps.slice(0, needy);
  const unused = before.flatMap(({ results }, at) =>
    results.filter((result) => !steps.slice(at + 1).some(({ inputs }) => inputs.includes(result))),
  );
  return {
    determined,
    ground: new Set([...given, ...before.flatMap(({ results }) => results)]),
    unused: new Set(unused),
  };
}

function sizeOf(term: Term): number {
  term = whnf(term);
  if (!isRoot(term)) return sizeOf(term.body);
  return term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0).reduce((sum, arg) => sum + sizeOf(arg), 1);
}

/**
 * What the cursor means: the leaf under it, or else the next that nothing determines, or else the first such. After
 * typing a premise the cursor is on its result, so that is passed over.
 */
function holeFor(clause: TypedClause, offset: number, setting: ClauseSetting): Occurrence | undefined {
  const { determined, unused } = supplyFor(clause, [], setting);
  const under = clause.leafAt(offset);
  const variable = under && variableOf(under.term);
  if (under && !(variable && unused.has(variable))) return under;
  const open = clause.leaves.filter(({ term }) => {
    const root = whnf(term);
    return root.tag === Tag.Free && !determined.has(root.head);
  });
  return open.find(({ span }) => span.start >= offset) ?? open.at(0) ?? under;
}

function fillHole(clause: TypedClause, target: Occurrence, setting: ClauseSetting): Fillings {
  const own = variablesOf([target.term]);
  const supply = supplyFor(clause, own, setting);
  const variable = variableOf(target.term);
  const isPlain = isBlank(target) ? variable !== undefined && !clause.variables.includes(variable) : true;
  if (variable && isPlain && supply.determined.has(variable)) {
    const what = isBlank(target) ? 'This is matched against an input or a result' : `${variable.name} is given`;
    reject('directive', target.span, `${what}, so there is nothing to fill: it can be split`);
  }
  const filler = new Filler(clause, target, setting, supply);
  const everything = variablesOf(clause.terms);
  const open = (each: Variable): boolean => own.includes(each) && !supply.determined.has(each);
  const dependents = everything.filter((each) => !supply.determined.has(each) && variablesOf([each.type]).some(open));
  const ground = everything.filter((each) => supply.ground.has(each));
  const named = clause.variables.filter((each) => each !== variable && !dependents.includes(each));
  // A witness is best found together with the derivation about it.
  let found = dependents.some((each) => !own.includes(each)) ? filler.search(ground, dependents) : [];
  if (found.length === 0) found = filler.search(ground, []);
  const areGround = found.length > 0 || named.every((each) => supply.ground.has(each));
  if (!areGround) found = filler.search(variablesOf(termsOf([...ground, ...named])), []);
  return { found, areGround, isBudgetSpent: filler.isBudgetSpent };
}

class Filler {
  isBudgetSpent = false;

  constructor(
    private readonly clause: TypedClause,
    private readonly target: Occurrence,
    private readonly setting: ClauseSetting,
    private readonly supply: Supply,
  ) {}

  /** Builds terms from `usable`. Of the other variables, those that nothing determines may be given values. */
  search(usable: readonly Variable[], together: readonly Variable[]): Edit[][] {
    const { clause, target, supply } = this;
    const { unifier, variables, check } = clause;
    return unifier.tentatively(() => {
      for (const variable of new Set([...variablesOf(clause.terms), ...variables])) {
        const isFixed = supply.determined.has(variable) || usable.includes(variable);
        if (isFixed && variable.flexible) unifier.bind(variable, free(parameter('', variable.type)));
        if (!isFixed && !variable.flexible) clause.loosen(variable);
      }
      const blanks = clause.occurrences.flatMap((each) =>
        isBlank(each) && clause.textOf(each.span) === '_' ? (variableOf(each.term) ?? []) : [],
      );
      const writable = usable.flatMap((each) => variableOf(free(each)) ?? []);
      const heads = writable.filter((each) => variables.includes(each) || blanks.includes(each)).reverse();
      const search = new TermSearch(check.theory, unifier, {
        hypotheses: heads.map((each) => ({ term: free(each), type: each.type })),
        constantsOf: (family) => this.constantsOf(family),
        budget: FILL_BUDGET,
        exhaustive: true,
      });
      const ranked = this.collect(search, [target.term, ...termsOf(together)], blanks);
      this.isBudgetSpent ||= search.isSpent;
      ranked.sort((one, other) => other.used - one.used || one.size - other.size);
      return ranked.slice(0, MAX_OFFERED).map(({ replacements }) => replacements);
    });
  }

  /** Goes one level past the lowest terms: the case of an induction is mostly a constructor around a result. */
  private collect(search: TermSearch, goals: readonly Term[], blanks: readonly Variable[]): Ranked[] {
    const { clause, target, supply } = this;
    const { habits, modes } = this.setting;
    const seen: Term[] = [];
    const ranked = new Map<string, Ranked>();
    const offer = (): boolean => {
      if (seen.some((term) => clause.unifier.convertible(term, target.term))) return false;
      seen.push(settled(target.term));
      const isNamed = (variable: Variable): boolean => blanks.includes(variable);
      const { result: replacements, fit } = rewrite(clause, { habits, modes, target, isNamed });
      const changes = replacements.some((each) => each.text !== clause.textOf(each));
      const used = new Set(visibleVariables(target.term).filter((variable) => supply.unused.has(variable))).size;
      if (fit !== Fit.IllTyped && changes) {
        ranked.set(JSON.stringify(replacements), { replacements, used, size: sizeOf(target.term) });
      }
      return seen.length >= MAX_FOUND;
    };
    for (let height = 1, last = FILL_HEIGHT; height <= last; height++) {
      if (search.run(goals, height, offer) || search.isSpent || !search.reachedHeight) break;
      if (ranked.size > 0) last = Math.min(last, height + 1);
    }
    return [...ranked.values()];
  }

  private constantsOf(family: Constant): Constant[] {
    const { signature } = this.clause.check;
    return signature
      .constants()
      .filter(
        ({ role, type, definition }) => role === 'object' && !definition?.abbreviation && familyOf(type) === family,
      )
      .filter((each) => signature.lookup(each.name) === each);
  }
}

export function fill(context: Context, range: Range): ProofHelp {
  return withClause(context, range, ({ document, clause, offset, setting }) => {
    const target = holeFor(clause, offset, setting);
    if (target === undefined) throw new Refusal('This declaration has no hole left to fill');
    const { found, areGround, isBudgetSpent } = fillHole(clause, target, setting);
    if (found.length === 0) {
      const limit = isBudgetSpent ? 'within the budget' : `of height ${FILL_HEIGHT} or less`;
      throw new Refusal(`Found no term of type ${clause.showType(target)} ${limit}: split an input, or add a premise`);
    }
    const choices = found.map((edits) => {
      const own = edits.find((edit) => encloses(edit, target.span)) ?? edits[0];
      const title = own.text.trim();
      return { title, edits: located(document, edits), cursor: cursorIn(document, edits, own, false) };
    });
    return helpOf(choices, areGround ? [] : ['Nothing was found among the variables that the modes make ground here']);
  });
}
