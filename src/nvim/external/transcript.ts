// Reads errors and warnings out of a reply, line by line.
import { CAVEAT_KINDS } from '../../check/caveat.js';
import type { Caveat, Location, Problem, Range } from '../../server/protocol.js';
import type { Part } from '../../syntax/diagnostic.js';

const HEADING = /^(.*):(\d+)\.(\d+)(?:-(\d+)\.(\d+))? (Error|Warning):\s*(.*)$/s;
/** A note on a file, or the bundled server's summary. */
const NOTE = /^\[(Opening file |Closing file |\d+ errors?[,:]|No errors, )/;
/** Twelf's count of errors, and what it could not infer because of them. */
const ECHOES = [/^\d+ errors? found$/, /^Ambiguous (level|reconstruction)$/];
const LAST_LINES = 10;

interface Remark {
  location: Location;
  isError: boolean;
  lines: string[];
}

function problemOf(location: Location, [message = 'Refused', ...rest]: string[]): Problem {
  const parts = rest.map((line): Part => {
    const [, label = '', text = line] = /^\s*([A-Za-z]+(?: [a-z]+)?):\s+(.*)$/s.exec(line) ?? [];
    return { label, text };
  });
  const hole = parts.find(({ label }) => label === 'hole');
  const others = parts.filter((part) => part !== hole);
  return { ...location, kind: 'type', message: message.trim(), parts: others, ...(hole && { hole: hole.text }) };
}

function unlessAll(problems: Problem[], unwanted: RegExp): Problem[] {
  const rest = problems.filter(({ message }) => !unwanted.test(message));
  return rest.length > 0 ? rest : problems;
}

export class Transcript {
  private readonly remarks: Remark[] = [];
  private open: Remark | undefined;
  /** Twelf gives the reason for an ABORT after it has closed the file. */
  private last: string[] = [];

  /** `place` is given what precedes the position, which ends in the name of a file. */
  constructor(private readonly place: (name: string, range: Range) => Location | undefined) {}

  hear(line: string): void {
    const [, name, ...fields] = HEADING.exec(line) ?? [];
    const [row, column, endRow = row, endColumn = column, kind, rest] = fields;
    const range = { start: { line: +row, column: +column }, end: { line: +endRow, column: +endColumn } };
    const location = name === undefined ? undefined : this.place(name, range);
    if (location) this.remarks.push((this.open = { location, isError: kind === 'Error', lines: rest ? [rest] : [] }));
    else if (NOTE.test(line)) this.open = undefined;
    else if (line.trim() !== '') this.open?.lines.push(line);
    if (NOTE.test(line)) this.last = [];
    else if (line.trim() !== '') this.last = [...this.last.slice(1 - LAST_LINES), line];
  }

  /** For a reply that failed, so never empty: an error that names no place is put at `fallback`. */
  problems(fallback: Location): Problem[] {
    const errors = this.remarks
      .filter(({ isError }) => isError)
      .map(({ location, lines }) => problemOf(location, lines));
    if (errors.length > 0) return ECHOES.reduce(unlessAll, errors);
    return [problemOf(fallback, [...this.last, 'The server names no place for this error.'])];
  }

  /** Twelf gives no warnings. The bundled server, in its place, does. */
  caveats(): Caveat[] {
    return this.remarks
      .filter(({ isError }) => !isError)
      .map(({ location, lines }) => {
        const { message, parts } = problemOf(location, lines);
        const kind = CAVEAT_KINDS.find((each) => parts.some(({ label, text }) => label === 'kind' && text === each));
        return { ...location, kind: kind ?? 'not-checked', message };
      });
  }
}
