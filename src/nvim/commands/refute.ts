// :ElfRefute, and the pane that shows what it finds. All of the pane's text can be pasted into the file.
import { type Finding, findingParts, headline, NO_PROOF, type RefuteResult } from '../../features/refute/index.js';
import { counted, layOutParts } from '../../server/problem-text.js';
import type { Adapter, CommandContext } from '../command.js';
import { counterexampleOf, keepCounterexample } from '../counterexample.js';
import { drawsDerivations } from '../derivations.js';
import { type Invocation, nameOf, signatureOf } from '../invocation.js';
import { integerIn } from '../options.js';
import { type CommandOutcome, say } from '../outcome.js';
import { subjectOf } from '../preferences.js';

const PANE = { name: 'counterexample', keys: { d: 'ElfDebug counterexample', D: 'ElfDerivation' } };
/** A first look shows a wrong proof at once, while the search for a false statement goes on. */
const SECONDS = { firstLook: 0.5, usual: 10, withSize: 60 };
const MAX_SIZE = 200;

drawsDerivations(PANE.name, ({ session }) => counterexampleOf(session).drawing);

function comments(lines: readonly string[]): string[] {
  return lines.map((line) => `% ${line}`);
}

function linesOf(invocation: Invocation, finding: Finding): string[] {
  const { counterexample } = finding;
  const described = comments([headline(finding), ...layOutParts(findingParts(finding))]);
  if (counterexample === undefined) return described;
  const { declarations, pasteAfter } = counterexample;
  const place = `${nameOf(invocation, pasteAfter.file)}:${pasteAfter.end.line}`;
  const keys = '% d opens the goal in the debugger, and D draws the inputs.';
  if (declarations.length === 0) return [...described, keys];
  return [...described, keys, `% This text checks after ${place}.`, ...declarations.join('\n').split('\n')];
}

function refuted({ findings }: RefuteResult): Finding | undefined {
  const found = findings.filter(({ counterexample }) => counterexample);
  return found.find(({ counterexample }) => counterexample?.refutes === 'statement') ?? found.at(0);
}

function present({ invocation, session }: CommandContext, result: RefuteResult): CommandOutcome {
  const { findings, problems } = result;
  const found = refuted(result);
  const subject = subjectOf(invocation, session.preferences);
  keepCounterexample(session, found?.counterexample && { ...found.counterexample, subject });
  const lines = found ? linesOf(invocation, found) : findings.flatMap((each) => linesOf(invocation, each));
  const errors = problems.length > 0 ? counted(problems.length, 'error') : undefined;
  if (!found) lines.push(`% ${NO_PROOF}`);
  if (errors) lines.push(`% The files have ${errors} apart from failed claims: :ElfCheckConfig`);
  const telling = findings.length === 1 ? findings[0] : findings.find(({ unread }) => unread);
  const none = telling ? headline(telling) : `No counterexample to ${findings.length} claims.`;
  const verdict = found ? headline(found) : none;
  const said = say(
    errors ? `Despite ${errors} in the files: ${verdict}` : verdict,
    found || errors ? 'warning' : 'info',
  );
  return { ...said, pane: { ...PANE, lines } };
}

async function start(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress } = context;
  const { range } = signatureOf(invocation);
  const complaint = `:ElfRefute takes a size from 0 to ${MAX_SIZE}`;
  const size = invocation.argument === '' ? undefined : integerIn(invocation.argument, [0, MAX_SIZE], complaint);
  progress.set('refuting');
  const first = await server.ask('refute', { range, size, seconds: SECONDS.firstLook });
  const isHurried = first.findings.some(({ mayShrink }) => mayShrink);
  const early = isHurried ? undefined : refuted(first);
  const mayGoOn = (finding: Finding): boolean =>
    finding.counterexample
      ? finding.claim === 'total' && !finding.isComplete && finding.size !== size
      : !finding.isComplete && finding.size !== size;
  const isOver = early
    ? early.counterexample?.refutes === 'statement' || !mayGoOn(early)
    : !isHurried && !first.findings.some(mayGoOn);
  if (isOver) return present(context, first);
  const seconds = (size === undefined ? SECONDS.usual : SECONDS.withSize) / first.findings.length;
  const goOn = (): Promise<RefuteResult> => server.ask('refute', { range, size, seconds });
  if (early === undefined) return present(context, await goOn());
  const next = async (): Promise<CommandOutcome> => {
    const result = await goOn();
    const { counterexample, size: reached } = refuted(result) ?? early;
    if (counterexample?.refutes === 'statement') return present(context, result);
    return say(`The statement of ${early.family} has no counterexample up to size ${reached}.`);
  };
  return { ...present(context, first), next };
}

export const refute: Adapter = { background: { ElfRefute: start } };
