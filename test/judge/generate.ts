// A random signature grows in stages. Each stage declares one or two relations, and makes claims about them. The
// checker hears every declaration at once, and what it refuses is left out, so later stages build on accepted claims.
import { blockText, Clauses, type Block, type Relation, type Style } from './clauses.js';
import { makeClaims, modeText, worldsText } from './directives.js';
import { walk } from './mutate.js';
import type { Random } from './random.js';
import type { Session } from './session.js';
import { abstracted, applied, Terms, type Named, type Shape } from './terms.js';
import { THEMES, type Stage, type Theme } from './themes.js';
import { quantified, Types, VOID, type Binder, type Offer, type Type } from './types.js';

class Generator {
  private readonly terms: Terms;
  private readonly types: Types;
  private readonly relations: Relation[] = [];
  private readonly offer: Offer;
  private readonly theme: Theme;

  constructor(
    private readonly random: Random,
    private readonly session: Session,
  ) {
    this.terms = new Terms(random);
    this.types = new Types(random, this.terms);
    this.offer = (text) => session.offer(text);
    this.theme = random.pick(THEMES);
    this.types.declareData(this.offer, this.theme);
  }

  /** Tries several stages in turn, each with further stages of its own if it proved something. */
  explore(depth: number): void {
    const { random, session } = this;
    const before = session.lines;
    const lists = [this.relations, this.terms.constructors];
    for (let tries = [this.theme.buildsOn.length > 0 ? 5 : 20, this.theme.sequels, 2][depth]; tries > 0; tries--) {
      const lengths = lists.map(({ length }) => length);
      let lines = before;
      session.tentatively(() => {
        const proved = this.stage(depth === 0 ? this.theme.first : this.theme.later);
        session.judge();
        if (proved.length > 0) lines = session.lines;
        const isFruitful = proved.some((kind) => this.theme.buildsOn.includes(kind));
        if (isFruitful && depth < 2 && random.chance(depth === 0 ? 1 : 0.1)) this.explore(depth + 1);
      });
      if (random.chance(0.08)) walk(random, session, lines.slice(before.length), lines, 12);
      lists.forEach((list, index) => (list.length = lengths[index]));
    }
  }

  /** Returns the kinds of claims that were accepted. */
  private stage(stage: Stage): string[] {
    const { random, offer, theme } = this;
    const earlier = [...this.relations];
    if (earlier.length > 0 && random.chance(stage.claimsAgain))
      makeClaims(random, offer, [random.pick(earlier)], { ...stage, reductions: 3 });
    const isTheorem = theme.hasWorlds && random.chance(stage.theorem);
    const about = isTheorem ? earlier.filter((relation) => !relation.isTheorem) : undefined;
    const group = random.several(stage.groups, () => this.declareRelation(stage, about)).flat();
    if (group.length === 0) return [];
    const spot = random.pick(stage.spot);
    const style: Style = {
      slip: random.pick(stage.slip),
      hypotheses: random.pick(stage.hypotheses),
      nested: spot === 'block' ? 0.9 : stage.nested,
      someDerivations: stage.someDerivations,
      someFunctions: stage.someFunctions,
    };
    const callees = earlier.length > 0 && random.chance(0.75) ? earlier : [...group.toReversed(), ...earlier];
    const clauses = new Clauses(random, this.terms, this.types, style, callees);
    if (random.chance(0.85)) {
      const pairs = group.flatMap((above) =>
        random.some(this.relations, 0.9).map(({ name }) => `(${name} ${above.name})`),
      );
      if (pairs.length > 0) offer(`%subord ${pairs.join(' ')}.`);
    }
    if (earlier.length === 0 && random.chance(stage.heldDerivation)) this.declareLateConstructor(clauses, group[0]);
    if (earlier.length === 0 && random.chance(stage.mayHoldDerivation))
      offer(`%subord (${group[0].name} ${group[0].args.at(-1)?.family ?? 'nat'}).`);
    const world = theme.hasWorlds ? this.chooseWorld(stage, clauses, group, earlier) : undefined;
    for (const relation of group) relation.world = world;
    // The first relation comes last, so that the others may have called it in a mode that it no longer has.
    for (const relation of group.toReversed()) {
      if (group.length > 1 && relation === group[0] && random.chance(stage.secondMode)) this.changeMode(relation);
      this.declareClauses(clauses, relation, stage, spot);
    }
    if (world !== undefined && !offer(worldsText(group, world))) return [];
    const order = random.chance(0.6) ? group : group.toReversed();
    for (const subjects of random.chance(0.4) ? [order] : order.map((each) => [each]))
      makeClaims(random, offer, subjects, stage);
    if (group[0].holds.size > 0 && random.chance(0.5)) this.declareLateClause(group[0]);
    return group.flatMap(({ holds }) => [...holds]);
  }

