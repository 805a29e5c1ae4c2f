import { underlying } from '../judgments/subordination.js';
import { Rejection } from '../syntax/diagnostic.js';
import type { Declaration } from '../syntax/tree.js';
import { checkCompile } from './declarations/compile.js';
import { addDependencies, checkConstant } from './declarations/constants.js';
import { declareBlock, declareBlockUnion, declareWorlds } from './declarations/worlds.js';
import { useDomain } from './declarations/domains.js';
import type { Job } from './item-check.js';
import { checkCovers, checkUnique, checkModeDeclaration } from './declarations/modes.js';
import { declareFixity, declareNames } from './declarations/notation.js';
import { assert, declareTheorem, prove } from './declarations/theorems.js';
import { checkGoal, checkQuery, checkSolve, declareTabling } from './queries/directives.js';
import { suspect } from './suspects.js';
import { checkReduces, checkTerminates, checkTotal } from './declarations/orders.js';
import { thaw, trustMe } from './declarations/trust.js';

/** An item without its period is most likely half typed, so that is its one error. */
export function dispatch(job: Job, declaration: Declaration): void {
  carryOut(job, declaration);
  if (job.item.slip !== undefined) job.errors = [];
  if (job.item.slip !== undefined || job.errors.some(({ kind }) => kind === 'freeze')) {
    for (const constant of job.declared) suspect(job.signature, constant);
  }
}

function carryOut(job: Job, declaration: Declaration): void {
  switch (declaration.tag) {
    case 'malformed':
      throw new Rejection([declaration.error]);
    case 'constant':
      return checkConstant(job, declaration);
    case 'fixity':
      return declareFixity(job, declaration);
    case 'name':
      return declareNames(job, declaration);
    case 'goal':
      return checkGoal(job, declaration);
    case 'query':
    case 'querytabled':
      return job.search(() => checkQuery(job, declaration));
    case 'solve':
      return job.search(() => checkSolve(job, declaration));
    case 'deterministic':
      return declaration.families.forEach((name) => job.signature.deterministic.set(job.lookup(name), true));
    case 'compile':
      return checkCompile(job, declaration);
    case 'use':
      return useDomain(job, declaration);
    case 'tabled':
    case 'keepTable':
      return declareTabling(job, declaration);
    case 'prove':
    case 'establish':
      return prove(job, declaration);
    case 'mode':
      return checkModeDeclaration(job, declaration);
    case 'covers':
      return checkCovers(job, declaration);
    case 'unique':
      return checkUnique(job, declaration);
    case 'block':
      return declareBlock(job, declaration);
    case 'blockUnion':
      return declareBlockUnion(job, declaration);
    case 'worlds':
      return declareWorlds(job, declaration);
    case 'terminates':
      return checkTerminates(job, declaration);
    case 'reduces':
      return checkReduces(job, declaration);
    case 'total':
      return checkTotal(job, declaration);
    case 'theorem':
      return declareTheorem(job, declaration);
    case 'freeze':
      return job.theory.subordination.freeze(declaration.families.map((name) => job.family(name)));
    case 'subord': {
      const pairs = declaration.pairs.map((pair) => pair.map((name) => underlying(job.family(name))));
      return addDependencies(
        job,
        pairs.map(([below, above]) => ({ below, above })),
        job.item,
      );
    }
    case 'trustme':
      return trustMe(job, declaration, carryOut);
    case 'assert':
      return assert(job, declaration);
    case 'thaw':
      return thaw(job, declaration);
  }
}
