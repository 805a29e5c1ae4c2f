// The unsound rules that the checks once had, or that Twelf has, and a switch for each whole check.
import type { Edit } from './patch.js';

const MODES = 'judgments/modes/clauses.ts';
const MEASURES = 'judgments/termination/clauses.ts';
const ENTAILMENT = 'judgments/termination/entailment.ts';
const OUTPUTS = 'judgments/coverage/outputs.ts';
const COVER = 'judgments/coverage/cover.ts';
const INPUTS = 'judgments/coverage/inputs.ts';
const CONTRACT = 'judgments/coverage/contract.ts';
const IN_ASSUMPTION = 'around.length > 0';

const unless = (file: string, statement: string): Edit => [file, statement, 'if (!ON) $&'];
const skip = (file: string, name: string, result = ''): Edit => [
  file,
  new RegExp(`function ${name}\\(.*\\{$`, 'm'),
  `$& if (ON) return ${result};`,
];

export const RULES: Record<string, readonly Edit[]> = {
  'block-modes': [unless(MODES, 'checkUnder(context, typeOfMember(member)')],
  'block-worlds': [unless('judgments/worlds.ts', 'checkEach(assumptionsIn(world, family)')],
  'block-terminates': [
    unless(MEASURES, 'checkEach(blockAssumptions(theory, family), (member) =>\n    checker.terminates'),
  ],
  'block-reduces': [unless(MEASURES, 'checkEach(blockAssumptions(theory, family), (member) => checker.reduces')],
  'assumption-calls-partial': [[OUTPUTS, 'if (!theory.total.get(family)', `$& && !(ON && ${IN_ASSUMPTION})`]],
  'assumption-refuses-outputs': [
    [OUTPUTS, 'if (!takesAnything(premise, positions, slot)', `$& && !(ON && ${IN_ASSUMPTION})`],
  ],
  'parameter-as-case': [[MODES, "this.check === 'freeness' && isTotalByAssumption", '!ON && $&']],
  'assumption-breaks-reduces': [unless(MEASURES, 'if (this.theory.reductions.get(conclusion(type).head))')],
  'assumption-uses-own-promise': [[MEASURES, 'hypothetical.slice(0, index)', '(ON ? hypothetical : $&)']],
  'assumption-calls-later': [[MEASURES, 'if (!isAllowed', '$& && !ON']],
  'assumption-obeys-latest-order': [[MEASURES, "const orders = role === 'clause'", '$& || ON']],
  'late-clause': [unless('judgments/late-clause.ts', 'checkEach([clause]')],
  'mode-forgotten': [[MODES, "const replaced = this.check === 'uniqueness'", '$& || ON']],
  'terminates-trusts-modes': [unless(MEASURES, 'checkEach(theory.wellModedClauses(family), ({ type }) => checkModes')],
  'function-at-any-term': [
    ['judgments/termination/subterm-order.ts', '(isWhole && isHarmless)', '$& || (isWhole && ON)'],
  ],
  'functions-never-equal': [
    [ENTAILMENT, "if (relation === '<=') return [[", "if (ON && universals.length > 0) relation = '<'; $&"],
  ],
  'simultaneous-loses-cases': [
    [ENTAILMENT, '?.flatMap(asInTwelf)', "?.slice(0, ON && smaller.tag === 'simultaneous' ? 1 : undefined)$&"],
  ],
  'definition-as-constructor': [
    [
      ENTAILMENT,
      'parts = constructed(expose(right.term))',
      'parts = constructed(ON ? right.term : expose(right.term))',
    ],
  ],
  'input-as-clause': [
    [
      COVER,
      '{ instance } = variables[at];',
      '{ instance = ON ? { members: [variables[at]] } : undefined } = variables[at];',
    ],
  ],
  'occurs-under-variable': [['lf/invert.ts', '!rigid || this.argumentsAbove === 0', 'ON || $&']],
  'domain-is-empty': [['judgments/coverage/split.ts', 'solver !== undefined) return', '$& ON ||']],
  'output-fixed-by-type': [
    [COVER, 'new Matcher(unifier, positions, fixed)', 'new Matcher(unifier, positions, ON ? [] : fixed)'],
  ],
  'unique-on-outputs': [[COVER, 'this.ground = fixed ?', 'this.ground = fixed || ON ?']],
  'unique-on-some': [
    [CONTRACT, 'import { givenVariables }', "import { variablesOf } from '../../lf/generalise.js';\n$&"],
    [CONTRACT, 'givenVariables(this.ground)', 'ON ? variablesOf(this.ground) : $&'],
  ],
  'unique-in-any-world': [[CONTRACT, 'if (!this.holds(family)', '$& && !ON']],
  'unique-under-any-hypothesis': [[MODES, 'return isAlike ||', '$& ON ||']],
  'apart-in-one-order': [
    [
      'judgments/uniqueness.ts',
      '...world.flatMap((newer)',
      '...world.slice(ON ? world.indexOf(block) : 0).flatMap((newer)',
    ],
  ],
  // The generator's themes were tuned without the rules from here on in view.
  'later-given-under-variable': [
    [
      'judgments/coverage/given.ts',
      'if (!isRoot(term)) return visit(term.body);',
      '$& if (ON) term.args.forEach(visit);',
    ],
  ],
  'later-promise-too-late': [[MEASURES, 'source !== undefined &&', '!ON && $&']],
  'later-unique-forgotten': [[MODES, 'involvesUniqueTwice(this.theory, hypothesis.domain)', '!ON && $&']],
  'later-variable-becomes-premise': [['judgments/worlds.ts', '!this.addsPremise(type, domain)', '(ON || $&)']],
  'later-instance-escapes': [
    ['judgments/termination/subterm-order.ts', 'fn.domain, UNDER_BINDER', 'fn.domain, ON ? 0 : UNDER_BINDER'],
  ],
  'later-lowers-outside-patterns': [['lf/invert.ts', '(!rigid || pattern === undefined', '$& && !ON']],
  'later-type-is-clash': [
    [
      'lf/invert.ts',
      'rigid) : this.obstruct(term, false)',
      'rigid) : this.obstruct(term, ON && obstacle === Obstacle.Clash)',
    ],
  ],
  'later-arguments-never-commute': [['lf/unify.ts', 'const mayCommute =', '$& !ON &&']],
  'later-shared-level': [['judgments/uniqueness.ts', 'level + position + 1', 'ON ? level + 1 : $&']],
  'later-one-witness': [
    [ENTAILMENT, 'this.witnessesFor(fn, universals)', 'this.witnessesFor(fn, ON ? [] : universals)'],
  ],
  'later-same-unknown-clashes': [
    ['lf/unify.ts', 'return isPruned ||', `if (ON && !isPruned && !mayCommute) return false; $&`],
  ],
  'later-premise-without-worlds': [
    ['judgments/worlds.ts', '(member.dependent ||', '((member.dependent && (!ON || this.hasWorlds(member.domain))) ||'],
  ],
  'later-directive-on-abbreviation': [['check/item-check.ts', 'return constant.definition?.abbreviation', '$& && !ON']],
  'later-nested-premise': [['judgments/worlds.ts', 'this.addsAssumption(clause.domain, member.domain)', '(!ON && $&)']],
  'later-worlds-through-alias': [
    ['judgments/theory.ts', 'if (!signature.summarise(', 'if (ON || !signature.summarise('],
  ],
  'later-open-variable': [unless(MODES, 'requireMembers(\n')],
  'later-optional-covers': [[COVER, '!this.isOptional(member)', '(ON || $&)']],
  'later-call-back': [[MEASURES, 'leadsTo(this.theory, callee, caller)', '!ON && $&']],
  'later-functions-all-alike': [
    [
      'judgments/termination/subterm-order.ts',
      'return areAlike(one.domain, other.domain)',
      'return (ON ? familyOf(one.domain) === familyOf(other.domain) : areAlike(one.domain, other.domain))',
    ],
  ],
};

