// The directives as snippets, filled in for the family that was being written.
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Signature } from '../../lf/signature.js';
import type { Constant } from '../../lf/term.js';
import type { Suggestion } from './requests.js';
import { field, snippet } from './snippet.js';

/** The last family with arguments that was declared or given a clause, and the number of its explicit arguments. */
function lastFamily(signature: Signature): { name: string; arity: number } {
  const arityOf = ({ type, implicit }: Constant): number => telescope(type).binders.length - implicit;
  const familyFor = (last: Constant): Constant => (last.role === 'object' ? familyOf(last.type) : last);
  const last = signature
    .constants()
    .findLast((each) => ['family', 'object'].includes(each.role) && !each.definition && arityOf(familyFor(each)) > 0);
  return last ? { name: familyFor(last).name, arity: arityOf(familyFor(last)) } : { name: 'family', arity: 2 };
}

export function directives(signature: Signature): Suggestion[] {
  const { name, arity } = lastFamily(signature);
  const args = (each: (index: number) => string): ReturnType<typeof field> =>
    field(Array.from({ length: arity }, (_, index) => each(index)).join(' '));
  const family = field(name);
  const modes = args((index) => `${index > 0 && index === arity - 1 ? '-' : '+'}X${index + 1}`);
  const blanks = args(() => '_');
  const first = args((index) => (index === 0 ? 'D' : '_'));
  const ends = args((index) => (index === 0 ? 'D' : index === arity - 1 ? 'E' : '_'));
  const [type, goal, operator, precedence] = ['A', 'goal', 'op', '10'].map(field);
  const forms = [
    [snippet`mode ${family} ${modes}.`, 'inputs and outputs'],
    [snippet`worlds (${field('')}) (${family} ${blanks}).`, 'the contexts'],
    [snippet`total ${field('D')} (${family} ${first}).`, 'all inputs have outputs'],
    [snippet`block ${field('b')} : some {${field('X:A')}} block {${field('x:B')}}.`, 'a piece of a context'],
    [snippet`terminates ${field('D')} (${family} ${first}).`, 'every search ends'],
    [snippet`reduces ${field('E <= D')} (${family} ${ends}).`, 'an output is no larger'],
    [snippet`covers ${family} ${modes}.`, 'no case is missing'],
    [
      snippet`unique ${family} ${args((index) => `${index === arity - 1 ? '-1' : '+'}X${index + 1}`)}.`,
      'at most one output',
    ],
    [snippet`name ${family} ${field('X')}.`, 'names for variables'],
    [snippet`infix ${field('left')} ${precedence} ${operator}.`, 'an operator'],
    [snippet`prefix ${precedence} ${operator}.`, 'an operator'],
    [snippet`postfix ${precedence} ${operator}.`, 'an operator'],
    [snippet`abbrev ${field('name')} : ${type} = ${field('M')}.`, 'a definition that is expanded'],
    [snippet`clause ${field('name')} : ${type} = ${field('M')}.`, 'a definition that search uses'],
    [snippet`query ${field('1')} ${field('*')} ${goal}.`, 'a search'],
    [snippet`querytabled ${field('1')} ${field('*')} ${goal}.`, 'a search with tabling'],
    [snippet`solve ${field('name')} : ${goal}.`, 'a name for a solution'],
    [snippet`define ${field('name')} = ${field('X')}`, 'a name for a part of a solution'],
    [snippet`theorem ${field('name')} : forall {${field('D:A')}} exists {${field('E:B')}} true.`, 'a statement'],
    [snippet`prove ${field('3')} ${field('D')} (${family} ${first}).`, 'a search for a proof'],
    [snippet`establish ${field('3')} ${field('D')} (${family} ${first}).`, 'a proof that is not kept'],
    [snippet`freeze ${family}.`, 'no further constants'],
    [snippet`subord (${field('inner outer')}).`, 'what may occur in what'],
    [snippet`deterministic ${family}.`, 'the first solution only'],
    [snippet`tabled ${family}.`, 'a family with a table'],
    [snippet`use ${field('equality/rationals')}.`, 'a constraint domain'],
  ] as const;
  return forms.map(([form, detail]) => {
    const [word] = form.insert.split(' ');
    return { ...form, label: `%${word}`, word, detail, kind: 'directive' };
  });
}
