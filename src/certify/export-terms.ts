// Writes the engine's terms as the kernel's code. A mistake here would change what a theorem says.
import { Op, type Id } from '../kernel/input.js';
import { Tag, TYPE, type Constant, type Term } from '../lf/term.js';
import { CodeWriter } from './code-writer.js';

class TermWriter extends CodeWriter {
  constructor(private readonly idOf: (constant: Constant) => Id) {
    super();
  }

  write(term: Term): void {
    if (this.repeat(term)) return;
    if (term.tag === Tag.Lambda || term.tag === Tag.Pi) {
      if (term.tag === Tag.Pi) this.write(term.domain);
      this.write(term.body);
      return this.endBinder(term, term.tag === Tag.Pi ? Op.Pi : Op.Lambda);
    }
    const { args } = term;
    for (let i = 0; i < args.length; i++) this.write(args[i]);
    // No declaration has a proof's variables in scope, so the kernel refuses an unknown that is left.
    if (term.tag === Tag.Free) this.endRoot(term, Op.Variable, 0, args.length);
    else if (term.tag === Tag.Bound) this.endRoot(term, Op.Bound, term.head, args.length);
    else if (term === TYPE) this.code.push(Op.Type);
    else this.endRoot(term, Op.Constant, this.idOf(term.head), args.length);
  }
}

export function encode(terms: readonly Term[], idOf: (constant: Constant) => Id): number[] {
  const writer = new TermWriter(idOf);
  for (const term of terms) writer.write(term);
  return writer.code;
}
