// :ElfGoal, :ElfPremise and :ElfDirectives, and what Lua asks for the panel and the motions to holes.
import type { GoalPanel } from '../../features/goals/index.js';
import { Refusal } from '../../project/refusal.js';
import type { Position } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { signatureOf } from '../invocation.js';
import { asksForQueries } from '../modes.js';
import { integerIn } from '../options.js';
import type { CommandOutcome } from '../outcome.js';
import { applyFirst, applyProposed } from './proof-help.js';
import { typeOfConstant } from './types.js';

/** `serial` tells the panel which of its questions this answers. */
type View = Pick<GoalPanel, 'premises' | 'variables'> & { serial: number; text: PanelText };

/** A mark has its line and its bytes, counted from 0. */
interface PanelText {
  lines: string[];
  marks: { line: number; start: number; end: number; role: string }[];
}

declare module '../editor.js' {
  interface Calls {
    'goal.show': [View, undefined];
  }
}

function panelText(lines: GoalPanel['lines']): PanelText {
  const marks = lines.flatMap((pieces, line) => {
    let end = 0;
    return pieces.flatMap(([text, role]) => {
      const start = end;
      end += Buffer.byteLength(text);
      return role ? { line, start, end, role } : [];
    });
  });
  return { lines: lines.map((pieces) => pieces.map(([text]) => text).join('')), marks };
}

/** The argument comes from lua/elf/goal.lua. A place that has no goal is no error: the panel says why. */
async function viewOf(context: CommandContext): Promise<View> {
  const { invocation, server } = context;
  const [serial, width] = invocation.argument.split(' ').map(Number);
  try {
    const { range } = signatureOf(invocation);
    const target = server.target(undefined, { width });
    const { lines, premises, variables } = await server.send('goal', {
      ...target,
      range,
      query: asksForQueries(context),
    });
    return { text: panelText(lines), premises, variables, serial };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      text: panelText([[[`% ${error.message.split('\n')[0]}`, 'heading']]]),
      premises: [],
      variables: [],
      serial,
    };
  }
}

/** Lua has opened the panel, unless there is no signature for it to follow. */
async function fillPanel(context: CommandContext): Promise<CommandOutcome> {
  signatureOf(context.invocation);
  await context.editor.call('goal.show', await viewOf(context));
  return {};
}

/** A move of the cursor starts no server. */
async function followCursor(context: CommandContext): Promise<View[]> {
  return context.session.server.running ? [await viewOf(context)] : [];
}

function premise(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server } = context;
  const { range } = signatureOf(invocation);
  const number = integerIn(invocation.argument || 1, [1, Infinity], 'Give the number of a premise in the panel');
  return applyProposed(context, () => server.ask('premise', { range, number }));
}

/** `K` in the panel shows the declaration there, and not at the source's cursor. */
async function typeInPanel(context: CommandContext): Promise<CommandOutcome> {
  const { float } = await typeOfConstant(context);
  return { note: float?.lines.flatMap((line) => line.split('\n')) };
}

/** The argument counts holes from the cursor, backwards if it is negative. The count wraps around the file. */
async function hole({ invocation, server }: CommandContext): Promise<[{ position?: Position }]> {
  const { line, column } = signatureOf(invocation).range.start;
  const steps = Number(invocation.argument);
  const holes = await server.ask('holes', {});
  const isPassed = (each: Position): boolean => (each.line - line || each.column - column) < (steps > 0 ? 1 : 0);
  return [{ position: holes.at((holes.filter(isPassed).length + (steps > 0 ? steps - 1 : steps)) % holes.length) }];
}

export const goals: Adapter = {
  commands: { ElfPremise: premise, ElfDirectives: applyFirst('directives', 'trying directives') },
  overtaking: { typeInPanel },
  immediate: { ElfGoal: fillPanel },
  questions: { hole },
  readings: { goal: followCursor },
};
