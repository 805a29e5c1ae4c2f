// The two ways to go over the cases: all of each size in turn, and larger ones at random.
import type { Block } from '../../judgments/claims.js';
import { Tag, type Constant } from '../../lf/term.js';
import { Walk, type Strategy, type Work } from './generate.js';
import type { Steps, Tools } from './goal.js';
import { MeteredUnifier } from './meter.js';
import type { Inference } from './program.js';
import type { Tester } from './tester.js';

const MAX_BLOCKS = 3;
/** A walk keeps a frame for each choice, so this bounds the stack. */
const MAX_SIZE = 200;

export interface Space {
  readonly tester: Tester;
  readonly tools: Tools;
  readonly world: readonly Block[];
  readonly maxSize: number;
  /** With this, a constant that has premises is chosen no more often than it is listed here. */
  readonly only?: readonly (Constant | undefined)[];
}

/** Every case up to `size` has been tried. If the walk is `complete`, no larger one could add anything. */
export interface Reach {
  size: number;
  isComplete: boolean;
}

function allowed(candidates: Inference[], { only }: Space, steps: Steps): Inference[] {
  if (only === undefined) return candidates;
  return candidates.filter((inference) => {
    const { proof, premises } = inference;
    if (premises.length === 0 || proof.tag !== Tag.Constant) return true;
    let left = only.filter((head) => head === proof.head).length;
    for (let step = steps; step !== undefined; step = step.earlier) if (step.instance.clause === inference) left--;
    return left > 0;
  });
}

function* contextsOf(world: readonly Block[], count: number): Generator<Block[]> {
  if (count === 0) return yield [];
  for (const earlier of contextsOf(world, count - 1)) for (const block of world) yield [...earlier, block];
}

function withOwnUnifier(tools: Tools): Tools {
  return { ...tools, unifier: new MeteredUnifier(tools.unifier.meter) };
}

export function* bySize(space: Space, reach: Reach): Work {
  const { tester, world } = space;
  const tools = withOwnUnifier(space.tools);
  for (let size = 0; size <= Math.min(space.maxSize, MAX_SIZE); size++) {
    const strategy: Strategy = {
      size,
      skipsSmaller: true,
      earlyDepth: Infinity,
      arrange: (candidates, _goal, _size, steps) => allowed(candidates, space, steps),
      delay: (_, candidates) => candidates,
      isOver: () => false,
    };
    let isCut = world.length > 0 && size < MAX_BLOCKS;
    for (let count = 0; count <= Math.min(size, MAX_BLOCKS); count++) {
      for (const blocks of contextsOf(world, count)) {
        const walk = new Walk(tester, tools, strategy);
        yield* walk.over(blocks);
        if (walk.isAbandoned) return;
        isCut ||= walk.isCut;
        if (world.length > 1) yield;
      }
    }
    reach.size = size;
    reach.isComplete = !isCut;
    if (tester.found === undefined) tester.retry(tools, !isCut);
    if (!isCut || (tester.found !== undefined && size >= tester.found.length)) return;
    yield;
  }
}

/** A linear congruential generator, so that a run can be repeated. */
function randomFrom(seed: number): () => number {
  return () => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) + 0.5) / 2 ** 32;
}

/** Each walk favours rules of its own, so that a case which needs a few rules many times has its chance. */
export function* atRandom(space: Space, seed: number): Work {
  const { tester, world } = space;
  const tools = withOwnUnifier(space.tools);
  const random = randomFrom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  for (;;) {
    const size = Math.min(space.maxSize, 10 + below(50));
    const [depth, skew, disorder] = [1 + below(5), below(3), 2 + below(4)];
    // The share of the premises that is kept small, since most faults need a few rules and little around them.
    const thinness = 0.7 * random();
    const weights = new Map<Inference, number>();
    const weightOf = (inference: Inference, isDeep: boolean): number => {
      if (inference.proof.tag !== Tag.Constant) return 2;
      if (!weights.has(inference)) weights.set(inference, random() ** skew);
      return (weights.get(inference) as number) * (isDeep ? 0.1 ** inference.premises.length : 1);
    };
    let choices = (2 + below(3)) * size;
    const lastCase = tester.cases + 3;
    const strategy: Strategy = {
      size,
      skipsSmaller: false,
      earlyDepth: 2,
      arrange(candidates, goal, used, steps) {
        const isDeep = goal.depth > depth || used > size * 0.7 || (goal.depth > 0 && random() < thinness);
        const keyed = allowed(candidates, space, steps).map((inference) => ({
          inference,
          key: -Math.log(random()) / weightOf(inference, isDeep),
        }));
        return keyed.sort((one, other) => one.key - other.key).map(({ inference }) => inference);
      },
      delay: (goal, candidates) => goal.depth + Math.log(candidates) + disorder * random(),
      isOver: () => choices-- <= 0 || tester.cases >= lastCase,
    };
    const count = world.length === 0 ? 0 : Math.min(size, below(MAX_BLOCKS + 1));
    yield* new Walk(tester, tools, strategy).over(Array.from({ length: count }, () => world[below(world.length)]));
    yield;
  }
}
