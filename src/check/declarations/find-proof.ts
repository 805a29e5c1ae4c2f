// Runs the prover for one item, and says how it went.
import { KernelError } from '../../certify/verify.js';
import { Violation } from '../../judgments/violation.js';
import { hasRunOut } from '../../lf/budget.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import { conclusion } from '../../lf/normalise.js';
import { perSignature } from '../../lf/per-signature.js';
import type { Origin } from '../../lf/provenance.js';
import { ListTable, sameElements } from '../../lf/tables.js';
import { constant, free, parameter } from '../../lf/term.js';
import { showAsClause, showDeclaration } from '../../print/declaration.js';
import { Certificate } from '../../prover/certify.js';
import { argumentsOf, type Families, type Proof } from '../../prover/proof.js';
import { Prover } from '../../prover/prover.js';
import type { State } from '../../prover/state.js';
import { theoremsOf, type Theorem } from '../../prover/theorems.js';
import type { DiagnosticKind, Part } from '../../syntax/diagnostic.js';
import { spanOf } from '../../syntax/span.js';
import type { PrintingContext } from '../../writing/context.js';
import { showCase } from '../../writing/show-case.js';
import { notProved } from '../caveat.js';
import { explain } from '../explain/explain.js';
import type { ItemCheck } from '../item-check.js';

export const PROVER_BUDGET = 2_000_000;

/** A proof that has passed the checks, kept so that it can be put to them again in a larger signature. */
interface FoundProof {
  readonly theorem: Theorem;
  readonly origin: Origin;
  passes(context: PrintingContext): boolean;
}

/** The proofs are listed oldest first. */
export const foundProofsOf = perSignature((log) => new ListTable<undefined, FoundProof>(log));

function kept(theorem: Theorem, origin: Origin, families: Families, proofs: readonly Proof[]): FoundProof {
  const passes = (context: PrintingContext): boolean => {
    const { signature } = context.theory;
    try {
      signature.at(signature.mark(), () => new Certificate(context, families, proofs).check());
      return true;
    } catch (error) {
      if ([Violation, KernelError, LimitExceeded].some((kind) => error instanceof kind)) return false;
      throw error;
    }
  };
  return { theorem, origin, passes };
}

function namesOf(theorems: readonly Theorem[]): string {
  return theorems.flatMap(({ statements }) => statements.map(({ family }) => family.name)).join(', ');
}

/** Returns true only if a proof was found and passed every check. Otherwise the item gets an error or a caveat. */
export function findProof(check: ItemCheck, theorem: Theorem): boolean {
  const { signature, settings } = check;
  const name = namesOf([theorem]);
  const fail = (kind: DiagnosticKind, message: string, ...parts: Part[]): false => {
    check.errors.push({ kind, span: spanOf(check.item), message, parts });
    return false;
  };
  const prover = new Prover(check, settings.proving, PROVER_BUDGET);
  let stuck: Part[] = [];
  let proofs: Proof[] | undefined;
  try {
    const lemmas = [...theoremsOf(signature).lemmas.get(undefined)];
    const sound = lemmas.filter(({ assumed }) => assumed !== 'failed');
    if (theorem.depth > 0) proofs = prover.prove(theorem, sound, (state) => (stuck = describe(check, theorem, state)));
    if (theorem.depth > 0 && sound.length < lemmas.length) proofs ??= prover.prove(theorem, lemmas, () => {});
  } catch (error) {
    if (!hasRunOut(prover, error)) throw error;
    return fail('limit', `No proof of ${name} was found within ${PROVER_BUDGET} steps`, ...stuck);
  }
  if (proofs === undefined) {
    // An earlier error may have cost the proof a constructor. The item's subjects then give it a caveat.
    if (check.unverified.under(check.subjects).some(({ cause }) => cause !== 'trusted')) return false;
    const { maxSplit, maxRecurse } = settings.proving;
    const bounds = `terms of height ${theorem.depth}, splits ${maxSplit} deep, ${maxRecurse} appeals to induction in a case`;
    const stale = [...prover.withdrawn].map((lemma) => ({
      label: 'not used',
      text: `${namesOf([lemma])}, which is not known to hold here`,
    }));
    return fail('totality', `No proof of ${name} was found`, ...stuck, { label: 'bounds', text: bounds }, ...stale);
  }

  const found = proofs;
  let certificate = new Certificate(check, prover.families, found);
  // The check declares the proof, and that is taken back. Reusing the item repeats the check, but not the search.
  const objection = signature.summarise(() =>
    signature.at(signature.mark(), () =>
      objectionTo(check, (certificate = new Certificate(check, prover.families, found))),
    ),
  );
  if (objection !== undefined) {
    return fail('totality', `No proof of ${name} was found that passes the checks`, {
      label: 'because',
      text: objection,
    });
  }
  foundProofsOf(signature).add(undefined, kept(theorem, check.source.origin, prover.families, found));
  check.echoes.push(() => showProof(check, found[found.length - 1], certificate));
  const [failed, asserted] = ['failed', 'asserted'].map((how) =>
    namesOf(found.map((proof) => proof.theorem).filter(({ assumed }) => assumed === how)),
  );
  if (failed) check.caveat = notProved(`it rests on ${failed}, which did not check`);
  else if (asserted) check.caveat = { kind: 'rests-on-trust', message: `It rests on ${asserted}, taken on trust` };
  check.subjects = found.flatMap((proof) => proof.theorem.statements.map(({ family }) => family));
  return true;
}

function objectionTo(check: ItemCheck, certificate: Certificate): string | undefined {
  try {
    certificate.check();
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return explain(check, error).message;
    if (error instanceof KernelError) return error.message;
    throw error;
  }
}

function describe(check: ItemCheck, theorem: Theorem, { statement, args }: State): Part[] {
  const { family } = theorem.statements.find((own) => own.family.name === statement.family.name) ?? statement;
  const atom = constant(
    family,
    argumentsOf(statement, 'output', (type) => free(parameter('', type)), args),
  );
  const { head, blocks } = showCase(check, atom);
  return [{ label: 'case', text: [head, ...blocks.map((block) => `   % in the block ${block}`)].join('\n') }];
}

/** The proof is shown in a comment, since the signature does not gain it. */
function showProof(check: ItemCheck, { pins, groups }: Proof, { constants }: Certificate): string {
  const { signature } = check;
  const families = [...pins.map(({ type }) => conclusion(type).head), ...groups.flat().map(({ family }) => family)];
  const own = constants.filter((each) => families.includes(each.role === 'family' ? each : conclusion(each.type).head));
  const show = (): string[] => {
    for (const each of constants) if (each.name !== '-') signature.declare(each);
    return own.map((each) =>
      (each.name === '-' ? showAsClause : showDeclaration)(check.printer({ brief: true }), each),
    );
  };
  const lines = signature.summarise(() => signature.at(signature.mark(), show), sameElements);
  return [check.item.text, '%{', ...lines, '}%', '%QED'].join('\n');
}
