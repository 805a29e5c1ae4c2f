// Running the prover for one item, and saying how it went.
import { KernelError } from '../../lf/kernel.js';
import { showAsClause, showDeclaration } from '../../print/declaration.js';
import { conclusion } from '../../lf/normalise.js';
import { constant, free } from '../../lf/term.js';
import { parameter } from '../../lf/variable.js';
import { showCase } from '../../writing/show-case.js';
import { Certificate } from '../../prover/certify.js';
import { argumentsOf, type Proof } from '../../prover/proof.js';
import { OutOfSteps, Prover } from '../../prover/prover.js';
import type { State } from '../../prover/state.js';
import type { Theorem } from '../../prover/theorems.js';
import { Violation } from '../../judgments/violation.js';
import type { DiagnosticKind, Part } from '../../syntax/diagnostic.js';
import { spanOf } from '../../syntax/span.js';
import { explain } from '../explain/explain.js';
import type { Job } from '../item-check.js';

const PROVER_BUDGET = 2_000_000;

function namesOf(theorems: readonly Theorem[]): string {
  return theorems.flatMap(({ statements }) => statements.map(({ family }) => family.name)).join(', ');
}

/** True only if a proof was found and has passed every check. Otherwise the job has an error or a caveat. */
export function findProof(job: Job, theorem: Theorem): boolean {
  const { theory, signature, settings } = job;
  const name = namesOf([theorem]);
  const fail = (kind: DiagnosticKind, message: string, ...parts: Part[]): false => {
    job.errors.push({ kind, span: spanOf(job.item), message, parts });
    return false;
  };
  const prover = new Prover(job, settings.proving, PROVER_BUDGET);
  let stuck: Part[] = [];
  let proofs: Proof[] | undefined;
  try {
    const lemmas = [...theory.theorems.lemmas.get(undefined)];
    const sound = lemmas.filter(({ assumed }) => assumed !== 'failed');
    if (theorem.depth > 0) proofs = prover.prove(theorem, sound, (state) => (stuck = describe(job, theorem, state)));
    if (theorem.depth > 0 && sound.length < lemmas.length) proofs ??= prover.prove(theorem, lemmas, () => {});
  } catch (error) {
    if (!(error instanceof OutOfSteps)) throw error;
    return fail('limit', `No proof of ${name} was found within ${PROVER_BUDGET} steps`, ...stuck);
  }
  if (proofs === undefined) {
    // An earlier error may have cost the proof a constructor. The item's subjects then give it a caveat.
    if (theory.doubtsUnder(job.subjects).some(({ cause }) => cause !== 'trusted')) return false;
    const { maxSplit, maxRecurse } = settings.proving;
    const bounds = `terms of height ${theorem.depth}, splits ${maxSplit} deep, ${maxRecurse} appeals to induction in a case`;
    const stale = [...prover.withdrawn].map((lemma) => ({
      label: 'not used',
      text: `${namesOf([lemma])}, which is not known to hold here`,
    }));
    return fail('totality', `No proof of ${name} was found`, ...stuck, { label: 'bounds', text: bounds }, ...stale);
  }

  const found = proofs;
  let certificate = new Certificate(job, prover.families, found);
  // The check declares the proof, and that is taken back. Reusing the item repeats the check, but not the search.
  const objection = signature.summarise(() =>
    signature.at(signature.mark(), () =>
      objectionTo(job, (certificate = new Certificate(job, prover.families, found))),
    ),
  );
  if (objection !== undefined) {
    return fail('totality', `No proof of ${name} was found that passes the checks`, {
      label: 'because',
      text: objection,
    });
  }
  job.echoes.push(() => showProof(job, found[found.length - 1], certificate));
  const [failed, asserted] = ['failed', 'asserted'].map((how) =>
    namesOf(found.map((proof) => proof.theorem).filter(({ assumed }) => assumed === how)),
  );
  if (failed)
    job.caveat = { kind: 'rests-on-failure', message: `Not proved: it rests on ${failed}, which did not check` };
  else if (asserted) job.caveat = { kind: 'rests-on-trust', message: `It rests on ${asserted}, taken on trust` };
  job.subjects = found.flatMap((proof) => proof.theorem.statements.map(({ family }) => family));
  return true;
}

function objectionTo(job: Job, certificate: Certificate): string | undefined {
  try {
    certificate.check();
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return explain(job, error).message;
    if (error instanceof KernelError) return error.message;
    throw error;
  }
}

function describe(job: Job, theorem: Theorem, { statement, args }: State): Part[] {
  const { family } = theorem.statements.find((own) => own.family.name === statement.family.name) ?? statement;
  const atom = constant(
    family,
    argumentsOf(statement, 'output', (type) => free(parameter('', type)), args),
  );
  const { head, blocks } = showCase(job, atom);
  return [{ label: 'case', text: [head, ...blocks.map((block) => `   % in the block ${block}`)].join('\n') }];
}

/** In a comment, since the signature does not gain it. */
function showProof(job: Job, { pins, groups }: Proof, { constants }: Certificate): string {
  const { signature } = job;
  const families = [...pins.map(({ type }) => conclusion(type).head), ...groups.flat().map(({ family }) => family)];
  const own = constants.filter((each) => families.includes(each.role === 'family' ? each : conclusion(each.type).head));
  const show = (): string[] => {
    for (const each of constants) if (each.name !== '-') signature.declare(each);
    return own.map((each) => (each.name === '-' ? showAsClause : showDeclaration)(job.printer({ brief: true }), each));
  };
  const lines = signature.unrecorded(() => signature.at(signature.mark(), show));
  return [job.item.text, '%{', ...lines, '}%', '%QED'].join('\n');
}
