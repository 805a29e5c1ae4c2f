// Audits a hand-in against a task. Whatever the hand-in does, each theorem of the task gets a verdict.
import { STEPS_BETWEEN_POLLS } from '../../lf/budget.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import type { Monitor } from '../../project/development.js';
import { Refusal } from '../../project/refusal.js';
import { Clock } from './clock.js';
import { handInOf } from './hand-in.js';
import { Marker } from './marker.js';
import { AuditReading } from './reading.js';
import type { AuditParams, AuditReport, AuditJudgment, Stated } from './requests.js';
import { Standings } from './standing.js';
import { readTask, type Task } from './task.js';

function judgmentAfter(error: unknown): AuditJudgment {
  if (error instanceof Refusal) return { verdict: 'refused', reason: error.message };
  if (error instanceof LimitExceeded) return { verdict: 'stopped', reason: error.message };
  if (error instanceof RangeError) return { verdict: 'stopped', reason: 'A term is too deep or too large to compare' };
  throw error;
}

function forAll({ theorems }: Task, judgment: AuditJudgment): AuditReport {
  return { theorems: theorems.map(({ stated }) => ({ ...stated, ...judgment })), problems: [], caveats: [] };
}

function mark(task: Task, handIn: AuditReading, clock: Clock): AuditReport {
  const standings = new Standings(handIn);
  let steps = 0;
  const marker = new Marker(task, handIn, standings, () => ++steps % STEPS_BETWEEN_POLLS === 0 && handIn.poll());
  const theorems = task.theorems.map((asked) => {
    try {
      return { ...asked.stated, ...clock.share(() => marker.mark(asked)) };
    } catch (error) {
      return { ...asked.stated, ...judgmentAfter(error) };
    }
  });
  const { problems, caveats } = handIn.loaded.findings(standings.verdicts);
  return { theorems, problems, caveats };
}

export function auditAgainst(
  taskPath: string,
  { paths, cwd, seconds }: AuditParams,
  monitor: Monitor,
  begin: (theorems: Stated[]) => void,
): AuditReport {
  const task = readTask(taskPath, cwd, monitor);
  begin(task.theorems.map(({ stated }) => stated));
  const clock = new Clock(seconds);
  let handIn: AuditReading | undefined;
  try {
    const found = handInOf(paths, cwd, task);
    if ('trespass' in found) {
      const { file, start, end, message } = found.trespass;
      return forAll(task, { verdict: 'refused', reason: message, at: { file, start, end } });
    }
    handIn = new AuditReading(found, 'hand-in', monitor, clock);
    return mark(task, handIn, clock);
  } catch (error) {
    return forAll(task, judgmentAfter(error));
  } finally {
    handIn?.close();
  }
}
