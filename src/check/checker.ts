// The checker takes items one at a time, against a signature that it owns.
import type { Statement } from '../certify/statement.js';
import { Blocked, type Elaboration } from '../elaborate/elaborate.js';
import { Theory } from '../judgments/theory.js';
import { Violation } from '../judgments/violation.js';
import { OutOfSteps, pollingWalks } from '../lf/budget.js';
import type { Usage } from '../lf/dependency-log.js';
import { Interrupt, LimitExceeded, type Poll } from '../lf/interrupt.js';
import { Signature } from '../lf/signature.js';
import { Table } from '../lf/tables.js';
import type { Constant } from '../lf/term.js';
import { showAsClause, showDeclaration } from '../print/declaration.js';
import { Printer } from '../print/printer.js';
import { reject, Rejection, type Diagnostic } from '../syntax/diagnostic.js';
import { spanOf } from '../syntax/span.js';
import type { Item } from '../syntax/tree.js';
import { report } from './blame.js';
import { restingOn, type Caveat } from './caveat.js';
import { showModes } from './declarations/modes.js';
import { dispatch } from './dispatch.js';
import type { Identity, Recall } from './identity.js';
import { adviseOnHabits } from './habits.js';
import { ItemCheck, type Host, type ItemSetting } from './item-check.js';
import { queryOf } from './queries/directives.js';
import type { Query, Solution } from './queries/query.js';
import { recover } from './recovery.js';
import { CHECKER_DEFAULTS, type BudgetName, type Settings } from './settings.js';
import { reviewUndeclared } from './undeclared.js';
import { UnverifiedFamilies } from './unverified.js';

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  readonly caveat: Caveat | undefined;
  readonly declared: readonly Constant[];
  /** The item holds only once the kernel has accepted these. */
  readonly statements: readonly Statement[];
}

/** With this, an item's effects can be had again without checking it. */
export interface ItemRecord {
  readonly usage: Usage;
  /** The caveat ignores how sure its `subjects` are, which can change while all that the item read stays the same. */
  readonly caveat: Caveat | undefined;
  readonly subjects: readonly Constant[];
  readonly cutShortBy: BudgetName | undefined;
  readonly identities: readonly Identity[];
}

/** Runs a query again, whatever has been loaded since. */
export interface Rerun {
  /** Runs `work` in the signature in which the query was read. */
  within<T>(work: () => T): T;
  /** Call only inside `within`. The new query's search calls `poll` as well as the host's. */
  open(poll: Poll): Query;
}

export interface OpenQuery {
  readonly text: string;
  next(): Solution | undefined;
  /** Tells how many goals the search has posed. */
  calls(): number;
  /** A tabled search cannot be run again. */
  readonly rerun: Rerun | undefined;
}

export class Checker {
  readonly signature = new Signature();
  readonly settings: Settings = { ...CHECKER_DEFAULTS };
  readonly theory = new Theory(this.signature);
  readonly unverified = new UnverifiedFamilies(this.theory);
  private readonly reportedNames = new Table<string, true>(this.signature);

  constructor(private readonly host: Host) {}

  /** Throws only `Interrupt`, and then leaves the signature as it was. Without `recall`, the item cannot be repeated. */
  check(item: Item, source: ItemSetting, recall?: Recall): Outcome & { record: ItemRecord } {
    const check = this.begin(item, source);
    check.recall = recall;
    const usage = this.signature.record(() =>
      this.run(check, () => {
        if (!recall) this.signature.discardRecording();
        dispatch(check, item.declaration);
        if (this.settings.echoDeclarations) for (const echo of check.echoes) this.host.output(`${echo()}\n`);
      }),
    );
    const { caveat, subjects } = claimOf(check);
    // The copy has no spare capacity, which would add up over all the items.
    const record = { usage, caveat, subjects, cutShortBy: check.cutShortBy, identities: check.identities.slice() };
    return { ...this.outcomeOf(check), record };
  }

  /** Repeats an item's effects if all that it read is unchanged. Its errors and output then still hold. */
  repeat(record: ItemRecord): boolean {
    return this.signature.replay(record.usage);
  }

  /** A claim that passed its own check is still only as sure as what it uses. */
  caveatOf({ caveat, subjects }: Pick<ItemRecord, 'caveat' | 'subjects'>): Caveat | undefined {
    if (caveat !== undefined || subjects.length === 0) return caveat;
    const unverified = this.unverified.under(subjects);
    if (unverified.length === 0) return undefined;
    const failures = unverified.filter(({ cause }) => cause !== 'trusted');
    const names = (failures.length > 0 ? failures : unverified).map(({ family }) => family.name);
    return restingOn(
      failures.length > 0 ? 'failure' : 'trust',
      names,
      subjects.map(({ name }) => name),
    );
  }

  /** Works as `check` does, but leaves the signature as it is. `inspected` receives what the item's terms became. */
  describe(item: Item, source: ItemSetting, inspected?: Elaboration[]): Outcome & { text: string } {
    const check = this.begin(item, source, inspected);
    return this.signature.at(this.signature.mark(), () => {
      let text = '';
      this.run(check, () => {
        dispatch(check, item.declaration);
        text = check.echoes.map((echo) => echo()).join('\n') || item.text;
      });
      return { ...this.outcomeOf(check), text };
    });
  }

