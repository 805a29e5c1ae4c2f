import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PADDING } from '../certify/support.js';
import { folderWith, SPIN } from '../support/files.js';
import { elf } from '../support/programs.js';
import { courseWith, edited, NUMBERS, OPEN, SOLVED, SUCC, verdicts, verdictsIn, ZERO, ZERO_CASES } from './support.js';

const linesOf = (stdout: string) => stdout.split('\n').map((line) => JSON.parse(line));
const against = (cwd: string, args: string[] = [], options = {}) =>
  elf(cwd, ['audit', '--against', 'task', ...args, 'ann'], options);
const alone = (text: string) => verdicts(OPEN, text, { task: undefined });

describe('elf audit', () => {
  test('gives each theorem a line of JSON, and writes nothing', async () => {
    const path = courseWith(OPEN, edited(SOLVED, 'zero z plus/z', 'zero z _'));
    const { stdout, stderr, status } = await against(path(), ['--json']);
    expect(linesOf(stdout)).toMatchObject([
      { family: 'zero', verdict: 'failed', file: path('ann/main.elf'), start: { line: 9 } },
      { family: 'succ', verdict: 'proved', trusts: [] },
    ]);
    expect([stderr, status, readdirSync(path('ann'))]).toEqual(['', 1, ['main.elf', 'sources.cfg']]);
  });

  test.each([
    ['zero z plus/z.', 'zero (z plus/z.', 9],
    ['%worlds () (zero _ _).', '%worlds (none) (zero _ _).', 11],
    ['%mode zero +N -D.', '%mode zero +N.', 8],
  ])('a failed theorem points at its error, in place of %s', async (right, wrong, line) => {
    const { stdout } = await against(courseWith(OPEN, edited(SOLVED, right, wrong))(), ['--json']);
    expect(linesOf(stdout)).toMatchObject([{ verdict: 'failed', start: { line } }, { verdict: 'proved' }]);
  });

  test.each([
    [{}, /^zero: refused: b.elf does not exist/],
    [{ 'b.elf': `${ZERO}\0` }, /^zero: refused: .*binary/],
  ])('a theorem is not just missing if a file cannot be read: %#', async (files, zero) => {
    const handIn = { 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': NUMBERS + SUCC, ...files };
    expect(await verdicts(OPEN, handIn)).toEqual([expect.stringMatching(zero), 'succ: proved']);
  });

  test('without a task, says what is taken on trust', async () => {
    const lemma = edited(ZERO, ZERO_CASES, '', 'zero', 'help', '%total', '%trustme %total');
    const text = NUMBERS + lemma + edited(ZERO, ZERO_CASES, '- : zero N D <- help N D.\n') + SUCC;
    const { stdout, status } = await elf(folderWith({ 'a.elf': text })(), ['audit', '--json', 'a.elf']);
    expect([linesOf(stdout).map(({ verdict, trusts }) => [verdict, ...trusts].join()), status]).toEqual([
      ['trusted,help', 'trusted,help', 'proved'],
      1,
    ]);
  });

  test.each([
    ['%thaw nat. w : nat.', 'zero: trusted: nat is thawed after the proof'],
    ['%trustme w : nat.', 'zero: trusted: nat gains a rule after the proof'],
    ['w : nat.', 'zero: failed: nat gains a rule after the proof'],
  ])('a theorem does not outlast %s', async (late, verdict) => {
    expect(await alone(NUMBERS + ZERO + late)).toEqual([verdict]);
  });

  test('a proof that reasons inside a constraint domain is not certified', async () => {
    const text = `%use equality/integers. is : integer -> type. is/2 : is 2. unit : type.
      t : unit -> is (1 + 1) -> type. %mode t +U -D. - : t U is/2. %worlds () (t _ _). %total {} (t _ _).`;
    expect(await alone(text)).toEqual([expect.stringMatching(/^t: uncertified/)]);
  });

  test.each(['', PADDING])('a proof that keeps the kernel busy leaves time for the next: %#', async (padding) => {
    const doubled = Array.from({ length: 50 }, (_, at) => `d${at + 1} = fork d${at} d${at}.`).join(' ');
    const text = `tree : type. d0 : tree. fork : tree -> tree -> tree. ${doubled}
      slow : tree -> type. %mode slow +T. - : slow d0. - : slow (fork L R) <- slow d50.
      %worlds () (slow _). %trustme %total T (slow T).\n${NUMBERS + ZERO + padding}`;
    const { stdout } = await elf(folderWith({ 'a.elf': text })(), ['audit', '--json', '--seconds', '4', 'a.elf']);
    expect(linesOf(stdout).map(({ verdict }) => verdict)).toEqual(['stopped', 'proved']);
  });

  test('without a task, an error makes the status 1, since it may hide a theorem', async () => {
    const path = folderWith({ 'a.elf': NUMBERS + ZERO + edited(SUCC, '%total D', '%total (D') });
    const { stdout, status } = await elf(path(), ['audit', 'a.elf']);
    expect([stdout.split('\n').at(-1), status]).toEqual(['Proved 1 of 1 theorem, with 1 error', 1]);
  });

  test.each([
    [NUMBERS, /has no %total/],
    [edited(OPEN, '%worlds () (zero _ _).', ''), /main.elf:\d+.1: zero needs a declaration, a %mode and a %worlds/],
    [`${OPEN}(`, /the task has an error at/],
    [edited(OPEN, '%worlds () (zero', '%worlds (typo) (zero'), /main.elf:9.1: .*typo/],
    [edited(OPEN, '%worlds () (zero', '%block b : block {n:typo}. %worlds (b) (zero'), /main.elf:9.28: .*uses b/],
    [edited(OPEN, '(zero _ _).\n', '(typo _ _).\n%trustme '), /main.elf:9.1: .*typo/],
    [edited(OPEN, '%worlds () (zero', '%mode zero -N. %worlds () (zero'), /main.elf:9.1: /],
  ])('a faulty task is wrong usage: %#', async (task, message) => {
    const { stdout, stderr, status } = await against(courseWith(task, SOLVED)());
    expect([stdout, stderr, status]).toEqual(['', expect.stringMatching(message), 2]);
  });

  test('two hand-ins at once are wrong usage', async () => {
    expect(await against(courseWith(OPEN, SOLVED)(), ['task'])).toMatchObject({ stdout: '', status: 2 });
  });

  test('a rule of the task that does not check cannot just be deleted', async () => {
    const task = edited(OPEN, 'zero :', 'plus/typo : plus z N.\nzero :');
    expect((await verdicts(task, SOLVED))[0]).toMatch(/the task's own plus has a rule that does not check/);
  });
});

describe('a hand-in is untrusted', () => {
  const REFUSED = [expect.stringMatching(/^zero: refused/), expect.stringMatching(/^succ: refused/)];

  test.each([
    '../bob/main.elf',
    '../ann2/main.elf',
    '../bob/sources.cfg',
    'link.elf',
    'linked/main.elf',
    '../none.elf',
  ])('it may not list %s', async (name) => {
    const others = { 'bob/sources.cfg': 'main.elf', 'bob/main.elf': SOLVED, 'ann2/main.elf': SOLVED };
    const path = folderWith({ ...others, 'task/sources.cfg': 'a.elf', 'task/a.elf': OPEN, 'ann/sources.cfg': name });
    symlinkSync(path('bob/main.elf'), path('ann/link.elf'));
    symlinkSync(path('bob'), path('ann/linked'));
    expect(await verdictsIn(path())).toEqual(REFUSED);
    expect(await verdictsIn(path(), { paths: ['ann/link.elf'] })).toEqual(REFUSED);
  });

  test('it may not borrow a configuration, by a link or from the folder above', async () => {
    const path = folderWith({ 'sources.cfg': 'key.elf', 'key.elf': SOLVED, 'task/a.elf': OPEN, 'ann/notes': '' });
    expect(await verdictsIn(path(), { task: 'task/a.elf' })).toEqual(REFUSED);
    symlinkSync(path('sources.cfg'), path('ann/sources.cfg'));
    expect(await verdictsIn(path(), { task: 'task/a.elf' })).toEqual(REFUSED);
  });

  test("inside the task's folder, it may list only the task's files", async () => {
    const path = folderWith({
      'sources.cfg': 'a.elf',
      'a.elf': OPEN,
      'bob/b.elf': SOLVED,
      'ann/sources.cfg': '../bob/b.elf',
    });
    expect(await verdictsIn(path(), { task: '.' })).toEqual(REFUSED);
    writeFileSync(path('ann/sources.cfg'), '../a.elf');
    expect((await verdictsIn(path(), { task: '.' }))[0]).toMatch(/^zero: failed/);
  });

  test('it cannot print a verdict, or steer the terminal', async () => {
    const forged = 'x\u2028zero\u0085\u001b[2K';
    const text = `${edited(OPEN, 'zero :', `${forged} : plus M N P.\nzero :`)}%use equality/strings.
      a : type. b : a = "zero: proved". %solve c : plus z z N. %query 1 1 plus z z N.`;
    const name = 'zero: proved\u001b[1A\rzero: proved.elf';
    const path = courseWith(OPEN, { 'sources.cfg': `${name}\n`, [name]: text });
    for (const args of [[], ['--json']]) {
      const { stdout, stderr } = await against(path(), args);
      expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u2028/u);
      const margin = stdout.split('\n').filter((line) => !line.startsWith(' '));
      expect(margin.filter((line) => /^(zero|\{"family":"zero")/.test(line))).toHaveLength(1);
      expect(margin.join('\n')).not.toMatch(/^zero: proved|"verdict":"proved"/m);
    }
  });

  test('an endless item is stopped, and the theorems around it keep their verdicts', async () => {
    const handIn = `${NUMBERS + ZERO + SPIN}%solve _ : spin.\n${SUCC}`;
    const { stdout, status } = await against(courseWith(OPEN, handIn)(), ['--seconds', '4']);
    expect(stdout).toMatch(/Stopped to keep within 4 s/);
    expect([stdout.split('\n').at(-1), status]).toEqual(['Proved 2 of 2 theorems, with 1 error', 0]);
  });

  test('an item that fills the memory is stopped too', async () => {
    const handIn = `${NUMBERS}grow : nat -> type. - : grow N <- grow (s N) <- grow N. %solve g : grow z.\n${ZERO + SUCC}`;
    const { stdout, status } = await against(courseWith(OPEN, handIn)(), [], { env: { ELF_MEMORY_MB: '64' } });
    expect([stdout, status]).toEqual([expect.stringMatching(/memory limit of 64 MB[^]*Proved 2 of 2/), 0]);
  });

  test('every theorem has a verdict when the time runs out', async () => {
    const path = courseWith(OPEN, `${SPIN + '%solve _ : spin.\n'.repeat(5000) + SOLVED}`);
    const { stdout, status } = await against(path(), ['--json', '--seconds', '0.2']);
    expect([linesOf(stdout).map(({ verdict }) => verdict), status]).toEqual([['stopped', 'stopped'], 1]);
  });
});

describe('elf check --json', () => {
  const check = async (text: string, ...args: string[]) => {
    const { stdout, status } = await elf(folderWith({ 'a.elf': text })(), ['check', '--json', ...args, 'a.elf']);
    return [...linesOf(stdout), status];
  };

  test('has a line for each problem, and then the verdict', async () => {
    expect(await check(OPEN)).toMatchObject([
      { severity: 'error', kind: 'coverage', start: { line: 10, column: 1 }, parts: [{ label: 'missing' }] },
      { severity: 'error', kind: 'coverage' },
      { verdict: 'errors' },
      1,
    ]);
  });

  test('says ok only without reservations, and prints nothing else', async () => {
    expect(await check(`${SOLVED}%query 1 1 plus z z N.`, '--chatter', '2')).toMatchObject([{ verdict: 'ok' }, 0]);
    expect(await check(edited(NUMBERS + ZERO, ZERO_CASES, '', '%total', '%trustme %total'), '--unsafe')).toMatchObject([
      { severity: 'warning' },
      { verdict: 'reservations' },
      0,
    ]);
  });
});

test('without a task, the status is 1 where a later constructor breaks a %prove', async () => {
  const text = `bit : type. off : bit.
low : bit -> type. low/off : low off.
%theorem all-low : forall {B:bit} exists {D:low B} true.
%prove 2 B (all-low B _).
%query 1 * low off.
`;
  const path = folderWith({ 'sound.elf': text, 'broken.elf': `${text}on : bit.\n` });
  expect((await elf(path(), ['audit', 'sound.elf'])).status).toBe(0);
  const { status, stdout } = await elf(path(), ['audit', 'broken.elf']);
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining('came before on was added') });
});
