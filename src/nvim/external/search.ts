// One query at the external server's `top`.
import type { Span } from '../../lf/provenance.js';
import { Document } from '../../project/document.js';
import { Refusal } from '../../project/refusal.js';
import type { Location, Solution, SolveResult } from '../../server/protocol.js';
import type { Conversation } from './conversation.js';
import type { Emit } from './signature.js';
import { onOneLine } from './texts.js';
import { Transcript } from './transcript.js';

const EXHAUSTED = /^(No more solutions|the query has no solution)$/;

function solutionOf(lines: string[]): Solution {
  const text = lines.join('\n');
  const [answer, left = ''] = text.split(/^Remaining constraints:\n/m);
  const entries = (part: string): string[] => part.split(/[;.](?:\n|$)/).filter((entry) => entry !== '');
  const bindings = entries(answer).flatMap((entry) => {
    const [, name, value] = /^(\S+) =\s+(.*)$/s.exec(entry) ?? [];
    return name ? [{ name, value }] : [];
  });
  return { bindings, constraints: entries(left), text };
}

export class ExternalSearch {
  private readonly typed: Document;
  private solutions = 0;

  constructor(
    private readonly server: Conversation,
    private readonly document: Document,
    private readonly goal: Span,
  ) {
    this.typed = new Document('', `${onOneLine(document.slice(goal))} .`);
  }

  /** The query is sent only at the prompt, where it cannot be taken for a command. */
  async start(tabled: boolean, count: number, emit: Emit): Promise<SolveResult> {
    const command = tabled ? 'Table.top' : 'top';
    if ((await this.server.send(command, () => {}, true)) !== '?- ')
      throw new Refusal(`The server refused "${command}".`);
    return this.pursue(this.typed.text, count, emit);
  }

  more(count: number, emit: Emit): Promise<SolveResult> {
    return this.pursue(';', count, emit);
  }

  private async pursue(first: string, count: number, emit: Emit): Promise<SolveResult> {
    for (let left = count < 0 ? Infinity : Math.max(count, 1), input = first; left > 0; left--, input = ';') {
      const transcript = new Transcript((name, range) =>
        name.endsWith('stdIn') ? this.place(this.typed.spanOf(range)) : undefined,
      );
      const lines: string[] = [];
      const hear = (line: string): void => {
        transcript.hear(line);
        if (line === 'Solving...')
          return emit({ type: 'solving', query: this.document.slice(this.goal), dialect: 'twelf' });
        lines.push(line);
        // The trace of a search ends in a line of this kind, and the answer follows it.
        if (line.startsWith('% ')) emit({ type: 'output', text: `${lines.splice(0).join('\n')}\n` });
      };
      const ending = await this.server.send(input, hear, true);
      if (ending === 'OK') throw new Refusal('The server was interrupted, so the search has ended.');
      if (ending !== 'More? ') {
        const isExhausted = ending === '?- ' && EXHAUSTED.test(lines.at(-1) ?? '');
        const problems = isExhausted ? [] : transcript.problems(this.document.locate(this.goal));
        return { state: isExhausted ? 'exhausted' : 'failed', solutions: this.solutions, problems };
      }
      this.solutions++;
      emit({ type: 'solution', solution: solutionOf(lines) });
    }
    return { state: 'paused', solutions: this.solutions, problems: [] };
  }

  private place({ start, end }: Span): Location {
    const length = this.goal.end - this.goal.start;
    return this.document.locate({ start: Math.min(start, length), end: Math.min(end, length) }, this.goal.start);
  }
}
