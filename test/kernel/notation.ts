// Writes the kernel's input by hand. Terms are in Twelf's notation with nothing left implicit, and `#n` is a variable.
import { expect, test } from 'vitest';
import { Op } from '../../src/kernel/input.js';
import { Kernel } from '../../src/kernel/kernel.js';
import { Refusal } from '../../src/kernel/refusal.js';

const ids = new Map();
export const idOf = (name) => ids.get(name) ?? ids.set(name, ids.size + 1).get(name);

/** Reads terms that are parted by commas, or binders, each of which is in scope for the rest. */
export function code(text, outer = []) {
  const words = text.match(/[()[\]{}:,]|[^\s()[\]{}:,]+/g) ?? [];
  const scope = [...outer];
  const under = (name) => [scope.push(name), term(), scope.pop()][1];
  const atom = (word, args) => {
    const index = scope.toReversed().indexOf(word);
    if (word === 'type') return [Op.Type];
    if (word[0] === '#') return [...args.flat(), Op.Variable, Number(word.slice(1)), args.length];
    return [...args.flat(), ...(index < 0 ? [Op.Constant, idOf(word)] : [Op.Bound, index]), args.length];
  };
  const group = () => [term(), words.shift()][0];
  function term() {
    const first = words.shift();
    if (first === '[') return [...under(words.splice(0, 2)[0]), Op.Lambda];
    if (first === '{') {
      const [name] = words.splice(0, 2);
      return [...group(), ...under(name), Op.Pi];
    }
    const args = [];
    const grouped = first === '(' && group();
    while (words.length > 0 && !/^([)},]|->)$/.test(words[0])) {
      const word = words.shift();
      args.push(word === '(' ? group() : atom(word, []));
    }
    const left = grouped || atom(first, args);
    return words[0] === '->' && words.shift() ? [...left, ...under(''), Op.Pi] : left;
  }
  const written = [];
  while (words.length > 0) {
    if (words[0] === 'binder') {
      const [, , name] = words.splice(0, 4);
      written.push(...group());
      scope.push(name);
    } else written.push(...group());
  }
  return written;
}

/** Reads `{x:A} {y:B}`, where a sign before a binder is its mode. */
function telescope(text) {
  const binders = [...text.matchAll(/([+-]?)(\{([^:]+):(?:[^{}]|\{[^{}]*\})*\})/g)];
  return {
    code: code(binders.map((binder) => `binder ${binder[2]}`).join(' ')),
    names: binders.map((binder) => binder[3]),
    isInput: binders.map((binder) => binder[1] === '+'),
  };
}

const PRELUDE = `void : type. nat : type. z : nat. s : nat -> nat. bool : type. tt : bool. ff : bool.
  tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm.
  eq : nat -> nat -> type. refl : {n:nat} eq n n. eqt : tm -> tm -> type. reflt : {e:tm} eqt e e.`;

export class Rig {
  readonly kernel = new Kernel(() => {});
  /** Every id that has been declared, with the method that takes it. */
  private readonly declared = [];
  private families = [];
  private top;
  private count = 0;

  constructor(text = '') {
    this.declare(PRELUDE + text);
  }

  /** Takes `c : A.`, `c : A = M.`, `%domain a : type.` and `%block b {x:A} block {y:B}.` */
  declare(text) {
    for (const line of text.split('.').filter((each) => each.trim())) {
      const [, directive, name, rest] = /^\s*(%\w+ )?(\S+) :?(.*)$/s.exec(line);
      const id = idOf(name);
      const method = directive === '%block ' ? 'declareBlock' : 'declare';
      const some = telescope(rest.split('block')[0]).names.length;
      if (method === 'declareBlock') this.kernel.declareBlock({ id, name, code: telescope(rest).code, some });
      else this.kernel.declare({ id, name, code: code(rest.replace('=', ',')), isDomain: directive !== undefined });
      this.declared.push({ name, method });
      if (rest.endsWith('type')) this.families.push(name);
    }
    return this;
  }

  /** Starts again with all but these declarations, and then declares `text`. */
  restart({ without = [], text = '' } = {}) {
    this.kernel.restart();
    for (const { name, method } of this.declared) if (!without.includes(name)) this.kernel[method](idOf(name));
    this.declare(text);
  }

