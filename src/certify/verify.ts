// Has the kernel check a term that is no part of the signature, such as an answer or a counterexample.
import type { Id } from '../kernel/input.js';
import { pollWalk } from '../lf/budget.js';
import { BUILT_IN } from '../lf/provenance.js';
import { Constant, type Term } from '../lf/term.js';
import { Certifier } from './certifier.js';
import { Exporter } from './export.js';
import type { Ruling, Submission } from './submission.js';

export class KernelError extends Error {}

/** A verifier declares the constants that its terms need as it meets them, and keeps them for later terms. */
export class Verifier {
  private readonly certifier = new Certifier(pollWalk);
  private readonly filed = new Map<Id, Submission>();
  private latest: Ruling = { tag: 'blocked' };
  private readonly exporter: Exporter = new Exporter({
    file: (submission) => this.filed.set(submission.id, submission),
    place: (id) => {
      this.latest = this.certifier.submit(this.filed.get(id) as Submission);
      this.filed.delete(id);
    },
    missing: (constant) => {
      if (constant.role === 'family' || constant.role === 'object') this.exporter.add({ tag: 'constant', constant });
    },
  });

  /**
   * Throws unless `classifier` is a closed type or kind, and `value`, if given, has it.
   * Returns false if that depends on the equations of a constraint domain, which the kernel does not decide.
   */
  verify(classifier: Term, value?: Term): boolean {
    const definition = value && { value, abbreviation: true, isClause: false, height: 0 };
    const constant = new Constant('_', 'object', classifier, 0, definition, BUILT_IN);
    this.exporter.add({ tag: 'constant', constant });
    const ruling = this.latest;
    if (ruling.tag === 'certified' || ruling.tag === 'in-domain') return ruling.tag === 'certified';
    throw new KernelError(ruling.tag === 'refused' ? ruling.reason : 'it mentions a constant that is ill typed');
  }
}

export function verify(classifier: Term, value?: Term): boolean {
  return new Verifier().verify(classifier, value);
}
