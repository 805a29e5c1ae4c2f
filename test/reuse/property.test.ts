// ELF_TEST_RUNS asks for more sessions, and ELF_TEST_CONFIG for sessions in that Twelf development alone.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Files } from '../../src/project/files.js';
import { projectOf } from '../../src/project/project.js';
import { EDITS, replaced, respace, sitesOf, wordsOf } from './edits.js';
import { CASES, EXAMPLES, MIXED, MemoryProject } from './memory-project.js';

const { ELF_TEST_CONFIG: config, ELF_TEST_RUNS: runs, ELF_TEST_SEED: seed = 1 } = process.env;

const development = config
  ? fc.constant(projectOf({ file: config }, new Files()).sources.map(({ document }) => document.text))
  : fc.oneof(fc.constant(MIXED), fc.constantFrom(MIXED, EXAMPLES), fc.constantFrom(...CASES));

const step = fc.record({
  edit: fc.constantFrom(...Object.keys(EDITS), 'respace', 'nearMiss', 'nearMiss', 'move', 'undo', 'undo', 'repair'),
  where: fc.constantFrom('anywhere', 'anywhere', 'root', 'as before'),
  then: fc.constantFrom(
    ...['compare', 'compare', 'compare', 'compare', 'compare', 'live', 'live', 'ask', 'interrupt', 'pause'],
    ...['drop a file', 'other settings', 'shed', 'search', 'interrupt the kernel'],
  ),
  choices: fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })),
});

function chooser(state) {
  const number = (below) => (state = (state * 48271) % (2 ** 31 - 1)) % below;
  return { number, pick: (list) => list[number(list.length)] };
}

function session(original, steps, first) {
  const words = wordsOf(original);
  const history = [original];
  const warm = new MemoryProject();
  const searches = [];
  let settings = first;
  let place = 0;
  const compare = (texts, pick) =>
    expect(warm.observe(texts, settings, pick), texts.join('\n% Next file\n')).toEqual(
      new MemoryProject().observe(texts, settings, pick),
    );

  warm.load(original, settings);
  for (const { edit, where, then, choices } of steps) {
    const { number, pick } = chooser(choices);
    let texts = { undo: pick(history), repair: original }[edit] ?? history.at(-1);
    const sites = sitesOf(texts);
    if (where !== 'as before') place = number(where === 'root' ? 8 : sites.length || 1);
    const site = sites[place];
    if (site && edit === 'move') {
      texts = replaced(texts, site, '');
      const target = pick(sitesOf(texts));
      texts = replaced(texts, target, `${site.text}\n${target?.text}`);
    } else if (site && edit !== 'undo') texts = replaced(texts, site, (EDITS[edit] ?? respace)(site.text, pick, words));
    history.push(texts);

    const file = number(texts.length);
    if (then === 'compare') compare(texts, choices);
    else if (then === 'live') warm.load(texts, settings);
    else if (then === 'ask') warm.ask(texts, settings, file + 1, number(texts[file].length + 1));
    else if (then === 'interrupt') warm.within({ polls: number(sites.length + 5) }, () => warm.load(texts, settings));
    else if (then === 'interrupt the kernel') {
      const loaded = warm.load(texts, settings);
      warm.within({ polls: number(2 * sites.length + 5) }, () => loaded.verdicts());
    } else if (then === 'pause') warm.within({ checks: number(6) }, () => warm.load(texts, settings));
    else if (then === 'drop a file') compare(texts.with(file, undefined), choices);
    else if (then === 'other settings') settings = { unsafe: pick([true, false]), chatter: pick([0, 2]) };
    else if (then === 'shed') warm.workspace.shed();
    else searches.push([warm, new MemoryProject()].map((each) => each.pauseSearch(texts, settings)));
  }
  for (const [seenWarm, seenCold] of searches) expect(seenWarm()).toEqual(seenCold());
  compare(history.at(-1), 0);
  compare(original, 1);
}

test('after any edits, all that can be seen of a development is as after a first check', { timeout: 0 }, () => {
  const settings = fc.record({ unsafe: fc.boolean(), chatter: fc.constantFrom(0, 2) });
  fc.assert(fc.property(development, fc.array(step, { minLength: 1, maxLength: 16, size: 'max' }), settings, session), {
    seed: Number(seed),
    numRuns: Number(runs ?? 30),
    unbiased: true,
  });
});
