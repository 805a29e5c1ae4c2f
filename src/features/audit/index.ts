// Says of each theorem whether the kernel has certified it, and whether it is the one that a task asks for.
import type { Handlers, Services } from '../request.js';
import { auditAgainst } from './against.js';
import { auditAlone } from './alone.js';
import type { AuditBegun, requests } from './requests.js';

export { timeLimitMessage } from './clock.js';
export { type AuditBegun, type Audited, type AuditReport, requests, type Stated } from './requests.js';

export function handlers({ monitor }: Services<AuditBegun>): Handlers<typeof requests> {
  return {
    audit: (params) => {
      const begin = (theorems: AuditBegun['theorems']): void => monitor.emit({ type: 'audit-begun', theorems });
      if (params.task !== undefined) return auditAgainst(params.task, params, monitor, begin);
      begin([]);
      return auditAlone(params, monitor);
    },
  };
}
