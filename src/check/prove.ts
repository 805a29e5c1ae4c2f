// `%prove` and `%establish`.
import type { DeclarationOf } from '../syntax/tree.js';
import type { Job } from './job.js';
import { declareOrder } from './theorems.js';

export function prove(job: Job, declaration: DeclarationOf<'prove'>): void {
  for (const family of declareOrder(job, declaration)) job.doubt(family, 'incomplete');
  job.notImplemented(declaration.tag);
}
