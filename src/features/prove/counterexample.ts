// Where the search finds no proof, a brief search for a counterexample may show why.
import { firstOf } from '../../project/project.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import type { FamilyText } from '../proof-help/index.js';
import { CasePrinter, counterexampleParts, Refuter, statementOf } from '../refute/index.js';
import type { Statement } from './statement.js';

const STEPS = 150_000;

export function counterexampleTo(
  context: Context,
  { end }: Statement,
  doubtful: readonly FamilyText[],
): { name: string; parts: Part[] } | undefined {
  for (const { family, sequence, modeNames } of doubtful) {
    const { development, point } = context.load(firstOf(sequence, end.index + 1), forAsking(context.settings), {
      upTo: end.offset,
    });
    const { checker } = development;
    const parts = development.at(point, () => {
      const own = checker.signature.lookup(family.name);
      const claim = own && statementOf(checker, own);
      const found = claim && new Refuter(checker).refute(claim, { steps: STEPS }).counterexample;
      if (!claim || found?.reason !== 'no-outputs') return undefined;
      const shown = new CasePrinter(checker, claim, found, found.givens, modeNames).counterexample(found);
      const pasteAfter = sequence.sources[end.index].document.locate({ start: end.offset, end: end.offset });
      return counterexampleParts({ ...shown, pasteAfter });
    });
    if (parts) return { name: family.name, parts };
  }
  return undefined;
}
