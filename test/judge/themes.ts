// A fault in the checks needs several things at once, which uniform choices would rarely bring together. So each
// signature has a theme, which has much of a few things and little of the rest. A list stands for one of its entries.

/** The choices for one stage. A number below 1 is a chance. */
export interface Stage {
  /** Each has a sign for every argument of a relation. */
  readonly modes: readonly string[];
  /** How many relations are declared together. */
  readonly groups: readonly number[];
  /** The relation is a theorem: it takes derivations. */
  readonly theorem: number;
  /** The type of an output mentions an input. */
  readonly dependent: number;
  /** An output is of the empty type. */
  readonly emptyOutput: number;
  /** A constructor of the data holds a derivation, or a `%subord` says that one might. */
  readonly heldDerivation: number;
  readonly mayHoldDerivation: number;
  /** The clauses cover all inputs, or are a few at random, or there are none. */
  readonly clauses: readonly ('cases' | 'few' | 'none')[];
  /** A case gets its clause. */
  readonly kept: number;
  /** Premises stand in one clause only, in the blocks' assumptions only, or anywhere. */
  readonly spot: readonly ('clause' | 'block' | 'anywhere')[];
  readonly premises: readonly number[];
  /** A premise has hypotheses, and an assumption has premises. */
  readonly hypotheses: readonly number[];
  readonly nested: number;
  /** A clause does something that is likely to be wrong. */
  readonly slip: readonly number[];
  /** The world is empty, that of the stage before, that with more assumptions, or has one or two new blocks. */
  readonly world: readonly ('empty' | 'same' | 'extended' | 1 | 2)[];
  /** A block has an assumption for a new relation, has one for an old relation, and has derivations under `some`. */
  readonly assumesNew: number;
  readonly assumesOld: number;
  readonly someDerivations: number;
  /** A block has a function and its argument under `some`. */
  readonly someFunctions: number;
  readonly secondMode: number;
  /** The stage begins with further claims about an earlier relation. */
  readonly claimsAgain: number;
  /** So many `%reduces` are tried, and each compares tuples with this chance. */
  readonly reductions: number;
  readonly tuples: number;
}

export interface Theme {
  /** Without worlds, there are only claims of termination and reduction, and a premise may assume anything. */
  readonly hasWorlds: boolean;
  /** The type of most arguments. `binding` has a constructor that binds a variable, and `empty` no closed term. */
  readonly favourite: readonly ('any' | 'nat' | 'binding' | 'empty' | 'function' | 'functional')[];
  /** The chance that an argument has another type. */
  readonly variety: number;
  /** This is the chance that the numbers have a defined constant. With 1, terms use it often. */
  readonly definitions: number;
  readonly first: Stage;
  /** Once a first stage has had a claim of one of these kinds accepted, so many later stages are tried on it. */
  readonly buildsOn: readonly string[];
  readonly sequels: number;
  readonly later: Stage;
}

const PLAIN: Stage = {
  modes: ['+-'],
  groups: [1],
  theorem: 0,
  dependent: 0,
  emptyOutput: 0,
  heldDerivation: 0.01,
  mayHoldDerivation: 0.02,
  kept: 0.96,
  clauses: ['cases'],
  spot: ['clause'],
  premises: [0],
  hypotheses: [0],
  nested: 0.05,
  slip: [0.02],
  world: ['empty'],
  assumesNew: 0.95,
  assumesOld: 0.05,
  someDerivations: 0,
  someFunctions: 0,
  secondMode: 0,
  claimsAgain: 0.1,
  reductions: 3,
  tuples: 0.25,
};

const MIXED: Stage = {
  ...PLAIN,
  modes: ['', '+', '-', '+-', '+-', '+-', '++', '++-', '++-', '+--', '+*-', '*'],
  groups: [1, 1, 1, 2],
  theorem: 0.2,
  dependent: 0.05,
  clauses: ['cases', 'cases', 'cases', 'few'],
  spot: ['clause', 'block', 'anywhere', 'anywhere'],
  premises: [0, 1, 1, 2],
  hypotheses: [0, 0.3, 0.8],
  nested: 0.3,
  slip: [0.02, 0.1, 0.3],
  world: ['empty', 'empty', 'same', 'extended', 1, 1, 2],
  assumesOld: 0.2,
  someDerivations: 0.15,
  someFunctions: 0.1,
  secondMode: 0.2,
  emptyOutput: 0.03,
  heldDerivation: 0.15,
  mayHoldDerivation: 0.15,
};

const FEW: Stage = { ...PLAIN, clauses: ['few'], spot: ['anywhere'] };
const CALLS: Stage = { ...FEW, premises: [1, 1, 2, 2, 3], hypotheses: [0, 0, 0.6] };
const THEOREM: Stage = { ...PLAIN, modes: ['++', '++-', '++-', '+-'], theorem: 1, clauses: ['none', 'none', 'few'] };
const BINDER: Stage = { ...PLAIN, modes: ['+-', '+-', '+--', '+'], premises: [0, 1], hypotheses: [0.8], world: [1] };
const RULES: Stage = { ...FEW, modes: ['', '', '', '+', '++'], premises: [1], hypotheses: [1], nested: 0.9 };

