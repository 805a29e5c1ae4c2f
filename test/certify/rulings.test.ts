// No known proof passes the checks and fails the kernel, so here a link to the real kernel changes what it is told.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../src/features/checking/index.js';
import { checkText } from '../../src/features/checking/check-item.js';
import { goalAt } from '../../src/features/goals/panel.js';
import { Op } from '../../src/kernel/input.js';
import { Interrupt } from '../../src/lf/interrupt.js';
import { KernelLost, linkInThisThread } from '../../src/project/kernel-link.js';
import { forChecking } from '../../src/project/settings.js';
import { Workspace } from '../../src/project/workspace.js';
import { marked } from '../support/files.js';
import { DOUBLE, PADDING, TOTAL_PLUS } from './support.js';

function project({ alter = (submission) => submission, poll = () => {}, receive = (link) => link.receive() } = {}) {
  const sent = [];
  const startKernelThread = () => {
    const link = linkInThisThread(poll);
    const send = (batch, submissions) => {
      sent.push(...submissions.map(({ name, tag }) => name ?? tag));
      link.send(batch, submissions.map(alter));
    };
    return { ...link, send, receive: () => receive(link) };
  };
  const workspace = new Workspace({ poll() {}, output() {}, progress() {}, startKernelThread });
  const file = '/none/a.elf';
  const open = (text, settings = {}) =>
    workspace.open({ file, files: [{ file, kind: 'twelf' }], buffers: [{ file, text: text + PADDING }], settings });
  const load = (text, settings = {}) => {
    const context = open(text);
    return context.load(context.project, { ...forChecking(context.settings), ...settings });
  };
  return { sent, open, load, check: (text, settings) => check(open(text, settings), {}) };
}

const said = ({ problems, caveats }) => [...problems, ...caveats].map((each) => `${each.start.line}: ${each.message}`);

/** The kernel hears that `plus` holds of any three numbers. */
const falseModes = (submission) =>
  submission.tag === 'total' && submission.claims[0].modes.length === 3
    ? { ...submission, claims: [{ ...submission.claims[0], modes: ['input', 'input', 'input'] }] }
    : submission;

test('a refused proof is one error that names the theorem, and what uses it is not proved', () => {
  const report = project({ alter: falseModes }).check(TOTAL_PLUS + DOUBLE);
  expect(said(report)).toEqual(['9: The kernel does not accept the proof of plus', expect.stringMatching(/^14: /)]);
  expect(report.problems[0]).toMatchObject({ kind: 'kernel', parts: [{ label: 'because' }] });
  expect(report.summary).not.toMatch(/^OK/);
});

test('the goal panel and the check of one item wait for the ruling too', () => {
  const { open } = project({ alter: falseModes });
  const { text, range } = marked(TOTAL_PLUS.replace('%total M (plus', '%total M ($0plus'));
  expect(JSON.stringify(goalAt(open(text), range, false).lines)).toContain('Not proved: The kernel does not accept');
  const before = open(text.replace(/%total.*/, ''));
  expect(checkText(before, '%total M (plus M _ _).', false).problems).toMatchObject([{ kind: 'kernel' }]);
});

test('under %trustme, a proof that only the kernel refuses is trust', () => {
  const text = TOTAL_PLUS.replace('%total', '%trustme %total');
  expect(project({ alter: falseModes }).check(text, { unsafe: true }).summary).toMatch(/^No errors, but 1 trusted:/);
  expect(project().check(text, { unsafe: true }).summary).toMatch(/^OK/);
});

test('a refused declaration is an error, and its users get a warning', () => {
  const alter = (each) =>
    each.name === 'one' ? { ...each, code: [...each.code.slice(0, 3), ...each.code.slice(0, 3)] } : each;
  expect(said(project({ alter }).check(`${TOTAL_PLUS}one : nat = s z.\ntwo : nat = s one.\n`))).toEqual([
    '10: The kernel does not accept the declaration of one',
    '11: Not checked: it uses a declaration that the kernel refused',
  ]);
});

test.each([
  ['nothing of it', 'one : nat = s z.', 1],
  [
    'it through a type',
    'is : integer -> type. two : is 2. w : is 2 -> nat -> type. w/ : w two z. one : w two z = w/.',
    0,
  ],
])('after a %%use, an ill-typed declaration that mentions %s', (_, text, errors) => {
  const alter = (each) => (each.name === 'one' ? { ...each, code: [...each.code, Op.Lambda] } : each);
  const { problems } = project({ alter }).check(`%use equality/integers.\n${TOTAL_PLUS}${text}\n`);
  expect(problems.filter(({ kind }) => kind === 'kernel')).toHaveLength(errors);
});

test('a constructor that the kernel cannot read leaves its family without theorems', () => {
  const alter = (each) => (each.name === 'w' ? { ...each, code: [Op.Pi] } : each);
  const text = 'e : type. w : e.\nf : e -> type. %mode f +E. - : f E. %worlds () (f _). %total {} (f _).\n';
  expect(said(project({ alter }).check(text))).toEqual([
    '1: The kernel does not accept the declaration of w',
    '2: Not checked: it uses a declaration that the kernel refused',
  ]);
});

