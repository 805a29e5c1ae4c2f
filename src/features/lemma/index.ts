// States lemmas on request, and has them proved: the one that a hole needs, or the standard ones about a family.
import { LastAnswer } from '../../authoring/last-answer.js';
import { unasked } from '../../project/workspace.js';
import { toolsFor, type Proving } from '../prove/index.js';
import type { Handlers, Services } from '../request.js';
import { lemmaForHole } from './hole.js';
import { offersAbout } from './offers.js';
import type { requests } from './requests.js';
import { targetAt } from './target.js';
import { writeStandard } from './write-standard.js';

export { requests } from './requests.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  const lastAnswer = new LastAnswer<Proving>();
  return {
    lemmaSubject: (params) => {
      const { family, hole } = targetAt(workspace.open(unasked(params)), params.range);
      return { isHole: hole !== undefined, family: family.name };
    },
    lemmaOffers: (params) => {
      const context = workspace.open(params);
      return { offers: offersAbout(context, targetAt(context, params.range).family) };
    },
    lemma: (params) => {
      const context = workspace.open(params);
      const { family, hole } = targetAt(context, params.range);
      const [tools, names] = [toolsFor(params, monitor), params.names ?? []];
      const find = (): Proving =>
        hole ? lemmaForHole(tools, context, family, hole, names) : writeStandard(tools, context, family, names);
      const question = [params.file, params.range, names, params.seconds, params.steps];
      return lastAnswer.to(context, question, find, ({ choices }) => choices.length > 0);
    },
  };
}