  /** Returns a family that lies above all the others so far. */
  private above() {
    if (this.top !== undefined) return this.top;
    const families = [...this.families];
    this.declare(`${(this.top = 'top')} : type.`);
    for (const family of families) {
      const kind = [];
      let rest = this.kernel.constant(idOf(family)).type;
      for (; rest.domain; rest = rest.body) kind.push(rest.domain);
      const write = ({ head, args, domain, body }) =>
        args
          ? [...args.flatMap(write), ...(head.id ? [Op.Constant, head.id] : [Op.Bound, head]), args.length]
          : [...(domain ? write(domain) : []), ...write(body), domain ? Op.Pi : Op.Lambda];
      const indices = kind.map((_, at) => `x${at}`);
      const premise = code(`${family} ${indices.join(' ')} -> top`, indices);
      const name = `top/${family}`;
      const type = [...kind.flatMap(write), ...premise, ...kind.map(() => Op.Pi)];
      this.kernel.declare({ id: idOf(name), name, code: type, isDomain: false });
      this.declared.push({ name, method: 'declare' });
    }
    return this.top;
  }

  /** States a lemma, and returns its id. A promise is written `b < a | b <= c`, and may end in its floor. */
  lemma(binders, { family = this.above(), world = [], equations = [], promises = [], ...raw } = {}) {
    const { names, ...read } = telescope(binders);
    const comparison = (text) => {
      const [smaller, relation, larger, floor = 'nat'] = text.trim().split(' ');
      const isStrict = relation === '<';
      return { smaller: names.indexOf(smaller), larger: names.indexOf(larger), isStrict, floor: idOf(floor) };
    };
    return this.kernel.state({
      id: ++this.count,
      family: idOf(family),
      world: world.map(idOf),
      equations: equations.map((text) => text.split(' = ').map((name) => names.indexOf(name))),
      promises: promises.map((each) => (typeof each === 'string' ? each.split('|').map(comparison) : each)),
      ...read,
      ...raw,
    }).id;
  }

  total(family, modes, world = []) {
    const isInput = [...modes].map((mode) => mode === '+');
    return this.kernel.state({ id: ++this.count, family: idOf(family), isInput, world: world.map(idOf) }).id;
  }

  /** Returns the token. */
  prove(claim, proof, rest = {}) {
    return this.kernel.prove([member(claim, proof, rest)]);
  }

  /** States a lemma, proves it, and returns its id. A recursive proof is a function of that id. */
  proved(binders, proof, { measure, inclusions, ...options } = {}) {
    const claim = this.lemma(binders, options);
    this.prove(claim, typeof proof === 'function' ? proof(claim) : proof, { measure, inclusions });
    return claim;
  }

  assumed(binders, options) {
    const claim = this.lemma(binders, options);
    this.kernel.assume(claim);
    return claim;
  }

  /** Returns the ids of the claims that an established one rests on. */
  assumptionsOf(claim) {
    return this.kernel.assumptionsOf(this.kernel.state(claim))?.map(({ id }) => id);
  }
}

export const member = (claim, proof, { measure = [], inclusions = [] } = {}) => ({ claim, measure, inclusions, proof });
export const height = (input, floor = 'nat') => ({ input, floor: idOf(floor) });
export const because = (choice, ...facts) => ({ choice, facts });
export const split = (variable, ...cases) => ({ step: 'split', variable, cases });
export const either = (fact, ...cases) => ({ step: 'either', fact, cases });
export const cycle = (instances) => ({ step: 'cycle', instances });
export const give = (outputs = '', ...reasons) => ({ step: 'return', outputs: code(outputs), reasons });

/** `scope` names the hypotheses before the instance. */
export const instance = (block, members, some = '', scope = []) => ({
  block: idOf(block),
  members,
  some: code(some, scope),
});

export function call(claim, inputs, next, { under = '', instances = [], descent = undefined } = {}) {
  const { code: hypotheses, names } = telescope(under);
  return { step: 'call', claim, hypotheses, instances, inputs: code(inputs, names), descent, next };
}

/**
 * Runs `attempt` twice. Where `pick` gives its first argument the kernel must refuse for `reason`, and where it gives
 * its second the kernel must accept.
 */
export function twins(title, reason, attempt) {
  test(title, () => {
    attempt((_, sound) => sound);
    const unsound = () => attempt((wrong) => wrong);
    expect(unsound).toThrow(Refusal);
    expect(unsound).toThrow(reason);
  });
}
