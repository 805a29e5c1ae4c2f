// Times changes of arguments through the built server, each in a development that has just had its live check.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { ArgumentChange } from '../src/features/arguments/index.js';
import type { Location } from '../src/server/protocol.js';
import { type Benchmark, pathIn } from './benchmark.js';
import { type Ask, withServer } from './drivers.js';
import { cpuOf, median, print, ROOT } from './measure.js';

const SAMPLE = 21;

function figures(times: number[]): string {
  return `median ${median(times).toFixed(0)} ms, slowest ${Math.max(...times).toFixed(0)} ms`;
}

async function changeArguments(server: Ask, pid: number | undefined, config: string): Promise<void> {
  const ask: Ask = (method, params) => server(method, { config, ...params });
  const { files } = await ask('project', { file: config });
  const counts = new Map<string, number>();
  for (const { file } of files) {
    for (const word of readFileSync(file, 'utf8').split(/[\s:.()[\]{}]+/))
      counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  const symbols = await ask('symbols', { file: config, everywhere: true });
  // A name that is declared twice would count the mentions of both.
  const isUnique = (name: string): boolean => symbols.filter((other) => other.name === name).length === 1;
  const hasTwo = ({ file, start }: Location): boolean =>
    /^[^.]*->[^.]*->/.test(
      readFileSync(file, 'utf8')
        .split('\n')
        .slice(start.line - 1)
        .join('\n'),
    );
  const byUse = symbols
    .filter((symbol) => ['family', 'constructor'].includes(symbol.role) && isUnique(symbol.name) && hasTwo(symbol))
    .sort((one, other) => (counts.get(other.name) ?? 0) - (counts.get(one.name) ?? 0));
  const families = byUse.filter(({ role }) => role === 'family');
  const spread = families.filter((_, rank) => rank % Math.ceil(families.length / SAMPLE) === 1);
  const changes: ArgumentChange[] = [
    { action: 'move', position: 1, to: 2 },
    { action: 'add', position: 1, type: symbols[0].name },
    { action: 'remove', position: 1 },
  ];
  for (const [what, subjects] of [
    ['families of every rank', spread],
    ['the five most used families', families.slice(0, 5)],
    ['the five most used constructors', byUse.filter(({ role }) => role !== 'family').slice(0, 5)],
  ] as const) {
    for (const change of changes) {
      const times: number[] = [];
      const cpu: number[] = [];
      let refused = 0;
      for (const { file, start } of subjects) {
        await ask('live', { file });
        const [begun, used] = [performance.now(), cpuOf(pid)];
        await ask('changeArgument', { file, range: { start, end: start }, change }).catch(() => refused++);
        times.push(performance.now() - begun);
        cpu.push(cpuOf(pid) - used);
      }
      print(`${change.action}, ${what}: ${figures(times)}; CPU ${figures(cpu)}; ${refused} of ${times.length} refused`);
    }
  }
}

export const argumentChanges: Benchmark = {
  about: 'moving, adding and removing an argument, in the server',
  usage: '[CONFIG]',
  run(args) {
    const { positionals } = parseArgs({ args, allowPositionals: true });
    const config = pathIn(positionals, join(ROOT, 'examples/twelf/sources.cfg'));
    return withServer((ask, pid) => changeArguments(ask, pid, config));
  },
};
