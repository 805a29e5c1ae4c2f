import { Form, resolve, Variable, type Term } from '../../kernel/term.js';

/** Lists the unsolved variables that stand for terms, each after those in its type. */
export function variablesOf(terms: readonly Term[]): Variable[] {
  const found = new Set<Variable>();
  for (let i = 0; i < terms.length; i++) collect(terms[i], found);
  return [...found].filter(({ instance }) => instance === undefined);
}

function collect(written: Term, found: Set<Variable>): void {
  if (!written.hasVariables) return;
  const term = resolve(written);
  if (term.form === Form.Pi) collect(term.domain, found);
  if (term.form !== Form.Root) return collect(term.body, found);
  const { head, args } = term;
  if (head instanceof Variable && !found.has(head)) {
    // A variable may be met again from its own type, so it goes in first, and then moves behind what its type has.
    found.add(head);
    if (head.instance !== undefined) for (const value of head.instance.some) collect(value, found);
    collect(head.type, found);
    found.delete(head);
    found.add(head);
  }
  for (let i = 0; i < args.length; i++) collect(args[i], found);
}
