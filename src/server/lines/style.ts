// `Style.check`: variables whose names are not those that `%name` gives their family.
import { conclusion } from '../../lf/normalise.js';
import type { Signature } from '../../lf/signature.js';
import { isRoot, Tag, type Constant, type Term } from '../../lf/term.js';
import { Entry } from '../../project/entry.js';
import type { Problem } from '../../project/problem.js';

/** Digits and primes tell variables apart, and are no matter of style. */
function lettersOf(name: string): string {
  return name.replace(/[^A-Za-z]/g, '');
}

/** A clause's own variables follow the first name of `%name`, and the parameters of its premises the second. */
function complaintsAbout(type: Term, isPositive: boolean, signature: Signature): string[] {
  const complaints: string[] = [];
  for (; !isRoot(type); type = type.body) {
    if (type.tag !== Tag.Pi) continue;
    const { name, domain } = type;
    const preference = type.dependent && signature.namePreferences.get(conclusion(domain).head);
    const expected = !preference ? [] : isPositive ? preference.free : [preference.bound];
    if (name !== '' && expected.length > 0 && !expected.map(lettersOf).includes(lettersOf(name))) {
      complaints.push(`Variable naming: expected ${expected.join(', ')} found ${name}`);
    }
    complaints.push(...complaintsAbout(domain, !isPositive, signature));
  }
  return complaints;
}

export function styleProblems(signature: Signature): Problem[] {
  return signature.constants().flatMap((constant: Constant) => {
    const { origin, role, type, span } = constant;
    if (!(origin instanceof Entry) || (role !== 'family' && role !== 'object')) return [];
    const location = origin.unit.document.locate(span, origin.shift);
    const complaints = new Set(complaintsAbout(type, true, signature));
    return [...complaints].map((message): Problem => ({ ...location, kind: 'directive', message, parts: [] }));
  });
}
