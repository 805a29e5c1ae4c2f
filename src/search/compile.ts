// A rule that is used often is compiled to JavaScript, which does the first-order work in straight lines and leaves all
// else to the activation.
import { solution } from '../lf/clause.js';
import { Tag, type Term, type Variable } from '../lf/term.js';
import { CodeWriter, isSmall } from './code-writer.js';
import { isOutput, type Code, type Plan } from './plan.js';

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
class Compiler extends CodeWriter {
  constructor(private readonly size: number) {
    super();
  }

  /** Returns statements that leave the function with false unless `source` unifies with the template. */
  match(template: Term, source: string): string {
    const term = this.name();
    const general = `if (!use.match(${this.refer(template)}, ${term})) return false;`;
    const start = `let ${term} = ${source}; if (${term}.tag === ${Tag.Free}) ${term} = ${this.refer(solution)}(${term});`;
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
      ...indices.map((index) => `${this.refer(isVisible)}(values[${this.size - 1 - index}], ${term}.head)`),
    ];
    const statements: string[] = [];
    const value = this.build(template, this.size, statements);
    return `if (${tests.join(' && ')}) {${statements.join('')} unifier.bind(${term}.head, ${value});} else`;
  }

  protected variable(slot: number, statements: string[]): string {
    const term = this.name();
    statements.push(`let ${term} = values[${slot}]; if (${term} === undefined) ${term} = use.valueAt(${slot});
      else if (${term}.tag === ${Tag.Free}) ${term} = ${this.refer(solution)}(${term});`);
    return term;
  }

  protected higherOrder(template: Term, count: number): string {
    return `use.current(${this.refer(template)}, ${count})`;
  }
}

export function compile({ rule, outputs, results }: Plan): Code | null {
  if (!isSmall(rule)) return null;
  const { head, binders } = rule;
  const compiler = new Compiler(binders.length);
  const match = head.args.map((arg, at) => (isOutput(outputs, at) ? '' : compiler.match(arg, `args[${at}]`))).join('');
  const builders = binders.map(({ domain, dependent }, slot) => {
    if (dependent) return 'undefined';
    const statements: string[] = [];
    const goal = compiler.build(domain, slot, statements);
    return `(use) => {const {values} = use; ${statements.join('')} return ${goal};}`;
  });
  const returns: string[] = [];
  results.forEach((result, at) => {
    const value = compiler.build(result, binders.length, returns);
    returns.push(`destination[targets[${at}]] = ${value};`);
  });
  return compiler.evaluate(`{
    match(args, use, unifier) {const {values} = use; ${match} return true;},
    premises: [${builders.join()}],
    results(use, destination, targets) {const {values} = use; ${returns.join('')}}}`);
}
