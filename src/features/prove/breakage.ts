// A proof that checks where it stands may still break text further down, or another project that loads its file.
import { basename } from 'node:path';
import { FamilyText } from '../../authoring/family.js';
import type { Constant } from '../../lf/term.js';
import type { UnsavedText } from '../../project/files.js';
import type { Problem } from '../../project/problem.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';

export class BreaksOtherProject extends Refusal {}

/** Each error goes by its kind and the text of its line, which an edit elsewhere leaves alone. */
function errorsOf(context: Context): Map<string, Problem> {
  const { files, settings } = context;
  const { problems } = context.load(context.everything(), forAsking(settings)).findings();
  const keyOf = ({ file, kind, start }: Problem): string =>
    `${files.identity(file)}\n${kind}\n${kind === 'file' ? start.line : files.read(file).lineText(start.line)}`;
  return new Map(problems.map((problem) => [keyOf(problem), problem]));
}

/** Throws if the family has no `%worlds` yet, and one in `texts` freezes something that later text extends. */
export function requireNoEarlyFreeze(context: Context, family: Constant, texts: readonly UnsavedText[]): void {
  if (texts.length === 0 || new FamilyText(context, family).first('worlds')) return;
  const frozen = [...errorsOf(context.withTexts(texts))].filter(([, { kind }]) => kind === 'freeze');
  if (frozen.length === 0) return;
  const before = errorsOf(context);
  const [, problem] = frozen.find(([key]) => !before.has(key)) ?? [];
  if (problem)
    throw new Refusal(
      `Nothing was written, since after a %worlds here ${problem.message}. Move ${family.name} below that`,
    );
}

/** Throws if `texts` give one of the `others` an error that it did not have, and that `own` does not get as well. */
export function requireFitsOthers(own: Context, others: readonly Context[], texts: readonly UnsavedText[]): void {
  for (const other of others) {
    const { files, project, target } = other;
    const shared = texts.find(({ file }) => project.sources.some(({ document }) => files.same(document.file, file)));
    if (!shared) continue;
    const before = errorsOf(other);
    const fresh = [...errorsOf(other.withTexts(texts))].filter(([key]) => !before.has(key));
    const expected = fresh.length > 0 ? errorsOf(own.withTexts(texts)) : undefined;
    const [, problem] = fresh.find(([key]) => !expected?.has(key)) ?? [];
    if (!problem) continue;
    const [file, config] = [shared.file, project.config ?? target.file].map((path) => basename(path));
    throw new BreaksOtherProject(
      `A proof was found and left out, since ${config} also loads ${file}, and would fail: ${problem.message}`,
    );
  }
}
