// Types a seed's commands into a Neovim with the plugin, and its edits into one without.
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { type Nvim, startNvim } from '../../support/nvim.js';
import { type Command, COMMANDS, EDITS, FILES, WINDOW_COMMANDS } from './actions.js';

const STEPS = 8;
const POLL_MS = 3;
const PATIENCE_MS = 30_000;
const PROBE = readFileSync(new URL('probe.lua', import.meta.url), 'utf8');
/** Only the keys are compared, so the filetype must not indent or continue comments. */
const VIMRC = 'set hidden noautoindent nojoinspaces | filetype indent off | autocmd BufEnter * setlocal formatoptions=';

/** How many of the host's calls arrive in a pause. */
const ALL = -1;
const arrivals = fc.constantFrom(0, 0, 1, 2, 3, 5, 8, ALL, ALL);

const step = fc.record({
  command: fc.constantFrom(...COMMANDS),
  answer: fc.constantFrom('y', 'n', 'c'),
  whileIdle: fc.oneof(fc.constant(0), arrivals),
  ordinary: fc.array(
    fc.record({
      parts: fc.oneof({ arbitrary: fc.constantFrom(...EDITS), weight: 2 }, fc.constantFrom(...WINDOW_COMMANDS)),
      pauses: fc.array(arrivals, { minLength: 6, maxLength: 6 }),
    }),
    { minLength: 1, maxLength: 2 },
  ),
});

interface Progress {
  mode: string;
  /** Neovim waits for a key, and answers no request until it has one. */
  isBlocked?: boolean;
  isRunning?: boolean;
  isDelivered?: boolean;
}

/** Resolves once the keys typed so far have been read. */
async function progressOf(nvim: Nvim): Promise<Progress> {
  const answer = nvim.lua('return Probe.progress()');
  for (;;) {
    const progress = await Promise.race([answer, sleep(POLL_MS * 5)]);
    if (progress) return progress;
    const { mode, blocking } = await nvim.api.mode;
    if (blocking) return { mode, isBlocked: true };
  }
}

async function until(nvim: Nvim, condition: (progress: Progress) => unknown) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const progress = await progressOf(nvim);
    if (condition(progress)) return progress;
    if (Date.now() > deadline) throw new Error(`Stuck at ${JSON.stringify(progress)}`);
    await sleep(POLL_MS);
  }
}

export class Monkey {
  private log: string[] = [];

  private constructor(
    private readonly nvim: Nvim,
    private readonly plain: Nvim,
  ) {}

  static async start() {
    const [nvim, plain] = await Promise.all([
      startNvim(FILES, { vimrc: VIMRC }),
      startNvim({}, { vimrc: VIMRC, plugin: null }),
    ]);
    await nvim.lua(`${PROBE} Probe.install()`);
    await plain.lua(PROBE);
    return new Monkey(nvim, plain);
  }

  /** Every other seed starts with the goal panel open. */
  async play(seed: number) {
    this.log = [];
    try {
      if (seed % 2 === 1) await this.give({ keys: '\\G' }, 'n');
      for (const { command, answer, whileIdle, ordinary } of fc.sample(step, { seed, numRuns: STEPS })) {
        await this.give(command, answer);
        await this.waitIdly(whileIdle);
        for (const { parts, pauses } of ordinary) await this.typeOrdinary(parts, pauses);
      }
      await this.letArriveLate(ALL);
      await this.expectNoHarm();
      await this.reset();
    } catch (error) {
      (error as Error).message += `\nSeed ${seed}, after: ${this.log.join('  ')}`;
      throw error;
    }
  }

  private async type(keys: string) {
    this.log.push(keys);
    await this.nvim.keys(keys);
  }

