// :ElfLemma.
import type { Adapter, CommandContext } from '../command.js';
import { signatureOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { applyProposed } from './proof-help.js';

/** The user's pick comes back as the command with an argument, so only what is chosen is searched for. */
async function offer(
  { invocation, server, progress, editor }: CommandContext,
  family: string,
): Promise<CommandOutcome> {
  const { offers } = await server.ask('lemmaOffers', { range: signatureOf(invocation).range });
  if (offers.length === 0) return say(`Each standard lemma about ${family} is there already, or is false`);
  const topics = [...new Set(offers.map(({ topic }) => topic))];
  const sizeOf = (topic: string): number => offers.filter((each) => each.topic === topic).length;
  const choices = [
    ...(offers.length > 1 ? [{ title: `all ${offers.length}`, argument: 'all' }] : []),
    ...topics
      .filter((topic) => topics.length > 1 && sizeOf(topic) > 1)
      .map((topic) => ({ title: `the ${sizeOf(topic)} on ${topic}`, argument: topic })),
    ...offers.map(({ name, statement }) => ({ title: statement, argument: name })),
  ];
  await progress.end();
  const { id, name, place } = invocation;
  const prompt = `Lemmas about ${family}:`;
  const isAsked = await editor.call('edits.offer_arguments', { id, name, place, prompt, choices });
  return isAsked ? {} : say('Give :ElfLemma again to pick a lemma.', 'warning');
}

async function makeLemma(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress } = context;
  const { range } = signatureOf(invocation);
  const names = invocation.argument.split(/\s+/).filter(Boolean);
  progress.set('stating lemmas');
  if (names.length === 0) {
    const { isHole, family } = await server.ask('lemmaSubject', { range });
    if (!isHole) return offer(context, family);
  }
  return applyProposed(context, () => server.ask('lemma', { range, names }));
}

export const lemma: Adapter = { background: { ElfLemma: makeLemma } };
