// Audits developments with no task to compare them with.
import { LimitExceeded } from '../../lf/interrupt.js';
import type { Monitor } from '../../project/development.js';
import { startOf } from '../../project/problem.js';
import type { Sequence } from '../../project/project.js';
import { Clock } from './clock.js';
import { sequencesOf } from './hand-in.js';
import { KernelView } from './kernel-view.js';
import { AuditReading } from './reading.js';
import type { Audited, AuditParams, AuditReport } from './requests.js';
import { Standings } from './standing.js';
import { stated } from './statement.js';

function auditOne(sequence: Sequence, monitor: Monitor, clock: Clock): AuditReport {
  let reading: AuditReading | undefined;
  try {
    const read = (reading = new AuditReading(sequence, 'alone', monitor, clock));
    const view = new KernelView(read.entries);
    // The statements are written while the kernel's thread is still at work.
    const statements = read.theorems().map((totals) => ({ totals, ...stated(totals, read, view) }));
    const standings = new Standings(read);
    const theorems = statements.map(({ totals, ...statement }): Audited => {
      const judgments = totals.map((total) => standings.of(total));
      return { ...statement, ...(judgments.find(({ verdict }) => verdict !== 'proved') ?? judgments[0]) };
    });
    const { problems, caveats } = read.loaded.findings(standings.verdicts);
    return { theorems, problems, caveats };
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    const at = startOf(sequence.sources[0].document.file);
    return { theorems: [], problems: [{ ...at, kind: 'limit', message: error.message, parts: [] }], caveats: [] };
  } finally {
    reading?.close();
  }
}

export function auditAlone({ paths, cwd, seconds }: AuditParams, monitor: Monitor): AuditReport {
  const clock = new Clock(seconds);
  const reports = sequencesOf(paths, cwd).map((sequence) => auditOne(sequence, monitor, clock));
  return {
    theorems: reports.flatMap(({ theorems }) => theorems),
    problems: reports.flatMap(({ problems }) => problems),
    caveats: reports.flatMap(({ caveats }) => caveats),
  };
}
