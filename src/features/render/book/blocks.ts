// Turns one item into the blocks that show it.
import { Blocked } from '../../../elaborate/elaborate.js';
import { OutOfSteps } from '../../../lf/budget.js';
import { LimitExceeded } from '../../../lf/interrupt.js';
import { conclusion, familyOf, isDerivation } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import { itemSource, type Development } from '../../../project/development.js';
import { itemsOf } from '../../../project/source.js';
import { theoremsOf } from '../../../prover/theorems.js';
import { Rejection, unlessThrown } from '../../../syntax/diagnostic.js';
import type { Item } from '../../../syntax/tree.js';
import { checkDefinition } from '../model/definition.js';
import { derivationOfDefinition } from '../model/derivation.js';
import { hasGrammar, productionOf } from '../model/grammar.js';
import { NoteTaker } from '../model/notes.js';
import { classifierOf, definitionOf, ruleOf } from '../model/rule.js';
import { silentCheck, solutionOf, type DrawnSolution } from '../model/solution.js';
import { statementOf } from '../model/statement.js';
import type { Setting } from '../model/typesetter.js';
import { memberOf, type Block, type Standing } from './book.js';
import { isQuery, isUnnamed, type ItemListing } from './catalog.js';
import type { Claims } from './claims.js';
import { notesIn } from './inner-comments.js';

/** Nobody reads more steps than this on a page. */
const MAX_STEPS = 1000;
/** A query is shown without its solution if the search takes more steps than this. */
const SEARCH_BUDGET = 200_000;

/** A directive that says how to write things is not shown, since the pages write them that way. */
const NOTATIONAL = ['fixity', 'name'];

export class BlockMaker {
  readonly standings = new Map<Constant, Standing>();
  private readonly grammars = new Map<Constant, boolean>();

  constructor(
    private readonly setting: Setting,
    private readonly development: Development,
    readonly claims: Claims,
  ) {
    for (const constant of setting.signature.constants()) {
      const verdict = constant.role === 'object' ? undefined : claims.verdictOf(constant);
      if (!verdict) continue;
      const lemmas = claims.lemmasOf(constant);
      this.standings.set(constant, {
        verdict,
        isTheorem: claims.isTheorem(constant),
        isCertified: claims.isCertified(constant),
        lemmas,
        users: [],
      });
    }
    for (const [user, { lemmas }] of this.standings)
      for (const lemma of lemmas) this.standings.get(lemma)?.users.push(user);
  }

  blocksOf(item: ItemListing): Block[] {
    const { entry, verdict, constants } = item;
    const errors = verdict.diagnostics.map(({ message, parts }) =>
      [message, ...parts.map(({ label, text }) => (label ? `${label}: ${text}` : text))].join('\n'),
    );
    const caveat = verdict.caveat?.message;
    const source = (declares: readonly Constant[]): Block => ({ kind: 'source', item, declares, errors, caveat });
    if (errors.length > 0 || caveat) return [source(constants)];
    if (isQuery(item) || isUnnamed(item))
      return [
        { kind: 'query', item, solution: entry.tag === 'constant' ? this.deriveUnnamed(item) : this.solve(item) },
      ];
    const isDrawn = constants.length > 0 && ['constant', 'solve', 'theorem'].includes(entry.tag);
    if (!isDrawn && !NOTATIONAL.includes(entry.tag)) return [source(constants)];
    const notes = new NoteTaker(notesIn(item));
    const blocks = isDrawn ? constants.map((constant) => this.blockOf(constant, notes)) : [];
    const markdown = notes.rest();
    const member = memberOf(blocks.at(0));
    if (member) member.note = markdown;
    return markdown && !member ? [...blocks, { kind: 'prose', markdown }] : blocks;
  }

  private blockOf(constant: Constant, notes: NoteTaker): Block {
    const { setting } = this;
    if (constant.definition) {
      return this.isDerivation(constant)
        ? { kind: 'derivation', constant, tree: derivationOfDefinition(setting, constant, MAX_STEPS) }
        : { kind: 'definition', constant, ...definitionOf(setting, constant) };
    }
    if (constant.role === 'family') return this.familyBlock(constant, notes);
    const family = conclusion(constant.type).head;
    if (!this.hasGrammar(family))
      return { kind: 'rules', rules: [{ constant, form: ruleOf(setting, constant, notes) }] };
    const continues = setting.signature.clauses.get(family)[0] !== constant;
    return {
      kind: 'grammar',
      family,
      declares: false,
      continues,
      productions: [{ constant, form: productionOf(setting, constant) }],
    };
  }

  private familyBlock(constant: Constant, notes: NoteTaker): Block {
    const { setting } = this;
    const { signature, theory } = this.development.checker;
    const standing = this.standings.get(constant);
    const modes = theory.modes.get(constant);
    if (!standing?.isTheorem || !modes) {
      const rules = signature.clauses.get(constant).slice();
      return { kind: 'family', constant, classifier: classifierOf(setting, constant), rules, standing };
    }
    const world = theory.worlds.get(constant) ?? theoremsOf(signature).contexts.get(constant) ?? [];
    const statement = statementOf(setting, constant, modes, world, notes);
    return { kind: 'theorem', constant, statement, standing, proof: [] };
  }

  private isDerivation({ role, type }: Constant): boolean {
    return role === 'object' && (isDerivation(type) || !this.hasGrammar(familyOf(type)));
  }

  /** A family with a mode is meant to be run, so its constants are rules. */
  private hasGrammar(family: Constant): boolean {
    const { signature, theory } = this.development.checker;
    if (!this.grammars.has(family))
      this.grammars.set(family, !theory.modes.get(family) && hasGrammar(family, signature.clauses.get(family)));
    return this.grammars.get(family) === true;
  }

  private deriveUnnamed({ entry, file }: ItemListing): DrawnSolution | undefined {
    const { development, setting } = this;
    const [item] = itemsOf(file.source, entry.start);
    const source = itemSource(file.source.kind, { file: entry.file, shift: 0 });
    const point = { mark: entry.mark, offset: entry.end };
    const [constant] = development.at(point, () => checkDefinition(development.checker, item, source).declared);
    if (!constant?.definition || !this.isDerivation(constant)) return undefined;
    const tree = derivationOfDefinition(setting, constant, MAX_STEPS);
    return { bindings: [], derivations: [{ tree }], constraints: [] };
  }

  /** The query runs in the signature as it was where the query stands. */
  private solve({ entry, directive, file }: ItemListing): DrawnSolution | undefined {
    const { development, setting } = this;
    const item = directive as Item;
    const { declaration } = item;
    if ('limit' in declaration && (declaration.limit === 0 || declaration.expected === 0)) return undefined;
    const source = itemSource(file.source.kind, { file: entry.file, shift: 0 });
    let solution: DrawnSolution | undefined;
    unlessThrown([Blocked, LimitExceeded, OutOfSteps, Rejection], () =>
      development.at({ mark: entry.mark, offset: entry.end }, () => {
        const check = silentCheck(development.checker, item, source, setting.poll, SEARCH_BUDGET);
        check.search(() => (solution = solutionOf(setting, check, 1, MAX_STEPS)));
      }),
    );
    return solution;
  }
}
