// :ElfRule and :ElfDerivation.
import {
  type Drawing,
  layOutDerivations,
  layOutRules,
  Ruler,
  type Sheet,
  unusualRunsIn,
} from '../../features/render/index.js';
import { Refusal } from '../../project/refusal.js';
import type { Adapter, CommandContext } from '../command.js';
import { derivationsIn, type PaneView } from '../derivations.js';
import type { Float } from '../editor.js';
import { bufferOf, type Place, signatureOf, sourceOf } from '../invocation.js';
import { asksForQueries } from '../modes.js';
import type { CommandOutcome } from '../outcome.js';

interface Link {
  name: string;
  file?: string;
  buf?: number;
  line?: number;
  column?: number;
}

declare module '../editor.js' {
  interface Calls {
    'drawing.measure': [{ runs: string[] }, { widths: number[]; floatWidth: number }];
    'drawing.show_rules': [Omit<Float, 'lines'> & { sheet: Sheet; links: Link[] }, undefined];
    'derivation.pane_at': [Place, PaneView | undefined];
    'derivation.show': [{ figures: ReturnType<typeof layOutDerivations>; links: Link[]; place: Place }, undefined];
  }
}

async function measure({ editor }: CommandContext, drawing: Drawing): Promise<{ ruler: Ruler; floatWidth: number }> {
  const runs = unusualRunsIn(drawing);
  const { widths, floatWidth } = await editor.call('drawing.measure', { runs });
  return { ruler: new Ruler(new Map(runs.map((run, index) => [run, widths[index]]))), floatWidth };
}

function linksOf({ invocation }: CommandContext, { constants }: Drawing): Link[] {
  const files = new Set(constants.flatMap(({ location }) => location?.file ?? []));
  const buffers = new Map([...files].map((file) => [file, bufferOf(invocation, file)?.buf]));
  return constants.map(({ name, location }) =>
    location ? { name, file: location.file, buf: buffers.get(location.file), ...location.start } : { name },
  );
}

/** A wider float is no easier to read. */
const MAX_FLOAT_WIDTH = 110;

async function rule(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, editor, progress } = context;
  const name = invocation.argument || undefined;
  const source = name ? sourceOf(invocation) : signatureOf(invocation);
  const { range } = source;
  const drawing = await server.ask('rule', { range, name });
  const { ruler, floatWidth } = await measure(context, drawing);
  const sheet = layOutRules(drawing, ruler, Math.min(floatWidth, MAX_FLOAT_WIDTH));
  await progress.end();
  const links = linksOf(context, drawing);
  await editor.call('drawing.show_rules', { sheet, links, range, highlight: false, source, place: invocation.place });
  return {};
}

async function drawingAtCursor(context: CommandContext): Promise<Drawing> {
  const { invocation, server, editor } = context;
  const view = await editor.call('derivation.pane_at', invocation.place);
  const inPane = view && derivationsIn(view.name);
  if (inPane) return inPane(context, view);
  const { range } = signatureOf(invocation);
  const { drawing, problems } = await server.ask(
    'derivation',
    { range, query: asksForQueries(context) },
    { isLong: true },
  );
  if (drawing) return drawing;
  const [{ start, message }] = problems;
  throw new Refusal(`There is nothing to draw, because of an error on line ${start.line}: ${message}`);
}

async function derivation(context: CommandContext): Promise<CommandOutcome> {
  const drawing = await drawingAtCursor(context);
  const figures = layOutDerivations(drawing, (await measure(context, drawing)).ruler);
  await context.progress.end();
  await context.editor.call('derivation.show', {
    figures,
    links: linksOf(context, drawing),
    place: context.invocation.place,
  });
  return {};
}

export const render: Adapter = { overtaking: { ElfRule: rule }, commands: { ElfDerivation: derivation } };
