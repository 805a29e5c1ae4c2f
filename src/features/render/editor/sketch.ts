// Collects rules and derivations in plain text, with the places of the constants that they mention.
import { locationOf } from '../../../authoring/family.js';
import type { Poll } from '../../../lf/interrupt.js';
import type { Signature } from '../../../lf/signature.js';
import type { Constant } from '../../../lf/term.js';
import { Names } from '../../../print/names.js';
import { PLAIN } from '../../../print/notation.js';
import { derivationOf, type Proof } from '../model/derivation.js';
import type { DrawnSolution } from '../model/solution.js';
import type { Style, Tree } from '../model/tree.js';
import { Typesetter, type Setting } from '../model/typesetter.js';
import type { Drawing } from '../requests.js';

/** A proof with shared subterms can be exponentially large as a tree. */
export const MAX_STEPS = 50_000;

export class Sketch implements Setting {
  readonly style: Style;
  readonly drawing: Drawing = { figures: [], constants: [] };
  private readonly indices = new Map<Constant, number>();
  private readonly names: Names;

  constructor(
    readonly signature: Signature,
    readonly poll: Poll,
  ) {
    this.names = new Names(signature);
    this.style = {
      ...PLAIN,
      ellipsis: '…',
      turnstile: '⊢',
      constant: (constant) => this.drawing.constants[this.indexOf(constant)].name,
      label: ({ name }) => name,
    };
  }

  add(notes: string[], trees: readonly Tree[]): this {
    const linked = trees.map((tree) => tree.map((step) => ({ ...step, rule: step.rule && this.indexOf(step.rule) })));
    this.drawing.figures.push({ notes, trees: linked });
    return this;
  }

  addSolution({ bindings, derivations, constraints }: DrawnSolution, heading: string): this {
    const conditions = constraints.length > 0 ? ['% It holds only if these constraints do:', ...constraints] : [];
    for (const { name, tree } of derivations) {
      this.add(name ? [`% The derivation ${name}`] : [`% ${heading}`, ...bindings, ...conditions], [tree]);
    }
    return this;
  }

  private indexOf(constant: Constant): number {
    let index = this.indices.get(constant);
    if (index === undefined) {
      index =
        this.drawing.constants.push({ name: this.names.ofConstant(constant), location: locationOf(constant) }) - 1;
      this.indices.set(constant, index);
    }
    return index;
  }
}

/** Draws closed terms as derivations, each under its title. Call it while the signature is the one that they are in. */
export function drawProofs(signature: Signature, proofs: readonly (Proof & { title: string })[], poll: Poll): Drawing {
  const sketch = new Sketch(signature, poll);
  const typesetter = new Typesetter(sketch);
  for (const proof of proofs) sketch.add([`% ${proof.title}`], [derivationOf(typesetter, proof, MAX_STEPS)]);
  return sketch.drawing;
}
