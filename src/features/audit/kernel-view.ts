// A development as the kernel holds it. The kernel may be in another thread, so its constants are built again here,
// by the same export and the same decoding, and only as far as a statement reaches.
import { Exporter } from '../../certify/export.js';
import type { Submission } from '../../certify/submission.js';
import type { Block as WrittenBlock } from '../../judgments/claims.js';
import { decode } from '../../kernel/decode.js';
import type { Id } from '../../kernel/input.js';
import { refuse } from '../../kernel/refusal.js';
import { Constant, familyOf as kernelFamilyOf } from '../../kernel/term.js';
import type { Block } from '../../kernel/worlds.js';
import { append } from '../../lf/lists.js';
import { familyOf } from '../../lf/normalise.js';
import type { Constant as Written } from '../../lf/term.js';
import type { Entry } from '../../project/entry.js';
import type { TotalClaim } from './reading.js';

interface KernelClaim {
  readonly family: Constant;
  readonly isInput: readonly boolean[];
  readonly world: readonly Block[];
}

export class KernelView {
  private readonly constants = new Map<Id, Constant>();
  private readonly blocks = new Map<Id, Block>();
  private readonly sources = new Map<Constant, Written>();
  private readonly rules = new Map<Written, Written[]>();
  private readonly families = new Map<string, Written[]>();
  private latest: Id = 0;
  private readonly exporter: Exporter = new Exporter({
    file: (submission) => this.read(submission),
    place: (id) => (this.latest = id),
    missing: (constant) => this.constantOf(constant),
  });

  constructor(entries: readonly Entry[]) {
    for (const { tag, statements } of entries) {
      for (const statement of statements) {
        if (statement.tag !== 'constant' || statement.constant.definition) continue;
        const { constant } = statement;
        if (constant.role === 'family') append(this.families, constant.name, constant);
        else append(this.rules, familyOf(constant.type), constant);
        // A domain's operator would pass for a literal if a term mentioned it first.
        if (tag === 'use') this.constantOf(constant);
      }
    }
  }

  constantOf(source: Written): Constant {
    this.exporter.add({ tag: 'constant', constant: source });
    const constant = this.constants.get(this.latest) as Constant;
    this.sources.set(constant, source);
    return constant;
  }

  /** A domain's literal has none. */
  sourceOf(constant: Constant): Written | undefined {
    return this.sources.get(constant);
  }

  /** Lists all that the text declares for the family, wherever it stands and whether or not it was accepted. */
  constructorsOf(family: Constant): Constant[] {
    return (this.rules.get(this.sources.get(family) as Written) ?? []).map((rule) => this.constantOf(rule));
  }

  /** The shadowed families come too, the latest first. */
  familiesNamed(name: string): Constant[] {
    return (this.families.get(name) ?? []).map((family) => this.constantOf(family)).reverse();
  }

  claimOf({ family, modes, world }: TotalClaim): KernelClaim {
    return {
      family: this.constantOf(family),
      isInput: modes.map((mode) => mode === 'input'),
      world: world.map((block) => this.blockOf(block)),
    };
  }

  private blockOf(block: WrittenBlock): Block {
    this.exporter.add({ tag: 'block', block });
    return this.blocks.get(this.latest) as Block;
  }

  private read(submission: Submission): void {
    if (submission.tag !== 'constant' && submission.tag !== 'block') return;
    const { id, name, code } = submission;
    const terms = decode(code, (mentioned) => this.constants.get(mentioned) ?? refuse('an id stands for nothing'));
    if (submission.tag === 'block')
      this.blocks.set(id, { id, name, binders: terms, families: terms.map(kernelFamilyOf), some: submission.some });
    else this.constants.set(id, new Constant(id, name, terms[0], terms.at(1), submission.isDomain, () => terms[0]));
  }
}
