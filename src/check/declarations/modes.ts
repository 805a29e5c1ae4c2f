// Carries out `%mode`, and the directives that share its syntax: `%covers` and `%unique`.
import { Elaboration } from '../../elaborate/elaborate.js';
import { checkInputCoverage } from '../../judgments/coverage/inputs.js';
import { checkModes } from '../../judgments/modes/clauses.js';
import { completeModes, declareModes, type ModedFamily } from '../../judgments/modes/declaration.js';
import { checkUniqueness } from '../../judgments/uniqueness.js';
import { checkEach, violationOf } from '../../judgments/violation.js';
import type { Mode } from '../../lf/mode.js';
import { asVariable, conclusion, telescope } from '../../lf/normalise.js';
import { Tag, type Constant } from '../../lf/term.js';
import type { Printer } from '../../print/printer.js';
import { reject } from '../../syntax/diagnostic.js';
import { quantified } from '../../syntax/structure.js';
import type { DeclarationOf, ModeSyntax, Name } from '../../syntax/tree.js';
import { judge, report } from '../blame.js';
import { MODE_SIGN } from '../explain/modes.js';
import { holeErrors, isHoleError } from '../clause/holes.js';
import type { ItemCheck } from '../item-check.js';

export function readModes(check: ItemCheck, syntax: ModeSyntax, allowsUnique: boolean): ModedFamily {
  const { family, given } = syntax.form === 'short' ? readShort(check, syntax) : readFull(check, syntax);
  // Twelf looks for a repetition of the first name only.
  const repeated = given.slice(1).find(({ name }) => name.text === given[0].name.text)?.name;
  if (repeated) reject('mode', repeated, `${repeated.text} names two arguments`);
  if (!allowsUnique && given.some(({ mode }) => mode === 'unique'))
    reject('mode', check.item, 'The mode -1 belongs in %unique only');
  const modes = completeModes(
    family,
    given.map(({ mode }) => mode),
    (argument, needed) => {
      const { mode, name } = given[argument];
      const message = `${given[needed].name.text} occurs in the type of ${MODE_SIGN[mode]}${name.text}`;
      return reject('mode', check.item, `${message}, so its mode must be ${MODE_SIGN[mode]}`);
    },
  );
  return { family, modes };
}

type Reading = { family: Constant; given: readonly { mode: Mode; name: Name }[] };

function readShort(check: ItemCheck, { family: name, modes }: ModeSyntax & { form: 'short' }): Reading {
  const family = check.subject(name);
  check.requireArity(family, modes.length, name);
  return { family, given: modes };
}

function readFull(check: ItemCheck, { modes, body }: ModeSyntax & { form: 'full' }): Reading {
  const [{ type }] = new Elaboration(check).run([
    {
      type: quantified(
        modes.map(({ binding }) => binding),
        body,
      ),
    },
  ]);
  const atom = modes.reduce((rest) => (rest.tag === Tag.Pi ? rest.body : rest), type);
  if (atom.tag !== Tag.Constant || atom.head.role !== 'family' || atom.head.solver) {
    reject('mode', body, 'A declared type family must stand here, applied to the variables');
  }
  const given = atom.args.map(asVariable).map((index) => {
    if (typeof index !== 'number')
      reject('mode', body, `Every argument of ${atom.head.name}, implicit ones too, must be a variable with a mode`);
    const { mode, binding } = modes[modes.length - 1 - index];
    return { mode, name: binding.name };
  });
  return { family: atom.head, given };
}

export function showModes(printer: Printer, keyword: string, { family, modes }: ModedFamily): string {
  const { binders } = telescope(family.type);
  const words = binders.slice(family.implicit).map(({ name, domain }, index) => {
    const chosen = /^[A-Z]/.test(name) && printer.names.isAvailable(name) ? name : printer.names.forUnknown(domain);
    printer.names.hold(chosen);
    return `${MODE_SIGN[modes[family.implicit + index]]}${chosen}`;
  });
  return `%${keyword} ${[family.name, ...words].join(' ')}.`;
}

/** A constant whose type ends in a moded family must be well moded, even if it is only a definition. */
export function checkClauseModes(check: ItemCheck, clause: Constant): void {
  const family = conclusion(clause.type).head;
  if (check.theory.modes.get(family) === undefined) return;
  const violation = violationOf(() => checkEach([clause], () => checkModes(check, clause.type, 'groundness')));
  if (violation === undefined) return;
  const { fault } = violation;
  const holes = fault.rule === 'Ground' ? holeErrors(check, clause) : [];
  const isAboutHole = fault.rule === 'Ground' && holes.length > 0 && !fault.binders[fault.variable]?.name;
  if (!isAboutHole) report(check, violation);
  check.errors.push(...holes);
  check.theory.illModed.set(clause, true);
  if (check.signature.clauses.get(family).includes(clause)) check.markUnverified(family, 'incomplete');
}

export function checkModeDeclaration(check: ItemCheck, declaration: DeclarationOf<'mode'>): void {
  const { theory } = check;
  const declared = declaration.modes.map((syntax) => readModes(check, syntax, false));
  for (const { family, modes } of declared) {
    if (theory.modes.get(family) && theory.subordination.isFrozen(family)) {
      reject('freeze', check.item, `${family.name} is frozen, so its mode cannot be declared again`);
    }
    check.echoes.push(() => showModes(check.printer(), 'mode', { family, modes }));
  }
  for (const round of roundsOf(declared)) installModes(check, round);
}

/** A directive that names a family twice makes both claims. Each earlier one gets a round before the last ones. */
function roundsOf(declared: readonly ModedFamily[]): ModedFamily[][] {
  const last = declared.filter((each) => declared.findLast(({ family }) => family === each.family) === each);
  const earlier = declared.filter((each) => !last.includes(each));
  return [...earlier.map((claim) => last.map((each) => (each.family === claim.family ? claim : each))), last];
}

function installModes(check: ItemCheck, declared: readonly ModedFamily[]): void {
  const families = declared.map(({ family }) => family);
  judge(check, families, () => declareModes(check, declared));
  for (const family of families) {
    for (const clause of check.signature.clauses.get(family)) {
      // A wrong mode makes many clauses fail, but is one mistake. Each hole is a piece of work of its own.
      const reported = check.errors.length;
      const hasMistake = !check.errors.every(isHoleError);
      checkClauseModes(check, clause);
      if (hasMistake) check.errors.push(...check.errors.splice(reported).filter(isHoleError));
    }
  }
}

export function checkCovers(check: ItemCheck, declaration: DeclarationOf<'covers'>): void {
  const declared = declaration.modes.map((syntax) => readModes(check, syntax, false));
  check.subjects = declared.map(({ family }) => family);
  judge(check, [], () => declared.forEach(({ family, modes }) => checkInputCoverage(check, family, modes)));
}

export function checkUnique(check: ItemCheck, declaration: DeclarationOf<'unique'>): void {
  const declared = declaration.modes.map((syntax) => readModes(check, syntax, true));
  check.subjects = declared.map(({ family }) => family);
  for (const round of roundsOf(declared)) {
    for (const { family, modes } of round) check.theory.declareUniqueness(family, modes);
    const claims = round.map(({ family, modes }) => ({ ...check.inItsWorld(family), modes }));
    check.statements.push({ tag: 'unique', claims, isTrusted: check.isTrusted });
    if (check.errors.length > 0) continue;
    judge(check, check.subjects, () => round.forEach(({ family }) => checkUniqueness(check, family)));
  }
}
