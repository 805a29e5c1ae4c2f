// Each file of cases/ has a prelude, then cases headed `%%% title`. Each case is checked after the prelude alone.
// A line that must be faulted ends in `% error «marked text»: words`, or `% warning: words`. `% shows: words` is output.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, textAt } from '../support/files.js';
import { sharedServer } from '../support/programs.js';

const FOLDER = new URL('cases/', import.meta.url);
const flat = (text) => text.replace(/\s+/g, ' ');

function expectations(text, word) {
  return text.split('\n').flatMap((line, index) => {
    const [found, marked, words] = new RegExp(`% ${word}(?: «(.*)»)?: (.*)`).exec(line) ?? [];
    if (!found) return [];
    return { line: index + 1, marked: marked ?? expect.anything(), said: expect.stringContaining(words) };
  });
}

function observed(text, findings) {
  const described = findings.map(({ start, end, message, parts = [] }) => ({
    line: start.line,
    marked: textAt(text, { start, end }),
    said: flat([message, ...parts.map((part) => `${part.label}: ${part.text}`)].join('; ')),
  }));
  return described.sort((one, other) => one.line - other.line);
}

test.each(readdirSync(FOLDER))('%s', async (name) => {
  const [prelude, ...cases] = readFileSync(new URL(name, FOLDER), 'utf8').split(/^(?=%%% )/m);
  const server = sharedServer();
  const file = folderWith()('case.elf');
  expect(cases).not.toEqual([]);
  for (const body of cases) {
    const [title] = body.split('\n');
    const text = prelude + body;
    const { result, events } = await server.request('check', {
      file,
      files: [{ file, kind: 'twelf' }],
      buffers: [{ file, text }],
      settings: { doubleCheck: true, chatter: 2, unsafe: title.includes('(unsafe)') },
    });
    expect.soft(observed(text, result.problems), title).toEqual(expectations(text, 'error'));
    expect.soft(observed(text, result.caveats), title).toEqual(expectations(text, 'warning'));
    const output = flat(events.map((event) => event.text ?? '').join(''));
    for (const { said } of expectations(text, 'shows')) expect.soft(output, title).toEqual(said);
  }
});
