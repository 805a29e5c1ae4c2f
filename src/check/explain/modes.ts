// The words for a variable that is not ground, not free or not determined.
import type { Theory } from '../../judgments/theory.js';
import type { ModeFault } from '../../judgments/violation.js';
import type { Mode } from '../../lf/mode.js';
import { conclusion, telescope } from '../../lf/normalise.js';
import { mentionsIndex } from '../../lf/substitute.js';
import type { Constant, Term } from '../../lf/term.js';
import type { Part } from '../../syntax/diagnostic.js';
import { unlikeTwelf, type Explanation } from './explanation.js';

export const MODE_SIGN: Readonly<Record<Mode, string>> = { input: '+', output: '-', ignored: '*', unique: '-1' };

const WHAT = { Ground: 'may not be ground', Free: 'is not free', Determined: 'may not be unique' };

export function explainModeFault(theory: Theory, fault: ModeFault): Explanation {
  const { rule, family, modes, position, binders, variable, isUniqueness } = fault;
  const name = binders[variable]?.name ?? '';
  const argument = position - family.implicit;
  const role = modes[position] === 'input' ? 'input' : 'output';
  const where = argument < 0 ? `an implicit ${role}` : `the ${role} in argument ${argument + 1}`;
  const because = { Ground: whyNotGround, Free: whyNotFree, Determined: whyNotDetermined }[rule](fault, theory);
  return {
    kind: isUniqueness ? 'unique' : 'mode',
    message: `${name || 'An omitted term'} ${WHAT[rule]} in ${where} of ${family.name}`,
    parts: [{ label: 'because', text: because }, ...notesOn(theory, fault)],
    focus: { argument, variable: name || '_' },
  };
}

function whyNotFree({ source }: ModeFault): string {
  if (source === 'around') return 'it is bound outside this assumption, and the result may differ from it';
  const fixer = typeof source === 'object' ? `the premise ${source.name}` : 'an input of the head';
  return `${fixer} has already fixed it, and the result may differ`;
}

function whyNotDetermined({ source, hypothesis }: ModeFault): string {
  const from = `it comes from ${(source as Constant).name}`;
  if (hypothesis === undefined) return `${from}, in an output that is not -1 or from inputs that are not unique`;
  const subject = hypothesis.name || `of ${conclusion(hypothesis.domain).head.name}`;
  return `${from}, under the hypothesis ${subject}, whose type the inputs do not determine`;
}

function whyNotGround({ binders, variable, slot = -1, source, isUniqueness }: ModeFault, theory: Theory): string {
  const premises = binders.flatMap(({ domain, dependent }, at) => (dependent ? [] : [{ type: domain, at }])).reverse();
  const names = (list: typeof premises): string => list.map(({ type }) => conclusion(type).head.name).join(', ');
  const outputs = (premise: Term, index: number): boolean => {
    const { head, args } = conclusion(premise);
    const depth = telescope(premise).binders.length;
    const modes = (isUniqueness ? theory.uniqueModes : theory.modes).get(head) ?? [];
    return modes.some((mode, at) => (mode === 'output' || mode === 'unique') && mentionsIndex(args[at], index + depth));
  };
  const later = premises.find(({ type, at }) => at > variable && at < slot && outputs(type, at - 1 - variable));
  if (later) return `the premise ${names([later])} would fix it, but is solved later: move that one up`;
  if (source !== undefined) {
    const holder = typeof source === 'object' ? `the output of ${source.name}` : "the head's input";
    return `${holder} holds it only under a variable, or applied to more than distinct parameters, which does not fix it`;
  }
  const earlier = names(premises.filter(({ at }) => at > slot));
  if (earlier === '')
    return 'an input of the head should have fixed it, as no premise comes before, and none mentions it';
  return `an input of the head, or an output of an earlier premise (${earlier}), should have fixed it, and none mentions it`;
}

function notesOn(theory: Theory, { rule, binders, replacedModes, hypothesis, isUniqueness }: ModeFault): Part[] {
  if (rule === 'Determined' && hypothesis !== undefined)
    return [
      unlikeTwelf('it overlooks that two derivations may make different hypotheses, and so get different results'),
    ];
  if (isUniqueness) return [];
  if (replacedModes !== undefined) {
    const signs = replacedModes.map((mode) => MODE_SIGN[mode]).join(' ');
    return [
      { label: 'mode', text: `an earlier %mode (${signs}), which the clauses of another family rely on` },
      unlikeTwelf('it forgets a mode when another is declared, though the clauses checked against it remain'),
    ];
  }
  const callees = binders.flatMap(({ domain, dependent }) => (dependent ? [] : conclusion(domain).head));
  const changed = callees.find((callee) => theory.replacedModes.get(callee).length > 0);
  if (changed === undefined) return [];
  const text = `${changed.name} has been given another mode. Twelf's %terminates overlooks that, and may accept a search that loops`;
  return [{ label: 'note', text }];
}
