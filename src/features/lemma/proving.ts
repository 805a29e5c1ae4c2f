// Hands a lemma that has just been stated to the search for proofs.
import { proofGroupOf } from '../../authoring/proof-group.js';
import { familyOfReference } from '../../authoring/reference.js';
import { verify } from '../../authoring/verify.js';
import type { Constant } from '../../lf/term.js';
import type { UnsavedText } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import { statusOf } from '../../project/verdict.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import { Budget, proveFamily, rounds, type Tools } from '../prove/index.js';

interface LemmaResult {
  /** The edited files, if the whole proof was found. */
  readonly proof: readonly UnsavedText[] | undefined;
  /** Says why there is no proof, or what one rests on. */
  readonly report: string[];
  readonly counterexample: Part[];
  /** More steps may yet find a proof. */
  readonly wasCutShort: boolean;
}

export function proveNamed(tools: Tools, context: Context, index: number, name: string): LemmaResult {
  const reference = { index, name, ordinal: 0 };
  const family = familyOfReference(context, reference);
  if (family === undefined) throw new Refusal(`The statement of ${name} does not check where it would stand`);
  const { texts, isFinished, wasComplete, wasCutShort, counterexample } = proveFamily(tools, context, family);
  const reason = counterexample.length > 0 ? `${name} is false` : `No proof of ${name} was found`;
  const failure = { proof: undefined, report: [reason], counterexample, wasCutShort };
  if (!isFinished && !wasComplete) return failure;
  const edited = context.withTexts(texts);
  const group = proofGroupOf(edited, familyOfReference(edited, reference) as Constant);
  const { holds, restsOn, doubt } = verify(edited, group, []);
  if (!holds || restsOn.some(({ isTrusted }) => !isTrusted) || (doubt && statusOf(doubt) === 'unproved'))
    return failure;
  const trusted = restsOn.map((each) => `${name} rests on ${each.name}, taken on trust`);
  return { proof: texts, report: doubt?.caveat ? [doubt.caveat.message] : trusted, counterexample, wasCutShort };
}

/** The text with a lemma that is stated and called, in the source at `index`. */
export interface StatedLemma {
  readonly name: string;
  readonly index: number;
  readonly texts: readonly UnsavedText[];
}

/** The statements take turns until one is proved. If none is, the result is that of the last. */
export function proveAny(
  tools: Tools,
  context: Context,
  statements: readonly StatedLemma[],
): (StatedLemma & LemmaResult) | undefined {
  const whole = new Budget(tools.limits);
  const results = new Map<StatedLemma, StatedLemma & LemmaResult>();
  for (const steps of statements.length > 1 ? rounds(whole) : [Infinity]) {
    const open = statements.filter((each) => results.get(each)?.wasCutShort ?? true);
    if (open.length === 0) break;
    for (const stated of open) {
      const { name, index, texts } = stated;
      const result = {
        ...stated,
        ...proveNamed({ ...tools, limits: whole.part(steps) }, context.withTexts(texts), index, name),
      };
      if (result.proof) return result;
      results.set(stated, result);
    }
  }
  return results.get(statements[statements.length - 1]);
}
