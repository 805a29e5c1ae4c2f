// Reads errors and warnings out of a reply, line by line.
import type { Caveat, Location, Problem, Range } from '../../server/protocol.js';
import type { Part } from '../../syntax/diagnostic.js';

const HEADING = /^(.*):(\d+)\.(\d+)(?:-(\d+)\.(\d+))? (Error|Warning):\s*(.*)$/s;
/** A note on a file, or the bundled server's summary. */
const NOTE = /^\[(Opening file |Closing file |\d+ errors?[,:]|No errors, )/;
const TALLY = /^\d+ errors? found$/;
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
  return { ...location, kind: 'type', message: message.trim(), parts };
}

export class Transcript {
  private readonly remarks: Remark[] = [];
  private open: Remark | undefined;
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
    if (NOTE.test(line) || line.trim() === '') return;
    this.last = [...this.last.slice(1 - LAST_LINES), line];
  }

  /** For a reply that failed, so never empty: an error that names no place is put at `fallback`. */
  problems(fallback: Location): Problem[] {
    const errors = this.remarks
      .filter(({ isError }) => isError)
      .map(({ location, lines }) => problemOf(location, lines));
    const causes = errors.filter(({ message }) => !TALLY.test(message));
    if (errors.length > 0) return causes.length > 0 ? causes : errors;
    return [problemOf(fallback, ['The server gave up here. Its last words:', ...this.last])];
  }

  /** Twelf gives no warnings. The bundled server, in its place, does. */
  caveats(): Caveat[] {
    return this.remarks
      .filter(({ isError }) => !isError)
      .map(({ location, lines: [message = ''] }) => {
        return { ...location, kind: /^Not /.test(message) ? 'not-checked' : 'rests-on-trust', message };
      });
  }
}
