import { Form, resolve, Variable, type Term } from '../../kernel/term.js';

/** Lists the unsolved variables that stand for terms, each after those in its type. */
export function variablesOf(terms: readonly Term[]): Variable[] {
  const seen = new Set<Variable>();
  const found: Variable[] = [];
  const visit = (written: Term): void => {
    if (!written.hasVariables) return;
    const term = resolve(written);
    if (term.form === Form.Pi) visit(term.domain);
    if (term.form !== Form.Root) return visit(term.body);
    const { head, args } = term;
    if (head instanceof Variable && !seen.has(head)) {
      seen.add(head);
      head.instance?.some.forEach(visit);
      visit(head.type);
      if (head.instance === undefined) found.push(head);
    }
    for (let i = 0; i < args.length; i++) visit(args[i]);
  };
  terms.forEach(visit);
  return found;
}
