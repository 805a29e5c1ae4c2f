// Carries out `%query`, `%querytabled`, `%solve` with its `%define`s, and bare queries.
import { Blocked } from '../../elaborate/elaborate.js';
import { whyNotStrict } from '../../elaborate/strictness.js';
import type { Term } from '../../lf/term.js';
import { tabledFamilies } from '../../search/program.js';
import { reject } from '../../syntax/diagnostic.js';
import type { DeclarationOf, Name } from '../../syntax/tree.js';
import { close, install, type DefinitionKind } from '../declarations/constants.js';
import { unabbreviated, type ItemCheck } from '../item-check.js';
import { Query } from './query.js';
import { runTabled } from './tabled.js';

function showBound(bound: number): string {
  return bound === Infinity ? '*' : String(bound);
}

export function declareTabling(check: ItemCheck, { tag, families }: DeclarationOf<'tabled'>): void {
  for (const name of families) {
    tabledFamilies(check.signature).set(unabbreviated(check.family(name), name), tag === 'keepTable' ? tag : 'tabled');
  }
}

export function queryOf(check: ItemCheck, declaration: DeclarationOf<'goal' | 'query' | 'solve'>): Query {
  return new Query(check, declaration.goal, declaration.tag === 'querytabled' ? { stages: declaration.limit } : {});
}

export function checkGoal(check: ItemCheck, { goal }: DeclarationOf<'goal'>): void {
  const query = new Query(check, goal);
  check.echoes.push(() => query.show());
}

/** With a clause missing, a search may give other answers or never end, and its failure would be no news. */
function requireWholeProgram({ unverified }: ItemCheck, { program }: Query): void {
  const lacking = program.families.find((family) => unverified.isIncomplete(family));
  if (lacking) throw new Blocked(`it runs ${lacking.name}, part of which has an error`);
}

export function checkQuery(check: ItemCheck, declaration: DeclarationOf<'query' | 'querytabled'>): void {
  const { tag, expected, limit } = declaration;
  const { settings, host } = check;
  const query = queryOf(check, declaration);
  const heading = (): string => `%${tag} ${showBound(expected)} ${showBound(limit)} ${query.show()}`;
  if (!settings.runQueries || limit === 0) return void check.echoes.push(heading);
  requireWholeProgram(check, query);
  const say = (text: () => string): void => (settings.echoAnswers ? host.output(`${text()}\n`) : undefined);
  say(heading);
  if (query.tabled) return runTabled(check, query, query.tabled, expected, say);
  let found = 0;
  while (found < limit && query.advance()) {
    found++;
    say(() => `---------- Solution ${found} ----------\n${query.solution().text}`);
  }
  say(() => `${'_'.repeat(44)}\n`);
  const wanted = Math.min(expected, limit);
  if (found === wanted) return;
  reject(
    'query',
    check.item,
    'Wrong number of solutions',
    { label: 'expected', text: wanted === Infinity ? 'infinitely many' : String(wanted) },
    { label: 'found', text: found === limit ? `${found} or more` : String(found) },
  );
}

export function checkSolve(check: ItemCheck, { defines, name, goal }: DeclarationOf<'solve'>): void {
  const query = new Query(check, goal, { companions: defines, wantsProof: name.text !== '_' });
  if (check.inspected) return;
  requireWholeProgram(check, query);
  if (!query.advance()) reject('query', goal, 'This goal has no solution');
  const named: { name: Name; type: Term; value: Term | undefined }[] = [
    ...defines.map((define, index) => ({ name: define.name, ...query.companions[index] })),
    { name, type: query.goal.type, value: query.goal.proof },
  ];
  const kindOf = (value: Term, type: Term): DefinitionKind =>
    whyNotStrict(value, type) === undefined ? 'strict' : 'abbreviation';
  const constants = named.map((each) => close(check, query.elaboration, each.name, each.type, each.value, kindOf));
  for (const constant of constants) install(check, constant);
}
