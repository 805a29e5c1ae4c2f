// A reader keeps their place, and finds what they look for.
import { statSync } from 'node:fs';
import { afterAll, expect } from 'vitest';
import { closeBrowser, openSite, test } from './chromium.js';
import { ARITHMETIC, ONE, ZERO } from './support.js';

afterAll(closeBrowser);

const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, at) => text(at)).join('');
const numeral = (count: number) => `${'(s '.repeat(count)}z${')'.repeat(count)}`;
const words = (text: string) => text.replace(/\s+/g, ' ').trim();

/** A proved theorem that calls the lemmas, in each of its cases. */
function theorem(name: string, lemmas = ['zero'], cases = 1) {
  const calls = lemmas.map((lemma, index) => ` <- ${lemma} N D${index}`).join('');
  return `${name} : {N} plus N z N -> type.\n%mode ${name} +N -D.
${times(cases, (at) => `${name}/${at} : ${name} N D0${calls}.\n`)}%worlds () (${name} _ _).\n%total {} (${name} _ _).\n`;
}

const LONG = {
  'base.elf': ARITHMETIC + ZERO,
  'long.elf': theorem('near') + times(8, (at) => theorem(`t${at}`, ['zero', 'near'], 40)),
};

test.for(['zero', 'near'])('Back from the lemma %s returns to the case that used it', async (lemma) => {
  const { page } = await openSite(LONG, 'long.html#t1');
  for (const name of ['t1', 't3']) await page.locator(`#${name} .proof > summary`).click();
  const place = page.locator('[id="t3/26"]');
  await place.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const before = await place.boundingBox();
  await place.getByRole('link', { name: lemma, exact: true }).click();
  await page.waitForURL(new RegExp(`#${lemma}$`));
  await page.goBack();
  await expect.poll(() => place.boundingBox(), { timeout: 10_000 }).toEqual(before);
});

test("a link to the present address's target still leads there", async () => {
  const { page } = await openSite(LONG, 'long.html#near');
  await page.locator('#t7 .lemmas').getByRole('link', { name: 'near' }).click();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  expect((await page.locator('#near').boundingBox()).y).toBeGreaterThan(0);
});

test('a line of the source has its number, in every hundred', async () => {
  const { page } = await openSite(LONG, 'long.html');
  await page.locator('#t7 a.source').first().click();
  await page.waitForURL(/source/);
  const line = LONG['long.elf'].split('\n').findIndex((text) => text.startsWith('t7 :')) + 1;
  const target = page.locator(':target');
  expect(await target.innerText()).toMatch(/^t7 :/);
  expect(await target.evaluate((element) => getComputedStyle(element, '::marker').content)).toMatch(`"${line}`);
  const { y } = await target.boundingBox();
  expect(y > 50 && y < 200, `at ${y}`).toBe(true);
});

test('searching leaves the page where it is', async () => {
  const { page } = await openSite(LONG, 'long.source.html#L200');
  const before = await page.evaluate(() => scrollY);
  await page.keyboard.type('/t3/');
  await page.getByRole('option').first().waitFor();
  for (let count = 0; count < 20; count++) await page.keyboard.press('ArrowDown');
  expect(await page.evaluate(() => scrollY)).toBe(before);
  const chosen = await page.getByRole('option', { selected: true }).boundingBox();
  expect(chosen.y + chosen.height).toBeLessThan(page.viewportSize().height);
});

