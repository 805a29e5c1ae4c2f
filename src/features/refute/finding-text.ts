// Findings in words, the same in every front end.
import type { Part } from '../../syntax/diagnostic.js';
import { counted, oneLine } from '../text.js';
import type { Reason } from './properties.js';
import type { Finding, ShownCase, ShownCounterexample } from './requests.js';

/** Each reason has the end of the headline, the label of the goal, and that of the goal at fault. */
const WORDS: Record<Reason, readonly [string, string, string?]> = {
  'no-outputs': ['these inputs have no outputs', 'no proof of'],
  fails: ['its search fails on these inputs', 'goal', 'fails at'],
  loops: ['its search loops on these inputs', 'goal', 'repeats'],
  'no-match': ['no clause matches these inputs', 'goal'],
  'open-output': ['an output is not ground on these inputs', 'goal', 'solved as'],
  'open-input': ['a premise gets an input that is not ground', 'goal', 'calls'],
  'outside-world': ['a premise is posed outside its world', 'goal', 'calls'],
  'two-results': ['these inputs have two results', 'both hold'],
  'wrong-size': ['the sizes are wrong in this derivation', 'derives'],
};

function subjectOf({ claim, family }: Finding): string {
  return claim === 'statement' ? family : `%${claim} ${family}`;
}

function reachOf({ size, cases, isComplete }: Finding): string {
  if (isComplete) return `in ${counted(cases, 'case')}, the largest of size ${size}`;
  return size < 0 ? 'in the time given, which allowed no size' : `up to size ${size}, in ${counted(cases, 'case')}`;
}

export function undecidedFor(subject: string, unread: string): string {
  return `${subject} is undecided, since a rule may be missing: ${unread}.`;
}

/** Says in one sentence what was found. */
export function headline(finding: Finding): string {
  const { counterexample, family, claim, undecided, unread } = finding;
  if (unread !== undefined) return undecidedFor(subjectOf(finding), unread);
  if (counterexample === undefined) {
    const open = undecided > 0 ? `, ${undecided} of them undecided` : '';
    return `No counterexample to ${subjectOf(finding)} ${reachOf(finding)}${open}.`;
  }
  const [words] = WORDS[counterexample.reason];
  if (counterexample.refutes === 'statement') return `${family} is false: ${words}.`;
  return `The clauses of ${family} break its %${claim}: ${words}.`;
}

function caseParts({ context, objects, derivations }: ShownCase): Part[] {
  const indented = (text: string): string => text.replaceAll('\n', '\n  ');
  return [
    { label: 'context', text: context.map(indented).join('\n') },
    { label: 'where', text: objects.map(({ name, value }) => `${name} = ${indented(value)}`).join('\n') },
    { label: 'given', text: derivations.map(({ name, value }) => `${name} = ${indented(value)}`).join('\n') },
  ].filter(({ text }) => text !== '');
}

export function counterexampleParts(counterexample: ShownCounterexample): Part[] {
  const { reason, goals, culprit } = counterexample;
  const [, goalLabel, culpritLabel] = WORDS[reason];
  return [
    ...caseParts(counterexample),
    ...goals.map((text, at) => ({ label: at === 0 ? goalLabel : 'and', text })),
    ...(culprit !== undefined && culpritLabel !== undefined ? [{ label: culpritLabel, text: culprit }] : []),
  ];
}

function inOneLine({ context, objects, derivations }: ShownCase): string {
  const terms = [...objects, ...derivations].map(({ name, value }) => `${name} = ${value}`);
  return oneLine([...context, ...terms].join(', ')) || 'the one case, which has no inputs';
}

/** The parts that go under the headline. */
export function findingParts(finding: Finding): Part[] {
  const { counterexample, undecidedCases, domains, claim } = finding;
  if (finding.unread !== undefined) return [];
  const noteIf = (applies: boolean, text: string): Part[] => (applies ? [{ label: 'note', text }] : []);
  const few = noteIf(domains.length > 0, `only a few values of ${domains.join(', ')} were tried`);
  if (counterexample === undefined) {
    return [
      ...undecidedCases.map((each) => ({ label: 'undecided', text: inOneLine(each) })),
      ...noteIf(finding.cases === 0 && finding.size >= 0, 'no inputs were found'),
      ...noteIf(finding.hasUntriedClauses, 'this tried the statement; write a %total to try the clauses too'),
      ...few,
    ];
  }
  if (counterexample.refutes === 'statement' || claim !== 'total')
    return [...counterexampleParts(counterexample), ...few];
  const reach = finding.size < 0 ? 'the time ran out' : `no counterexample to it up to size ${finding.size}`;
  return [...counterexampleParts(counterexample), { label: 'statement', text: `may be true: ${reach}` }, ...few];
}

export const NO_PROOF = 'That is no proof.';
