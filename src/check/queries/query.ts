// Reads a query, runs it, and gives its solutions as text.
import { KernelError, Verifier } from '../../certify/verify.js';
import { Elaboration, type Judgment } from '../../elaborate/elaborate.js';
import { completeUnifier } from '../../judgments/theory.js';
import { Generalisation } from '../../lf/generalise.js';
import { conclusion } from '../../lf/normalise.js';
import { free, TYPE, type Term } from '../../lf/term.js';
import { fill, glue } from '../../print/layout.js';
import type { Printer, PrintOptions } from '../../print/printer.js';
import { Machine } from '../../search/machine.js';
import { Program } from '../../search/program.js';
import type { Goal } from '../../search/state.js';
import { Stepper, type Observer } from '../../search/stepper.js';
import { TabledSearch } from '../../search/tabling/search.js';
import { Tracer } from '../../search/tracer.js';
import { reject } from '../../syntax/diagnostic.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { namesIn, spanOfPhrase, unwrap, type Phrase } from '../../syntax/structure.js';
import type { Binding, Expression, Name } from '../../syntax/tree.js';
import { refuseDomainAssumptions } from '../declarations/domains.js';
import type { ItemCheck } from '../item-check.js';
import { tablingOptions } from './tabled.js';

export interface Solution {
  bindings: { name: string; value: string }[];
  constraints: string[];
  text: string;
}

function asExpression(elements: Phrase): Expression {
  return { tag: 'sequence', ...spanOfPhrase(elements), elements };
}

/** Takes the `sigma [X:A]` off the front of one of Elf's queries. */
function peelSigmas(check: ItemCheck, phrase: Phrase): { sigmas: Binding[]; rest: Phrase } {
  const sigmas: Binding[] = [];
  while (check.dialect === 'elf' && check.signature.lookup('sigma') === undefined) {
    const [word, binder] = unwrap(phrase);
    if (word.tag !== 'name' || word.text !== 'sigma' || binder?.tag !== 'lambda') break;
    sigmas.push(binder.binding);
    phrase = binder.body.elements;
  }
  return { sigmas, rest: phrase };
}

/** Elf's `M : A` takes any term. Twelf's `X : A` only names the proof. */
function splitProof(check: ItemCheck, phrase: Phrase): { judgment: Judgment; proofName?: Name } {
  const colon = phrase.findIndex(({ tag }) => tag === ':');
  const [first] = phrase;
  if (colon > 0 && colon < phrase.length - 1) {
    const type = asExpression(phrase.slice(colon + 1));
    if (check.dialect === 'elf') return { judgment: { type, value: asExpression(phrase.slice(0, colon)) } };
    if (colon === 1 && first.tag === 'name' && isUpperCase(first.text)) {
      const again = namesIn([type]).find(({ text }) => text === first.text);
      const isFree = again && check.signature.lookup(first.text) === undefined;
      if (isFree) reject('query', again, `${first.text} names the proof, so it cannot occur in the goal`);
      return { judgment: { type }, proofName: first };
    }
  }
  return { judgment: { type: asExpression(phrase) } };
}

interface QueryOptions {
  readonly companions?: readonly Judgment[];
  readonly wantsProof?: boolean;
  /** Asks for a tabled search, of at most so many stages. */
  readonly stages?: number;
}

export class Query {
  readonly elaboration: Elaboration;
  readonly program: Program;
  /** The goal, after any that `sigma` puts before it. */
  readonly goal: Goal;
  /** The judgments given beside the goal, which share its variables. */
  readonly companions: { type: Term; value: Term | undefined }[];
  readonly tabled: TabledSearch | undefined;
  private readonly goals: Goal[];
  private readonly proofName: string | undefined;
  private readonly isProofGiven: boolean;
  private readonly hidden: readonly string[];
  private verifier: Verifier | undefined;
  private machine: Machine | undefined;

  constructor(
    private readonly check: ItemCheck,
    goal: Expression,
    { companions = [], wantsProof = false, stages }: QueryOptions = {},
  ) {
    const { sigmas, rest } = peelSigmas(check, goal.elements);
    const { judgment, proofName } = splitProof(check, rest);
    this.hidden = sigmas.map(({ name }) => name.text);
    this.proofName = proofName?.text;
    this.isProofGiven = judgment.value !== undefined;
    this.elaboration = new Elaboration(check, this.hidden);
    const earlier = sigmas.map(({ name, type }) => ({ type, value: asExpression([name]) }));
    const results = this.elaboration.run([...companions, ...earlier, judgment]);
    completeUnifier(check, this.elaboration.unifier);
    this.companions = results.splice(0, companions.length);
    if (results.some(({ type }) => conclusion(type) === TYPE))
      reject('query', goal, 'A query must be a type, not a kind');
    for (const { type } of results) refuseDomainAssumptions(type, 'goal', goal);
    const needsProof = wantsProof || proofName !== undefined || check.settings.doubleCheck;
    const proofOf = (type: Term): Term | undefined =>
      needsProof ? free(this.elaboration.unifier.unknown(type)) : undefined;
    this.goals = results.map(({ type, value }) => ({ type, proof: value ?? proofOf(type) }));
    this.goal = this.goals[this.goals.length - 1];
    this.program = new Program(
      check.signature,
      this.goals.map(({ type }) => type),
      check.dialect === 'elf',
    );
    const options = stages === undefined ? undefined : tablingOptions(check, this.program, this.goals, stages);
    this.tabled = options && new TabledSearch(this.program, this.elaboration.unifier, this.goals, options);
  }

