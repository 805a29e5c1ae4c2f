// The two uses of coverage: a family's clauses take every input, and each premise takes every output.
import { Clause } from '../../core/clause.js';
import type { Constant } from '../../core/constant.js';
import { variablesOf } from '../../core/generalise.js';
import { asPi, asVariable, conclusion, familyOf } from '../../core/normalise.js';
import { Scope } from '../../core/scope.js';
import { abstractOver, substitute } from '../../core/substitute.js';
import { constant, free, pi, Tag, withArgs, type ConstantRoot, type Pi, type Term } from '../../core/term.js';
import { Unifier } from '../../core/unify.js';
import type { MissingCase, Part } from '../../syntax/diagnostic.js';
import type { Mode } from '../../syntax/tree.js';
import { OpenClause } from '../open.js';
import type { Block, Theory } from '../theory.js';
import { forEachClause, violate, type Path, type Workbench } from '../violation.js';
import { Coverage, MAX_MISSING } from './cover.js';
import { showCase } from './show-case.js';
import { Splitter } from './split.js';

function positionsOf(modes: readonly Mode[], wanted: Mode): number[] {
  const positions: number[] = [];
  for (let position = 0; position < modes.length; position++) if (modes[position] === wanted) positions.push(position);
  return positions;
}

export function worldOf({ worlds }: Theory, family: Constant): readonly Block[] {
  return (
    worlds.get(family) ??
    violate({ kind: 'world', message: `${family.name} has no %worlds declaration`, lacking: family })
  );
}

/** The constants of a defined family are not listed under the one that it stands for, so a split would miss them. */
export function requireNoAliases(theory: Theory, family: Constant): void {
  if (family.definition)
    violate({ kind: 'totality', message: `${family.name} is defined: name the family that it stands for` });
  const alias = theory.listedUnder(theory.aliased, family).at(0);
  if (alias === undefined) return;
  const subject = alias === family ? family.name : `${family.name} depends on ${alias.name}, which`;
  violate({ kind: 'totality', message: `${subject} is the right side of a type definition: make that an %abbrev` });
}

interface Gap {
  readonly shown: MissingCase;
  /** A constraint domain that one of its variables ranges over. */
  readonly domain: Constant | undefined;
}

function describe(workbench: Workbench, goal: Term): Gap {
  const families = variablesOf([goal]).map(({ type }) => familyOf(type));
  return { shown: showCase(workbench, goal), domain: families.find(({ solver }) => solver) };
}

function report(gaps: readonly Gap[]): { count: string; parts: Part[]; missingCases: MissingCase[] } {
  const textOf = ({ head, blocks }: MissingCase): string =>
    [head, ...blocks.map((block) => `   % in the block ${block}`)].join('\n');
  const distinct = new Map(gaps.map(({ shown }) => [textOf(shown), shown]));
  const many = `${gaps.length >= MAX_MISSING ? 'at least ' : ''}${distinct.size} cases`;
  const parts = [...distinct.keys()].map((text) => ({ label: 'missing', text }));
  const domain = gaps.find((gap) => gap.domain)?.domain;
  if (domain)
    parts.push({
      label: 'note',
      text: `${domain.name} is a constraint domain, whose values cannot be split into cases`,
    });
  return { count: distinct.size === 1 ? 'a case' : many, parts, missingCases: [...distinct.values()] };
}

/** The inputs that neither the family's clauses nor `extraPatterns` take, each as `describe` sees it. */
export function missingInputs<Case>(
  workbench: Workbench,
  family: Constant,
  modes: readonly Mode[],
  world: readonly Block[],
  describe: (goal: Term) => Case,
  extraPatterns: readonly Clause[] = [],
): Case[] {
  const { theory } = workbench;
  const unifier = new Unifier(workbench.poll);
  const args: Term[] = [];
  for (let rest = family.type; rest.tag === Tag.Pi; rest = rest.body)
    args.push(free(unifier.unknown(substitute(rest.domain, args))));
  const goal = { type: constant(family, args), args, positions: positionsOf(modes, 'input'), usesAssumptions: true };
  const coverage = new Coverage(workbench, unifier, new Splitter(theory, unifier, world), world, goal, describe);
  coverage.cover([...theory.signature.clauses.get(family).map(({ type }) => new Clause(type)), ...extraPatterns]);
  return coverage.missing;
}