  /** A theorem takes derivations, of the relations that it is `about` or of indexed data. */
  private declareRelation(stage: Stage, about: readonly Relation[] | undefined): Relation[] {
    const { random, types, theme } = this;
    const modes = [...random.pick(stage.modes)];
    const inputs = modes.lastIndexOf('+') + 1;
    const indexed = types.sorts.filter(({ args }) => args.length > 0);
    const subject = about?.at(-1) ?? random.pick(indexed);
    const conclusions = [...types.sorts.filter(({ name }) => name === 'void'), ...indexed];
    const next = (scope: readonly Binder[]): Type => {
      const isInput = scope.length < inputs;
      if (about && subject && random.chance(0.93)) {
        const families = isInput || conclusions.length === 0 || random.chance(0.25) ? [subject] : conclusions;
        return types.type(random.chance(0.93) ? families : [...indexed, ...about], scope, 0.08);
      }
      if (!isInput && random.chance(stage.emptyOutput)) return VOID;
      if (!isInput && scope.length > 0 && random.chance(stage.dependent)) return types.indexedBy(scope[0]);
      return random.chance(about ? 0.7 : theme.variety) ? types.type(types.sorts, scope, 0.2) : types.favourite;
    };
    const binders = types.telescope(modes.length, 'Y', next);
    const relation: Relation = {
      name: this.terms.fresh('r'),
      args: binders.map(({ shape }) => shape),
      modes,
      world: undefined,
      principal: inputs > 0 ? random.below(inputs) : -1,
      isTheorem: about !== undefined,
      holds: new Set(),
    };
    if (!this.offer(`${relation.name} : ${quantified(binders, 'type')}.`)) return [];
    if (!this.offer(`%mode ${modeText(relation, modes)}.`)) return [];
    this.relations.push(relation);
    return [relation];
  }

  /** Data may hold a derivation, even one of a rule. */
  private declareLateConstructor(clauses: Clauses, relation: Relation): void {
    const { random, types } = this;
    const sort = types.sorts.find(({ name }) => name === relation.args[0]?.family) ?? random.pick(types.sorts);
    const variables = relation.args.map(() => this.terms.fresh('X'));
    const atom = applied(relation.name, variables);
    const shape: Shape = { family: relation.name, args: [] };
    const identity = `(${variables.map((name) => `{${name}} `).join('')}${atom} -> ${atom})`;
    const held = random.chance(0.3)
      ? types.binder('d', { text: identity, shape: { ...shape, args: [...relation.args, shape] } })
      : clauses.assumption(relation, [], []);
    types.declareConstructor(this.offer, sort, [held]);
  }

  private chooseWorld(stage: Stage, clauses: Clauses, group: Relation[], earlier: Relation[]): Block[] {
    const { random } = this;
    const [kind, inherited] = [random.pick(stage.world), earlier.at(-1)?.world ?? []];
    if (kind === 'empty' || kind === 'same') return kind === 'same' ? [...inherited] : [];
    const block = (extended?: Block): Block => {
      const assumed = [...random.some(earlier, stage.assumesOld), ...random.some(group, stage.assumesNew)];
      return clauses.block(group[0], [...assumed, ...random.some(assumed, 0.1)], earlier, extended);
    };
    const blocks = kind === 'extended' ? inherited.map(block) : random.several([kind], () => block());
    const declared = blocks.filter((each) => this.offer(blockText(each)));
    return [...declared, ...random.some(inherited, 0.1)];
  }

  /** A clause that is refused gets two more tries. */
  private declareClauses(clauses: Clauses, relation: Relation, stage: Stage, spot: Stage['spot'][number]): void {
    const { random } = this;
    const extra = { cases: [0, 0, 0, 0, 0, 0, 0, 1], few: [1, 1, 1, 1, 2], none: [0] };
    const kind = random.pick(stage.clauses);
    const rows = kind === 'cases' ? random.some(clauses.rows(relation), stage.kept) : [];
    rows.push(...random.several(extra[kind], () => clauses.row(relation)));
    const chosen = spot === 'anywhere' ? rows : spot === 'clause' ? [random.recent(rows)] : [];
    for (const row of rows) {
      const name = this.terms.fresh('c');
      for (let tries = 3; tries > 0; tries--) {
        const { text, shape } = clauses.clause(relation, row, chosen.includes(row) ? random.pick(stage.premises) : 0);
        if (!this.offer(`${name} : ${text}.`)) continue;
        this.terms.constructors.push({ name, shape });
        break;
      }
    }
  }

  private changeMode(relation: Relation): void {
    const modes = relation.modes.map(() => this.random.pick(['+', '+', '+', '-', '*']));
    if (this.offer(`%mode ${modeText(relation, modes)}.`)) relation.modes = modes;
  }

  /** A derived rule: one or two clauses put together, with their premises in any order. */
  private declareLateClause(relation: Relation): void {
    const { random, terms } = this;
    const premises: Named[] = [];
    const derivation = (shape: Shape, depth: number): string => {
      const rules = terms.constructors.filter((rule) => rule.shape.family === shape.family);
      if (rules.length > 0 && shape.args.length === 0 && (depth === 0 || (depth === 1 && random.chance(0.3)))) {
        const rule = random.pick(rules);
        const args = rule.shape.args.map((premise) => derivation(premise, depth + 1));
        return applied(rule.name, args);
      }
      const parameters = terms.parametersOf(shape);
      const kept = random.some(parameters, 0.8).map(({ name }) => name);
      premises.push({ name: terms.fresh('d'), shape });
      return abstracted(parameters, applied(premises[premises.length - 1].name, kept));
    };
    const body = derivation({ family: relation.name, args: [] }, 0);
    if (premises.some(({ shape }, at) => at > 0 || shape.args.length > 0))
      this.offer(`%clause ${terms.fresh('c')} = ${abstracted(random.shuffled(premises), body)}.`);
  }
}

/** Grows a tree of signatures over one set of data types, and has the session judge each. */
export function generate(random: Random, session: Session): void {
  new Generator(random, session).explore(0);
}
