import { type Finding, findingParts, headline, NO_PROOF, type RefuteResult } from '../features/refute/index.js';
import { counted, layOutLocation, layOutParts, oneLine } from '../server/problem-text.js';
import type { ServerEvent } from '../server/protocol.js';
import { type Run, secondsFrom, settingsFrom, STATUS, UsageError, type Values } from './command.js';
import { Reporter, shortName, visible } from './reporter.js';

function limitsFrom({ size, seconds }: Values): { size?: number; seconds?: number } {
  if (size !== undefined && !/^\d{1,6}$/.test(String(size))) throw new UsageError('--size is a whole number');
  return { size: size === undefined ? size : Number(size), seconds: secondsFrom({ seconds }) };
}

function asJson({ family, claim, location, counterexample }: Finding): string | undefined {
  if (counterexample === undefined) return undefined;
  const { refutes, inputs, reason, context, objects, goals, declarations } = counterexample;
  return JSON.stringify({
    family,
    refutes,
    inputs,
    claim,
    reason,
    context: context.map(oneLine),
    objects: Object.fromEntries(objects.map(({ name, value }) => [name, oneLine(value)])),
    goals: goals.map(oneLine),
    text: declarations.map((text) => `${text}\n`).join(''),
    file: location.file,
    line: location.start.line,
  });
}

function report(out: Reporter, finding: Finding): void {
  const { counterexample, location } = finding;
  const words = counterexample ? out.paint('red', visible(headline(finding))) : visible(headline(finding));
  out.say(`${out.paint('bold', visible(layOutLocation(location, shortName)))} ${words}`);
  for (const line of layOutParts(findingParts(finding))) out.say(visible(line));
  if (!counterexample?.declarations.length) return;
  out.say(`  % This checks after line ${counterexample.pasteAfter.end.line}:`, 'dim');
  for (const line of counterexample.declarations.join('\n').split('\n')) out.say(`  ${visible(line)}`);
}

export const refute: Run = async (engine, paths, values) => {
  const family = values.family as string | undefined;
  const params = { ...limitsFrom(values), family, settings: settingsFrom(values) };
  const [out, errors] = [new Reporter(process.stdout), new Reporter(process.stderr)];
  const words = values.json ? errors : out;
  const hear = (event: ServerEvent): void => {
    if (event.type === 'progress') errors.progress(event);
    else if (event.type === 'status') errors.status(event.text);
  };
  let [tried, found, hasErrors] = [0, 0, false];
  for (const target of await engine.request('plan', { paths, cwd: process.cwd() })) {
    for (let from: number | undefined = 0; from !== undefined;) {
      const result: RefuteResult = await engine
        .request('refute', { ...target, ...params, from }, hear)
        .finally(() => errors.clearProgress());
      const { findings, problems, next } = result;
      if (from === 0) errors.problems(problems);
      hasErrors ||= problems.length > 0;
      for (const finding of findings) {
        const line = values.json ? asJson(finding) : undefined;
        if (line !== undefined) out.say(line);
        else if (!values.json || finding.unread) report(words, finding);
      }
      tried += findings.length;
      found += findings.filter(({ counterexample }) => counterexample).length;
      from = next;
    }
  }
  if (tried === 0)
    words.say('There is no %total, %covers, %terminates, %reduces or %unique to try. Name a family with --family.');
  else if (found > 0 && !values.json) out.say(`Refuted ${found} of ${counted(tried, 'claim')}.`, 'red');
  else if (!values.json) out.say(`Refuted none of ${counted(tried, 'claim')}. ${NO_PROOF}`);
  return found > 0 || hasErrors ? STATUS.errors : STATUS.fine;
};
