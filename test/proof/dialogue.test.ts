import { expect, test } from 'vitest';
import { LANGUAGE, prover } from './support.js';

const STATEMENT = `keep : step E E' -> of E T -> of E' T -> type.
%mode keep +S +P -Q.
%worlds () (keep _ _ _).
%total S (keep S _ _).
`;

test('from the statement of preservation to its proof, typing only the appeals to induction', async () => {
  const { help, faults } = prover(LANGUAGE);
  let text = STATEMENT;
  const run = async (method, before, at) => {
    expect(text).toContain(before + at);
    const result = await help(
      method,
      text.replace(before + at, () => `${before}$0${at}`),
    );
    expect(result.refusal).toBeUndefined();
    text = result.text;
  };
  const rules = ['step/yes', 'step/no', '(step/if S)', 'step/beta', '(step/ap S)'];

  await run('missingCases', '', '%total');
  await run('split', ': keep ', 'S P');
  for (const rule of rules) await run('split', `${rule} `, 'P');
  await run('split', 'step/beta (of/ap ', 'P1');
  text = text.replace(/(\(step\/\w+ S\).* _)\./g, '$1\n   <- keep S P1 Q.');
  expect(await faults(text)).toContain('mode');
  for (const rule of rules) await run('fill', ': ', `keep ${rule}`);

  expect(text.split('\n').slice(2, -3).filter(Boolean)).toEqual([
    'keep/yes : keep step/yes (of/if P1 P2 P3) P2.',
    'keep/no : keep step/no (of/if P1 P2 P3) P3.',
    'keep/if : keep (step/if S) (of/if P1 P2 P3) (of/if Q P2 P3)',
    '   <- keep S P1 Q.',
    'keep/beta : keep step/beta (of/ap (of/fn P1) P2) (P1 _ P2).',
    'keep/ap : keep (step/ap S) (of/ap P1 P2) (of/ap Q P2)',
    '   <- keep S P1 Q.',
  ]);
  expect(await faults(text)).toEqual([]);
});
