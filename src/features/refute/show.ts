// Prints a case in the user's own names and operators, and writes it as declarations that check.
import type { Checker } from '../../check/checker.js';
import { argumentTypes, forEachVariable, isDerivation, telescope } from '../../lf/normalise.js';
import { substitute } from '../../lf/substitute.js';
import { constant, free, pi, Tag, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { Printer } from '../../print/printer.js';
import { readItems } from '../../syntax/parser.js';
import { drawProofs, type Drawing } from '../render/index.js';
import { oneLine } from '../text.js';
import type { Claim } from './claims.js';
import { openCase, type ClosedCase } from './closed.js';
import { hypothesesOf, type Hypothesis } from './goal.js';
import { isJudgment } from './program.js';
import { goalArguments, isOutput } from './properties.js';
import type { NamedTerm, ShownCase, ShownCounterexample } from './requests.js';
import type { Counterexample } from './tester.js';

/** A query that is to be pasted must end within so many steps. */
const QUERY_BUDGET = 200_000;
const SOURCE = { origin: { file: '', shift: 0 }, dialect: 'twelf', dynamic: true } as const;

interface Given {
  readonly name: string;
  readonly term: Term;
  readonly type: Term;
  readonly isDerivation: boolean;
}

export class CasePrinter {
  private readonly printer: Printer;
  private readonly opened: ReturnType<typeof openCase>;
  private readonly hypotheses: Hypothesis[];
  private readonly givens: Given[];
  /** Each term is this argument of the family, or else a derivation of the family itself. */
  private readonly positions: (number | undefined)[];

  /** `argumentNames` are those of the explicit arguments. */
  constructor(
    private readonly checker: Checker,
    private readonly claim: Claim,
    closed: ClosedCase,
    kind: Term,
    private readonly argumentNames: readonly string[] = [],
  ) {
    const printer = (this.printer = new Printer(checker.signature, { width: checker.settings.width - 8, brief: true }));
    const { names } = printer;
    this.opened = openCase(closed);
    this.hypotheses = hypothesesOf(this.opened.context);
    for (const { variable, family } of this.hypotheses) {
      const hint = variable.name.replace(/^_$/, '') || (isJudgment(family) ? 'd' : '');
      names.give(variable, names.forBinder(hint, variable.type));
    }
    this.positions = positionsOf(claim);
    const { binders } = telescope(kind);
    this.givens = argumentTypes(kind, this.opened.values).map((type, at) => {
      const name = this.nameFor(binders[at].name, this.positions[at], type);
      return { name, term: this.opened.values[at], type, isDerivation: isDerivation(type) };
    });
  }

  shown(): ShownCase {
    const { printer, claim } = this;
    const named = ({ name, term, type }: Given): NamedTerm => ({
      name,
      type: printer.show(type),
      value: printer.show(term, type),
    });
    const isInput = (_: Given, at: number): boolean => {
      const position = this.positions[at] ?? -1;
      return position >= claim.family.implicit && (claim.kind === 'reduces' || claim.modes[position] === 'input');
    };
    return {
      context: this.hypotheses.map(({ variable }) => `${this.nameOf(variable)} : ${printer.show(variable.type)}`),
      objects: this.givens.filter(({ isDerivation }) => !isDerivation).map(named),
      derivations: this.givens.filter(({ isDerivation }) => isDerivation).map(named),
      inputs: this.givens.filter(isInput).map(({ term, type }) => oneLine(printer.show(term, type))),
    };
  }

  counterexample({ reason, goal: blamed }: Counterexample): Omit<ShownCounterexample, 'pasteAfter'> {
    const { claim, printer } = this;
    const refutes = reason === 'no-outputs' ? 'statement' : 'proof';
    const shown = { ...this.shown(), refutes, reason, drawing: this.drawing() } as const;
    const declarations = this.givens.flatMap((given, at) =>
      given.isDerivation || (this.positions[at] ?? Infinity) >= claim.family.implicit
        ? (this.declared(given) ?? [])
        : [],
    );
    if (claim.kind === 'unique' || claim.kind === 'reduces') {
      const goals = shown.derivations.slice(claim.kind === 'unique' ? -2 : -1).map(({ type }) => type);
      const { values } = this.opened;
      const last = (this.givens.at(-1) as Given).type;
      const inputs = values.filter((_, at) => claim.modes[at] === 'input');
      const asked = claim.kind === 'unique' ? constant(claim.family, this.argumentsFor(inputs)) : last;
      return { ...shown, goals, query: this.asQuery(asked, false), declarations };
    }
    const args = this.argumentsFor(this.opened.values);
    const goal = constant(claim.family, args);
    const culprit = blamed && substitute(blamed.type, this.opened.parameters);
    const outputs = argumentTypes(claim.family.type, args).filter(
      (type, at) => isOutput(claim.modes[at]) && (at >= claim.family.implicit || isDerivation(type)),
    );
    const derivations = outputs.filter(isDerivation);
    const wanted = refutes === 'proof' ? [goal] : culprit ? [culprit] : derivations.length > 0 ? derivations : outputs;
    // Several goals become one as the premises of an assumption for the theorem's own goal.
    const together = wanted.reduce((body, premise) => pi('', premise, body, false), goal);
    const query = this.asQuery(
      wanted.length === 1 ? wanted[0] : pi('', together, goal, false),
      refutes === 'statement',
    );
    const fails = ['no-outputs', 'fails', 'no-match'].includes(reason);
    const attempt = `%query 0 * ${query.replaceAll('\n', '\n   ')}.`;
    if (fails && this.checks(attempt)) declarations.push(attempt);
    const goals = wanted.map((type) => printer.show(type));
    const isInner = refutes === 'proof' && culprit !== undefined && blamed?.isRoot === false;
    return { ...shown, goals, culprit: isInner ? printer.show(culprit) : undefined, query, declarations };
  }

  private drawing(): Drawing {
    const derivations = this.givens.filter(({ isDerivation }) => isDerivation);
    const drawn = (derivations.length > 0 ? derivations : this.givens).map((given) => ({
      ...given,
      title: given.name,
    }));
    return drawProofs(this.checker.signature, drawn, () => {});
  }

  private argumentsFor(values: readonly Term[]): Term[] {
    const { claim, printer } = this;
    const args = goalArguments(claim, { values, context: this.opened.context }, { unifier: new Unifier(() => {}) });
    telescope(claim.family.type).binders.forEach(({ name }, at) => {
      const arg = args[at];
      if (claim.modes[at] === 'input' || arg.tag !== Tag.Free) return;
      printer.names.give(arg.head, this.nameFor(name, at, arg.head.type));
    });
    return args;
  }

  private nameFor(binder: string, position: number | undefined, type: Term): string {
    const { names } = this.printer;
    const fromMode = this.argumentNames[(position ?? -1) - this.claim.family.implicit];
    const hint = [fromMode, binder].find((name) => /^[A-Z]/.test(name ?? '')) ?? (isDerivation(type) ? 'D' : '');
    const name = names.isAvailable(hint) ? hint : names.forUnknown(type, hint);
    names.hold(name);
    return name;
  }

  private nameOf(variable: Variable): string {
    return this.printer.names.ofVariable(variable);
  }

  /** A query uses only `A ->` as a clause, and can mention only `{x:A}`, so a hypothesis may need to be both. */
  private asQuery(goal: Term, usesParameters: boolean): string {
    const mentioned = new Set<Variable>();
    const types = [goal, ...this.hypotheses.map(({ variable }) => variable.type)];
    for (const type of types) forEachVariable(type, (variable) => mentioned.add(variable));
    const binders = this.hypotheses.map(({ variable, isParameter, family }) => {
      const type = this.printer.show(variable.type);
      const isAssumed = isJudgment(family) ? !isParameter || usesParameters : !isParameter && !mentioned.has(variable);
      const asParameter = isParameter || mentioned.has(variable) ? `{${this.nameOf(variable)}:${type}} ` : '';
      return asParameter + (!isAssumed ? '' : variable.type.tag === Tag.Pi ? `(${type}) -> ` : `${type} -> `);
    });
    return binders.join('') + this.printer.show(goal);
  }

  /** The name `_` declares nothing, so the text disturbs no mode, world or later name. */
  private declared({ term, type, isDerivation }: Given): string | undefined {
    const annotated = new Printer(this.checker.signature, { width: this.checker.settings.width - 8 });
    for (const { variable } of this.hypotheses) annotated.names.give(variable, this.nameOf(variable));
    const variables = this.hypotheses.map(({ variable }) => variable);
    const quantifiers = variables.map((each) => `{${this.printer.show(free(each))}:${this.printer.show(each.type)}} `);
    const lambdas = variables.map((variable) => `[${this.nameOf(variable)}] `);
    const texts = [this.printer, annotated].map((printer) => {
      const head = `${variables.length > 0 ? '%abbrev ' : ''}_ : ${quantifiers.join('')}${printer.show(type)}`;
      const body = `= ${lambdas.join('')}${printer.show(term, type)}.`;
      const isShort = head.length + body.length < this.checker.settings.width - 2 && !(head + body).includes('\n');
      return [head, body].join(isShort ? ' ' : '\n').replaceAll('\n', '\n   ');
    });
    // A rule whose name is shadowed, as `-` often is, cannot be written, but search can still use it.
    const found = isDerivation ? [`%query 1 1 ${this.asQuery(type, true).replaceAll('\n', '\n   ')}.`] : [];
    return [...texts, `%abbrev ${texts[1]}`, ...found].find((text) => this.checks(text));
  }

  private checks(text: string): boolean {
    const { settings } = this.checker;
    const usual = { ...settings };
    Object.assign(settings, { runQueries: true, searchBudget: QUERY_BUDGET, echoAnswers: false, trace: 0 });
    try {
      const [item, further] = readItems(text, { dialect: 'twelf', queries: false });
      const { diagnostics, caveat } = this.checker.describe(item, SOURCE);
      return further === undefined && diagnostics.length === 0 && caveat === undefined;
    } finally {
      Object.assign(settings, usual);
    }
  }
}

function positionsOf({ kind, family, modes }: Claim): (number | undefined)[] {
  const all = telescope(family.type).binders.map((_, position) => position);
  if (kind === 'reduces') return [...all, undefined];
  if (kind !== 'unique') return all.filter((position) => modes[position] === 'input');
  return [...all, undefined, ...all.filter((position) => modes[position] !== 'input'), undefined];
}
