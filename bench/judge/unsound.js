// The unsound rules that the checks once had, or that Twelf has, as edits to the source. They exist only in the bundle
// that this benchmark builds. In an edit, ON tests whether its rule has been put back.
import { readFileSync } from 'node:fs';

const MODES = 'judgments/modes/clauses.ts';
const MEASURES = 'judgments/termination/clauses.ts';
const ENTAILMENT = 'judgments/termination/entailment.ts';
const OUTPUTS = 'judgments/coverage/outputs.ts';
const COVER = 'judgments/coverage/cover.ts';
const CONTRACT = 'judgments/coverage/contract.ts';
const IN_ASSUMPTION = 'around.length > 0';

/** An edit is a file, some text that occurs once in it, and what replaces that. There, $& stands for the old text. */
const unless = (file, statement) => [file, statement, 'if (!ON) $&'];

export const RULES = {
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
    [COVER, 'variable.instance?.members ?? []', 'variable.instance?.members ?? (ON ? [variable] : [])'],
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
  // The rules from here on were found later, some by this test and some by reading.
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

/** This plugin of esbuild makes the edits. The set `globalThis.unsoundRules` then names the rules in force. */
export const unsoundRules = {
  name: 'unsound-rules',
  setup(build) {
    build.onLoad({ filter: /src[\\/](judgments|lf)[\\/].*\.ts$/ }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      for (const [name, edits] of Object.entries(RULES)) {
        for (const [file, from, to] of edits.filter(([file]) => path.replaceAll('\\', '/').endsWith(`src/${file}`))) {
          if (contents.split(from).length !== 2) throw new Error(`The edit for ${name} no longer fits ${file}.`);
          contents = contents.replace(from, to.replace(/\bON\b/g, `globalThis.unsoundRules.has('${name}')`));
        }
      }
      return { contents, loader: 'ts' };
    });
  },
};
