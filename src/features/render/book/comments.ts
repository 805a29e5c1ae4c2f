// Reads the comments between two items as Markdown. What is laid out by hand, such as code or a rule, stays as it is.

export interface Comment {
  readonly markdown: string;
  /** The comment stands on the last line of the item before it. */
  readonly isBeside: boolean;
  /** No blank line parts it from the item after it. */
  readonly isAbove: boolean;
}

/** A bar may be part of a rule, but a border only sets text off. */
const BAR = /^\s*([-=─_])\1{3,}/;
const ONLY_BAR = /^\s*([-=─_])\1{3,}\s*$/;
const BORDER = /^\s*([~*%#])\1{3,}\s*$/;
/** In `# of steps`, the sign is a word. */
export const HEADING = /^(#{2,6} +\S|# +[^\s\p{Ll}])/u;
const FENCE = /^\s*(`{3,}(?!.*`)|~{3,})/;
/** A line that is shorter than this, even with the next word, was ended on purpose. */
const SHORT_LINE = 56;

function dedent(lines: readonly string[]): string[] {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent).trimEnd());
}

function expandTabs(line: string): string {
  let grown = 0;
  return line.replace(/\t/g, (_, index: number) => {
    const width = 8 - ((index + grown) % 8);
    grown += width - 1;
    return ' '.repeat(width);
  });
}

function isTitle(line: string): boolean {
  return line.length < 70 && /^[\p{L}\d]/u.test(line) && !/[.,;:]$|: |->|<-/.test(line);
}

function isCode(lines: readonly string[]): boolean {
  const text = lines.join('\n');
  const startsItem = /^\s*(%[a-z]+ |\S+\s*[:=](\s|$))/.test(lines[0]) && /\.\s*(%.*)?$/m.test(text);
  return (
    (startsItem && /^\s*%|^\s*\S+\s+[:=]\s|->|<-/.test(text)) ||
    lines.some((line) => /^\s*((<-|->) |%[a-z]+ .*[^a-z]\.$)/.test(line))
  );
}

/** Markdown drops the cells that a row has more than its head, as a `|-` in one would give it. */
function isTable(lines: readonly string[]): boolean {
  const cellsIn = (line: string): number =>
    line
      .trim()
      .replace(/^\||\|$/g, '')
      .split(/(?<!\\)\|/).length;
  const head = lines.findIndex(isTableBar) - 1;
  return head >= 0 && lines.slice(head).every((line) => cellsIn(line) === cellsIn(lines[head]));
}

function isTableBar(line: string): boolean {
  return /^[-:|\s]*$/.test(line) && line.includes('|') && line.includes('-');
}

function isLaidOut(lines: readonly string[]): boolean {
  if (isTable(lines)) return false;
  const aligned = lines.filter((line) => /[^\s.]\s{3,}\S/.test(line)).length;
  const isDrawn = lines.some((line) => BAR.test(line) || /\s-{6,}/.test(line) || isTableBar(line));
  const isGrammar = lines.length > 1 && lines.some((line) => /\s::=|^\s*\|\s/.test(line));
  return isDrawn || isGrammar || aligned > 1 || isCode(lines);
}

