// Takes declarations and definitions from their text into the signature.
import { Elaboration } from '../../elaborate/elaborate.js';
import { whyNotStrict } from '../../elaborate/strictness.js';
import { checkLateClause } from '../../judgments/late-clause.js';
import { dependenciesOf, type Dependency } from '../../judgments/subordination.js';
import { conclusion, familyOf } from '../../lf/normalise.js';
import type { Span } from '../../lf/provenance.js';
import { isRoot, pi, Tag, TYPE, type Constant, type Definition, type Term } from '../../lf/term.js';
import { showDeclaration } from '../../print/declaration.js';
import { reject } from '../../syntax/diagnostic.js';
import { spanOf } from '../../syntax/span.js';
import type { ConstantDeclaration, Name } from '../../syntax/tree.js';
import { judgmentOf } from '../../writing/reading.js';
import { judge } from '../blame.js';
import { notChecked } from '../caveat.js';
import type { ItemCheck } from '../item-check.js';
import { refuseDomainAssumptions } from './domains.js';
import { checkClauseModes } from './modes.js';

export function checkConstant(check: ItemCheck, declaration: ConstantDeclaration): void {
  const { name, keyword } = declaration;
  const judgment = judgmentOf(check, declaration);
  const elaboration = new Elaboration(check);
  const [{ type, value }] = elaboration.run([judgment]);
  const constant = close(check, elaboration, name, type, value, (closedValue, closedType) => {
    if (keyword === 'abbrev') return 'abbreviation';
    const reason = whyNotStrict(closedValue, closedType);
    if (reason !== undefined) reject('type', judgment.value as Span, `Use %abbrev here: ${reason}`);
    return keyword === 'clause' ? 'clause' : 'strict';
  });
  install(check, constant);
}

export type DefinitionKind = 'abbreviation' | 'strict' | 'clause';

/** Makes a constant of a reconstructed judgment, with what is left open in it as implicit arguments. */
export function close(
  check: ItemCheck,
  elaboration: Elaboration,
  name: Name,
  type: Term,
  value: Term | undefined,
  kindOf: (value: Term, type: Term) => DefinitionKind,
): Constant {
  const general = elaboration.generalise(value ? [type, value] : [type], check.item);
  const closedType = value ? general.type(type, true) : check.signature.terms.share(general.type(type));
  const closedValue = value && general.value(value);
  const definition = closedValue && define(closedValue, kindOf(closedValue, closedType));
  const role = conclusion(closedType) === TYPE ? 'family' : 'object';
  return check.constant(name, role, closedType, general.variables.length, definition);
}

function define(value: Term, kind: DefinitionKind): Definition {
  let body = value;
  while (!isRoot(body) && body.tag !== Tag.Pi) body = body.body;
  const heightBelow = body.tag === Tag.Constant ? (body.head.definition?.height ?? 0) : 0;
  return { value, abbreviation: kind === 'abbreviation', isClause: kind === 'clause', height: heightBelow + 1 };
}

export function install(check: ItemCheck, constant: Constant): void {
  const { signature, theory } = check;
  const { type, definition } = constant;
  check.echoes.push(() => showDeclaration(check.printer(), constant));
  // `%solve _` keeps no proof, and without one its type would pass for a new constructor.
  if (constant.name !== '_' || definition) check.statements.push({ tag: 'constant', constant });
  if (constant.name === '_') return;
  check.declare(constant);
  if (definition && constant.role === 'object' && type.tag === Tag.Pi) stateDependencies(check, constant.name, type);
  if (!check.source.dynamic) signature.statics.set(constant, true);
  if (constant.role === 'family') {
    if (definition && !definition.abbreviation) theory.aliased.addOnce(undefined, familyOf(definition.value));
    return addDependencies(check, dependenciesOf(type, constant), constant.span);
  }
  const family = familyOf(type);
  if (definition === undefined && theory.subordination.isFrozen(family)) {
    const message = `${family.name} is frozen, so ${constant.name} cannot be added to it`;
    const why = 'a %worlds, %terminates, %reduces or %freeze above relies on it as it was: declare this before that';
    check.errors.push({ kind: 'freeze', span: constant.span, message, parts: [{ label: 'because', text: why }] });
    check.markUnverified(family, 'failed');
    return;
  }
  if (definition === undefined || definition.isClause) {
    refuseDomainAssumptions(type, 'clause', check.item);
    if (theory.subordination.isFrozen(family)) judge(check, [family], () => checkLateClause(check, constant));
    signature.clauses.add(conclusion(type).head, constant);
  }
  checkClauseModes(check, constant);
  addDependencies(check, dependenciesOf(type), constant.span);
}

/** The kernel takes subordination from constructors and blocks alone, so it hears of any other type as a block. */
export function stateDependencies(check: ItemCheck, name: string, type: Term): void {
  check.statements.push({ tag: 'block', block: { name, binders: [pi('', type, TYPE, true)], some: 0 } });
}

export function addDependencies(check: ItemCheck, dependencies: readonly Dependency[], span: Span): void {
  const refused = check.theory.subordination.add(dependencies);
  if (refused === undefined) return;
  const message = `${refused.above.name} is frozen, and this would make it depend on ${refused.below.name}`;
  // The constructor that failed may well have brought this dependency.
  if (check.unverified.isIncomplete(refused.above)) check.caveat = notChecked(message);
  else check.errors.push({ kind: 'freeze', span: spanOf(span), message, parts: [] });
  check.markUnverified(refused.above, 'failed');
}
