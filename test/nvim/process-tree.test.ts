import { chmodSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { Child } from '../../src/nvim/child.js';
import { folderWith } from '../support/files.js';
import { eventually } from '../support/programs.js';

const SERVER = `process.on('SIGINT', () => console.log('interrupted'));
  process.stdin.resume();
  console.log('ready');`;

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A server behind a wrapper script, where $PATH holds only `programs`. */
async function wrapped(programs: Record<string, string>, use: (child: Child, said: () => string) => unknown) {
  const path = folderWith(programs);
  for (const name of Object.keys(programs)) chmodSync(path(name), 0o755);
  vi.stubEnv('PATH', path());
  const child = new Child(['/bin/sh', '-c', '"$0" -e "$1"; exit', process.execPath, SERVER], 'It', path(), () => {});
  let said = '';
  child.stdout.on('data', (chunk) => (said += chunk));
  try {
    await eventually(() => said.includes('ready'));
    await use(child, () => said);
  } finally {
    child.kill();
  }
}

test.runIf(process.platform === 'linux')('without ps, an interrupt still reaches a server behind a wrapper', () =>
  wrapped({}, async (child, said) => {
    child.interrupt();
    await vi.waitFor(() => expect(said()).toContain('interrupted'), { timeout: 10_000 });
  }),
);

test('on Windows, which has no SIGINT to send, taskkill ends the whole tree', async () => {
  const log = folderWith()('log');
  await wrapped({ taskkill: `#!/bin/sh\necho "$@" > '${log}'\n` }, (child) => {
    vi.spyOn(process, 'platform', 'get').mockReturnValueOnce('win32').mockReturnValueOnce('win32');
    child.interrupt();
    expect(readFileSync(log, 'utf8')).toBe(`/pid ${child.pid} /t /f\n`);
  });
});
