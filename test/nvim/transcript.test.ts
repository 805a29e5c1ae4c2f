// Layouts that twelf-server has and bin/elf-server does not.
import { expect, test } from 'vitest';
import { Transcript } from '../../src/nvim/external/transcript.js';
import { startOf } from '../../src/project/problem.js';

function problemsIn(reply: string) {
  const transcript = new Transcript((file, range) => ({ file, ...range }));
  for (const line of reply.split('\n')) transcript.hear(line);
  return transcript.problems(startOf('a')).map(({ start, message, parts }) => [start.line, message, parts]);
}

const AMBIGUOUS = 'a:2.1-2.5 Error: \nAmbiguous reconstruction\n';
const END = '[Closing file a]\na:1.1-3.9 Error: \n 2 errors found';

test('the count of errors and their echoes are left out, unless they are all there is', () => {
  const mismatch = 'a:3.1-3.2 Error: \nType mismatch\nExpected: nat\nsecond line\n';
  const parts = [
    { label: 'Expected', text: 'nat' },
    { label: '', text: 'second line' },
  ];
  expect(problemsIn(AMBIGUOUS + mismatch + END)).toEqual([[3, 'Type mismatch', parts]]);
  expect(problemsIn(AMBIGUOUS + END)).toEqual([[2, 'Ambiguous reconstruction', []]]);
});

test('a failure without a place, or without a word, is still an error', () => {
  expect(problemsIn('p : type.\n[Closing file a]\nNo worlds for p')).toMatchObject([[1, 'No worlds for p', [{}]]]);
  expect(problemsIn('')).toHaveLength(1);
});
