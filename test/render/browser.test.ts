import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect } from 'vitest';
import { closeBrowser, openSite, test } from './chromium.js';
import { ARITHMETIC, LAMBDA, ODD, ODD_COMMENT, ODD_NAMES, ONE, ZERO } from './support.js';

const FILES = {
  'plus.elf': ARITHMETIC,
  'lambda.elf': `${LAMBDA}%solve twice : of (fn (o => o) [f] fn o [x] f @ (f @ x)) T.\n`,
  'zero.elf': `% Nought is neutral.\n${ZERO}${ONE}`,
  'odd.elf': ODD,
};

afterAll(closeBrowser);
const open = (name: string, options = {}) => openSite(FILES, name, options);

test('a reader finds a theorem, opens its proof and reaches its source, by keyboard', async () => {
  const { page } = await open('index.html');
  const { keyboard } = page;
  expect(await page.locator('.files > li > a').allTextContents()).toEqual(Object.keys(FILES));
  await keyboard.press('/');
  await keyboard.type('neutral');
  await page.getByRole('option').waitFor();
  await keyboard.press('Enter');
  await page.waitForURL(/zero\.html#zero$/);
  const theorem = page.locator(':target');
  expect((await theorem.innerText()).replace(/\s+/g, ' ')).toBe(
    'Theorem zero Proved certified by the kernel source for all N : nat we have plus N z N Used by one. Proof (2 cases)',
  );

  await theorem.getByRole('link', { name: 'plus', exact: true }).focus();
  expect(await page.getByRole('tooltip').innerText()).toBe('plus : nat → nat → nat → type');
  await keyboard.press('Shift+Tab');
  await keyboard.press('Shift+Tab');
  expect(await page.getByRole('tooltip').filter({ hasText: 'N' }).innerText()).toBe('N : nat');
  await theorem.locator('summary').press('Enter');
  expect(await theorem.innerText()).toContain('Case zero/s');
  await theorem.getByRole('link', { name: 'source' }).first().press('Enter');
  await page.waitForURL(/zero\.source\.html/);
  expect(await page.locator(':target').innerText()).toBe('zero : {N} plus N z N -> type.');
});

test('odd names stay text, show their types, and link to their declarations', async () => {
  const { page, path } = await open('odd.html');
  expect(await page.locator('.prose').first().innerText()).toBe(ODD_COMMENT);
  expect(await page.locator('.production .term').allInnerTexts()).toEqual([...ODD_NAMES, 't& <&> t&']);
  expect(await page.locator('main script').count()).toBe(0);
  const name = page.locator('.rules').getByRole('link', { name: '</script>', exact: true });
  await name.hover();
  expect(await page.getByRole('tooltip').innerText()).toBe('</script> : t&');
  await name.click();
  expect(await page.locator(':target .term').innerText()).toBe('</script>');

  const pages = readdirSync(path('out')).filter((file) => file.endsWith('.html'));
  const texts = Object.fromEntries(pages.map((file) => [file, readFileSync(path(`out/${file}`), 'utf8')]));
  const { broken, count } = await page.evaluate((texts) => {
    const parsed = new Map(
      Object.entries(texts).map(([file, text]) => [file, new DOMParser().parseFromString(text, 'text/html')]),
    );
    const links = [...parsed].flatMap(([file, each]) =>
      [...each.links].map((link) => [file, link.getAttribute('href')]),
    );
    const broken = links.filter(([from, address]) => {
      const [file, id = ':main'] = address.split('#');
      return !parsed.get(file || from)?.getElementById(decodeURIComponent(id));
    });
    return { broken, count: links.length };
  }, texts);
  expect(broken).toEqual([]);
  expect(count).toBeGreaterThan(300);
});

test('the pages fit a phone, follow dark mode, and print their proofs dark on white', async () => {
  const { page, go } = await open('lambda.html', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  const overflowing = () =>
    page.$$eval('html, main *', (all) => all.filter((each) => each.scrollWidth > 360).map((each) => each.className));
  const isLightText = () => page.evaluate(() => parseInt(getComputedStyle(document.body).color.slice(4)) > 128);
  const [premise, conclusion] = await Promise.all(
    ['.premises', '.step > .term'].map((part) => page.locator(`[id="of/fn"] ${part}`).first().boundingBox()),
  );
  expect(premise.y + premise.height).toBeLessThanOrEqual(conclusion.y);
  expect(await overflowing()).toEqual([]);
  await go('zero.html');
  expect(await overflowing()).toEqual([]);
  expect(await isLightText()).toBe(true);

  await page.emulateMedia({ media: 'print' });
  expect(await isLightText()).toBe(false);
  await page.evaluate(() =>
    addEventListener('beforeprint', () => (window.folded = document.querySelectorAll('details:not([open])').length)),
  );
  await page.pdf();
  expect(await page.evaluate(() => [window.folded, document.querySelectorAll('details:not([open])').length])).toEqual([
    0, 2,
  ]);
});
