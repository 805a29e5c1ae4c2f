// `type-at` and `complete-at`: questions about a place in the item that follows the command.
import { completions } from '../../features/completion/index.js';
import { type SubtermInfo, typeAt } from '../../features/types/index.js';
import type { Range } from '../../project/document.js';
import type { Sequence } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import type { Source } from '../../project/source.js';
import { Loaded } from '../../project/loaded.js';
import { Context, Workspace } from '../../project/workspace.js';
import { layOutLocation } from '../problem-text.js';
import type { Console } from './input.js';
import { type Reporter, STDIN, typedSource } from './reporter.js';

/** Twelf's Emacs mode gives the item's first character this position. */
const FIRST_POSITION = 2;

/** A text that stands after all that the session has loaded. */
class Typed extends Context {
  constructor(
    console: Console,
    private readonly source: Source,
    private readonly loaded: Loaded,
  ) {
    super(new Workspace(console.port), { file: STDIN, files: [] });
  }

  override upToFile(): Sequence {
    return { sources: [this.source], gaps: [] };
  }

  override load(): Loaded {
    const { development, sequence, point, placer } = this.loaded;
    return new Loaded(development, sequence, { ...point, offset: 0 }, placer);
  }
}

export class Questions {
  constructor(
    private readonly console: Console,
    private readonly reporter: Reporter,
    private readonly loaded: () => Loaded,
  ) {}

  typeAt(words: string): boolean {
    const { subterms, problems } = typeAt(...this.read(words));
    if (subterms.length > 0) this.describe(subterms[0]);
    else if (problems.length === 0) throw new Refusal('There is no term at that position');
    this.reporter.problems(problems);
    return problems.length === 0;
  }

  completeAt(words: string): undefined {
    const found = completions(...this.read(words));
    this.describe(found);
    found.candidates.forEach(({ label, type }, index) => this.console.say(`${index + 1}. ${label} :: ${type}`));
  }

  /** The item is read even if the words are wrong, or its lines would be taken for commands. */
  private read(words: string): [Context, Range, query: boolean] {
    const source = typedSource(this.console.readItem() ?? '');
    const [, category, digits] = /^(?:(decl|query)\s+)?(\d+)$/.exec(words) ?? [];
    const offset = Number(digits) - FIRST_POSITION;
    const characters = [...source.document.text];
    if (!(offset >= 0 && offset <= characters.length)) {
      throw new Refusal(
        `Give "decl" or "query", then a position in the item, whose first character is ${FIRST_POSITION}`,
      );
    }
    const start = source.document.positionAt(characters.slice(0, offset).join('').length);
    return [new Typed(this.console, source, this.loaded()), { start, end: start }, category === 'query'];
  }

  private describe({ range, term, type, variables }: SubtermInfo): void {
    const context = variables.map((variable) => `${variable.name} : ${variable.type}`);
    this.console.say(layOutLocation({ file: STDIN, ...range }), ...context, `|- ${term} : ${type}`);
  }
}
