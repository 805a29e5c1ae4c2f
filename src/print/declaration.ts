import { asPi } from '../lf/normalise.js';
import { functionBody } from '../lf/substitute.js';
import { Tag, type Constant, type Term } from '../lf/term.js';
import { fill, glue, stack, type Doc } from './layout.js';
import type { Printer } from './printer.js';

/** Brings the implicit binders into view under upper-case names. Returns each as `X:A`, and the type under them. */
function enterImplicit(printer: Printer, { type, implicit }: Constant): { binders: Doc[]; rest: Term } {
  const { names } = printer;
  const given: string[] = [];
  for (let rest = type; given.length < implicit; rest = asPi(rest).body) {
    const { name } = asPi(rest);
    given.push(names.isAvailable(name) ? name : '');
    names.hold(name);
  }
  const binders = given.map((hint) => {
    const { domain, body } = asPi(type);
    const name = hint || names.forUnknown(domain);
    const doc = glue(`${name}:`, printer.doc(domain));
    printer.enterAs(name, domain);
    type = body;
    return doc;
  });
  return { binders, rest: type };
}

function typeDoc(printer: Printer, { binders, rest }: ReturnType<typeof enterImplicit>): Doc {
  return fill([...binders.map((binder) => glue('{', binder, '}')), printer.doc(rest)]);
}

export function showType(printer: Printer, constant: Constant): string {
  return printer.render(typeDoc(printer, enterImplicit(printer, constant)));
}

/** Prints what the constant's type ends in, under the names that its declaration has. */
export function showConclusion(printer: Printer, constant: Constant): string {
  let { rest } = enterImplicit(printer, constant);
  for (; rest.tag === Tag.Pi; rest = rest.body) printer.enter(rest.name, rest.domain);
  return printer.show(rest);
}

/** Prints `c : A.` or `c : A = M.`, with the reconstructed quantifiers unless they are to stay implicit. */
export function showDeclaration(printer: Printer, constant: Constant, quantified = true): string {
  const { definition, name } = constant;
  const { binders, rest } = enterImplicit(printer, constant);
  const shown = quantified ? binders : [];
  const type = typeDoc(printer, { binders: shown, rest });
  if (definition === undefined) return printer.render(fill([`${name} :`, glue(type, '.')]));
  const value = binders.reduce<Term>(functionBody, definition.value);
  const body = fill([...shown.map((binder) => glue('[', binder, ']')), printer.doc(value, rest)]);
  const keyword = definition.abbreviation ? '%abbrev ' : '';
  return printer.render(stack([fill([`${keyword}${name} :`, type]), glue('= ', body, '.')]));
}

/** Prints `c : Head <- Premise.` as a program is written, with the premises in the order of solving. */
export function showAsClause(printer: Printer, constant: Constant, quantified = false): string {
  const implicit = enterImplicit(printer, constant);
  let { rest } = implicit;
  const binders = quantified ? implicit.binders.map((binder) => glue('{', binder, '}')) : [];
  const premises: Doc[] = [];
  for (; rest.tag === Tag.Pi; rest = rest.body) {
    const domain = printer.doc(rest.domain);
    if (rest.dependent) {
      binders.push(glue(`{${printer.enter(rest.name, rest.domain)}:`, domain, '}'));
    } else {
      premises.unshift(rest.domain.tag === Tag.Pi ? glue('<- (', domain, ')') : glue('<- ', domain));
      printer.enterAs('_', rest.domain);
    }
  }
  return printer.render(glue(stack([fill([`${constant.name} :`, ...binders, printer.doc(rest)]), ...premises]), '.'));
}