export const CHECKS: Record<string, readonly Edit[]> = {
  'no-modes': [skip(MODES, 'checkUnder')],
  'no-worlds': [skip('judgments/worlds.ts', 'checkWorlds'), skip('judgments/worlds.ts', 'checkClauseWorlds')],
  'no-subsumption': [['judgments/worlds.ts', 'if (allowed.includes(block)', '$& || ON']],
  'no-termination': ['checkTermination', 'checkMeasures'].map((name) => skip(MEASURES, name)),
  'no-reduction': [skip(MEASURES, 'checkReduction')],
  'no-input-coverage': [[INPUTS, 'coverage.cover();', 'if (ON) return []; $&']],
  'no-output-coverage': [skip(OUTPUTS, 'checkPremisesUnder')],
  'no-members': [skip('judgments/coverage/members.ts', 'requireMembers')],
  'no-totality': [skip('judgments/totality.ts', 'checkTotality')],
  'no-uniqueness': [
    skip('judgments/uniqueness.ts', 'checkUniqueness'),
    skip('judgments/uniqueness.ts', 'isUniqueIn', 'true'),
  ],
  'no-late-clauses': [skip('judgments/late-clause.ts', 'checkLateClause')],
  'no-aliases': ['requireNoAliases', 'requireListedConstructors'].map((name) =>
    skip('judgments/preconditions.ts', name),
  ),
  'no-freezing': [
    ['judgments/subordination.ts', 'freeze(families: readonly Constant[]): void {', '$& if (ON) return;'],
  ],
};
