import type { Ledger } from './dependency-log.js';

/** Lets a feature keep a table of its own on a signature, made when it is first needed. */
export function perLedger<T>(create: (ledger: Ledger) => T): (ledger: Ledger) => T {
  const tables = new WeakMap<Ledger, T>();
  return (ledger) => {
    let table = tables.get(ledger);
    if (table === undefined) tables.set(ledger, (table = create(ledger)));
    return table;
  };
}
