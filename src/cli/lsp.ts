import { createRequire } from 'node:module';
import type * as LanguageServer from '../server/lsp/main.js';
import { type Run, STATUS, UsageError } from './command.js';

export const lsp: Run = async (_engine, paths, values) => {
  if (paths.length > 0) throw new UsageError('the editor names the files');
  // The protocol's library finds this option in `process.argv`, and watches the process.
  if (!/^\d+$/.test(String(values.clientProcessId ?? 0))) throw new UsageError('--clientProcessId takes a number');
  // A bundle of its own, so that the other commands do not pay for reading it.
  const { serveLsp } = createRequire(__filename)('./lsp.cjs') as typeof LanguageServer;
  serveLsp({ unsafe: values.unsafe === true });
  return STATUS.fine;
};