function theme(buildsOn: string, first: Partial<Stage>, later: Partial<Stage>, rest: Partial<Theme> = {}): Theme {
  const stages = { first: { ...PLAIN, ...first }, later: { ...PLAIN, ...later } };
  return {
    hasWorlds: true,
    favourite: ['nat'],
    variety: 0.02,
    definitions: 0.3,
    buildsOn: buildsOn.match(/\w+/g) ?? [],
    sequels: 8,
    ...stages,
    ...rest,
  };
}

const ANY = 'total terminates reduces unique';
const VARIED: Partial<Theme> = { favourite: ['any', 'any', 'any', 'binding', 'function'], variety: 0.3, sequels: 3 };
const NO_WORLDS: Partial<Theme> = { hasWorlds: false };
const BINDING: Partial<Theme> = { favourite: ['binding'] };

export const THEMES: readonly Theme[] = [
  theme(ANY, MIXED, MIXED, VARIED),
  theme(ANY, { ...MIXED, premises: [0, 0, 1] }, { ...MIXED, theorem: 0.5 }, VARIED),
  theme(ANY, MIXED, MIXED, { ...VARIED, ...NO_WORLDS }),
  // Themes that build on what a %reduces promises, of numbers, of functions and of tuples.
  theme('reduces', { ...FEW, modes: ['+-', '+-', '++'] }, { ...CALLS, modes: ['+-', '+', '++'] }, NO_WORLDS),
  theme('reduces', FEW, CALLS, { ...NO_WORLDS, favourite: ['function', 'function', 'functional'], variety: 0.2 }),
  theme(
    'reduces',
    { ...FEW, modes: ['+--', '++--'], tuples: 1, reductions: 8 },
    { ...FEW, modes: ['+-', '++-'], premises: [1], tuples: 0 },
    NO_WORLDS,
  ),
  theme(
    'reduces',
    { ...FEW, clauses: ['cases', 'few'], kept: 0.6, tuples: 0 },
    { ...FEW, premises: [1], tuples: 0 },
    { ...NO_WORLDS, definitions: 1 },
  ),
  // Themes that have assumptions with premises, in a clause and in a block.
  theme('terminates', { ...RULES, groups: [1, 2, 2], premises: [0, 1], hypotheses: [0, 0, 1] }, RULES, NO_WORLDS),
  theme(
    'terminates',
    { modes: ['++', '+-'], groups: [1, 2], clauses: ['none'], reductions: 0 },
    { ...RULES, modes: ['', '+'], claimsAgain: 0.7 },
    NO_WORLDS,
  ),
  theme(ANY, BINDER, { ...BINDER, spot: ['block'], world: ['extended'], slip: [0.02, 0.5] }, BINDING),
  // Themes that put instances of blocks into the context, and have blocks that may overlap.
  theme(
    'total unique',
    { ...BINDER, modes: ['+--'], premises: [0], mayHoldDerivation: 0.7 },
    { ...FEW, modes: ['-', '+-'], premises: [1], hypotheses: [1], world: ['empty', 'same'] },
    BINDING,
  ),
  theme(
    'total unique',
    { ...BINDER, modes: ['+-', '+--'], premises: [0], emptyOutput: 0.8, mayHoldDerivation: 1 },
    { ...FEW, modes: ['-'], premises: [1], hypotheses: [1], emptyOutput: 0.8, claimsAgain: 0.3 },
    { favourite: ['empty'] },
  ),
  theme('', { ...THEOREM, modes: ['+', '+-'], world: [1], assumesNew: 0.1, someFunctions: 1 }, {}, { variety: 0.3 }),
  theme('', { modes: ['++-'], clauses: ['none', 'none', 'few'], world: [2] }, {}),
  // Themes that use uniqueness, in other worlds and on a block's variables.
  theme(
    'unique',
    { modes: ['+-', '+-', '++-'], premises: [0, 0, 1], world: ['empty', 'empty', 1] },
    { ...THEOREM, world: ['same', 1, 1], assumesNew: 0, assumesOld: 0.9 },
  ),
  theme('unique', {}, { modes: ['+', '+-'], world: [1], assumesNew: 0.1, someDerivations: 1 }, { sequels: 4 }),
  // A theme with data that holds derivations.
  theme('', { modes: ['+', '+-'], heldDerivation: 1, kept: 0.7 }, {}),
  // Themes that have equations between functions, dependent outputs, and modes that change.
  theme('', { ...THEOREM, modes: ['+', '+', '+-'] }, {}, { favourite: ['function', 'functional', 'functional'] }),
  theme('total', { dependent: 1 }, { ...FEW, modes: ['+', '+-'], premises: [1], slip: [0.7] }),
  theme('', { ...FEW, modes: ['+-', '-', '-'], groups: [2], premises: [1], secondMode: 1 }, {}, NO_WORLDS),
];
