// Writes terms as strings, so that those which differ only in the names of their unknowns can be told to be alike.
import { simplify, whnf } from '../../lf/normalise.js';
import { Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import type { MeteredUnifier } from './meter.js';

export class Keys {
  private readonly names = new Map<Constant | Variable, number>();

  /** An unknown is written with its level, unless that is `level`. */
  of(terms: readonly Term[], unifier: MeteredUnifier, level = 0): string {
    const unknowns: Variable[] = [];
    const nameOf = (head: Constant | Variable): string => {
      if ('flexible' in head && unifier.isFlexible(head)) {
        if (!unknowns.includes(head)) unknowns.push(head);
        return `?${unknowns.indexOf(head)}@${head.level === level ? '' : head.level}`;
      }
      if ('interpreter' in head && head.interpreter !== undefined) return JSON.stringify(head.name);
      if (!this.names.has(head)) this.names.set(head, this.names.size);
      return `#${this.names.get(head)}`;
    };
    const write = (term: Term): string => {
      unifier.tick();
      term = simplify(whnf(term));
      if (term.tag === Tag.Lambda) return `[${write(term.body)}]`;
      if (term.tag === Tag.Pi) return `{${write(term.domain)} ${write(term.body)}}`;
      return `(${term.tag === Tag.Bound ? term.head : nameOf(term.head)}${term.args.map(write).join('')})`;
    };
    return terms.map(write).join('');
  }
}
