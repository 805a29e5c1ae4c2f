import type { DependencyLog } from './dependency-log.js';

/** Lets a feature keep a table of its own on a signature, made when it is first needed. */
export function perSignature<T>(create: (log: DependencyLog) => T): (log: DependencyLog) => T {
  const tables = new WeakMap<DependencyLog, T>();
  return (log) => {
    let table = tables.get(log);
    if (table === undefined) tables.set(log, (table = create(log)));
    return table;
  };
}
