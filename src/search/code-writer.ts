// Writes the JavaScript that rules are compiled to. The code holds only numbers, never the user's text: constants and
// templates reach it through an array.
import type { Rule } from '../lf/rule.js';
import { Tag, type Term } from '../lf/term.js';

/** V8 would not optimise the code of a rule with a larger head or premise, or more variables. */
const MAX_SIZE = 200;

export abstract class CodeWriter {
  protected names = 0;
  private readonly data = new Map<unknown, string>();

  /** Adds statements that instantiate a template under the first `count` binders, and returns the result's name. */
  build(template: Term, count: number, statements: string[]): string {
    if (template.loose === 0) return this.refer(template);
    if (template.tag === Tag.Bound && template.args.length === 0)
      return this.variable(count - 1 - template.head, statements);
    const term = this.name();
    if (template.tag === Tag.Constant) {
      const args = template.args.map((arg) => this.build(arg, count, statements));
      const summary = `loose: 0, open: ${args.map((arg) => `${arg}.open`).join(' || ')}`;
      // The fields come in the order that lf/term.ts gives them, so that V8 sees one shape of term.
      const fields = `tag: ${Tag.Constant}, ${summary}, head: ${this.refer(template.head)}, args: [${args.join()}]`;
      statements.push(`const ${term} = {${fields}};`);
    } else {
      statements.push(`const ${term} = ${this.higherOrder(template, count)};`);
    }
    return term;
  }

  /** Returns the value of an expression, or null where Node forbids `Function`. */
  evaluate<T>(expression: string): T | null {
    try {
      const source = `const [${[...this.data.values()].join()}] = data; return ${expression};`;
      return new Function('data', source)([...this.data.keys()]) as T;
    } catch (error) {
      if (error instanceof EvalError) return null;
      throw error;
    }
  }

  /** Works as `build` does, for the variable in a slot. */
  protected abstract variable(slot: number, statements: string[]): string;

  /** Returns an expression that instantiates a function, or a variable with arguments. */
  protected abstract higherOrder(template: Term, count: number): string;

  protected name(): string {
    return `t${this.names++}`;
  }

  protected refer(datum: unknown): string {
    if (!this.data.has(datum)) this.data.set(datum, `d${this.data.size}`);
    return this.data.get(datum) as string;
  }
}

export function isSmall({ head, binders, premises }: Rule): boolean {
  if (binders.length > MAX_SIZE) return false;
  return [head, ...premises.map((slot) => binders[slot].domain)].every((part) => afterCounting(part, MAX_SIZE) >= 0);
}

/** Returns what is left of `budget` once each part of the term has taken one. */
function afterCounting(term: Term, budget: number): number {
  if (--budget < 0) return budget;
  if (term.tag === Tag.Pi) budget = afterCounting(term.domain, budget);
  if ('body' in term) return afterCounting(term.body, budget);
  return term.args.reduce((left, arg) => afterCounting(arg, left), budget);
}
