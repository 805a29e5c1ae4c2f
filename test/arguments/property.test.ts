// A random move checks and its inverse restores every byte, and so does the removal of an added argument.
import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { isConfigName } from '../../src/project/config.js';
import { Document } from '../../src/project/document.js';
import { Files } from '../../src/project/files.js';
import { Random } from '../judge/random.js';
import { sharedServer } from '../support/programs.js';
import { add, edited, inverseOf, move } from './support.js';

const FOLDER = resolve(process.env.ELF_TEST_CORPUS ?? 'examples');
const RUNS = Number(process.env.ELF_TEST_RUNS ?? 20);
const SEED = Number(process.env.ELF_TEST_SEED ?? 1);
const CONFIGS = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter((name) =>
  isConfigName(basename(name)),
);

/** A refusal for any other reason means that the rewriting went wrong. */
const REASONS =
  /depends on|would come to mean|is given|an operator|Add parentheses|cannot change places|no position|forall and exists/;
/** Reconstruction and coverage go from left to right, and a %mode may repeat any name but its first. */
const ORDER_REASONS = /is ambiguous|Coverage|names two arguments/;
/** A rule's premises are run in their order. */
const RULE_REASONS = /the check would fail/;

test.for(CONFIGS)('%s', { timeout: 1_800_000 }, async (name, { skip }) => {
  const config = join(FOLDER, name);
  const server = sharedServer();
  const target = { file: config, config, settings: { unasked: true } };
  const check = (buffers) => server.ask('check', { ...target, buffers, quiet: true });
  const report = await check([]);
  if (report.problems.length > 0) skip('it does not check as it is');
  const files = new Files([], new Map());
  const originals = report.project.files.map(({ file }) => ({ file, text: files.read(file).text }));
  const symbols = (await server.ask('symbols', { ...target, everywhere: true })).filter(({ file, start }) => {
    const rest = files.read(file).text.slice(files.read(file).offsetAt(start));
    return (
      /^[^.=]*(->|<-|\})[^.=]*(->|<-)[^.=]*\./.test(rest) &&
      !/%block\s*$/.test(
        files
          .read(file)
          .lineText(start.line)
          .slice(0, start.column - 1),
      )
    );
  });
  const random = new Random(SEED);
  let made = 0;
  for (let run = 0; run < RUNS && symbols.length > 0; run++) {
    const symbol = random.pick(
      random.chance(0.5) ? symbols : [...symbols.filter(({ role }) => role === 'family'), symbols[0]],
    );
    const [one, other] = random.shuffled(
      random.pick([
        [1, 2],
        [1, 2],
        [1, 2, 3],
        [1, 2, 3, 4],
      ]),
    );
    const change = random.chance(0.7) ? move(one, other) : add(one, 'added-type');
    const label = `${symbol.name} in ${basename(symbol.file)}:${symbol.start.line}, ${JSON.stringify(change)}`;
    const start = originals.map(({ file, text }, at) => ({
      file,
      text: at === 0 && change.action === 'add' ? `added-type : type.\n${text}` : text,
    }));
    const offset =
      start.find(({ file }) => file === symbol.file).text.length -
      files.read(symbol.file).text.length +
      files.read(symbol.file).offsetAt(symbol.start);
    const apply = async (buffers, change, offset) => {
      const document = new Document(symbol.file, buffers.find(({ file }) => file === symbol.file).text);
      const range = document.rangeOf({ start: offset, end: offset });
      const { result, failure } = await server.request('changeArgument', {
        ...target,
        file: symbol.file,
        buffers,
        range,
        change,
      });
      return {
        refusal: failure?.message,
        buffers: result && buffers.map(({ file, text }) => ({ file, text: edited(file, text, result.edits) })),
      };
    };
    const there = await apply(start, change, offset);
    if (there.refusal) {
      const isOrderly = (symbol.role === 'family' ? ORDER_REASONS : RULE_REASONS).test(there.refusal);
      if (!isOrderly) expect.soft(there.refusal, label).toMatch(REASONS);
      continue;
    }
    made++;
    if (change.action === 'move') expect.soft((await check(there.buffers)).summary, label).toBe(report.summary);
    const back = await apply(there.buffers, inverseOf(change), offset);
    expect.soft(back.refusal, label).toBeUndefined();
    back.buffers?.forEach(({ text }, at) => expect.soft(text, label).toBe(start[at].text));
  }
  if (!process.env.ELF_TEST_CORPUS) expect(made).toBeGreaterThan(RUNS / 4);
});