test('a search counts its matches and reaches each, with theorems first and with their files', async () => {
  const rules = `t : type.\n${times(120, (at) => `subst${at} : t.\n`)}subset : t.\n\n% Uses substitution.\nother : type.\n`;
  const { page } = await openSite(
    { 'a.elf': ARITHMETIC + rules + ZERO, 'b.elf': theorem('plus-substitution') },
    'a.html',
  );
  await page.keyboard.type('/subst');
  await expect.poll(() => page.getByRole('status').innerText()).toBe('123 matches');
  const results = page.getByRole('option');
  expect(words(await results.first().innerText())).toMatch(/^plus-substitution theorem · b\.elf/);
  await expect
    .poll(async () => (await page.getByRole('listbox').evaluate((list) => list.scrollBy(0, 1e6)), results.count()))
    .toBe(123);
  expect((await results.allInnerTexts()).filter((text) => !text.includes('subst'))).toEqual([]);

  await page.getByRole('combobox').fill('substitutoin');
  await expect.poll(() => page.getByRole('status').innerText()).toMatch(/^No name matches\. /);
  expect(await results.first().innerText()).toMatch(/^plus-substitution/);
});

test('a comment inside a declaration stands with its premise', async () => {
  const rule = `sum : nat -> nat -> nat -> type.
both : sum M %{ whole }% N P
   <- plus N M P  % swapped,
                  % and so on
   % smallest
   <- (plus z %{ inner }% z z).
`;
  const others = `t : type.
pair : t -> %{ second }% t -> t.
two = s %{ defined }% z.
%infix left %{ tight }% 1 pair.
`;
  const proof = ZERO.replace(' <- zero', '\n % by induction\n <- zero').replace('z N ->', 'z N % the sum\n ->');
  const { page } = await openSite({ 'a.elf': ARITHMETIC + rule + proof, 'b.elf': others }, 'a.html');
  const textsOf = async (selector: string) => (await page.locator(selector).allTextContents()).map(words);
  expect(await textsOf('#both .premises > *')).toEqual(['swapped, and so on plus N M P', 'smallest inner plus z z z']);
  expect(await textsOf('#both > .note')).toEqual(['whole']);
  expect(await textsOf('#zero dd')).toContain('plus N z Nthe sum');
  expect(await textsOf('[id="zero/s"] li')).toEqual(['zero N Dby induction']);
  await page.getByRole('link', { name: 'b.elf' }).click();
  await page.waitForURL(/b\.html/);
  expect(await textsOf('.note, .prose')).toEqual(['second', 'defined', 'tight']);
});

test('comments keep their signs, numbers and columns, and a link holds no other', async () => {
  const plain = ['if n\n>= m', 'up to 9 %', "(*ML*) and `TeX' or `more'", 'p\n+ q'];
  const grammar = 't ::= a\n    | t t';
  const comments = [...plain, grammar, '3. third\n5. fifth', '[`nat`](https://example.org/)'];
  const text = comments.map((comment) => `${comment.replace(/^/gm, '% ')}\n\n`).join('');
  const { page } = await openSite({ 'a.elf': ARITHMETIC + text }, 'a.html');
  expect((await page.locator('.prose').allInnerTexts()).slice(0, 5).map((each) => each.trim())).toEqual([
    ...plain,
    grammar,
  ]);
  expect(await page.$$eval('.prose li', (items) => items.map((item) => getComputedStyle(item).listStyleType))).toEqual([
    '"3. "',
    '"5. "',
  ]);
  expect(await page.$$eval('.prose a', (links) => links.map((link) => [link.text, link.href]))).toEqual([
    ['nat', 'https://example.org/'],
  ]);
});

test('on a phone, long premises are distinct and long names fit', async () => {
  const [family, name] = ['a_family_with_a_long_name', 'the_rule_that_has_a_very_long_name_and_no_hyphen_in_it'];
  const rules = `many : nat -> type.\nten : many z${times(10, () => ` <- plus ${numeral(12)} N P`)}.
${name} : many z.\nnot-quite-so-long-a-name : many ${numeral(3)}.\n${family} : type.\nof_${name} : ${family} -> ${family}.\n`;
  const files = { 'a.elf': ARITHMETIC + ZERO + rules + theorem(`${name}2`) };
  const { page, go } = await openSite(files, 'a.html', { viewport: { width: 320, height: 700 } });
  const premises = await page.$$eval('#ten .premises > *', (all) =>
    all.map((each) => ({ ...each.getBoundingClientRect().toJSON(), colour: getComputedStyle(each).backgroundColor })),
  );
  expect(premises).toHaveLength(10);
  expect(premises[1].top - premises[0].bottom).toBeGreaterThan(5);
  expect(premises[0].colour).not.toBe('rgba(0, 0, 0, 0)');
  for (const address of ['a.html', 'index.html', 'a.source.html']) {
    await go(address);
    await page.$$eval('details', (folds) => folds.forEach((fold) => (fold.open = true)));
    expect(await page.evaluate(() => document.documentElement.scrollWidth), address).toBe(320);
  }
});