  /** A question that a command asks has to be there before it returns. */
  private async give({ keys, at, inPanel, saves }: Command, answer: string) {
    await this.nvim.lua('Probe.go_to_file(...)', ...(at ? [at] : []));
    if (inPanel && !(await this.enterPanel(inPanel))) return;
    await this.type(keys);
    const { mode } = await until(
      this.nvim,
      ({ mode, isRunning, isBlocked }) => mode === 'r?' || !(isRunning || isBlocked),
    );
    if (mode === 'r?') await this.type(answer);
    await until(this.nvim, ({ isRunning, isBlocked }) => !(isRunning || isBlocked));
    await this.expectNoHarm(saves || (mode === 'r?' && answer === 'y'));
  }

  /** Opens the panel if need be, and lets it catch up. It may never show the text, after all the edits. */
  private async enterPanel(text: string) {
    if (!(await this.nvim.isShown('elf://goal'))) await this.give({ keys: '\\G' }, 'n');
    await this.waitIdly(ALL);
    return this.nvim.lua('return Probe.go_to_panel(...)', text);
  }

  /** Here a result may take over. The monkey declines its questions, and leaves the terminal. */
  private async waitIdly(calls: number) {
    if (calls === 0) return;
    this.log.push(`(idle for ${calls})`);
    await this.nvim.lua('Probe.allowed = ...', calls);
    for (let isAsked = true; isAsked;) {
      const now = await until(
        this.nvim,
        (progress) => progress.isBlocked || progress.isRunning || progress.isDelivered,
      );
      isAsked = Boolean(now.isBlocked || now.isRunning);
      if (isAsked) await this.type('<Esc>');
      else void this.nvim.lua('Probe.allowed = 0');
    }
    await this.type('<Esc><C-\\><C-N>');
    await until(this.nvim, ({ mode, isRunning, isBlocked }) => /^nt?$/.test(mode) && !isRunning && !isBlocked);
  }

  private async letArriveLate(calls: number) {
    if (calls === 0) return;
    this.log.push(`(${calls})`);
    const before = await this.nvim.lua('Probe.allowed = ... return Probe.owned()', calls);
    const now = await until(this.nvim, (progress) => progress.isBlocked || progress.isRunning || progress.isDelivered);
    expect(now.isBlocked || now.isRunning, 'a late result asks a question').toBe(false);
    expect(await this.nvim.lua('Probe.allowed = 0 return Probe.owned()'), 'a late result takes over').toEqual(before);
  }

  private async typeOrdinary(parts: string[], pauses: number[]) {
    const isEdit = EDITS.includes(parts);
    if (isEdit)
      await this.plain.lua('Probe.copy(...)', await this.nvim.lua('Probe.go_to_file() return Probe.editing()'));
    for (const [index, part] of parts.entries()) {
      await Promise.all([this.type(part), isEdit && this.plain.keys(part).then(() => progressOf(this.plain))]);
      const { mode, isBlocked } = await progressOf(this.nvim);
      expect(mode, 'a prompt').not.toMatch(/^r/);
      if (!isBlocked) await this.letArriveLate(pauses[index]);
    }
    if (isEdit) {
      const [actual, expected] = await Promise.all(
        [this.nvim, this.plain].map((each) => each.lua('return Probe.editing()')),
      );
      expect(actual, 'an edit differs from that without the plugin').toEqual(expected);
    } else await this.type('<C-\\><C-N>');
    await this.expectNoHarm();
  }

  private async expectNoHarm(maySave = false) {
    const { written, errors } = await this.nvim.lua('return Probe.take_events()');
    expect(errors, 'an error shows').toEqual([]);
    if (!maySave) expect(written, 'a file is written unasked').toEqual([]);
  }

  /** The seeds share their Neovims and their server, which take longer to start than a seed takes to play. */
  private async reset() {
    await this.nvim.lua('Probe.reset()');
    for (const [name, text] of Object.entries(FILES)) writeFileSync(this.nvim.path(name), text);
    await this.nvim.ex('silent edit plus.elf | ElfStop | ElfBreak!');
    await this.waitIdly(ALL);
  }
}