function fenced(lines: readonly string[]): string {
  const longest = (lines.join('\n').match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return [fence, ...dedent(lines), fence].join('\n');
}

/** With `isBordered`, a border stands right above it or below it. */
function paragraphOf(all: readonly string[], isBordered: boolean): string {
  const worded = all.filter((line) => !ONLY_BAR.test(line));
  if (worded.length === 0) return '';
  // A bar above a single line is an axiom, unless one stands below it too.
  const isSetOff = isBordered || ONLY_BAR.test(all[all.length - 1]);
  const title = worded[0].trim();
  if (worded.length === 1 && isSetOff && isTitle(title.replace(/\.$/, '')) && !isLaidOut(worded)) return `## ${title}`;
  const inner = all.slice(all.indexOf(worded[0]), all.lastIndexOf(worded[worded.length - 1]) + 1);
  const lines = inner.length === worded.length && (isSetOff || worded.length > 1) ? worded : all;
  if (isLaidOut(lines)) return fenced(lines);
  const endsEarly = (line: string, next = ''): boolean =>
    next !== '' && line.length + next.trim().split(' ')[0].length < SHORT_LINE;
  return lines.map((line, index) => (endsEarly(line, lines[index + 1]) ? `${line}  ` : line)).join('\n');
}

function markdownOf(lines: readonly string[]): string {
  const parts: string[] = [];
  for (let from = 0, to; from < lines.length; from = to) {
    const isFence = (line: string): boolean => FENCE.test(line) && !BORDER.test(line);
    const isBreak = (line: string): boolean => line.trim() === '' || BORDER.test(line);
    to = from + 1;
    if (isBreak(lines[from])) continue;
    if (isFence(lines[from])) {
      const mark = (FENCE.exec(lines[from]) as RegExpExecArray)[1];
      const closing = new RegExp(`^\\s*${mark}+\\s*$`);
      while (to < lines.length && !closing.test(lines[to++]));
      const code = lines.slice(from + 1, closing.test(lines[to - 1]) && to > from + 1 ? to - 1 : to);
      // Only the name of a language is left out of what follows a fence.
      parts.push(fenced(/^\s*(`+|~+)[a-z]*\s*$/.test(lines[from]) && code.length > 0 ? code : [lines[from], ...code]));
    } else if (HEADING.test(lines[from])) parts.push(lines[from]);
    else {
      while (to < lines.length && !isBreak(lines[to]) && !isFence(lines[to]) && !HEADING.test(lines[to])) to++;
      const isBordered = [lines[from - 1], lines[to]].some((line = '') => BORDER.test(line));
      parts.push(paragraphOf(lines.slice(from, to), isBordered));
    }
  }
  return parts.filter(Boolean).join('\n\n');
}

function ofLineComments(written: readonly string[]): string {
  const isRow = (line: string): boolean => /^%{4,}$/.test(line);
  const isBoxed = written.some(isRow) && written.every((line) => line.endsWith('%'));
  const lines = written.map((line) => {
    // The Twelf Wiki gives a page its title in the first way.
    const title = /^%%! *title: *"?(.+?)"?$/.exec(line) ?? /^%{3,} +(\S.*?) +%{2,}$/.exec(line);
    if (title) return `## ${title[1]}`;
    if (isRow(line)) return line;
    const text = line.replace(/^%+(!(?= |$))? ?/, '');
    return isBoxed ? text.replace(/(^|\s)%+$/, '') : text;
  });
  const isHeading =
    /^%%% /.test(written[0]) && isTitle(lines[0].trim()) && (lines.length === 1 || /^\w+: /.test(lines[1]));
  return markdownOf(isHeading ? [`## ${lines[0].trim()}`, ...dedent(lines.slice(1))] : dedent(lines));
}

function ofBlockComment(written: string): string {
  // The Twelf Wiki marks its prose with one `!`.
  const [first, ...rest] = written
    .replace(/^%\{!(?!!)(.*)!\}%$/s, '%{$1}%')
    .slice(2, -2)
    .split('\n')
    .map(expandTabs);
  return markdownOf([first.trim(), ...dedent(rest)]);
}

function endOfBlock(text: string, start: number): number {
  const marks = /%\{|\}%/g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(text));)
    if ((depth += mark[0] === '%{' ? 1 : -1) === 0) return marks.lastIndex;
  return text.length;
}

/** A comment beside an item goes on in the lines that start in its own column. */
function linesBeside(lines: readonly string[], column: number): string[] {
  const end = lines.findIndex((line, index) => index > 0 && expandTabs(line).indexOf('%') !== column);
  return lines.slice(0, end < 0 ? undefined : end);
}

/** Reads the comments from `from` to `to`, between two items or tokens. Whatever follows a `%.` is not read. */
export function commentsIn(text: string, from = 0, to = text.length): Comment[] {
  const gap = text.slice(from, to);
  const comments: Comment[] = [];
  const lineComments = /%[^\n]*(?:\n[ \t]*%(?![{.])[^\n]*)*/y;
  for (let start = 0; (start = gap.indexOf('%', start)) >= 0 && gap[start + 1] !== '.';) {
    const isBeside = from > 0 && gap.lastIndexOf('\n', start) < 0;
    let end: number;
    let markdown: string;
    if (gap[start + 1] === '{') markdown = ofBlockComment(gap.slice(start, (end = endOfBlock(gap, start))));
    else {
      lineComments.lastIndex = start;
      const all = (lineComments.exec(gap) as RegExpExecArray)[0].split('\n');
      const at = from + start;
      const lines = isBeside
        ? linesBeside(all, expandTabs(text.slice(text.lastIndexOf('\n', at) + 1, at)).length)
        : all;
      end = start + lines.join('\n').length;
      markdown = ofLineComments(lines.map((line) => expandTabs(line.trim())));
    }
    const isLast = /^[ \t]*\n?[ \t]*$/.test(gap.slice(end));
    if (markdown !== '') comments.push({ markdown, isBeside, isAbove: isLast && !isBeside });
    start = end;
  }
  return comments;
}
