// Edits the source of the checks as it is bundled, so that the edits exist nowhere else.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { ROOT } from '../measure.js';

/**
 * A file under src/, what occurs once in it, and what replaces that. There, `$&` stands for the old text, and `ON`
 * tells whether the edit is in force.
 */
export type Edit = readonly [file: string, from: string | RegExp, to: string];

const switches = globalThis as { editsInForce?: ReadonlySet<string> };

export function under<T>(names: readonly string[], work: () => T): T {
  const before = switches.editsInForce;
  switches.editsInForce = new Set(names);
  try {
    return work();
  } finally {
    switches.editsInForce = before;
  }
}

/** The build fails if an edit no longer fits. */
function patching(named: Record<string, readonly Edit[]>): Plugin {
  const edits = Object.entries(named).flatMap(([name, all]) => all.map((edit) => ({ name, edit })));
  return {
    name: 'unsound-edits',
    setup(bundler) {
      const unused = new Set(edits);
      bundler.onLoad({ filter: /src[\\/].*\.ts$/ }, ({ path }) => {
        let contents = readFileSync(path, 'utf8');
        for (const each of edits.filter(({ edit }) => path.replaceAll('\\', '/').endsWith(`src/${edit[0]}`))) {
          const [, from, to] = each.edit;
          if (contents.split(from).length !== 2) continue;
          contents = contents.replace(from, to.replace(/\bON\b/g, `globalThis.editsInForce?.has('${each.name}')`));
          unused.delete(each);
        }
        return { contents, loader: 'ts' };
      });
      bundler.onEnd(() => ({
        errors: [...unused].map(({ name, edit }) => ({ text: `The edit for ${name} no longer fits ${edit[0]}.` })),
      }));
    },
  };
}

/** Loads a module of bench/judge with its own copy of the engine, in which the edits can be switched on. */
export async function importEdited<Module>(name: string, edits: Record<string, readonly Edit[]>): Promise<Module> {
  // The bundle lies beside that of bench/main.ts, so that it finds the same packages and files.
  const outfile = join(ROOT, `bench/.bundle-${process.pid}-edited.mjs`);
  const [entryPoints, plugins] = [[join(ROOT, `bench/judge/${name}.ts`)], [patching(edits)]];
  try {
    await build({ entryPoints, outfile, plugins, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(outfile, { force: true });
  }
}
