import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interrupt } from '../../src/lf/interrupt.js';
import { firstOf } from '../../src/project/project.js';
import { forAsking } from '../../src/project/settings.js';
import { Workspace } from '../../src/project/workspace.js';
import { check, checkLive } from '../../src/features/checking/check.js';

const NAMES = ['nat', 'syntax', 'typing', 'evaluation', 'preservation', 'progress'];
const FILES = NAMES.map((name) => resolve(`examples/twelf/${name}.elf`));
const ORIGINAL = FILES.map((file) => readFileSync(file, 'utf8').split(/(?<=\.\n)/));
const ITEMS = ORIGINAL.flat();
const FAMILIES = ITEMS.flatMap((item) => /^(\S+) : .*type\./m.exec(item)?.[1] ?? []);
const CONSTANTS = ITEMS.flatMap((item) => /^(\S+) :/m.exec(item)?.[1] ?? []);

const family = fc.constantFrom(...FAMILIES);
const constant = fc.constantFrom(...CONSTANTS);
const spelled = (parts, ...choices) => fc.tuple(...choices).map((chosen) => String.raw({ raw: parts }, ...chosen));

/** Each reaches further than the names in it do. */
const insertion = fc.oneof(
  fc.constantFrom(...ITEMS),
  spelled`${constant} : ${family}.\n`,
  spelled`${fc.constantFrom('E', 'T', 'N', 'V', 'extra')} : ${family}.\n`,
  spelled`extra : ${family} -> ${family}.\n`,
  spelled`%infix left 5 ${constant}.\n`,
  spelled`%prefix 5 ${constant}.\n`,
  spelled`%freeze ${family}.\n`,
  spelled`%thaw ${family}.\n`,
  spelled`%subord (${family} ${family}).\n`,
  spelled`%name ${family} Q.\n`,
  spelled`%deterministic ${family}.\n`,
  spelled`alias = ${family}.\n`,
  spelled`%query * 2 ${family}.\n`,
  fc.constantFrom('%trustme ', '% ℕ\n', '%{', '}%', '(', '.', ' ', '%.'),
);

const edit = fc.record({
  file: fc.nat(FILES.length - 1),
  at: fc.nat(1000),
  kind: fc.constantFrom('insert', 'insert', 'insert', 'delete', 'swap', 'retype', 'respace', 'restore'),
  text: insertion,
  then: fc.constantFrom('check', 'check', 'check', 'live', 'ask', 'interrupt', 'reorder'),
});

function edited(items, { file, at, kind, text }) {
  const index = at % (items.length || 1);
  const [item = '', next = ''] = items.slice(index);
  const cut = at % (item.length || 1);
  if (kind === 'restore') return ORIGINAL[file];
  if (kind === 'swap') return items.toSpliced(index, 2, next, item);
  const replacement = {
    insert: [text, item],
    delete: [],
    retype: [item.slice(0, cut) + item.slice(cut + 1)],
    respace: [item.replace(' : ', ' :  ')],
  };
  return items.toSpliced(index, 1, ...replacement[kind]);
}

function workbench() {
  const state = { output: '', patience: Infinity };
  const workspace = new Workspace({
    poll: () => {
      if (state.patience-- < 0) throw new Interrupt();
    },
    output: (text) => (state.output += text),
    progress: () => {},
  });
  const report = (target) => {
    state.output = '';
    return { ...check(workspace.open(target), {}), output: state.output };
  };
  return { workspace, state, report };
}

test('after any edits, a check says what a first check says', () => {
  fc.assert(
    fc.property(fc.array(edit, { minLength: 4, maxLength: 10 }), fc.boolean(), (edits, unsafe) => {
      const texts = [...ORIGINAL];
      const targetOf = (order) => ({
        file: FILES[0],
        files: order.map((file) => ({ file, kind: 'twelf' })),
        buffers: FILES.map((file, index) => ({ file, text: texts[index].join('') })),
        settings: { unsafe, chatter: 2 },
      });
      const { workspace, state, report } = workbench();
      report(targetOf(FILES));
      for (const step of edits) {
        texts[step.file] = edited(texts[step.file], step);
        const target = targetOf(step.then === 'reorder' ? FILES.toSpliced(step.file, 1) : FILES);
        const context = workspace.open(target);
        if (step.then === 'live') checkLive(context, false);
        else if (step.then === 'ask') {
          context.load(firstOf(context.project, step.file + 1), forAsking(context.settings), { upTo: step.at });
        } else if (step.then === 'interrupt') {
          state.patience = step.at % 60;
          try {
            report(target);
          } catch (error) {
            if (!(error instanceof Interrupt)) throw error;
          }
          state.patience = Infinity;
        } else expect(report(target)).toEqual(workbench().report(target));
      }
    }),
    { seed: Number(process.env.ELF_TEST_SEED ?? 1), numRuns: Number(process.env.ELF_TEST_RUNS ?? 30) },
  );
});