  /** Prints the query as reconstructed, with its period. */
  show(): string {
    const printer = this.printer({ keepBinders: true });
    const { type, proof } = this.goal;
    const sigmas = this.hidden.map((name, index) => glue(`sigma [${name}:`, printer.doc(this.goals[index].type), ']'));
    const named = this.proofName
      ? [`${this.proofName} :`]
      : proof && this.isProofGiven
        ? [glue(printer.argumentDoc(proof, type), ' :')]
        : [];
    return printer.render(fill([...sigmas, ...named, glue(printer.doc(type), '.')]));
  }

  /** Finds the next solution, and leaves it in the variables. */
  advance(): boolean {
    const { check, elaboration } = this;
    const { unifier } = elaboration;
    const search = this.tabled ?? (this.machine ??= this.newMachine());
    if (!search.next()) return false;
    const { type, proof } = this.goal;
    if (check.settings.doubleCheck && proof && unifier.undecided().length + unifier.suspensions.length === 0) {
      this.doubleCheck(type, proof);
    }
    return true;
  }

  private doubleCheck(type: Term, proof: Term): void {
    const general = new Generalisation([type, proof]);
    try {
      (this.verifier ??= new Verifier()).verify(general.type(type), general.value(proof));
    } catch (error) {
      if (!(error instanceof KernelError)) throw error;
      reject('internal', this.check.item, `The kernel refuses an answer that was found here: ${error.message}`);
    }
  }

  /** Tells how many goals `advance` has posed. */
  get calls(): number {
    return this.machine?.calls ?? 0;
  }

  /** Returns the same search, for a caller that takes it step by step in the place of `advance`. */
  stepper(observer?: Observer): Stepper {
    return new Stepper(this.program, this.elaboration.unifier, this.goals, observer);
  }

  /** Lists what a solution gives values to: the variables, and last the proof if it has a name. */
  named(): { name: string; term: Term; type: Term }[] {
    const shown = this.elaboration.freeVariables.filter(({ name }) => !this.hidden.includes(name));
    const { proofName: name, goal } = this;
    return [
      ...shown.map((variable) => ({ name: variable.name, term: free(variable), type: variable.type })),
      ...(name ? [{ name, term: goal.proof as Term, type: goal.type }] : []),
    ];
  }

  constraints(printer: Printer): string[] {
    const { unifier } = this.elaboration;
    return [
      ...unifier.undecided().map((pending) => printer.constraint(pending)),
      ...unifier.suspensions.flatMap(({ goals }) => goals.map(({ type }) => printer.show(type))),
    ];
  }

  /** Returns the solution that `advance` last found. */
  solution(): Solution {
    const printer = this.printer();
    const docs = this.named().map(({ name, term, type }) => ({ name, doc: printer.doc(term, type) }));
    const lines = docs.map(({ name, doc }) => printer.render(fill([`${name} =`, glue(doc, ';')])).slice(0, -1));
    const proof = this.proofName ? lines.splice(-1) : [];
    const constraints = this.constraints(printer);
    const text =
      this.check.dialect === 'elf' ? elfLayout(lines, constraints) : twelfLayout(lines.reverse(), proof, constraints);
    return { bindings: docs.map(({ name, doc }) => ({ name, value: printer.render(doc) })), constraints, text };
  }

  private newMachine(): Machine {
    const { settings, host } = this.check;
    const { unifier } = this.elaboration;
    const observer = settings.observe?.(unifier, this.printer());
    if (observer) return this.stepper(observer);
    if (settings.trace === 0) return new Machine(this.program, unifier, this.goals);
    const output = (text: string): void => host.output(text);
    return this.stepper(new Tracer(settings.trace, this.program.isElf, unifier, this.printer(), output));
  }

  printer(options: Partial<PrintOptions> = {}): Printer {
    const printer = this.check.printer(options);
    for (const variable of this.elaboration.freeVariables) printer.names.give(variable, variable.name);
    if (this.proofName) printer.names.hold(this.proofName);
    return printer;
  }
}

function elfLayout(bindings: string[], constraints: string[]): string {
  const answer = bindings.length > 0 ? `${bindings.join(',\n')}.` : 'solved';
  return constraints.length > 0 ? `${answer}\n(( ${constraints.join(',\n   ')} ))` : answer;
}

function twelfLayout(bindings: string[], proof: string[], constraints: string[]): string {
  const lines = [`${bindings.join(';\n') || 'Empty Substitution'}.`, ...proof.map((line) => `${line}.`)];
  if (constraints.length > 0) lines.push('Remaining constraints:', `${constraints.join(';\n')}.`);
  return lines.join('\n');
}
