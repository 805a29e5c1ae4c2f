// A rule that is used often is compiled to JavaScript, which does the first-order work in straight lines and leaves all
// else to the activation. The code holds only numbers: constants and templates reach it through an array.
import { solution, type ClauseInstance } from '../lf/clause.js';
import type { Rule } from '../lf/rule.js';
import { Tag, type Term, type Variable } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';

export interface Code {
  /** Does what `matchAll` does for the head. */
  match(args: readonly Term[], use: ClauseInstance, unifier: Unifier): boolean;
  /** Each does what `current` does for the premise in its slot. */
  readonly premises: readonly ((use: ClauseInstance) => Term)[];
}

/** Tells whether the value of a slot can go into the solution of `unknown` with no occurs check and no pruning. */
function isVisible(value: Term | undefined, unknown: Variable): boolean {
  if (value === undefined) return true;
  value = solution(value);
  if (!value.open) return true;
  if (value.tag !== Tag.Free || value.args.length > 0) return false;
  return value.head.flexible && value.head !== unknown && value.head.level <= unknown.level;
}

/** Returns the indices in a template that has only rigid constants and variables without arguments. */
function firstOrderIndices(template: Term): number[] | undefined {
  if (template.loose === 0 && !template.open) return [];
  if (template.tag === Tag.Bound && template.args.length === 0) return [template.head];
  if (template.tag !== Tag.Constant || !template.head.isRigid) return undefined;
  const parts = template.args.map(firstOrderIndices);
  return parts.includes(undefined) ? undefined : (parts as number[][]).flat();
}

/** In the code, `values` are the activation's slots. */
class Compiler {
  readonly data: unknown[] = [];
  private names = 0;

  constructor(private readonly size: number) {}

  /** Returns statements that leave the function with false unless `source` unifies with the template. */
  match(template: Term, source: string): string {
    const term = this.name();
    const general = `if (!use.match(${this.refer(template)}, ${term})) return false;`;
    const start = `let ${term} = ${source}; if (${term}.tag === ${Tag.Free}) ${term} = solution(${term});`;
    if (template.tag === Tag.Bound && template.args.length === 0) {
      const slot = `values[${this.size - 1 - template.head}]`;
      const isPlain = `(${term}.tag !== ${Tag.Constant} || ${term}.head.interpreter === undefined)`;
      return `${start} if (${slot} === undefined && ${isPlain}) ${slot} = ${term}; else ${general}`;
    }
    if (template.tag !== Tag.Constant || !template.head.isRigid) return start + general;
    const parts = template.args.map((arg, at) => this.match(arg, `${term}.args[${at}]`)).join('');
    const read = `if (${term}.tag === ${Tag.Constant} && ${term}.head === ${this.refer(template.head)}) {${parts}}`;
    return `${start} ${read} else ${this.assign(template, term)} ${general}`;
  }

  /** Returns an `if` with an open `else`, for the case that the term is an unknown which can simply take the template. */
  private assign(template: Term, term: string): string {
    const indices = firstOrderIndices(template);
    if (indices === undefined) return '';
    const tests = [
      `${term}.tag === ${Tag.Free} && ${term}.args.length === 0 && ${term}.head.flexible`,
      ...(indices.length > 0 ? [`${term}.head.level >= use.level`] : []),
      ...indices.map((index) => `isVisible(values[${this.size - 1 - index}], ${term}.head)`),
    ];
    const statements: string[] = [];
    const value = this.build(template, this.size, statements);
    return `if (${tests.join(' && ')}) {${statements.join('')} unifier.bind(${term}.head, ${value});} else`;
  }

  /** Adds statements that instantiate a template under the first `count` binders, and returns the result's name. */
  build(template: Term, count: number, statements: string[]): string {
    if (template.loose === 0) return this.refer(template);
    const term = this.name();
    if (template.tag === Tag.Bound && template.args.length === 0) {
      const slot = count - 1 - template.head;
      const resolve = `else if (${term}.tag === ${Tag.Free}) ${term} = solution(${term});`;
      statements.push(`let ${term} = values[${slot}]; if (${term} === undefined) ${term} = use.valueAt(${slot});`);
      statements.push(resolve);
    } else if (template.tag === Tag.Constant) {
      const args = template.args.map((arg) => this.build(arg, count, statements));
      const summary = `loose: 0, open: ${args.map((arg) => `${arg}.open`).join(' || ')}`;
      // The fields come in the order that lf/term.ts gives them, so that V8 sees one shape of term.
      const fields = `tag: ${Tag.Constant}, ${summary}, head: ${this.refer(template.head)}, args: [${args.join()}]`;
      statements.push(`const ${term} = {${fields}};`);
    } else {
      statements.push(`const ${term} = use.current(${this.refer(template)}, ${count});`);
    }
    return term;
  }

  private name(): string {
    return `t${this.names++}`;
  }

  private refer(datum: unknown): string {
    return `d${this.data.push(datum) - 1}`;
  }
}

const MAX_SIZE = 200;

/** Returns what is left of `budget` once each part of the term has taken one. */
function afterCounting(term: Term, budget: number): number {
  if (--budget < 0) return budget;
  if (term.tag === Tag.Pi) budget = afterCounting(term.domain, budget);
  if ('body' in term) return afterCounting(term.body, budget);
  return term.args.reduce((left, arg) => afterCounting(arg, left), budget);
}

/** A large rule is not compiled, since V8 would not optimise its code. Nor is any where Node forbids `Function`. */
export function compile({ head, binders, premises }: Rule): Code | undefined {
  const templates = [head, ...premises.map((slot) => binders[slot].domain)];
  if (templates.some((template) => afterCounting(template, MAX_SIZE) < 0)) return undefined;
  const compiler = new Compiler(binders.length);
  const match = head.args.map((arg, at) => compiler.match(arg, `args[${at}]`)).join('');
  const builders = binders.map(({ domain, dependent }, slot) => {
    if (dependent) return 'undefined';
    const statements: string[] = [];
    const goal = compiler.build(domain, slot, statements);
    return `(use) => {const {values} = use; ${statements.join('')} return ${goal};}`;
  });
  const source = `const [${compiler.data.map((_, at) => `d${at}`).join()}] = data;
    return {match(args, use, unifier) {const {values} = use; ${match} return true;}, premises: [${builders.join()}]};`;
  try {
    return new Function('data', 'solution', 'isVisible', source)(compiler.data, solution, isVisible) as Code;
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
