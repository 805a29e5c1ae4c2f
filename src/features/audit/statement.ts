// Writes a theorem out from the kernel's terms. Only the names of variables, and the notation, come from the text.
import { Constant, Form, TYPE, type Term } from '../../kernel/term.js';
import { dependsOn } from '../../lf/normalise.js';
import { BUILT_IN } from '../../lf/provenance.js';
import * as lf from '../../lf/term.js';
import { statementLines } from '../render/index.js';
import type { KernelView } from './kernel-view.js';
import type { AuditReading, Total } from './reading.js';
import type { Stated } from './requests.js';

class ReadBack {
  /** A shared subterm is read once, since a term can be exponentially larger as a tree. */
  private readonly known = new Map<Term, lf.Term>();

  constructor(private readonly view: KernelView) {}

  /** `written` is the same term as the text has it. */
  term(term: Term, written?: lf.Term): lf.Term {
    if (term === TYPE) return lf.TYPE;
    if (term.form !== Form.Root) {
      const binder = written && 'body' in written ? written : undefined;
      const body = this.term(term.body, binder?.body);
      if (term.form === Form.Lambda) return lf.lambda(binder?.name ?? '', body);
      return this.product(term.domain, body, binder?.tag === lf.Tag.Pi ? binder : undefined);
    }
    let read = this.known.get(term);
    if (read !== undefined) return read;
    const { head } = term;
    const args = term.args.map((arg, at) =>
      this.term(arg, written && 'args' in written ? written.args[at] : undefined),
    );
    read = head instanceof Constant ? lf.constant(this.constant(head), args) : lf.bound(head as number, args);
    this.known.set(term, read);
    return read;
  }

  product(domain: Term, body: lf.Term, written: lf.Pi | undefined): lf.Pi {
    const isDependent = written?.dependent || dependsOn(body, 0);
    return lf.pi(written?.name ?? '', this.term(domain, written?.domain), body, isDependent);
  }

  private constant(constant: Constant): lf.Constant {
    const { name, type } = constant;
    return this.view.sourceOf(constant) ?? new lf.Constant(name, 'object', this.term(type), 0, undefined, BUILT_IN);
  }
}

export function stated([{ name, claim }]: readonly Total[], reading: AuditReading, view: KernelView): Stated {
  if (claim === undefined) return { family: name, statement: [] };
  const { family, isInput, world } = view.claimOf(claim);
  const readBack = new ReadBack(view);
  const kind = readBack.term(family.type, claim.family.type);
  const blocks = world.map((block, index) => ({
    ...block,
    binders: block.binders.map((type, at) => readBack.product(type, lf.TYPE, claim.world[index].binders[at])),
  }));
  const statement = statementLines(
    reading.checker.signature,
    new lf.Constant(name, 'family', kind, claim.family.implicit, undefined, BUILT_IN),
    isInput.map((is) => (is ? 'input' : 'output')),
    blocks,
    reading.poll,
  );
  return { family: name, statement };
}
