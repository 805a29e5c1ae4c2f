import { Op, type Code } from '../../kernel/input.js';
import { Constant, Form, NONE, resolve, type Term } from '../../kernel/term.js';

/** Writes terms of the present case as the kernel reads them. A closed subterm that comes again is not written again. */
export function encode(terms: readonly Term[]): Code {
  if (terms.length === 0) return NONE;
  const code: number[] = [];
  let written: Map<Term, number> | undefined;
  let built = 0;
  const write = (unresolved: Term): void => {
    const term = resolve(unresolved);
    const isWorthSharing = term.loose === 0 && (term.form !== Form.Root || term.args.length > 0);
    const earlier = isWorthSharing ? written?.get(term) : undefined;
    if (earlier !== undefined) return void code.push(Op.Again, earlier);
    if (term.form === Form.Root) {
      const { head, args } = term;
      for (let i = 0; i < args.length; i++) write(args[i]);
      if (typeof head === 'number') code.push(Op.Bound, head, args.length);
      else if (head instanceof Constant) code.push(Op.Constant, head.id, args.length);
      else code.push(Op.Variable, head.number, args.length);
    } else {
      if (term.form === Form.Pi) write(term.domain);
      write(term.body);
      code.push(term.form === Form.Pi ? Op.Pi : Op.Lambda);
    }
    if (isWorthSharing) (written ??= new Map()).set(term, built);
    built++;
  };
  for (const term of terms) write(term);
  return code;
}
