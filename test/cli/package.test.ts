import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ARITHMETIC, folderWith } from '../support/files.js';

test('both programs run from the packed package, outside the checkout', async () => {
  const path = folderWith(ARITHMETIC);
  const { stdout } = await execa('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', path()]);
  const here = execa({ cwd: path() });
  await here('tar', ['xzf', stdout.trim()]);
  expect((await here(path('package/bin/elf'), ['check'])).stdout).toBe('OK: 6 declarations in 2 files');
  expect((await here(path('package/bin/elf-server'), { input: 'make\n' })).stdout).toMatch(
    /Closing file plus.elf]\n%% OK %%$/,
  );
});

// V8 accepts bytecode from any Node with the same V8 version, and crashes on it if that Node was built otherwise.
test.each([['bin/elf', '--version'], ['bin/elf-server'], ['scripts/launch-host.cjs']])(
  '%s hands V8 no bytecode of its own, and asks for the compile cache where Node has one',
  async (...args) => {
    const path = folderWith({
      'spy.cjs': `const vm = require('vm');
        const say = (text) => require('fs').writeSync(2, text + '\\n');
        const thread = require('worker_threads').isMainThread ? 'main' : 'worker';
        require('module').enableCompileCache = () => say('cache for ' + thread);
        vm.Script = class extends vm.Script {
          constructor(source, options) {
            super(source, options);
            if (options?.cachedData) say('own bytecode');
          }
        };`,
    });
    const isServer = args[0] === 'bin/elf-server';
    const { stderr } = await execa('node', ['-r', path('spy.cjs'), ...args], { input: isServer ? 'reset\n' : '' });
    expect(stderr.match(/own bytecode|cache for \w+/g)).toEqual([
      'cache for main',
      ...(isServer ? ['cache for worker'] : []),
    ]);
  },
);
