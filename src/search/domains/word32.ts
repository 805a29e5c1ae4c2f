// `word32` has the numbers below 2^32, with arithmetic as relations. A goal waits until enough of it is known.
import type { Mode } from '../../lf/mode.js';
import { expose } from '../../lf/normalise.js';
import { bound, constant, free, pi, Tag, TYPE, type Constant, type ConstantRoot, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import {
  arrows,
  BY_NAME,
  enumerating,
  isUnknown,
  Literal,
  proofLiteral,
  unknownsIn,
  type Domain,
  type Installer,
} from './domain.js';
import type { Solver } from './meaning.js';

const WORDS = 2n ** 32n;

interface Operator {
  readonly symbol: string;
  readonly modes: Solver['modes'];
  apply(x: bigint, y: bigint): bigint | undefined;
  /** Returns the only candidate for one operand, given the result and the other. */
  invert?(result: bigint, operand: bigint): bigint;
}

const FORWARDS: readonly Mode[] = ['input', 'input', 'output'];
const EVERY_WAY: Solver['modes'] = [FORWARDS, ['input', 'output', 'input'], ['output', 'input', 'input']];

const OPERATORS: readonly Operator[] = [
  { symbol: '+', modes: EVERY_WAY, apply: (x, y) => x + y, invert: (sum, x) => sum - x },
  { symbol: '*', modes: EVERY_WAY, apply: (x, y) => x * y, invert: (product, x) => (x === 0n ? 0n : product / x) },
  { symbol: '/', modes: [FORWARDS], apply: (x, y) => (y === 0n ? undefined : x / y) },
];

function isWord(value: bigint | undefined): value is bigint {
  return value !== undefined && value >= 0n && value < WORDS;
}

function valueOf(term: Term): bigint | undefined {
  return term.tag === Tag.Constant && term.head instanceof Literal ? (term.head.value as bigint) : undefined;
}

class Relation implements Solver {
  readonly attempts = 1;
  readonly modes: Solver['modes'];
  readonly family: Constant;

  constructor(
    readonly operator: Operator,
    private readonly word: Term,
    installer: Installer,
  ) {
    this.modes = operator.modes;
    this.family = installer.declare(operator.symbol, arrows(word, word, word, TYPE), { solver: this });
  }

  /** Returns the literal `x+y`, unless the result is no word. */
  proof(x: bigint, y: bigint): ConstantRoot | undefined {
    const values = [x, y, this.operator.apply(x, y)];
    if (!values.every(isWord)) return undefined;
    const args = values.map((value) => wordLiteral(value, this.word));
    return proofLiteral(`${x}${this.operator.symbol}${y}`, constant(this.family, args));
  }

  solve(goal: ConstantRoot, unifier: Unifier, level: number): Term | undefined {
    const args = goal.args.map(expose);
    if (args.some((arg) => valueOf(arg) === undefined && !isUnknown(arg, unifier))) return undefined;
    const [x, y, z] = args.map(valueOf);
    const deduce = (other: bigint | undefined): bigint | undefined =>
      z === undefined || other === undefined ? undefined : this.operator.invert?.(z, other);
    const [left, right] = [x ?? deduce(y), y ?? deduce(x)];
    if (left === undefined || right === undefined) return this.suspend(goal, unifier, level);
    const proof = this.proof(left, right);
    return proof && unifier.equate(goal, proof.head.type) ? proof : undefined;
  }

  private suspend(goal: ConstantRoot, unifier: Unifier, level: number): Term {
    const proof = free(unifier.unknown(goal, level));
    const resume = (): boolean => {
      const found = this.solve(goal, unifier, level);
      return found !== undefined && unifier.equate(proof, found);
    };
    unifier.replaceSuspension(undefined, { goals: [{ type: goal }], blockers: unknownsIn([goal], unifier), resume });
    return proof;
  }
}

function wordLiteral(value: bigint, word: Term): ConstantRoot {
  return constant(new Literal(String(value), word, BY_NAME, value));
}

/** `prove+ X Y Z P` is `+ X Y Z` with its proof as an argument. */
function declareProver(relation: Relation, word: Term, installer: Installer): void {
  const { family, operator } = relation;
  const fact = constant(family, [bound(2), bound(1), bound(0)]);
  const quantify = (body: Term): Term =>
    ['X', 'Y', 'Z'].reduceRight((inner, name) => pi(name, word, inner, true), pi('P', fact, body, body !== TYPE));
  const solver: Solver = {
    attempts: 1,
    modes: [['ignored', 'ignored', 'ignored', 'ignored']],
    solve({ args }, unifier, level) {
      const proof = relation.solve(constant(family, args.slice(0, 3)), unifier, level);
      return proof && unifier.equate(args[3], proof) ? constant(rule, args) : undefined;
    },
  };
  const prover = installer.declare(`prove${operator.symbol}`, quantify(TYPE), { solver });
  const conclusion = constant(prover, [bound(3), bound(2), bound(1), bound(0)]);
  const rule = installer.declare(`proof${operator.symbol}`, quantify(conclusion));
}

export const WORD32: Domain = {
  name: 'word32',
  topic: 'words',
  install(installer) {
    const solver = enumerating(Number(WORDS), (count) => wordLiteral(BigInt(count), word));
    const word: Term = constant(installer.declare('word32', TYPE, { solver }));
    const relations = OPERATORS.map((operator) => new Relation(operator, word, installer));
    for (const relation of relations) declareProver(relation, word, installer);
    installer.readLiterals((name) => {
      const [, x, symbol, y] = /^(\d+)(?:([+*/])(\d+))?$/.exec(name) ?? [];
      if (x === undefined || !isWord(BigInt(x))) return undefined;
      const relation = relations.find(({ operator }) => operator.symbol === symbol);
      return (relation ? relation.proof(BigInt(x), BigInt(y)) : wordLiteral(BigInt(x), word))?.head;
    });
  },
};