  openQuery(item: Item, source: ItemSetting): { diagnostics: readonly Diagnostic[] } | { query: OpenQuery } {
    const check = this.begin(item, source);
    const { declaration } = item;
    let query: OpenQuery | undefined;
    const rerun = this.rerunOf(check);
    this.signature.at(this.signature.mark(), () =>
      this.run(check, () => {
        if (!('goal' in declaration)) reject('query', item, 'This is not a query');
        const opened = queryOf(check, declaration);
        query = {
          text: opened.show(),
          next: () => rerun.within(() => (opened.advance() ? opened.solution() : undefined)),
          calls: () => opened.calls,
          rerun: opened.tabled ? undefined : rerun,
        };
      }),
    );
    if (query !== undefined) return { query };
    const obstacle = check.caveat?.obstacle;
    const message = obstacle ? `This query cannot run: ${obstacle}` : (check.caveat?.message ?? '');
    return {
      diagnostics: check.errors.length > 0 ? check.errors : [{ kind: 'query', span: spanOf(item), message, parts: [] }],
    };
  }

  /** The result holds nothing of the first search, which may be very large. */
  private rerunOf({ item, source }: ItemCheck): Rerun {
    const asItWas = this.signature.snapshot();
    const settings = { ...this.settings };
    return {
      within: (work) => withinLimits(() => asItWas(work)),
      open: (poll) => {
        const host = { output: () => {}, poll: () => (this.host.poll(), poll()) };
        const check = new ItemCheck(item, source, this.theory, this.unverified, settings, host);
        return queryOf(check, item.declaration as Parameters<typeof queryOf>[1]);
      },
    };
  }

  showConstant(constant: Constant): string {
    const hasType = constant.role === 'family' || constant.role === 'object';
    return hasType ? showDeclaration(this.printer(), constant) : constant.provenance.itemText;
  }

  showClause(constant: Constant): string | undefined {
    const isClause = constant.role === 'object' && constant.definition === undefined;
    return isClause ? showAsClause(this.printer(), constant) : undefined;
  }

  showMode(constant: Constant): string | undefined {
    const modes = this.theory.modes.get(constant);
    return modes && showModes(this.printer(), 'mode', { family: constant, modes });
  }

  printer(): Printer {
    return new Printer(this.signature, {
      ...this.settings.printing,
      width: this.settings.width,
      poll: () => this.host.poll(),
    });
  }

  begin(item: Item, source: ItemSetting, inspected?: Elaboration[]): ItemCheck {
    const settings = inspected ? { ...this.settings, runQueries: false } : this.settings;
    return new ItemCheck(item, source, this.theory, this.unverified, settings, this.host, inspected);
  }

  private run(check: ItemCheck, work: () => void): void {
    const mark = this.signature.mark();
    try {
      pollingWalks(check.pollItem, () => withinLimits(work));
    } catch (error) {
      this.signature.rewind(mark);
      if (error instanceof Interrupt) throw error;
      // A limit of memory or stack says nothing lasting about the item.
      if (error instanceof LimitExceeded) this.signature.discardRecording();
      check.withdraw();
      check.subjects = [];
      noteFailure(check, error);
      reviewUndeclared(check, this.reportedNames);
      adviseOnHabits(check);
      recover(check, check.item.declaration);
    }
  }

  private outcomeOf(check: ItemCheck): Outcome {
    const { item, errors, declared, statements } = check;
    return {
      // An item without its period is most likely half typed, so that is its one error.
      diagnostics: item.periodError ? [item.periodError] : errors,
      caveat: this.caveatOf(claimOf(check)),
      declared,
      statements: errors.length > 0 ? statements.filter((each) => !('claims' in each)) : statements.slice(),
    };
  }
}

function claimOf({ item, errors, caveat, subjects }: ItemCheck): Pick<ItemRecord, 'caveat' | 'subjects'> {
  return errors.length > 0 || item.periodError ? { caveat: undefined, subjects: [] } : { caveat, subjects };
}

function withinLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const isOverflow = error instanceof RangeError && /call stack|string length|array length/i.test(error.message);
    throw isOverflow ? new LimitExceeded('A term here is too deep or too large to handle') : error;
  }
}

function noteFailure(check: ItemCheck, error: unknown): void {
  if (error instanceof Blocked || error instanceof OutOfSteps) return check.leaveUnchecked(error);
  if (!(error instanceof Violation)) return void check.errors.push(...diagnosticsOf(error, check.item));
  try {
    pollingWalks(check.pollItem, () => report(check, error));
  } catch (inReport) {
    if (!(inReport instanceof OutOfSteps)) throw inReport;
    check.leaveUnchecked(inReport);
  }
}

function diagnosticsOf(error: unknown, item: Item): readonly Diagnostic[] {
  if (error instanceof Rejection) return error.diagnostics;
  const span = spanOf(item);
  if (error instanceof LimitExceeded) return [{ kind: 'limit', span, message: error.message, parts: [] }];
  const cause = error instanceof Error ? error.message : String(error);
  return [{ kind: 'internal', span, message: `Internal error, so this was not checked: ${cause}`, parts: [] }];
}
