// The property: each certificate that the kernel accepts, damaged or not, runs on every input that is tried.
import { Certifier } from '../../../src/certify/certifier.js';
import { Exporter } from '../../../src/certify/export.js';
import type { Submission } from '../../../src/certify/submission.js';
import { Checker } from '../../../src/check/checker.js';
import type { Certificate, Id } from '../../../src/kernel/input.js';
import { Refusal } from '../../../src/kernel/refusal.js';
import { readItems } from '../../../src/syntax/parser.js';
import type { Random } from '../../judge/random.js';
import { SOURCE } from '../../judge/verdict.js';
import { damaged } from './damage.js';
import { OutOfFuel } from './ground.js';
import { problemsFor, showProblem, type Problem } from './inputs.js';
import { Assumed, run } from './interpreter.js';

export class Score {
  /** The claims of the undamaged certificates, lemmas included. */
  claims = 0;
  claimsRun = 0;
  runs = 0;
  runsWithHypotheses = 0;
  /** A run is given up if it is too long, or reaches an assumption. */
  runsGivenUp = 0;
  damages = { refused: 0, threw: 0, accepted: 0 };
  readonly failures: string[] = [];
}

interface Effort {
  /** So many inputs are sought for each claim. */
  readonly inputs: number;
  /** So many damaged copies are made of each certificate. */
  readonly damages: number;
}

export class Trial {
  private readonly certifier = new Certifier(
    () => {},
    (certificate) => (this.examine(certificate), certificate),
  );
  private readonly certificates = new Map<Id, Certificate>();
  private readonly problems = new Map<Id, Problem[]>();

  constructor(
    private readonly score: Score,
    private readonly random: Random,
    private readonly effort: Effort,
  ) {}

  /** Checks the texts as one signature in Twelf's dialect, and examines the certificate of each `%total` that passes. */
  check(texts: readonly string[], unsafe = false): void {
    const filed = new Map<Id, Submission>();
    const exporter = new Exporter({
      file: (submission) => filed.set(submission.id, submission),
      place: (id) => this.certifier.submit(filed.get(id) as Submission),
    });
    const checker = new Checker({ output: () => {}, poll: () => {} });
    Object.assign(checker.settings, { unsafe, runQueries: false, searchBudget: 100_000 });
    for (const text of texts) {
      for (const item of readItems(text, { dialect: 'twelf', queries: false }))
        for (const statement of checker.check(item, SOURCE).statements) exporter.add(statement);
    }
  }

  /** The damaged copies go first, while their claims are not established and so cannot be called without a descent. */
  private examine(certificate: Certificate): void {
    const { score } = this;
    const original = JSON.stringify(certificate);
    for (let count = 0; count < this.effort.damages; count++) {
      const copy = damaged(certificate, this.random);
      if (JSON.stringify(copy) === original) continue;
      const outcome = this.offer(copy, certificate);
      score.damages[outcome]++;
      if (outcome === 'accepted') for (const { claim } of copy) this.runAll(copy, claim);
    }
    if (this.offer(certificate, certificate) !== 'accepted') return;
    for (const { claim } of certificate) {
      this.certificates.set(claim, certificate);
      const finished = this.runAll(certificate, claim);
      score.claims++;
      score.claimsRun += Math.sign(finished.length);
      score.runs += finished.length;
      score.runsWithHypotheses += finished.filter(({ context }) => context.some(({ values }) => values.length)).length;
      score.runsGivenUp += this.problemsOf(claim).length - finished.length;
    }
  }

  private offer(certificate: Certificate, original: Certificate): keyof Score['damages'] {
    const { kernel } = this.certifier;
    const standing = (): unknown[] => original.map(({ claim }) => kernel.assumptionsOf(kernel.state(claim)));
    const before = standing();
    try {
      kernel.prove(certificate);
    } catch (error) {
      if (standing().some((now, at) => now !== before[at])) this.score.failures.push(`Established after ${error}`);
      return error instanceof Refusal ? 'refused' : 'threw';
    }
    for (const { claim } of certificate) if (!this.certificates.has(claim)) this.certificates.set(claim, certificate);
    return 'accepted';
  }

  private problemsOf(id: Id): Problem[] {
    const { kernel } = this.certifier;
    if (!this.problems.has(id))
      this.problems.set(id, problemsFor(kernel.state(id), kernel.signature, this.random, this.effort.inputs));
    return this.problems.get(id) as Problem[];
  }

  /** Returns the problems on which the run has finished. */
  private runAll(certificate: Certificate, claim: Id): Problem[] {
    const { kernel } = this.certifier;
    return this.problemsOf(claim).filter((problem) => {
      try {
        run({ kernel, certificates: this.certificates }, certificate, claim, problem);
        return true;
      } catch (error) {
        if (!(error instanceof OutOfFuel || error instanceof Assumed || error instanceof RangeError))
          this.score.failures.push(`${kernel.state(claim).family.name}: ${error}, on ${showProblem(problem)}`);
        return false;
      }
    });
  }
}