test('a large derivation is shown only when asked for', async () => {
  const { page, path } = await openSite({ 'a.elf': `${ARITHMETIC}%query 1 1 plus ${numeral(200)} z N.\n` }, 'a.html');
  expect(statSync(path('out/a.html')).size).toBeLessThan(30_000);
  expect(await page.locator('.query').innerText()).toContain('(201 steps)');
  await page.getByRole('link', { name: 'Show the derivation' }).click();
  await expect.poll(() => page.locator('.outline li').count()).toBe(201);
});

test('the main theorem has a picture of its lemmas, in which no box covers another', async () => {
  const lemmas = times(30, (at) => theorem(`l${at}`, at < 3 ? ['zero'] : [`l${at - 3}`, `l${at % 3}`]));
  const { page } = await openSite(
    { 'a.elf': ARITHMETIC + ZERO + lemmas + theorem('main', ['l27', 'l28', 'l29']) + ONE },
    'index.html',
  );
  const picture = page.locator('.picture[open]');
  expect(await picture.locator('summary').innerText()).toBe('main rests on 31 lemmas');
  const boxes = await picture
    .locator('rect')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  expect(boxes).toHaveLength(32);
  const meet = (one, other) =>
    one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
  expect(boxes.filter((one) => boxes.some((other) => other !== one && meet(one, other)))).toEqual([]);
  expect(await picture.locator('g path').count()).toBe(33);
  await picture.getByRole('link', { name: 'l28: Proved' }).click();
  await page.waitForURL(/#l28$/);
  expect(await page.locator(':target .lemmas').allInnerTexts()).toEqual(['Rests on l1, l25.', 'Used by main.']);
});

test('a picture of many lemmas is folded, and counts what it leaves out', async () => {
  const chain = times(100, (at) => theorem(`l${at}`, [at === 0 ? 'zero' : `l${at - 1}`]));
  const { page } = await openSite({ 'a.elf': ARITHMETIC + ZERO + chain }, 'index.html');
  const labels = await page.locator('.picture text').allTextContents();
  expect([labels.length, labels[0], labels.at(-1)]).toEqual([40, 'l99', 'l60 +61']);
});

test('the index counts theorems, claims and functions apart, and has a theorem whose statement failed', async () => {
  const total = '%mode plus +M +N -P.\n%worlds () (plus _ _ _).\n%total M (plus M _ _).\n';
  const stated = theorem('stated').replace(/%total.*/, '');
  const text =
    ARITHMETIC + total + ZERO + stated + theorem('typo').replace('plus', 'pluss') + theorem('user', ['typo']);
  const { page } = await openSite({ 'a.elf': text }, 'index.html');
  expect(await page.locator('.files .count').innerText()).toBe('1 theorem, 3 claims, 1 function');
  expect(await page.locator('.tally').allInnerTexts()).toEqual([
    'Theorems and claims Proved: 1 Not proved: 3 1 error',
    'Functions Total: 1 1 error',
  ]);
  const row = page.getByRole('row', { name: /^typo/ });
  expect(words(await row.textContent())).toMatch(/^typoNot provedIts statement has an error: .*pluss/);
  await row.getByRole('link').click();
  await page.waitForURL(/#typo$/);
  expect(await page.locator('.error:has(:target)').innerText()).toContain('pluss');
});
