import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Node reads these certificates at every start, which takes longer than the start itself. The tests start Node about a
// thousand times, and only the one that downloads packages needs them.
if (process.env.NODE_EXTRA_CA_CERTS) process.env.ELF_TEST_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/programs-build.ts',
    // A test spends much of its time waiting for other processes, so there are more workers than cores.
    maxWorkers: availableParallelism() + 1,
    // A worker loads the engine and the libraries only once. So no test may mock a module or leave global state.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
