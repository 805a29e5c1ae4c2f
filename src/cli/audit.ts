import { resolve } from 'node:path';
import { type Audited, type AuditReport, type Stated, timeLimitMessage } from '../features/audit/index.js';
import { requireReadable, statOf } from '../project/disk.js';
import { RequestFailed } from '../server/engine.js';
import { counted, layOutLocation, layOutParts } from '../server/problem-text.js';
import type { ServerEvent } from '../server/protocol.js';
import { abortAfter, type Run, secondsFrom, STATUS, UsageError } from './command.js';
import { jsonLine, Reporter, shortName, visible } from './reporter.js';

const HAND_IN_SECONDS = 60;
/** The worker keeps the time itself. So long after it should have answered, it is stopped from outside. */
const OVERTIME_SECONDS = 3;

function asJson({ family, verdict, reason, at, trusts = [], statement }: Audited): string {
  return jsonLine({ family, verdict, reason, ...at, trusts, statement: statement.join('\n') });
}

/** Only a verdict starts at the margin, so no name or message of a hand-in can pass for one. */
function show(out: Reporter, { family, verdict, statement, reason, at, parts = [], trusts = [] }: Audited): void {
  out.say(`${out.paint('bold', visible(family))}: ${out.paint(verdict === 'proved' ? 'green' : 'red', verdict)}`);
  const details = [
    { label: 'why', text: visible(reason ?? '') },
    { label: 'at', text: at ? visible(layOutLocation(at, shortName)) : '' },
    { label: 'trusts', text: trusts.join(', ') },
  ].filter(({ text }) => text !== '');
  for (const line of statement) out.say(`    ${visible(line)}`);
  for (const line of layOutParts([...details, ...parts])) out.say(visible(line));
}

function showAll(out: Reporter, { theorems, problems, caveats }: AuditReport, isFine: boolean): void {
  for (const theorem of theorems) show(out, theorem);
  const places = new Set(theorems.map(({ at }) => at && layOutLocation(at)));
  const unsaid = [...problems, ...caveats.filter(({ kind }) => kind === 'not-checked')].filter(
    (found) => !places.has(layOutLocation(found)),
  );
  if (unsaid.length > 0) out.say('Other problems');
  for (const found of unsaid) out.say(visible(`  at ${layOutLocation(found, shortName)}: ${found.message}`));
  const proved = theorems.filter(({ verdict }) => verdict === 'proved').length;
  const errors = problems.length > 0 ? `, with ${counted(problems.length, 'error')}` : '';
  out.say(`Proved ${proved} of ${counted(theorems.length, 'theorem')}${errors}`, isFine ? 'green' : 'red');
}

export const audit: Run = async (engine, paths, values) => {
  const task = values.against as string | undefined;
  const seconds = secondsFrom(values) ?? (task === undefined ? undefined : HAND_IN_SECONDS);
  for (const path of paths) if (!statOf(path)?.isDirectory()) requireReadable(resolve(path));
  const cwd = process.cwd();
  if (task !== undefined && paths.length > 1 && (await engine.request('plan', { paths, cwd })).length > 1)
    throw new UsageError('--against takes one hand-in at a time');
  const [out, errors] = [new Reporter(process.stdout), new Reporter(process.stderr)];
  const overtime = new AbortController();
  let asked: Stated[] = [];
  const hear = (event: ServerEvent): void => {
    if (event.type === 'progress') errors.progress(event);
    if (event.type !== 'audit-begun') return;
    asked = event.theorems;
    if (seconds) abortAfter(seconds + OVERTIME_SECONDS, overtime);
  };
  const report = await engine
    .request('audit', { paths, cwd, task, seconds }, hear, overtime.signal)
    .catch((failure: RequestFailed): AuditReport => {
      const reason = seconds && overtime.signal.aborted ? timeLimitMessage(seconds) : failure.message;
      if (asked.length === 0) throw new RequestFailed('refused', visible(reason));
      return { theorems: asked.map((each) => ({ ...each, verdict: 'stopped', reason })), problems: [], caveats: [] };
    })
    .finally(() => errors.clearProgress());

  // Without a task, an error may hide a theorem, as when its `%total` is mistyped.
  const mayHide = task === undefined && report.problems.length > 0;
  const hasUnchecked = task === undefined && report.caveats.some(({ kind }) => kind === 'not-checked');
  const isFine = !mayHide && !hasUnchecked && report.theorems.every(({ verdict }) => verdict === 'proved');
  if (!values.json) showAll(out, report, isFine);
  else for (const theorem of report.theorems) out.say(asJson(theorem));
  if (values.json && mayHide) errors.problems(report.problems);
  return isFine ? STATUS.fine : STATUS.errors;
};
