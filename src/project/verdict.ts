// What may be said of an item, once the check and the kernel have both spoken. Whatever says OK or proved asks here.
import type { Halt } from '../certify/docket.js';
import type { Statement } from '../certify/statement.js';
import type { Assumption, Ruling } from '../certify/submission.js';
import { listNames, notProved, restingOn, type Caveat } from '../check/caveat.js';
import type { Outcome } from '../check/checker.js';
import { append } from '../lf/lists.js';
import type { Span } from '../lf/provenance.js';
import type { Constant } from '../lf/term.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Declaration, Item } from '../syntax/tree.js';

export type Verdict = Pick<Outcome, 'diagnostics' | 'caveat'>;

/** An item with the verdict of the check alone. */
export interface Checked extends Verdict {
  readonly tag: Declaration['tag'];
  readonly span: Span;
  readonly statements: readonly Statement[];
}

export function tagOf({ declaration }: Item): Declaration['tag'] {
  while (declaration.tag === 'trustme') declaration = declaration.declaration;
  return declaration.tag;
}

export type Status = 'proved' | 'trusted' | 'uncertified' | 'unproved';

const STATUS_OF_CAVEAT: Record<Caveat['kind'], Status> = {
  'not-checked': 'unproved',
  'rests-on-failure': 'unproved',
  'not-certified': 'uncertified',
  trusted: 'trusted',
  'rests-on-trust': 'trusted',
};

export function statusOf({ diagnostics, caveat }: Verdict): Status {
  return diagnostics.length > 0 ? 'unproved' : caveat ? STATUS_OF_CAVEAT[caveat.kind] : 'proved';
}

function warning(kind: Caveat['kind'], message: string): Verdict {
  return { diagnostics: [], caveat: { kind, message } };
}

function doubted(reason: string, kind?: Caveat['kind']): Verdict {
  return { diagnostics: [], caveat: notProved(reason, kind) };
}

const BLOCKED = warning('rests-on-failure', 'Not checked: it uses a declaration that the kernel refused');

function error({ span }: Checked, kind: Diagnostic['kind'], message: string, because?: string): Verdict {
  const parts = because ? [{ label: 'because', text: because }] : [];
  return { diagnostics: [{ kind, span, message, parts }], caveat: undefined };
}

function namesIn(statement: Statement): string[] {
  if (statement.tag === 'constant') return [statement.constant.name];
  if (statement.tag === 'block') return [statement.block.name];
  const families = statement.tag === 'thaw' ? statement.families : statement.claims.map(({ family }) => family);
  return families.map(({ name }) => name);
}

function assuming(statement: Statement, assumptions: readonly Assumption[]): Verdict {
  const named = (wanted: Assumption['cause']): string[] =>
    assumptions.filter(({ cause }) => cause === wanted).map(({ name }) => name);
  const own = (names: string[]): string => listNames(names.filter((name) => namesIn(statement).includes(name)));
  const [refused, domain, trusted] = [named('refused'), named('domain'), named('trusted')];
  if (own(refused)) return BLOCKED;
  if (refused.length > 0) return { diagnostics: [], caveat: restingOn('failure', refused) };
  if (domain.length > 0) {
    const subject = own(domain) ? `the proof of ${own(domain)}` : `it rests on ${listNames(domain)}, whose proof`;
    return doubted(`${subject} reasons inside a constraint domain`, 'not-certified');
  }
  if (own(trusted)) return warning('trusted', `Taken on trust: the kernel has no proof of ${own(trusted)}`);
  return { diagnostics: [], caveat: restingOn('trust', trusted) };
}

export class Verdicts {
  /** The kernel has changed the verdicts of these items. */
  readonly objections = new Map<Checked, Verdict>();
  private readonly ruled = new Set<Checked>();
  private readonly totals = new Map<Constant, Checked[]>();
  /** Why the kernel has left declarations out so far. The gravest is blamed for those that it finds blocked. */
  private readonly omissions = new Set<'failure' | 'trust' | 'domain'>();

  get hasOmissions(): boolean {
    return this.omissions.size > 0;
  }

  /** A `%total` on which the kernel has not ruled is never proved. */
  of(item: Checked): Verdict {
    const isUnruled = item.tag === 'total' && !this.ruled.has(item) && statusOf(item) === 'proved';

    return this.objections.get(item) ?? (isUnruled ? doubted('the kernel stopped before it') : item);
  }

  /** Returns the verdict of each `%total` of the family that has passed the check. */
  ofTotals(family: Constant): Verdict[] {
    return (this.totals.get(family) ?? []).map((item) => this.of(item));
  }

  /** Takes the statements in order. `ruling` is undefined after a final halt. */
  enter(item: Checked, statement: Statement, ruling: Ruling | Halt | undefined): void {
    if (statement.tag === 'total') {
      if (ruling) this.ruled.add(item);
      for (const { family } of statement.claims) append(this.totals, family, item);
    }
    if (ruling === undefined || ruling.tag === 'certified') return;
    if (ruling.tag === 'in-domain') this.omissions.add('domain');
    if (ruling.tag === 'refused' && !('claims' in statement))
      this.omissions.add(item.caveat?.kind === 'trusted' ? 'trust' : 'failure');
    // What the check has reported gets no second error. A halt is news, since it may leave all that follows unruled.
    const sofar = this.objections.get(item) ?? item;
    const isReported = sofar.diagnostics.length > 0 || (sofar.caveat && sofar.caveat.kind !== 'rests-on-trust');
    if (isReported && ruling.tag !== 'halted') return;
    const objection = this.objectionTo(item, statement, ruling);
    if (objection === undefined || (statusOf(objection) === 'trusted' && sofar.caveat)) return;
    this.objections.set(item, { ...objection, diagnostics: [...sofar.diagnostics, ...objection.diagnostics] });
  }

  private objectionTo(item: Checked, statement: Statement, ruling: Ruling | Halt): Verdict | undefined {
    const names = listNames(namesIn(statement));
    switch (ruling.tag) {
      case 'halted':
        return ruling.cause === 'budget'
          ? { diagnostics: [], caveat: { kind: 'not-checked', message: ruling.message, isCutShort: true } }
          : error(item, ruling.cause, ruling.message);
      case 'refused': {
        const what = statement.tag === 'total' ? `proof of ${ruling.family ?? names}` : `declaration of ${names}`;
        return error(item, 'kernel', `The kernel does not accept the ${what}`, ruling.reason);
      }
      case 'blocked':
        if (this.omissions.has('failure') || this.omissions.size === 0) return BLOCKED;
        if (this.omissions.has('trust'))
          return warning('rests-on-trust', 'It uses a declaration that is taken on trust');
        return this.objectionTo(item, statement, { tag: 'in-domain' });
      case 'assumes':
        return assuming(statement, ruling.assumptions);
      default:
        return statement.tag === 'total'
          ? doubted(`${names} is well typed only inside a constraint domain`, 'not-certified')
          : undefined;
    }
  }
}
