import { Rejection } from '../syntax/diagnostic.js';
import type { Declaration } from '../syntax/tree.js';
import { checkCompile } from './declarations/compile.js';
import { checkConstant } from './declarations/constants.js';
import { useDomain } from './declarations/domains.js';
import { checkCovers, checkModeDeclaration, checkUnique } from './declarations/modes.js';
import { declareFixity, declareNames } from './declarations/notation.js';
import { checkReduces, checkTerminates, checkTotal } from './declarations/orders.js';
import { declareSubordination } from './declarations/subordination.js';
import { assert, declareTheorem, prove } from './declarations/theorems.js';
import { thaw, trustMe } from './declarations/trust.js';
import { declareBlock, declareBlockUnion, declareWorlds } from './declarations/worlds.js';
import { unabbreviated, type ItemCheck } from './item-check.js';
import { checkGoal, checkQuery, checkSolve, declareTabling } from './queries/directives.js';
import { suspect } from './suspects.js';

export function dispatch(check: ItemCheck, declaration: Declaration): void {
  carryOut(check, declaration);
  if (check.item.periodError !== undefined || check.errors.some(({ kind }) => kind === 'freeze')) {
    for (const constant of check.declared) suspect(check.signature, constant);
  }
}

function carryOut(check: ItemCheck, declaration: Declaration): void {
  switch (declaration.tag) {
    case 'malformed':
      throw new Rejection([declaration.error]);
    case 'constant':
      return checkConstant(check, declaration);
    case 'fixity':
      return declareFixity(check, declaration);
    case 'name':
      return declareNames(check, declaration);
    case 'goal':
      return checkGoal(check, declaration);
    case 'query':
    case 'querytabled':
      return check.search(() => checkQuery(check, declaration));
    case 'solve':
      return check.search(() => checkSolve(check, declaration));
    case 'deterministic':
      return declaration.families.forEach((name) =>
        check.signature.deterministic.set(unabbreviated(check.lookup(name), name), true),
      );
    case 'compile':
      return checkCompile(check, declaration);
    case 'use':
      return useDomain(check, declaration);
    case 'tabled':
    case 'keepTable':
      return declareTabling(check, declaration);
    case 'prove':
    case 'establish':
      return prove(check, declaration);
    case 'mode':
      return checkModeDeclaration(check, declaration);
    case 'covers':
      return checkCovers(check, declaration);
    case 'unique':
      return checkUnique(check, declaration);
    case 'block':
      return declareBlock(check, declaration);
    case 'blockUnion':
      return declareBlockUnion(check, declaration);
    case 'worlds':
      return declareWorlds(check, declaration);
    case 'terminates':
      return checkTerminates(check, declaration);
    case 'reduces':
      return checkReduces(check, declaration);
    case 'total':
      return checkTotal(check, declaration);
    case 'theorem':
      return declareTheorem(check, declaration);
    case 'freeze':
      return check.theory.subordination.freeze(declaration.families.map((name) => check.family(name)));
    case 'subord':
      return declareSubordination(check, declaration);
    case 'trustme':
      return trustMe(check, declaration, carryOut);
    case 'assert':
      return assert(check, declaration);
    case 'thaw':
      return thaw(check, declaration);
  }
}
