import type { Constant } from '../core/constant.js';
import type { Job } from './job.js';
export function checkClauseModes(job: Job, constant: Constant): void {
  void job;
  void constant;
}
