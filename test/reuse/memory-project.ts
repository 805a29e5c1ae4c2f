// A workspace over texts in memory, and all that can be seen of it after a load.
import { readdirSync, readFileSync } from 'node:fs';
import { locate } from '../../src/check/blame.js';
import { constantInfo } from '../../src/features/types/constant.js';
import { Interrupt } from '../../src/lf/interrupt.js';
import { Constant } from '../../src/lf/term.js';
import { focusOnText } from '../../src/project/focus.js';
import { firstOf } from '../../src/project/project.js';
import { Refusal } from '../../src/project/refusal.js';
import { forAsking, forChecking } from '../../src/project/settings.js';
import { Workspace } from '../../src/project/workspace.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

/** Each development is a list of texts. */
export const MIXED = read('mixed.elf').split(/(?<=\n)\n/);
export const EXAMPLES = ['nat', 'syntax', 'typing', 'evaluation', 'preservation', 'progress', 'queries'].map((name) =>
  read(`../../examples/twelf/${name}.elf`),
);
/** Texts with errors of every kind. */
export const CASES = readdirSync(new URL('../engine/cases', import.meta.url)).flatMap((name) => {
  const [prelude, ...cases] = read(`../engine/cases/${name}`).split(/^(?=%%% )/m);
  return cases.map((body) => [prelude, body]);
});

/** An edit may well make a search endless. */
const SEARCH_BUDGET = 20_000;

export class MemoryProject {
  /** The texts of the items that were checked, as opposed to reused. */
  checked = [];
  /** An interrupt comes after so many polls, and a pause after so many checks. */
  polls = Infinity;
  checks = Infinity;
  output = '';
  workspace = new Workspace({
    poll: () => {
      if (this.polls-- <= 0) throw new Interrupt();
    },
    supervise: (item, _source, check) => {
      if (this.checks-- <= 0) throw new Interrupt();
      this.checked.push(item.text);
      return check();
    },
    output: (text) => (this.output += text),
    progress: () => {},
  });

  /** A text that is undefined is left out of the development. */
  open(texts, settings = {}) {
    const buffers = texts.flatMap((text, index) => (text === undefined ? [] : { file: `/none/${index}.elf`, text }));
    const files = buffers.map(({ file }) => ({ file, kind: 'twelf' }));
    const context = this.workspace.open({ file: '/none/0.elf', files, buffers, settings });
    // A question would run each %solve without a budget.
    const load = context.load.bind(context);
    context.load = (sequence, wanted, options) => load(sequence, { ...wanted, searchBudget: SEARCH_BUDGET }, options);
    return context;
  }

  load(texts, settings = {}, options = {}) {
    this.checked = [];
    this.output = '';
    const context = this.open(texts, settings);
    return context.load(context.project, forChecking(context.settings), options);
  }

  ask(texts, settings, files, upTo) {
    const context = this.open(texts, settings);
    context.load(firstOf(context.project, files), forAsking(context.settings), { upTo }).verdicts();
  }

  /** Runs `work` until it ends or is interrupted. */
  within(limits, work) {
    Object.assign(this, limits);
    try {
      work();
    } catch (error) {
      if (!(error instanceof Interrupt)) throw error;
    }
    this.polls = this.checks = Infinity;
  }

  /** `pick` chooses the constant whose documentation is looked up. */
  observe(texts, settings, pick = 0) {
    const loaded = this.load(texts, settings, { audibleFrom: 0 });
    const { development, point } = loaded;
    const { problems, caveats, counts } = loaded.findings();
    const { output } = this;
    const constants = development.at(point, () => constantsOf(development.checker, placeNow));
    const name = constants[pick % constants.length]?.name;
    return { problems, caveats, counts, output, constants, documentation: this.documentation(texts, settings, name) };
  }

  documentation(texts, settings, name) {
    try {
      return constantInfo(this.open(texts, settings), undefined, name);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return error.message;
    }
  }

  /** Returns a function that tells what a search, paused now, sees whenever it goes on. */
  pauseSearch(texts, settings) {
    const focus = focusOnText(this.open([...texts, 'goal : type.'], settings), 'goal', true);
    const { rerun } = focus.run((checker, source) => checker.openQuery(focus.item, source)).query;
    return () => rerun.within(() => constantsOf(focus.loaded.development.checker, placeInItem));
  }
}

function placeNow({ origin, itemSpan, provenance }, span) {
  const { document } = origin.unit;
  if (document.slice(document.spanOf(document.rangeOf(itemSpan, origin.shift))) !== provenance.itemText)
    throw new Error(`${provenance.itemText} is not where its constant says`);
  return document.locate(span, origin.shift);
}

function placeInItem({ itemSpan, origin }, { start, end }) {
  return [origin.file, start - itemSpan.start, end - itemSpan.start];
}

/** Gives each constant with all that it carries. Where it mentions another, that one's number stands. */
function constantsOf({ signature, theory }, place) {
  const constants = signature.constants();
  const numbers = new Map(constants.map((constant, index) => [constant, index]));
  const blocks = new Map();
  const spell = (_key, value) => {
    if (value instanceof Constant) return numbers.get(value) ?? `${value.name} is not declared`;
    if (value?.binders === undefined) return value;
    if (blocks.has(value)) return `block ${blocks.get(value)}`;
    blocks.set(value, blocks.size);
    return value;
  };
  const tables = [signature.fixities, signature.namePreferences, signature.clauses, signature.statics];
  tables.push(theory.modes, theory.blocks, theory.worlds, theory.terminations, theory.reductions, theory.total);
  return constants.map((constant) => {
    const { name, role, type, implicit, definition, span, itemSpan, provenance } = constant;
    const spans = [span, itemSpan, ...(role === 'object' ? [locate(constant, [])] : [])];
    const said = [constant, role, type, implicit, definition, tables.map((table) => table.get(constant))];
    return {
      name,
      content: JSON.stringify([...said, theory.subordination.isFrozen(constant)], spell),
      text: provenance.itemText,
      places: JSON.stringify(spans.map((each) => place(constant, each))),
    };
  });
}
