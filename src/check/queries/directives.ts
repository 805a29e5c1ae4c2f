// `%query`, `%querytabled`, `%solve` with its `%define`s, and bare queries.
import type { Term } from '../../lf/term.js';
import { Blocked } from '../../elaborate/elaborate.js';
import { whyNotStrict } from '../../elaborate/strictness.js';
import { tabledFamilies } from '../../search/program.js';
import { reject } from '../../syntax/diagnostic.js';
import type { DeclarationOf, Name } from '../../syntax/tree.js';
import { close, install } from '../declarations/constants.js';
import type { Job } from '../item-check.js';
import { Query } from './query.js';
import { runTabled } from './tabled.js';

function showBound(bound: number): string {
  return bound === Infinity ? '*' : String(bound);
}

export function declareTabling(job: Job, { tag, families }: DeclarationOf<'tabled'>): void {
  for (const name of families) {
    tabledFamilies(job.signature).set(job.family(name), tag === 'keepTable' ? tag : 'tabled');
  }
}

export function queryOf(job: Job, declaration: DeclarationOf<'goal' | 'query' | 'solve'>): Query {
  return new Query(job, declaration.goal, declaration.tag === 'querytabled' ? { stages: declaration.limit } : {});
}

export function checkGoal(job: Job, { goal }: DeclarationOf<'goal'>): void {
  const query = new Query(job, goal);
  job.echoes.push(() => query.show());
}

/** With a clause missing, a search may give other answers or never end, and its failure would be no news. */
function requireWholeProgram({ theory }: Job, { program }: Query): void {
  const lacking = program.families.find((family) => theory.isIncomplete(family));
  if (lacking) throw new Blocked(`it runs ${lacking.name}, part of which has an error`);
}

export function checkQuery(job: Job, declaration: DeclarationOf<'query' | 'querytabled'>): void {
  const { tag, expected, limit } = declaration;
  const { settings, host } = job;
  const query = queryOf(job, declaration);
  const heading = (): string => `%${tag} ${showBound(expected)} ${showBound(limit)} ${query.show()}`;
  if (!settings.runQueries || limit === 0) return void job.echoes.push(heading);
  requireWholeProgram(job, query);
  const say = (text: () => string): void => (settings.echoAnswers ? host.output(`${text()}\n`) : undefined);
  say(heading);
  if (query.tabled) return runTabled(job, query, query.tabled, expected, say);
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
    job.item,
    'Wrong number of solutions',
    { label: 'expected', text: wanted === Infinity ? 'infinitely many' : String(wanted) },
    { label: 'found', text: found === limit ? `${found} or more` : String(found) },
  );
}

export function checkSolve(job: Job, { defines, name, goal }: DeclarationOf<'solve'>): void {
  const query = new Query(job, goal, { companions: defines, wantsProof: name.text !== '_' });
  if (job.inspected) return;
  requireWholeProgram(job, query);
  if (!query.advance()) reject('query', goal, 'This goal has no solution');
  const named: { name: Name; type: Term; value: Term | undefined }[] = [
    ...defines.map((define, index) => ({ name: define.name, ...query.companions[index] })),
    { name, type: query.goal.type, value: query.goal.proof },
  ];
  const isAbbreviation = (value: Term, type: Term): boolean => whyNotStrict(value, type) !== undefined;
  const constants = named.map((each) =>
    close(job, query.elaboration, each.name, each.type, each.value, isAbbreviation),
  );
  for (const constant of constants) install(job, constant);
}
