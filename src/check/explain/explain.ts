// From a violated rule to the words of its error.
import type { BlockMember } from '../../judgments/claims.js';
import { MAX_CASES, MAX_SPLIT_DEPTH } from '../../judgments/coverage/cover.js';
import type { Directive, Fault, Violation } from '../../judgments/violation.js';
import { conclusion, telescope } from '../../lf/normalise.js';
import { Constant } from '../../lf/term.js';
import type { DiagnosticKind, Part } from '../../syntax/diagnostic.js';
import type { PrintingContext } from '../../writing/context.js';
import type { Narrowing } from '../narrowing/narrowing.js';
import { adviceOn } from './advice.js';
import { explainGaps } from './coverage.js';
import { unlikeTwelf, type Explanation } from './explanation.js';
import { explainModeFault } from './modes.js';
import { explainOrderFault } from './orders.js';
import { explainWorldFault } from './worlds.js';

const LACKING: Readonly<Record<Directive, [DiagnosticKind, string]>> = {
  mode: ['mode', '%mode declaration'],
  unique: ['unique', '%unique declaration'],
  worlds: ['world', '%worlds declaration'],
  terminates: ['termination', '%terminates or %total declaration, nor is it part of this one'],
  reduces: ['termination', '%reduces declaration'],
  total: ['totality', '%total declaration, so this premise may fail'],
};

const SECOND_ORDER =
  'an assumption must obey the first order of its family. Twelf takes the latest, but two assumptions with different orders can loop';

/** `item` is the kind of declaration that was being checked. */
export function explain(
  context: PrintingContext,
  violation: Violation,
  item?: string,
  narrowings: readonly Narrowing[] = [],
): Explanation {
  const explanation = withAdvice(explainFault(context, violation.fault, narrowings), adviceOn(context, violation));
  const { parts = [] } = explanation;
  const note = parts.some(({ label }) => label === 'note') ? undefined : noteOnHypothesis(context, violation, item);
  return note ? { ...explanation, parts: [...parts, note] } : explanation;
}

function withAdvice(explanation: Explanation, text: string | undefined): Explanation {
  return text ? { ...explanation, parts: [...(explanation.parts ?? []), { label: 'hint', text }] } : explanation;
}

function explainFault(context: PrintingContext, fault: Fault, narrowings: readonly Narrowing[]): Explanation {
  switch (fault.rule) {
    case 'Ground':
    case 'Free':
    case 'Determined':
      return explainModeFault(context.theory, fault);
    case 'Call-Smaller':
    case 'Reduces':
      return explainOrderFault(context, fault);
    case 'World-Subsumed':
    case 'World-Call':
      return explainWorldFault(context, fault, narrowings);
    case 'Cover-Inputs':
    case 'Cover-Outputs':
      return explainGaps(context, fault, narrowings);
    case 'Declared': {
      const [kind, what] = LACKING[fault.directive];
      return { kind, message: `${fault.family.name} has no ${what}`, lacking: fault.family };
    }
    case 'Frozen': {
      const { below, above } = fault.dependency;
      return { kind: 'freeze', message: `${above.name} is frozen, and this would make it depend on ${below.name}` };
    }
    case 'No-Alias':
      return { kind: 'totality', message: aliasMessage(fault.family, fault.alias) };
    case 'Call-Earlier': {
      const [caller, callee] = [fault.caller.name, fault.callee.name];
      const text = `${caller} was shown to terminate without calls to ${callee}, which might call ${caller} again`;
      const message = `This call from ${caller} to ${callee} may not terminate`;
      return { kind: 'termination', message, parts: [{ label: 'because', text }] };
    }
    case 'Total-Modes': {
      const which = fault.position < fault.family.implicit ? 'an implicit argument' : 'an argument';
      return {
        kind: 'totality',
        message: `${fault.family.name} has ${which} of mode *: %total needs each to be + or -`,
      };
    }
    case 'Total-Member': {
      const { name, type } = fault.variable;
      const parts = [
        { label: 'type', text: context.printer({ brief: true }).show(type) },
        unlikeTwelf('it counts a solution with an unknown left in it as a derivation'),
      ];
      const message = `Nothing gives ${name || 'an implicit variable'} a value, and no member of its type was found`;
      return { kind: 'totality', message, parts, focus: { variable: name } };
    }
    case 'Cover-Limit': {
      const limit = fault.exceeded === 'depth' ? `${MAX_SPLIT_DEPTH} nested splits` : `${MAX_CASES} cases`;
      return { kind: 'limit', message: `Coverage of ${fault.family.name} is not decided within the limit of ${limit}` };
    }
    case 'Apart': {
      const printer = context.printer({ brief: true });
      const names = fault.cases.map(({ source }) => nameOf(source)).join(' and ');
      const parts = fault.cases.map(({ head }, at) => ({ label: ['first', 'second'][at], text: printer.show(head) }));
      return { kind: 'unique', message: `${fault.family.name} is not unique: ${names} overlap`, parts };
    }
  }
}

function aliasMessage(family: Constant, alias: Constant | undefined): string {
  if (alias === undefined) return `${family.name} is defined: name the family that it stands for`;
  const subject = alias === family ? family.name : `${family.name} depends on ${alias.name}, which`;
  return `${subject} is the right side of a type definition: make that an %abbrev`;
}

function nameOf(source: Constant | BlockMember): string {
  if (source instanceof Constant) return source.name;
  return `${source.block.binders[source.position].name || 'an assumption'} of the block ${source.block.name}`;
}

/** Twelf puts a hypothesis through only some of the checks of a clause. */
function noteOnHypothesis({ theory }: PrintingContext, violation: Violation, item?: string): Part | undefined {
  const { source, path = [], fault } = violation;
  if (source === undefined) return undefined;
  if (!(source instanceof Constant))
    return unlikeTwelf("it does not check a block's assumptions, though search uses them as clauses");
  const isMode = fault.rule === 'Ground' || (fault.rule === 'Declared' && fault.directive === 'mode');
  if (item === 'constant' && !isMode && theory.subordination.isFrozen(conclusion(source.type).head))
    return unlikeTwelf('it adds a %clause to a frozen family without checking that what was proved still holds');
  const hypothesis =
    path.length < 2 ? undefined : telescope(telescope(source.type).binders[path[0]].domain).binders[path[1]];
  if (hypothesis === undefined || fault.rule.startsWith('World')) return undefined;
  if (hypothesis.dependent && fault.rule !== 'Declared')
    return unlikeTwelf(
      `it does not check the parameter ${hypothesis.name} as a clause, though coverage counts it as one`,
    );
  const family = conclusion(hypothesis.domain).head;
  if (fault.rule === 'Ground' && item === 'mode' && theory.replacedModes.get(family).length > 0)
    return unlikeTwelf(`it does not check the assumptions of ${family.name} above against its new mode`);
  if (fault.rule === 'Call-Smaller' && theory.firstTerminations.get(family) !== theory.terminations.get(family))
    return { label: 'note', text: SECOND_ORDER };
  const isSkipped =
    ['Free', 'Cover-Outputs', 'Call-Earlier'].includes(fault.rule) ||
    (fault.rule === 'Declared' && fault.directive === 'total') ||
    (fault.rule === 'Reduces' && item !== 'reduces');
  return isSkipped
    ? unlikeTwelf('it leaves out this check for an assumption, though search uses one as a clause')
    : undefined;
}