test('what the check has reported gets no second error, and a failed claim is not sent', () => {
  const { check, sent } = project();
  expect(check(`${TOTAL_PLUS}late : nat.\n${DOUBLE}`).problems).toMatchObject([{ kind: 'freeze' }]);
  expect(sent.filter((each) => each === 'total')).toHaveLength(1);
});

test('an edit sends only what it changed', () => {
  const { check, sent } = project();
  const after = (text) => (sent.splice(0), expect(check(text).summary).toMatch(/^OK/), [...sent]);
  const text = TOTAL_PLUS + DOUBLE;
  expect(after(text)).toHaveLength(10);
  expect(after(`% A comment.\n${text.replace('s : nat ->', 's :  nat ->')}`)).toEqual([]);
  expect(after(text.replace('plus/z : plus z N N', 'plus/z : plus z K K'))).toEqual(['plus/z']);
  expect(after(text)).toEqual([]);
  expect(after(`${text}%total {} (double _ _).\n`)).toEqual(['total']);
});

test('the errors of the check come before the kernel is waited for', () => {
  const order = [];
  const { open } = project({ receive: (link) => (order.push('kernel'), link.receive()) });
  check(open(`${TOTAL_PLUS}a : b.\n`), {}, ({ problems }) => order.push(problems[0].kind));
  expect(order).toEqual(['undeclared', 'kernel']);
});

test('a refusal stays on show while the kernel looks at an edit', () => {
  const { load } = project({ alter: falseModes });
  expect(load(TOTAL_PLUS).pendingFindings().problems).toEqual([]);
  load(TOTAL_PLUS).findings();
  expect(said(load(`\n${TOTAL_PLUS}`).pendingFindings())).toEqual(['10: The kernel does not accept the proof of plus']);
});

test('a kernel that fails at a declaration proves nothing further', () => {
  let polls = 0;
  const poll = () => {
    if (++polls === 5) throw new RangeError('Maximum call stack size exceeded');
  };
  const { check } = project({ poll });
  expect(said(check(TOTAL_PLUS + DOUBLE))).toEqual([
    '5: A term here is too deep or too large for the kernel',
    '9: Not proved: the kernel stopped before it',
    '14: Not proved: the kernel stopped before it',
  ]);
  expect(check(TOTAL_PLUS + DOUBLE).summary).toMatch(/^OK/);
});

test('a proof at which the kernel fails costs only the theorems that use it', () => {
  let reads = 0;
  const alter = (each) => ({
    ...each,
    get claims() {
      if (++reads === 1) throw new RangeError('Maximum call stack size exceeded');
      return each.claims;
    },
  });
  const { check } = project({ alter });
  const text = `${TOTAL_PLUS + DOUBLE}id : nat -> type. %mode id +N. - : id N. %worlds () (id _). %total {} (id _).\n`;
  expect(said(check(text))).toEqual([
    '9: A term here is too deep or too large for the kernel',
    '14: Not proved: it rests on plus, which did not check',
  ]);
  expect(check(text).summary).toMatch(/^OK/);
});

test('work that nobody asked for stops at its budget, and a command finishes it', () => {
  const { load, check } = project();
  const text = `${TOTAL_PLUS}big : nat = ${'s ('.repeat(100)}z${')'.repeat(100)}.\n`.repeat(60);
  load(text);
  const { caveats } = load(text, { itemBudget: 1 }).findings();
  expect(caveats.find(({ kind }) => kind === 'not-checked').message).toContain('the kernel needs too long');
  expect(check(text).summary).toMatch(/^OK/);
});

test('an interrupt at any point of the kernel leaves the next check right', () => {
  const expected = said(project({ alter: falseModes }).check(TOTAL_PLUS + DOUBLE));
  for (let at = 1; at <= 10; at++) {
    let polls = 0;
    const poll = () => {
      if (++polls === at) throw new Interrupt();
    };
    const { check } = project({ alter: falseModes, poll });
    expect(() => check(TOTAL_PLUS + DOUBLE)).toThrow(Interrupt);
    expect(said(check(TOTAL_PLUS + DOUBLE))).toEqual(expected);
  }
});

test("if the kernel's thread dies, the engine's thread does its work", () => {
  const receive = () => {
    throw new KernelLost();
  };
  expect(project({ receive }).check(TOTAL_PLUS + DOUBLE).summary).toMatch(/^OK/);
});

test('after any edits, the refusals are those of a first check', () => {
  const lines = (TOTAL_PLUS + DOUBLE + DOUBLE).split('\n');
  const alter = falseModes;
  const edits = fc.array(fc.subarray(lines, { minLength: lines.length - 2 }), { minLength: 2, maxLength: 6 });
  let refusals = 0;
  const property = fc.property(edits, (texts) => {
    const warm = project({ alter });
    for (const text of texts.map((kept) => kept.join('\n'))) {
      const report = warm.check(text);
      expect(report).toEqual(project({ alter }).check(text));
      refusals += report.problems.filter(({ kind }) => kind === 'kernel').length;
    }
  });
  fc.assert(property, { seed: Number(process.env.ELF_TEST_SEED ?? 1), numRuns: 20 });
  expect(refusals).toBeGreaterThan(0);
});
