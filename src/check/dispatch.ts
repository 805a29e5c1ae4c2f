import { Rejection } from '../syntax/diagnostic.js';
import type { Declaration } from '../syntax/tree.js';
import { checkConstant } from './constants.js';
import type { Job } from './job.js';
import { declareFixity, declareNames } from './notation.js';
import { checkGoal, checkQuery, checkSolve } from './search-directives.js';
import { notChecked, reserveDomain } from './unimplemented.js';
import { recover } from './recovery.js';

export function dispatch(job: Job, declaration: Declaration): void {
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
      return checkQuery(job, declaration);
    case 'querytabled':
      checkQuery(job, declaration);
      return notChecked(job, declaration.tag);
    case 'solve':
      return checkSolve(job, declaration);
    case 'deterministic':
      return declaration.families.forEach((name) => job.signature.deterministic.set(job.lookup(name), true));
    case 'use':
      return reserveDomain(job, declaration);
    default:
      if (declaration.tag === 'theorem') recover(job, declaration);
      return notChecked(job, declaration.tag);
  }
}
