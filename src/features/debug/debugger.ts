// One query under the debugger.
import { isAbsolute } from 'node:path';
import type { Rerun } from '../../check/checker.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import type { Dialect } from '../../lf/provenance.js';
import type { Rule } from '../../lf/rule.js';
import type { Constant } from '../../lf/term.js';
import type { Range } from '../../project/document.js';
import type { Files } from '../../project/files.js';
import { Refusal } from '../../project/refusal.js';
import { dialectOf, type Source } from '../../project/source.js';
import { Lexer } from '../../syntax/lexer.js';
import type { Item } from '../../syntax/tree.js';
import { goToDeepestFailure } from './failure.js';
import { atBreakpoint, atHead, atPremise, out, over, type Condition } from './moves.js';
import { StopPrinter } from './stop.js';
import type { Cursor, StepParams, Stop, Value, ValueParams } from './requests.js';
import { Replay } from './replay.js';
import { constantOf, premiseAt } from './sites.js';
import { Texts, writtenOf, type Written } from './texts.js';

/** Little enough for an interrupt to be answered at once. */
const CATCH_UP_MS = 30;

export class Debugger {
  private readonly replay: Replay;
  private readonly query: Written | undefined;
  private readonly dialect: Dialect;
  /** How many goals the search had posed, if it has yet to be run again up to there. */
  private owed: number | undefined;

  constructor(
    private readonly rerun: Rerun,
    { document, kind }: Source,
    item: Item,
  ) {
    this.replay = new Replay(rerun.open);
    this.query = isAbsolute(document.file) ? { file: document.file, text: item.text, start: item.start } : undefined;
    this.dialect = dialectOf(kind);
  }

  /** The next move begins where the search was when it had posed so many goals. */
  takeOver(goals: number): this {
    this.owed = goals;
    return this;
  }

  /** Undefined if the search, which has posed so many goals and found nothing, is too long to be run again. */
  explain(goals: number, files: Files): Stop | undefined {
    const texts = new Texts(files, this.query);
    return this.rerun.within(() => (goToDeepestFailure(this.replay, goals) ? this.stop(texts) : undefined));
  }

  move(params: StepParams, files: Files): Stop {
    const texts = new Texts(files, this.query);
    let limit: string;
    try {
      return this.rerun.within(() => this.go(params, texts));
    } catch (error) {
      if (!(error instanceof LimitExceeded) || params.move === 'stay') throw error;
      limit = error.message;
    }
    // There is no room left to look around in. The error is dropped first, since its stack trace holds the search.
    this.takeOver(this.replay.pass.stepper.calls);
    this.replay.reset();
    const stop = this.move({ move: 'stay' }, files);
    return { ...stop, note: `${limit}. ${stop.note ?? ''}`.trim() };
  }

  value({ variable, depth = Infinity }: ValueParams, files: Files): Value {
    return this.rerun.within(() => {
      const { query, step } = this.replay.pass;
      const printer = new StopPrinter(query, step);
      if (typeof variable === 'string') {
        const binds = ({ binders }: Rule): boolean => binders.some(({ name }) => name === variable);
        return { text: printer.valueOf(variable, depth, binds) ?? printer.valueInQuery(variable) };
      }
      const texts = new Texts(files, this.query);
      const clause = this.constantAt(texts, variable);
      const written = clause ? writtenOf(clause) : this.query;
      const name = written && this.nameAt(texts, written, variable);
      if (!name) return {};
      const isMeant = (rule: Rule): boolean => constantOf(rule) === clause;
      return {
        text: clause ? printer.valueOf(name.text, depth, isMeant) : printer.valueInQuery(name.text),
        range: name.range,
      };
    });
  }

  private go({ move, breakpoints = [], cursor }: StepParams, texts: Texts): Stop {
    const { replay } = this;
    const note = this.catchUp();
    if (move === 'back') replay.goTo(Math.max(replay.pass.count - 1, 1));
    if (move === 'back' || move === 'stay') return { ...this.stop(texts), note };
    const constants = this.constants();
    const isBreakpoint = atBreakpoint(new Set(breakpoints.flatMap((each) => texts.resolve(each, constants))));
    const moves = { into: () => () => true, continue: () => () => false, over, out };
    const isReached = move === 'cursor' ? this.atCursor(texts, cursor) : moves[move](replay.pass.step);
    replay.runUntil((step) => step.frame === undefined || isReached(step) || isBreakpoint(step));
    return { ...this.stop(texts), isBreakpoint: isBreakpoint(replay.pass.step) };
  }

  private nameAt(texts: Texts, written: Written, cursor: Cursor): { text: string; range: Range } | undefined {
    const [offset, found] = [texts.offsetIn(written, cursor), texts.find(written)];
    if (offset === undefined || !found) return undefined;
    const lexer = new Lexer(written.text, this.dialect);
    while (lexer.kind !== 'end' && lexer.end <= offset) lexer.advance();
    if (lexer.kind === 'end' || lexer.start > offset) return undefined;
    return { text: written.text.slice(lexer.start, lexer.end), range: found.document.rangeOf(lexer, found.start) };
  }

  /** Returns a note if the search was too long for that. */
  private catchUp(): string | undefined {
    const { owed, replay } = this;
    this.owed = undefined;
    if (owed === undefined) return undefined;
    const { stepper } = replay.pass;
    const deadline = performance.now() + CATCH_UP_MS;
    const isLate = (): boolean => performance.now() > deadline;
    if (stepper.calls < owed) replay.runWithin(isLate, () => stepper.calls >= owed);
    return stepper.calls >= owed ? undefined : `The search had reached goal ${owed}. This is an earlier point of it.`;
  }

  private stop(texts: Texts): Stop {
    const { query, step, count, solutions } = this.replay.pass;
    return { ...new StopPrinter(query, step).state(texts.place), step: count, solutions };
  }

  /** The families and clauses that the query can reach. */
  private constants(): Constant[] {
    const { program } = this.replay.pass.query;
    const clausesOf = (family: Constant): Constant[] =>
      program.procedure(family).rules.flatMap((rule) => constantOf(rule) ?? []);
    return program.families.flatMap((family) => [family, ...clausesOf(family)]);
  }

  private constantAt(texts: Texts, cursor: Cursor): Constant | undefined {
    return this.constants().find((constant) => texts.offsetIn(writtenOf(constant), cursor) !== undefined);
  }

  private atCursor(texts: Texts, cursor: Cursor | undefined): Condition {
    const constant = cursor && this.constantAt(texts, cursor);
    if (!constant) throw new Refusal('The cursor is not in a clause or a family that this search can reach');
    if (constant.role === 'family') return atBreakpoint(new Set([constant]));
    const slot = premiseAt(constant, texts.offsetIn(writtenOf(constant), cursor) as number);
    return slot === undefined ? atHead(constant) : atPremise(constant, slot);
  }
}
