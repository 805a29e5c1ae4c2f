import { parseArgs } from 'node:util';
import { FLAG, pathIn, positive, TEXT } from '../benchmark.js';

const DEFAULTS = { claims: 20_000, seed: 1, seeds: 300, steps: 1000, seconds: 1e6, inputs: 20, damages: 100 };

export interface Options extends Readonly<typeof DEFAULTS> {
  readonly folder: string | undefined;
  readonly state: string | undefined;
  readonly only: RegExp;
  readonly show: boolean;
}

/** Accepts what the usage names, and nothing else. */
export function readOptions(args: string[], usage: string): Options {
  const names = [...usage.matchAll(/--(\w+)/g)].map(([, name]) => name);
  const options = Object.fromEntries(names.map((name) => [name, name === 'show' ? FLAG : TEXT]));
  const parsed = parseArgs({ args, options, allowPositionals: /^\[[A-Z]/.test(usage) });
  const values = parsed.values as Record<string, string | undefined>;
  const numbers = Object.entries(DEFAULTS).map(([name, usual]) => [
    name,
    Math.ceil(positive(name, values[name], usual)),
  ]);
  const folder = parsed.positionals.length > 0 ? pathIn(parsed.positionals) : undefined;
  const { state, only = '', show } = values;
  return { ...Object.fromEntries(numbers), folder, state, only: new RegExp(only), show: show !== undefined };
}
