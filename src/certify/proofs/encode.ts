import { Op, type Code } from '../../kernel/input.js';
import { Constant, Form, NONE, resolve, type Term } from '../../kernel/term.js';
import { CodeWriter } from '../code-writer.js';

class CaseWriter extends CodeWriter {
  write(unresolved: Term): void {
    const term = resolve(unresolved);
    if (this.repeat(term)) return;
    if (term.form !== Form.Root) {
      if (term.form === Form.Pi) this.write(term.domain);
      this.write(term.body);
      return this.endBinder(term, term.form === Form.Pi ? Op.Pi : Op.Lambda);
    }
    const { head, args } = term;
    for (let i = 0; i < args.length; i++) this.write(args[i]);
    if (typeof head === 'number') this.endRoot(term, Op.Bound, head, args.length);
    else if (head instanceof Constant) this.endRoot(term, Op.Constant, head.id, args.length);
    else this.endRoot(term, Op.Variable, head.number, args.length);
  }
}

/** Writes terms of the present case as the kernel reads them. */
export function encode(terms: readonly Term[]): Code {
  if (terms.length === 0) return NONE;
  const writer = new CaseWriter();
  for (let i = 0; i < terms.length; i++) writer.write(terms[i]);
  return writer.code;
}
