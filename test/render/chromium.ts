import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { programOf, published, testNeeding } from './support.js';

const { ELF_TEST_CHROMIUM: chosen } = process.env;
const names = chosen ? [chosen] : ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const program = programOf(names);
export const test = testNeeding('Chromium', program !== undefined);

let launched;

export async function closeBrowser() {
  await (await launched)?.close();
  launched = undefined;
}

/** Opens a page of the site from its file, offline. Any error in it, and any request for more than a file, fails the test. */
export async function openSite(files: Record<string, string>, name: string, options = {}) {
  const { chromium } = await import('playwright-core');
  launched ??= chromium.launch({ executablePath: program, args: ['--disable-gpu', '--disable-quic'] });
  const { path } = await published(files);
  const page = await (await launched).newPage({ offline: true, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('requestfailed', (request) => request.failure().errorText.endsWith('ABORTED') || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  const go = (to: string) => page.goto(`${pathToFileURL(path('out')).href}/${to}`);
  await go(name);
  return { page, go, path };
}
