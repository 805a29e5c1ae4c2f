// A lemma for the hole, or the standard lemmas about a family. A proof is searched for only once the action is chosen.
import { CodeActionKind } from 'vscode-languageserver';
import { conclusionOf } from './prove.js';
import type { Action, ActionProvider } from './provider.js';

const kind = CodeActionKind.RefactorExtract;

export const lemma: ActionProvider = {
  kinds: [kind],
  async actions(inquiry, { at, isAutomatic, wants }) {
    const subject = wants(kind) ? await inquiry.tryAsking('lemmaSubject', at) : undefined;
    if (subject === undefined) return [];
    const action = (title: string, names: string[]): Action => ({
      title,
      kind,
      run: async (running) => conclusionOf(await running.ask('lemma', { ...at, names })),
    });
    if (subject.isHole) return [action('Make a lemma of this hole', [])];
    const { offers = [] } = (!isAutomatic && (await inquiry.tryAsking('lemmaOffers', at))) || {};
    return [...new Set(offers.map(({ topic }) => topic))].map((topic) => {
      const own = offers.filter((each) => each.topic === topic);
      const what = own.length === 1 ? own[0].name : `${own.length} lemmas on ${topic} for ${subject.family}`;
      return action(`State and prove ${what}`, [topic]);
    });
  },
};
