// Hover shows what each of its sources has to say about a place.
import type { Hover, Position } from 'vscode-languageserver';
import { textOf } from '../../features/goals/index.js';
import type { AtItem } from '../../features/shapes.js';
import type { Range } from '../protocol.js';
import type { Inquiry } from './session.js';

/** The text is shown as Twelf code. The client highlights the first range that a source gives. */
type HoverSource = (inquiry: Inquiry, at: AtItem) => Promise<{ text: string; range?: Range } | undefined>;

/** A constant's declaration, or else the type of the subterm. */
const typeOf: HoverSource = async (inquiry, at) => {
  const { role, range } = (await inquiry.tryAsking('definition', at)) ?? {};
  const { column } = at.range.start;
  const isOnName = range && range.start.column <= column && column < range.end.column;
  const constant = isOnName && role !== 'bound' && role !== 'free' && (await inquiry.tryAsking('constant', at));
  if (constant) {
    const comment = constant.comment?.split('\n').map((line) => `% ${line}`) ?? [];
    return { text: [...comment, constant.declaration.trimEnd(), constant.mode ?? ''].join('\n').trimEnd(), range };
  }
  const subterm = (await inquiry.tryAsking('typeAt', at))?.subterms.at(0);
  return subterm && { text: `${subterm.term} : ${subterm.type}`, range: subterm.range };
};

/** What an unfinished clause is given and owes, or what a theorem claims. */
const goalOf: HoverSource = async (inquiry, at) => {
  const goal = await inquiry.tryAsking('goal', at);
  return goal?.subject === 'unfinished' || goal?.subject === 'claimed' ? { text: textOf(goal.lines) } : undefined;
};

const SOURCES: HoverSource[] = [typeOf, goalOf];

/** A name may hold backticks, so the fence is longer than any run of them. */
function fenced(code: string): string {
  const fence = '`'.repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}twelf\n${code}\n${fence}`;
}

export async function hover(inquiry: Inquiry, position: Position): Promise<Hover | null> {
  const found = await Promise.all(SOURCES.map((source) => source(inquiry, inquiry.at(position))));
  const texts = found.flatMap((part) => part?.text ?? []);
  if (texts.length === 0) return null;
  const range = found.find((part) => part?.range)?.range;
  // The client lists the formats in its order of preference.
  const isMarkdown = inquiry.session.capabilities.textDocument?.hover?.contentFormat?.at(0) === 'markdown';
  return {
    contents: isMarkdown
      ? { kind: 'markdown', value: texts.map(fenced).join('\n\n') }
      : { kind: 'plaintext', value: texts.join('\n\n') },
    range: range && inquiry.snapshot.range(inquiry.file, range),
  };
}
