// The signatures that the experiments work on.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readCaseFiles, type CaseFile } from '../../test/judge/mutate.js';
import { ROOT } from '../measure.js';

const CASES = join(ROOT, 'test/engine/cases');

export interface Sample {
  readonly name: string;
  readonly texts: readonly string[];
  readonly unsafe: boolean;
}

export function caseFiles(): CaseFile[] {
  return readCaseFiles(CASES);
}

/** Gives each case of the tests, after the prelude of its file. */
export function testCases(): Sample[] {
  return readdirSync(CASES).flatMap((file) => {
    const [prelude, ...cases] = readFileSync(join(CASES, file), 'utf8').split(/^(?=%%% )/m);
    return cases.map((body) => {
      const title = body.slice('%%% '.length, body.indexOf('\n'));
      return {
        name: `${basename(file, '.elf')}: ${title}`,
        texts: [prelude + body],
        unsafe: title.includes('(unsafe)'),
      };
    });
  });
}

export function filesIn(folder: string): Sample[] {
  return readdirSync(folder).map((name) => ({
    name,
    texts: [readFileSync(join(folder, name), 'utf8')],
    unsafe: false,
  }));
}

/** Gives the developments of the conformance suite as their authors wrote them. */
export function* developmentsOf(suite: string): Generator<Sample> {
  for (const line of readFileSync(join(suite, 'cases.jsonl'), 'utf8').trim().split('\n')) {
    const { id, dir, files, edit, unsafe = false } = JSON.parse(line);
    if (edit !== undefined) continue;
    const texts: string[] = files.map((file: string) => readFileSync(join(suite, 'corpus', dir, file), 'utf8'));
    if (texts.some((text) => text.includes('%total'))) yield { name: id, texts, unsafe };
  }
}
