// What `set` and `get` reach, with Twelf's defaults.
import { CHECKER_DEFAULTS } from '../../check/settings.js';
import { INDENT } from '../../print/layout.js';
import { Refusal } from '../../project/refusal.js';
import type { EngineSettings } from '../../project/settings.js';

interface Parameter<T> {
  initial: T;
  /** The values that it takes, as `help` lists them. */
  takes: string;
  read(word: string): T | undefined;
}

function natural(initial: number): Parameter<number> {
  return { initial, takes: 'a natural number', read: (word) => (/^\d{1,15}$/.test(word) ? Number(word) : undefined) };
}

function flag(initial: boolean): Parameter<boolean> {
  return {
    initial,
    takes: 'true or false',
    read: (word) => (/^(true|false)$/.test(word) ? word === 'true' : undefined),
  };
}

function choice<T extends string>(initial: NoInfer<T>, ...words: T[]): Parameter<T> {
  return { initial, takes: words.join(' or '), read: (word) => words.find((known) => known === word) };
}

const LIMIT: Parameter<number> = {
  initial: Infinity,
  takes: 'a natural number or *',
  read: (word) => (word === '*' ? Infinity : natural(0).read(word)),
};

const { width, proving, tabling } = CHECKER_DEFAULTS;
const OPTIMIZATIONS = choice('LinearHeads', 'No', 'LinearHeads', 'Indexing');
/** The User's Guide gives this parameter as a boolean, and twelf-server by these names. */
const AS_OPTIMIZATION = new Map([
  ['true', 'LinearHeads'],
  ['false', 'No'],
]);

const PARAMETERS = {
  chatter: natural(3),
  doubleCheck: flag(false),
  unsafe: flag(false),
  autoFreeze: flag(true),
  'Print.implicit': flag(false),
  'Print.depth': LIMIT,
  'Print.length': LIMIT,
  'Print.indent': natural(INDENT),
  'Print.width': natural(width),
  'Trace.detail': natural(1),
  'Compile.optimize': {
    ...OPTIMIZATIONS,
    read: (word: string) => OPTIMIZATIONS.read(AS_OPTIMIZATION.get(word) ?? word),
  },
  'Recon.trace': flag(false),
  'Recon.traceMode': choice('Omniscient', 'Omniscient', 'Progressive'),
  'Prover.strategy': choice(proving.strategy, 'FRS', 'RFS'),
  'Prover.maxSplit': natural(proving.maxSplit),
  'Prover.maxRecurse': natural(proving.maxRecurse),
  'Table.strategy': choice(tabling.strategy, 'Variant', 'Subsumption'),
  'Table.strengthen': flag(tabling.strengthen),
};

type Name = keyof typeof PARAMETERS;
type Values = { [N in Name]: (typeof PARAMETERS)[N]['initial'] };

function known(word: string): Name {
  if (Object.hasOwn(PARAMETERS, word)) return word as Name;
  throw new Refusal(`Unknown parameter ${word}; "help" lists the parameters`);
}

export class Parameters {
  readonly values = Object.fromEntries(
    Object.entries(PARAMETERS).map(([name, { initial }]) => [name, initial]),
  ) as Values;
  /** Kept until one of them changes, since recorded results serve only under the same objects. */
  private options: Pick<EngineSettings, 'printing' | 'proving' | 'tabling'> | undefined;

  get(name: string): string {
    const value = this.values[known(name)];
    return value === Infinity ? '*' : String(value);
  }

  set(word: string, text: string): void {
    const name = known(word);
    const value = PARAMETERS[name].read(text);
    if (value === undefined) throw new Refusal(`${name} takes ${PARAMETERS[name].takes}`);
    if (value !== this.values[name] && /^(Print|Prover|Table)\./.test(name)) this.options = undefined;
    Object.assign(this.values, { [name]: value });
  }

  list(): [name: string, takes: string][] {
    return Object.entries(PARAMETERS).map(([name, { takes }]) => [name, takes]);
  }

  settings(): EngineSettings {
    const { values } = this;
    // Only an item that is checked again has its reconstruction traced.
    if (values['Recon.trace']) this.options = undefined;
    this.options ??= {
      printing: {
        implicit: values['Print.implicit'],
        depth: values['Print.depth'],
        length: values['Print.length'],
        indent: values['Print.indent'],
      },
      proving: {
        strategy: values['Prover.strategy'],
        maxSplit: values['Prover.maxSplit'],
        maxRecurse: values['Prover.maxRecurse'],
      },
      tabling: { strategy: values['Table.strategy'], strengthen: values['Table.strengthen'] },
    };
    const { unsafe, doubleCheck, chatter, 'Print.width': width } = values;
    const echo = { echoDeclarations: chatter >= 3, echoAnswers: chatter >= 3 };
    return { ...CHECKER_DEFAULTS, ...this.options, ...echo, unsafe, doubleCheck, width };
  }
}
