// Gives each theorem of a task its verdict in one hand-in.
import { locationOf } from '../../authoring/family.js';
import { Refusal as KernelRefusal } from '../../kernel/refusal.js';
import { openType, type Constant } from '../../kernel/term.js';
import type { Tick } from '../../kernel/typing.js';
import { append } from '../../lf/lists.js';
import type { Entry } from '../../project/entry.js';
import type { Part } from '../../syntax/diagnostic.js';
import { Correspondence, Rules } from './correspondence.js';
import { KernelView } from './kernel-view.js';
import { Difference, Pairing, type Pair } from './pairing.js';
import { locationOfEntry, type TotalClaim, type AuditReading, type Total } from './reading.js';
import type { AuditJudgment } from './requests.js';
import type { Standings } from './standing.js';
import type { Asked, Task } from './task.js';
import { requireWorld } from './worlds.js';

export class Marker {
  private readonly view: KernelView;
  private readonly pairing: Pairing;
  private readonly rules: Rules;
  private readonly totals = new Map<string, Total[]>();
  private readonly shown = new Map<Difference, Part[]>();

  constructor(
    private readonly task: Task,
    private readonly handIn: AuditReading,
    private readonly standings: Standings,
    tick: Tick,
  ) {
    this.view = new KernelView(handIn.entries);
    this.pairing = new Pairing(task.view, this.view, tick);
    this.rules = new Rules(this.pairing, (families, rules) => this.faultIn(families, rules));
    for (const total of handIn.totals) append(this.totals, total.name, total);
  }

  mark(theorem: Asked): AuditJudgment {
    const judgments = theorem.claims.map((claim) => this.markClaim(claim, theorem));
    return judgments.find(({ verdict }) => verdict !== 'proved') ?? judgments[0];
  }

  /** Any `%total` of that name may be the proof, a shadowed family's too. */
  private markClaim(asked: TotalClaim, theorem: Asked): AuditJudgment {
    const { name } = asked.family;
    const judgments: AuditJudgment[] = [];
    for (const total of this.totals.get(name) ?? []) {
      const judgment = this.objectionTo(total, asked, theorem.hasFixedRules) ?? this.standings.of(total);
      if (judgment.verdict === 'proved' && total.claim) return judgment;
      if (judgment.verdict !== 'proved') judgments.push(judgment);
    }
    // Where the task uses the name for several theorems, the hand-in most likely has them in the same order.
    const rank = this.task.theorems.filter(({ stated }) => stated.family === name).indexOf(theorem);
    return (
      judgments.find(({ verdict }) => verdict !== 'differs') ??
      judgments.at(rank) ??
      judgments.at(-1) ??
      this.absenceOf(name)
    );
  }

  private absenceOf(name: string): AuditJudgment {
    const { checker, unread } = this.handIn;
    if (unread) {
      const { file, start, end, message } = unread;
      return { verdict: 'refused', reason: message, at: { file, start, end } };
    }
    const declared = checker.signature.lookup(name);
    const reason = declared ? `${name} has no %total` : `${name} is not declared`;
    return { verdict: 'missing', reason, at: declared && locationOf(declared) };
  }

  private objectionTo({ claim, entry }: Total, asked: TotalClaim, hasFixedRules: boolean): AuditJudgment | undefined {
    try {
      if (claim) this.requireSame(asked, claim, hasFixedRules);
      return undefined;
    } catch (error) {
      const at = locationOfEntry(entry);
      if (error instanceof KernelRefusal)
        return { verdict: 'differs', reason: `it cannot be compared with the task's: ${error.message}`, at };
      if (!(error instanceof Difference)) throw error;
      const blamed = error.given && this.view.sourceOf(error.given);
      const { reason } = error;
      return { verdict: 'differs', reason, at: (blamed && locationOf(blamed)) ?? at, parts: this.partsOf(error) };
    }
  }

  private requireSame(askedClaim: TotalClaim, givenClaim: TotalClaim, hasFixedRules: boolean): void {
    const [asked, given] = [this.task.view.claimOf(askedClaim), this.view.claimOf(givenClaim)];
    const own = this.pairing.pairOf(asked.family, given.family);
    if (own instanceof Difference) throw own;
    const isInput = (at: number): boolean => given.isInput[own.order[at] ?? at];
    const moved = openType(asked.family.type).domains.findLastIndex((_, at) => asked.isInput[at] !== isInput(at));
    if (moved >= 0) {
      const number = (own.order[moved] ?? moved) - givenClaim.family.implicit + 1;
      const [is, was] = isInput(moved) ? ['input', 'output'] : ['output', 'input'];
      const argument = number > 0 ? `its argument ${number}` : 'an implicit argument';
      throw new Difference(`${argument} is an ${is}, and in the task an ${was}`);
    }
    const correspondence = new Correspondence(this.rules);
    correspondence.include(hasFixedRules ? [own] : own.mentions);
    requireWorld(correspondence, asked.world, given.world, (family) =>
      this.view.constructorsOf(family).filter((rule) => this.isAccepted(rule)),
    );
    // If the statement has reached the theorem's own family, that must be the one that was proved.
    if (correspondence.hasAsked(own.asked) || correspondence.hasGiven(own.given)) correspondence.include([own]);
  }

  private isAccepted(rule: Constant): boolean {
    return this.standings.isAccepted(this.view.sourceOf(rule)?.origin as Entry);
  }

  /** The kernel has left out a rule that it refused, so the proof may lack that case. */
  private faultIn({ asked, given }: Pair, rules: readonly Constant[]): Difference | undefined {
    const source = this.task.view.sourceOf(asked);
    if (source && this.task.reading.failedRules.has(source))
      return new Difference(`the task's own ${asked.name} has a rule that does not check`);
    const refused = rules.find((rule) => !this.isAccepted(rule));
    return (
      refused && new Difference(`the rule ${refused.name} of ${given.name} has an error, or comes too late`, refused)
    );
  }

  private partsOf(difference: Difference): Part[] {
    const show = (label: string, reading: AuditReading, view: KernelView, constant?: Constant): Part[] => {
      const source = constant && view.sourceOf(constant);
      return source ? [{ label, text: reading.checker.showConstant(source) }] : [];
    };
    const parts = this.shown.get(difference) ?? [
      ...show('task', this.task.reading, this.task.view, difference.asked),
      ...show('hand-in', this.handIn, this.view, difference.given),
    ];
    this.shown.set(difference, parts);
    return parts;
  }
}
