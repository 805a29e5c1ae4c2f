// Declarations and definitions: from their text into the signature.
import type { Constant, Definition } from '../../lf/constant.js';
import { KernelError, verify } from '../../lf/kernel.js';
import { conclusion, familyOf } from '../../lf/normalise.js';
import { showDeclaration } from '../../print/declaration.js';
import { isRoot, Tag, TYPE, type Term } from '../../lf/term.js';
import { Elaboration } from '../../elaborate/elaborate.js';
import { whyNotStrict } from '../../elaborate/strictness.js';
import { checkLateClause } from '../../judgments/late-clause.js';
import { dependenciesOf, type Dependency } from '../../judgments/subordination.js';
import { reject } from '../../syntax/diagnostic.js';
import { spanOf, type Span } from '../../syntax/span.js';
import type { ConstantDeclaration, Name } from '../../syntax/tree.js';
import { judge } from '../blame.js';
import { refuseDomainAssumptions } from './domains.js';
import type { Job } from '../item-check.js';
import { checkClauseModes } from './modes.js';

export function checkConstant(job: Job, declaration: ConstantDeclaration): void {
  const { name, keyword, typeWithEquals } = declaration;
  const equalsIsName = typeWithEquals !== undefined && job.signature.lookup('=') !== undefined;
  const judgment = equalsIsName ? { type: typeWithEquals, value: undefined } : declaration;
  const elaboration = new Elaboration(job);
  const [{ type, value }] = elaboration.run([judgment]);
  const constant = close(job, elaboration, name, type, value, (closedValue, closedType) => {
    if (keyword === 'abbrev') return true;
    const reason = whyNotStrict(closedValue, closedType);
    return reason !== undefined && reject('type', judgment.value as Span, `Use %abbrev here: ${reason}`);
  });
  install(job, constant, keyword === 'clause');
}

/** Makes a constant of a reconstructed judgment, with what is left open in it as implicit arguments. */
export function close(
  job: Job,
  elaboration: Elaboration,
  name: Name,
  type: Term,
  value: Term | undefined,
  isAbbreviation: (value: Term, type: Term) => boolean,
): Constant {
  const general = elaboration.generalise(value ? [type, value] : [type], job.item);
  const closedType = general.type(type);
  const closedValue = value && general.value(value);
  doubleCheck(job, closedType, closedValue);
  const definition = closedValue && define(closedValue, isAbbreviation(closedValue, closedType));
  const role = conclusion(closedType) === TYPE ? 'family' : 'object';
  return job.constant(name, role, closedType, general.variables.length, definition);
}

export function doubleCheck(job: Job, type: Term, value?: Term): void {
  try {
    if (job.settings.doubleCheck) verify(type, value);
  } catch (error) {
    if (!(error instanceof KernelError)) throw error;
    reject('internal', job.item, `The kernel refuses what was reconstructed here: ${error.message}`);
  }
}

function define(value: Term, abbreviation: boolean): Definition {
  let body = value;
  while (!isRoot(body) && body.tag !== Tag.Pi) body = body.body;
  const heightBelow = body.tag === Tag.Constant ? (body.head.definition?.height ?? 0) : 0;
  return { value, abbreviation, height: heightBelow + 1 };
}

export function install(job: Job, constant: Constant, usableAsClause = false): void {
  const { signature, theory } = job;
  const { type, definition } = constant;
  job.echoes.push(() => showDeclaration(job.printer(), constant));
  if (constant.name === '_') return;
  job.declare(constant);
  if (!job.source.dynamic) signature.statics.set(constant, true);
  if (constant.role === 'family') {
    if (definition && !definition.abbreviation) theory.aliased.addOnce(undefined, familyOf(definition.value));
    return addDependencies(job, dependenciesOf(type, constant), constant.span);
  }
  const family = familyOf(type);
  if (definition === undefined && theory.subordination.isFrozen(family)) {
    const message = `${family.name} is frozen, so ${constant.name} cannot be added to it`;
    const why = 'a %worlds, %terminates, %reduces or %freeze above relies on it as it was: declare this before that';
    job.errors.push({ kind: 'freeze', span: constant.span, message, parts: [{ label: 'because', text: why }] });
    job.doubt(family, 'failed');
    return;
  }
  if (definition === undefined || (usableAsClause && !definition.abbreviation)) {
    refuseDomainAssumptions(type, 'clause', job.item);
    if (theory.subordination.isFrozen(family)) judge(job, [family], () => checkLateClause(job, constant));
    signature.clauses.add(conclusion(type).head, constant);
  }
  checkClauseModes(job, constant);
  addDependencies(job, dependenciesOf(type), constant.span);
}

export function addDependencies(job: Job, dependencies: readonly Dependency[], span: Span): void {
  const refused = job.theory.subordination.add(dependencies);
  if (refused === undefined) return;
  const message = `${refused.above.name} is frozen, and this would make it depend on ${refused.below.name}`;
  // The constructor that failed may well have brought this dependency.
  if (job.theory.isIncomplete(refused.above))
    job.caveat = { kind: 'rests-on-failure', message: `Not checked: ${message}` };
  else job.errors.push({ kind: 'freeze', span: spanOf(span), message, parts: [] });
  job.doubt(refused.above, 'failed');
}
