// Where the search finds no proof, a brief search for a counterexample may show why.
import { loadTo, type Place } from '../../authoring/directives.js';
import type { FamilyText } from '../../authoring/family.js';
import type { Context } from '../../project/workspace.js';
import type { Part } from '../../syntax/diagnostic.js';
import { CasePrinter, counterexampleParts, Refuter, statementOf, undecidedFor, unreadRule } from '../refute/index.js';

const STEPS = 150_000;

/** The verdict is a sentence. It has `parts` if the statement is false, and none if a rule may be missing. */
interface Obstacle {
  verdict: string;
  parts?: Part[];
}

/** Returns the lines that go above the parts. */
export function reportOf({ verdict, parts }: Obstacle): string[] {
  return [verdict, ...(parts ? ['These inputs have no outputs:'] : [])];
}

export function counterexampleTo(context: Context, end: Place, doubtful: readonly FamilyText[]): Obstacle | undefined {
  for (const { family, sequence, modeNames } of doubtful) {
    const loaded = loadTo(context, end);
    const { development, point } = loaded;
    const { checker } = development;
    const answer = development.at(point, () => {
      const own = checker.signature.lookup(family.name);
      const claim = own && statementOf(checker, own);
      if (!claim) return undefined;
      const found = new Refuter(checker).refute(claim, { steps: STEPS }).counterexample;
      const isFalse = found?.reason === 'no-outputs';
      const unread = unreadRule(loaded, claim.family);
      if (unread && !(isFalse && unread.isFamilyKnown)) return { verdict: undecidedFor(family.name, unread.reason) };
      if (!isFalse) return undefined;
      const shown = new CasePrinter(checker, claim, found, found.givens, modeNames).counterexample(found);
      const pasteAfter = sequence.sources[end.index].document.locate({ start: end.offset, end: end.offset });
      return { verdict: `${family.name} is false.`, parts: counterexampleParts({ ...shown, pasteAfter }) };
    });
    if (answer) return answer;
  }
  return undefined;
}