export function checkInputCoverage(workbench: Workbench, family: Constant, modes: readonly Mode[]): void {
  const world = worldOf(workbench.theory, family);
  const missing = missingInputs(workbench, family, modes, world, (goal) => describe(workbench, goal));
  if (missing.length === 0) return;
  const { count, ...details } = report(missing);
  violate({ kind: 'coverage', message: `Coverage: ${family.name} lacks ${count}`, uncovered: family, ...details });
}

export function checkOutputCoverage(workbench: Workbench, family: Constant): void {
  forEachClause(workbench.theory.wellModedClauses(family), ({ type }) => checkPremises(workbench, [], type, []));
}

function bindersOf(type: Term): Pi[] {
  return new Clause(type).binders;
}

function under(binders: readonly Pi[], body: Term): Term {
  return binders.reduceRight((inner, { name, domain, dependent }) => pi(name, domain, inner, dependent), body);
}

/** `outer` are the binders around the clause, which an assumption has. */
export function checkPremises(workbench: Workbench, outer: readonly Pi[], clause: Term, path: Path): void {
  const binders = bindersOf(clause);
  for (let slot = binders.length - 1; slot >= 0; slot--) {
    const { domain: premise, dependent } = binders[slot];
    if (dependent) continue;
    const context = (): Pi[] => [...outer, ...binders.slice(0, slot)];
    const at = [...path, slot];
    const { head: family, args } = conclusion(premise);
    if (!workbench.theory.total.get(family)) {
      const message = `${family.name} has no %total declaration, so this premise may fail`;
      violate({ kind: 'totality', message, place: { path: at }, lacking: family });
    }
    const hypotheses = bindersOf(premise);
    const positions = positionsOf(workbench.theory.modes.get(family) ?? [], 'output');
    if (
      !takesAnything(
        positions.map((position) => args[position]),
        hypotheses.length,
      )
    ) {
      checkOutputs(workbench, context(), premise, positions, at);
    }
    hypotheses.forEach(({ domain, dependent: isParameter }, position) => {
      if (isParameter || domain.tag !== Tag.Pi) return;
      checkPremises(workbench, [...context(), ...hypotheses.slice(0, position)], domain, [...at, position]);
    });
  }
}

/** The usual premise: its outputs are distinct variables, under no hypothesis. */
function takesAnything(outputs: readonly Term[], hypotheses: number): boolean {
  const variables = outputs.map(asVariable);
  return (
    outputs.length === 0 ||
    (hypotheses === 0 && variables.every((found, at) => found !== undefined && variables.indexOf(found) === at))
  );
}

function checkOutputs(
  workbench: Workbench,
  context: readonly Pi[],
  premise: Term,
  positions: number[],
  path: Path,
): void {
  const { theory } = workbench;
  const template = conclusion(premise);
  const world = worldOf(theory, template.head);
  const unifier = new Unifier(workbench.poll);
  const splitter = new Splitter(theory, unifier, world);
  const closeOver = (hypotheses: readonly Pi[], args: readonly Term[]): Term[] =>
    args.map((arg) => abstractOver(hypotheses.length, arg));
  const pattern = under(context, withArgs(template, closeOver(bindersOf(premise), template.args)));
  const called = new OpenClause(pattern, unifier).named().build(premise);
  const hypotheses = bindersOf(called);
  const scope = hypotheses.reduce((inner, { name, domain }) => inner.extend(name, domain), Scope.EMPTY);
  const args: Term[] = [];
  let rest = template.head.type;
  for (const arg of (conclusion(called) as ConstantRoot).args) {
    const { domain, body } = asPi(rest);
    args.push(positions.includes(args.length) ? splitter.unknownIn(scope, substitute(domain, args)) : arg);
    rest = body;
  }
  const goal = {
    type: under(hypotheses, constant(template.head, args)),
    args: closeOver(hypotheses, args),
    positions,
    usesAssumptions: false,
  };
  const coverage = new Coverage(workbench, unifier, splitter, world, goal, (type) => describe(workbench, type));
  coverage.cover([new Clause(pattern)]);
  if (coverage.missing.length === 0) return;
  const { count, ...details } = report(coverage.missing);
  const message = `Output coverage: this premise fails in ${count} of what ${template.head.name} may return`;
  violate({ kind: 'coverage', message, place: { path }, ...details });
}
