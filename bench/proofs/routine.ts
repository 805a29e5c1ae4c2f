// Finds the routine lemmas that only one proof uses. A lemma is routine by its statement and the shape of its proof.
import { isAbout } from '../../src/authoring/directives.js';
import { calleesOf } from '../../src/judgments/call-graph.js';
import type { Theory } from '../../src/judgments/theory.js';
import { append } from '../../src/lf/lists.js';
import { conclusion, familyOf, isJudgment, telescope } from '../../src/lf/normalise.js';
import { isRoot, Tag, type Constant, type Term } from '../../src/lf/term.js';
import { itemsOf, type Source } from '../../src/project/source.js';
import { untrusted } from '../../src/syntax/structure.js';
import { isEquality } from '../../src/prover/clauses/library.js';
import { type Extent, extentIn } from './corpus.js';

export interface RoutineLemma {
  name: string;
  kind: 'cases' | 'equation' | 'existence';
  /** The statement, the clauses and the directives. */
  spans: Extent[];
}

function hasConstructor(term: Term): boolean {
  return isRoot(term) ? term.tag === Tag.Constant : hasConstructor(term.body);
}

/**
 * Congruence, transport, inversion, factoring and the use of a contradiction all go by `cases`, without induction. An
 * induction is routine if it gives only an `equation` or a contradiction, or if it takes no derivation, as for `existence`.
 */
function kindOf({ signature, modes, terminations }: Theory, lemma: Constant): RoutineLemma['kind'] | undefined {
  const own = modes.get(lemma);
  if (own === undefined || terminations.get(lemma)?.group.length !== 1) return undefined;
  const clauses = signature.clauses.get(lemma).map(({ type }) => type);
  const isGiven = (at: number): boolean => at >= lemma.implicit && own[at] === 'input';
  const families = telescope(lemma.type).binders.map(({ domain }) => familyOf(domain));
  const inputs = families.filter((_, at) => isGiven(at));
  const outputs = families.filter((_, at) => at >= lemma.implicit && !isGiven(at));
  const isEmpty = (family: Constant): boolean => signature.clauses.get(family).length === 0;
  if (!outputs.some((each) => isJudgment(each) || isEmpty(each))) return undefined;
  if (!clauses.some((clause) => calleesOf(clause).includes(lemma))) {
    const splits = (clause: Term): boolean =>
      conclusion(clause).args.some((arg, at) => isGiven(at) && hasConstructor(arg));
    return clauses.length === 0 || clauses.some(splits) ? 'cases' : undefined;
  }
  if (outputs.every((each) => isEquality(signature.clauses.get(each)) || (isEmpty(each) && !isJudgment(each))))
    return 'equation';
  return inputs.some(isJudgment) ? undefined : 'existence';
}

const callersByLast = new WeakMap<Constant, Map<Constant, Constant[]>>();

function callersIn({ signature }: Theory): Map<Constant, Constant[]> {
  const constants = signature.constants();
  const last = constants[constants.length - 1];
  const known = callersByLast.get(last);
  if (known) return known;
  const callers = new Map<Constant, Constant[]>();
  for (const { type } of constants.filter(({ role }) => role === 'object'))
    for (const callee of calleesOf(type)) append(callers, callee, familyOf(type));
  callersByLast.set(last, callers);
  return callers;
}

/** Returns undefined unless the whole lemma is in the source, and its directives are about it alone. */
function spansOf({ signature }: Theory, source: Source, lemma: Constant): Extent[] | undefined {
  const parts = [lemma, ...signature.clauses.get(lemma)].map((each) => extentIn(source.document.file, each));
  if (!parts.every((part) => part !== undefined)) return undefined;
  let isClaimed = false;
  for (const { declaration, start, end } of itemsOf(source, parts[0][1])) {
    const directive = untrusted(declaration);
    if (isAbout(directive, lemma.name)) {
      if ('patterns' in directive && directive.patterns.length > 1) return undefined;
      parts.push([start, end]);
      isClaimed ||= directive.tag === 'total';
    } else if (isClaimed) break;
  }
  return parts;
}

/** A lemma that only these lemmas and the proof use is one of them too. All are in the proof's own file. */
export function routineLemmasOf(theory: Theory, source: Source, family: Constant): RoutineLemma[] {
  const callers = callersIn(theory);
  const deleted = new Set([family]);
  const lemmas: RoutineLemma[] = [];
  for (const caller of deleted) {
    for (const lemma of theory.signature.clauses.get(caller).flatMap(({ type }) => calleesOf(type))) {
      if (deleted.has(lemma) || !callers.get(lemma)?.every((each) => each === lemma || deleted.has(each))) continue;
      const kind = kindOf(theory, lemma);
      const spans = kind && spansOf(theory, source, lemma);
      if (kind && spans) {
        lemmas.push({ name: lemma.name, kind, spans });
        deleted.add(lemma);
      }
    }
  }
  return lemmas;
}
