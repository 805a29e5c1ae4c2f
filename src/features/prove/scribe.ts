// A clause that the search found becomes text, and counts only if that text passes the checks when it is read back.
import type { ItemCheck } from '../../check/item-check.js';
import { Clause } from '../../lf/clause.js';
import { variablesOf } from '../../lf/generalise.js';
import type { Mode } from '../../lf/mode.js';
import { Tag, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import type { Candidate, Verdict } from '../../prover/clauses/case-search.js';
import { OpenSketch } from '../../prover/clauses/splitting.js';
import { objectionTo } from '../../prover/clauses/vet.js';
import type { ConstantDeclaration } from '../../syntax/tree.js';
import { Naming, visibleVariables, type Habits } from '../../writing/naming.js';
import { Fit, fitOfType, readType } from '../../writing/reading.js';
import { indicesOf, variableOf } from '../../writing/terms.js';
import { leastAscribed, Writer } from '../../writing/writer.js';
import { applyReplacements, rewrite, variablesIn, WrittenClause, type Replacement } from '../proof-help/index.js';
import { continued, LINE_WIDTH, spineOf, writePart, type PremiseLayout } from './premises.js';

/** This much of a line is left for the indentation and the clause's name. */
const MARGIN = 18;

export interface WrittenCase {
  /** This is closed. */
  readonly type: Term;
  /** Returns the whole clause. `start` lays out a name with the part that follows it. */
  text(name: string, start: (name: string, part: string) => string): string;
}

export class Scribe {
  constructor(
    private readonly check: ItemCheck,
    private readonly modes: readonly Mode[],
    private readonly habits: Habits,
    private readonly layout: PremiseLayout,
  ) {}

  /** `own` has the user's clause, if the candidate completes one. */
  judge(candidate: Candidate, own: ItemCheck | undefined): Verdict<WrittenCase> {
    const { type } = candidate;
    const objection = objectionTo(this.check, type);
    const slot = objection?.path?.at(0);
    if (objection) return { blamed: slot === undefined ? undefined : new Clause(type).binders.length - 1 - slot };
    const fit = (text: string): Fit => {
      const found = readType(this.check, text);
      const reached = found ? fitOfType(this.check, found, type, this.modes) : Fit.IllTyped;
      if (reached < Fit.General) return reached;
      return objectionTo(this.check, found as Term) ? Fit.General : Fit.Exact;
    };
    for (const isTerse of [true, false]) {
      const accepted = own ? this.complete(own, candidate, isTerse, fit) : this.write(type, isTerse, fit);
      if (accepted) return { accepted };
    }
    return { blamed: undefined };
  }

  /** Writes an instance of the user's clause that still has its holes. */
  instantiate(own: ItemCheck, type: Term): WrittenCase | undefined {
    const areGiven = new Clause(type).binders.filter(({ dependent }) => !dependent).map(() => true);
    return this.complete(
      own,
      { type, areGiven },
      true,
      (text) => {
        const found = readType(this.check, text);
        const reached = found ? fitOfType(this.check, found, type, this.modes) : Fit.IllTyped;
        return reached === Fit.General ? Fit.Exact : reached;
      },
      false,
    );
  }

  /** With `isTerse`, a variable that occurs once is written `_`, unless that would stand under a premise's binder. */
  private write(type: Term, isTerse: boolean, fit: (text: string) => Fit): WrittenCase | undefined {
    const { check, layout } = this;
    const { head, premises } = new OpenSketch(type, new Unifier(check.poll));
    const inputs = head.args.filter((_, at) => at >= head.head.implicit && this.modes[at] === 'input');
    const visible = [head, ...premises].flatMap((part) => visibleVariables(part));
    const blanks = isTerse ? occurringOnce(visible, premises) : new Set<Variable>();
    const naming = new Naming(this.habits);
    const inOrder = [...inputs, ...premises, head].flatMap((part) => visibleVariables(part));
    for (const variable of variablesOf([head, ...premises])) variable.name = '';
    naming.giveAll(inOrder.filter((variable) => !blanks.has(variable)));
    naming.giveAll(variablesOf([head, ...premises]));
    const parts = layout.arrow === '<-' ? [head, ...premises] : [head, ...premises].reverse();
    const written = leastAscribed(
      (ascribed) =>
        new Writer(check, { names: naming.names, blanks, hidesIgnored: true }, ascribed, LINE_WIDTH - MARGIN),
      (writer) => {
        const result = parts.map((part) => writePart(writer, part));
        return { result, fit: fit(`- : ${result.join(` ${layout.arrow} `)}.`) };
      },
    );
    if (written.fit !== Fit.Exact) return undefined;
    const [first, ...rest] = written.result;
    const text: WrittenCase['text'] = (name, start) => {
      const joint = layout.jointFor(written.result, start(name, '').length);
      // The later lines of the first part stand clear of the arrows.
      const opening = start(name, '').slice(0, -1);
      const lead =
        joint.includes('\n') && !opening.includes('\n')
          ? first.replaceAll('\n   ', joint.replace(/\S+ ?$/, '   '))
          : undefined;
      return `${lead === undefined ? start(name, first).slice(0, -1) : opening + lead}${rest.map((part) => joint + continued(part, joint)).join('')}.`;
    };
    return { type, text };
  }

  /** Carries the candidate back into the user's text. With `isTerse`, a `_` that types determine stays as it is. */
  private complete(
    own: ItemCheck,
    candidate: Candidate,
    isTerse: boolean,
    fit: (text: string) => Fit,
    fills = true,
  ): WrittenCase | undefined {
    const { modes, habits } = this;
    const { item, theory } = own;
    const clause = new WrittenClause(own, item.declaration as ConstantDeclaration);
    const { unifier } = clause;
    const determined = new Set([
      ...variablesIn(clause.head, modes, 'input'),
      ...clause.premises.flatMap((premise) =>
        variablesIn(premise, theory.modes.get(premise.head) ?? [], 'output', 'unique').filter(
          (variable) => !variablesIn(premise, theory.modes.get(premise.head) ?? [], 'input').includes(variable),
        ),
      ),
    ]);
    const indices = indicesOf(variablesOf(clause.terms));
    const blanks = clause.leaves.flatMap((leaf) => {
      const variable = clause.textOf(leaf.span) === '_' ? variablesOf([leaf.term]).at(-1) : undefined;
      const isNeeded = variable && !clause.variables.includes(variable) && !(isTerse && indices.has(variable));
      return isNeeded ? { leaf, variable } : [];
    });
    for (const variable of clause.variables) clause.loosen(variable);
    const found = new OpenSketch(candidate.type, unifier);
    const given = found.premises.filter((_, at) => candidate.areGiven[at]);
    const added = found.premises.filter((_, at) => !candidate.areGiven[at]);
    let [rest, isInstance] = [clause.type, unifier.unify(found.head, clause.head)];
    for (; rest.tag === Tag.Pi; rest = rest.body) {
      const premise = given.pop();
      isInstance &&= premise !== undefined && rest.domain.loose === 0 && unifier.unify(premise, rest.domain);
    }
    if (!isInstance) return undefined;
    const target = blanks
      .filter(({ leaf, variable }) => (determined.has(variable) ? !variableOf(leaf.term) : fills))
      .map(({ leaf }) => leaf);
    const once = occurringOnce(
      [found.head, ...found.premises].flatMap((part) => visibleVariables(part)),
      added,
    );
    const isUnusedResult = (variable: Variable): boolean =>
      once.has(variable) && added.some((premise) => visibleVariables(premise).includes(variable));
    const extension = {
      terms: added,
      write: (writer: Writer) => this.insertions(clause, candidate, found, writer),
      fitOf: fit,
    };
    const written = rewrite(clause, {
      habits,
      modes,
      target,
      extension,
      isNamed: (each) => !(isTerse && isUnusedResult(each)),
    });
    if (written.fit !== Fit.Exact) return undefined;
    const text = (name: string): string =>
      applyReplacements(item.text, item.start, [{ ...clause.declaration.name, text: name }, ...written.result]);
    return { type: candidate.type, text };
  }

  /** A new premise goes after as many of the user's as the search solves before it. */
  private insertions(
    clause: WrittenClause,
    { areGiven }: Candidate,
    { premises }: OpenSketch,
    writer: Writer,
  ): Replacement[] {
    const spine = spineOf(clause.declaration);
    const arrows = spine.filter(({ tag }) => tag === '<-' || tag === '->');
    const arrow = arrows.at(0)?.tag === '->' ? '->' : '<-';
    const parts = premises.map((premise, at) => (areGiven[at] ? '' : writePart(writer, premise)));
    const joint = this.layout.jointFor(parts, clause.check.item.text.length + MARGIN, arrow);
    const insertions = parts.flatMap((part, at) => {
      if (areGiven[at]) return [];
      const earlier = areGiven.slice(0, at).filter(Boolean).length;
      const next = arrow === '<-' ? arrows.at(earlier) : arrows.at(-1 - earlier);
      const offset =
        arrow === '<-'
          ? spine[(next ? spine.indexOf(next) : spine.length) - 1].end
          : spine[next ? spine.indexOf(next) + 1 : 0].start;
      const text = arrow === '<-' ? joint + continued(part, joint) : continued(part, joint) + joint;
      return { start: offset, end: offset, text };
    });
    return arrow === '<-' ? insertions : insertions.reverse();
  }
}

function occurringOnce(visible: readonly Variable[], premises: readonly Term[]): Set<Variable> {
  const underBinders = premises.flatMap((premise) => (premise.tag === Tag.Pi ? visibleVariables(premise) : []));
  return new Set(
    visible.filter((each) => visible.indexOf(each) === visible.lastIndexOf(each) && !underBinders.includes(each)),
  );
}
