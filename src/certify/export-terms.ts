// Writes the engine's terms as the kernel's code. A mistake here would change what a theorem says.
import { Op, type Id } from '../kernel/input.js';
import { isRoot, Tag, TYPE, type Constant, type Term } from '../lf/term.js';

/** Subterms with variables are seldom shared, so they are remembered only in a code that has grown this long. */
const LONG = 10_000;

/** A shared subterm is written once, since a term can be exponentially larger as a tree. */
export function encode(terms: readonly Term[], idOf: (constant: Constant) => Id): number[] {
  const code: number[] = [];
  const written = new Map<Term, number>();
  let operations = 0;

  function write(term: Term): void {
    const isWorthSharing = (term.loose === 0 || operations > LONG) && !(isRoot(term) && term.args.length === 0);
    const earlier = isWorthSharing ? written.get(term) : undefined;
    if (earlier !== undefined) return void code.push(Op.Again, earlier);
    if (term.tag === Tag.Lambda || term.tag === Tag.Pi) {
      if (term.tag === Tag.Pi) write(term.domain);
      write(term.body);
      code.push(term.tag === Tag.Pi ? Op.Pi : Op.Lambda);
    } else {
      const { args } = term;
      for (let i = 0; i < args.length; i++) write(args[i]);
      // No declaration has a proof's variables in scope, so the kernel refuses an unknown that is left.
      if (term.tag === Tag.Free) code.push(Op.Variable, 0, args.length);
      else if (term.tag === Tag.Bound) code.push(Op.Bound, term.head, args.length);
      else if (term === TYPE) code.push(Op.Type);
      else code.push(Op.Constant, idOf(term.head), args.length);
    }
    if (isWorthSharing) written.set(term, operations);
    operations++;
  }

  for (const term of terms) write(term);
  return code;
}
