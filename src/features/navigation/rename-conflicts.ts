// What a renaming must know that the names of its own project do not tell.
import { dirname, join } from 'node:path';
import type { Signature } from '../../lf/signature.js';
import { isConfigName, lists, readConfiguration } from '../../project/config.js';
import { Development } from '../../project/development.js';
import { namesIn } from '../../project/disk.js';
import { Document } from '../../project/document.js';
import { projectOfConfiguration } from '../../project/project.js';
import { Unreadable } from '../../project/refusal.js';
import { DEFAULT_SETTINGS, forAsking } from '../../project/settings.js';
import { NameIndex } from './name-index.js';
import type { DeclaredConstant } from './referent.js';
import type { View } from './view.js';

/** Returns what the project's `%use` directives declare, if it has any. Only the checker knows what a domain holds. */
export function domainsOf(index: NameIndex): Signature | undefined {
  const uses = [...index.itemsWith(['%use'])].filter(({ item }) => item.declaration.tag === 'use');
  if (uses.length === 0) return undefined;
  const document = new Document('domains', uses.map(({ item }) => item.text).join('\n'));
  const development = new Development({ poll() {}, output() {}, progress() {} });
  development.load([{ document, kind: 'twelf' }], forAsking(DEFAULT_SETTINGS));
  return development.checker.signature;
}

/** The files that only a neighbouring configuration lists, and in which it uses the constant. */
export function usersElsewhere({ context, index }: View, { source, declared }: DeclaredConstant): string[] {
  const { project, files } = context;
  if (project.config === undefined) return [];
  const folder = dirname(project.config);
  const own = new Set(index.sources.map(({ document }) => files.identity(document.file)));
  const users = new Set<string>();
  for (const name of namesIn(folder).filter(isConfigName)) {
    try {
      const configuration = readConfiguration(join(folder, name), files);
      if (!lists(configuration, source.document.file, files)) continue;
      const { sources } = projectOfConfiguration(configuration, files);
      const foreign = [...sources.keys()].filter((order) => !own.has(files.identity(sources[order].document.file)));
      for (const found of new NameIndex(sources).itemsWith([declared.name], foreign)) {
        const uses = found.mentions.some(
          ({ referent }) => referent.tag === 'constant' && referent.declared === declared,
        );
        if (uses) users.add(found.source.document.file);
      }
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
    }
  }
  return [...users];
}
