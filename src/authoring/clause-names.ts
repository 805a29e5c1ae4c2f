// Names for new clauses, in the style of those that are there.
import type { Theory } from '../judgments/theory.js';
import { remembered } from '../lf/lists.js';
import type { Mode } from '../lf/mode.js';
import { conclusion, familyOf } from '../lf/normalise.js';
import type { Signature } from '../lf/signature.js';
import type { Constant, Term } from '../lf/term.js';
import { commonest } from '../writing/naming.js';
import { constructorOf } from '../writing/terms.js';

const SEPARATOR = /[-_/&!#@~]/;
const RECENT = 200;

/** What all the names begin with, up to and with its last separator. */
function sharedPrefix(names: readonly string[]): string {
  let length = names[0].length - 1;
  while (
    length > 0 &&
    !(SEPARATOR.test(names[0][length - 1]) && names.every((name) => name.startsWith(names[0].slice(0, length))))
  )
    length--;
  return names[0].slice(0, Math.max(length, 0));
}

/** Where a name's prefix ends. A `-` or `_` also joins words, as in `plus-comm/z`, so any other separator comes first. */
function separatorIn(name: string): number {
  const strong = name.search(/[/&!#@~]/);
  return strong >= 0 ? strong : name.search(SEPARATOR);
}

/** What the rules put after their family's name, and between two constructors: `/` and `-` for `le/s-z`. */
function punctuationOf(rules: readonly Constant[]): { separator: string; joiner: string | undefined } {
  const rests = rules.flatMap(({ name, type }) => {
    const family = familyOf(type).name;
    const at =
      name.startsWith(family) && SEPARATOR.test(name.charAt(family.length)) ? family.length : separatorIn(name);
    return at > 0 ? name.slice(at) : [];
  });
  return {
    separator: commonest(rests.map((rest) => rest[0])) ?? '/',
    joiner: commonest(rests.flatMap((rest) => SEPARATOR.exec(rest.slice(2, -1))?.[0] ?? [])),
  };
}

/** `plus/` for the clauses `plus/z` and `plus/s`. */
function prefixOf(family: Constant, names: readonly string[]): string {
  const own = names.filter((name) => name.startsWith(family.name) && SEPARATOR.test(name.charAt(family.name.length)));
  if (own.length * 2 > names.length)
    return commonest(own.map((name) => name.slice(0, family.name.length + 1))) as string;
  const firsts = names.map((name) => name.slice(0, separatorIn(name) + 1));
  return (names.length > 1 && sharedPrefix(names)) || (commonest(firsts) ?? '');
}

/** The name that the clauses all share, such as `-`. */
function anonymousName(names: readonly string[]): string | undefined {
  const name = commonest(names);
  const count = names.filter((other) => other === name).length;
  return name !== undefined && count * 2 > names.length && (count > 1 || !/[\p{L}\d]/u.test(name)) ? name : undefined;
}

/** The constructors at the top of a head's explicit inputs. */
export function constructorsIn(type: Term, modes: readonly Mode[] | undefined): Constant[] {
  const { head, args } = conclusion(type);
  return args.flatMap((arg, position) => {
    const counts = position >= head.implicit && (modes?.[position] ?? 'input') === 'input';
    return counts ? (constructorOf(arg) ?? []) : [];
  });
}

function recentRules(signature: Signature): Constant[] {
  return signature
    .constants()
    .slice(-RECENT)
    .filter(({ role, definition }) => role === 'object' && !definition);
}

/** What a family's first clause imitates. */
export function lastModedClause({ signature, modes }: Theory): Constant | undefined {
  return recentRules(signature).findLast(({ type }) => modes.get(familyOf(type)));
}

export class ClauseNames {
  private readonly signature: Signature;
  private readonly given = new Set<string>();
  private readonly prefixes = new Map<Constant, string>();
  private released: string | undefined;
  private readonly anonymous: string | undefined;
  private readonly prefix: string;
  private readonly separator: string;
  private readonly joiner: string;
  readonly isNumbered: boolean;

  /** `siblings` are the names of the family's clauses. `isTaken` knows the names that are declared further on. */
  constructor(
    theory: Theory,
    family: Constant,
    siblings: readonly string[],
    private readonly isTaken: (name: string) => boolean,
  ) {
    const { signature } = theory;
    this.signature = signature;
    const lastProof = lastModedClause(theory);
    const model = siblings.length > 0 || !lastProof ? siblings : this.namesIn(familyOf(lastProof.type));
    this.anonymous = anonymousName(model);
    const stems = new Set(siblings.map((name) => /^(.*?)\d+$/.exec(name)?.[1]));
    const [stem] = stems;
    // A lone `plus/1` is more likely a clause that has yet to be split.
    this.isNumbered =
      stems.size === 1 && stem !== undefined && (siblings.length > 1 || !SEPARATOR.test(stem.slice(-1)));
    const { separator, joiner } = punctuationOf(recentRules(signature));
    const learned = this.isNumbered ? stem : siblings.length > 0 ? prefixOf(family, siblings) : '';
    this.prefix = learned || family.name + separator;
    this.separator = separator;
    this.joiner = joiner ?? (this.prefix.endsWith('_') ? '_' : '-');
  }

  /** For a case that has these constructors, the most telling first. */
  forCase(constructors: readonly Constant[]): string {
    if (this.anonymous !== undefined) return this.anonymous;
    const tags = this.isNumbered ? [] : [...new Set(constructors.map((constructor) => this.tagOf(constructor)))];
    const names = tags.map((_, last) => this.prefix + tags.slice(0, last + 1).join(this.joiner));
    return this.firstFree(names, names.at(-1) ?? this.prefix);
  }

  /** For a rule of a new type, which needs a name even where clauses go without. */
  forWord(word: string): string {
    return this.firstFree([this.prefix + word], this.prefix + word);
  }

  /** For one of the cases that the clause `name` is split into. */
  forPart(name: string, constructor: Constant | undefined): string {
    if (this.anonymous !== undefined) return name;
    const hasCase = name.startsWith(this.prefix) || name.includes(this.separator);
    const extended = name + (hasCase ? this.joiner : this.separator) + (constructor ? this.tagOf(constructor) : 'var');
    return this.isNumbered ? this.firstFree([], this.prefix) : this.firstFree([extended], extended);
  }

  /** The clause of this name is being replaced, so one of the new ones may have it. */
  release(name: string): void {
    this.released = name;
  }

  private namesIn(family: Constant): string[] {
    return this.signature.clauses.get(family).map(({ name }) => name);
  }

  /** `app` for `of/app`. */
  private tagOf({ name, type }: Constant): string {
    const family = familyOf(type);
    const prefix = remembered(this.prefixes, family, () => prefixOf(family, this.namesIn(family)));
    return name.startsWith(prefix) && name !== prefix ? name.slice(prefix.length) : name;
  }

  private firstFree(names: readonly string[], stem: string): string {
    const isFree = (name: string): boolean =>
      !this.given.has(name) && (name === this.released || (!this.signature.lookup(name) && !this.isTaken(name)));
    let name = names.find(isFree);
    // A second `step/1` must not read as `step/12`.
    if (names.length > 0 && /\d$/.test(stem)) stem += this.joiner;
    for (let number = names.length > 0 ? 2 : 1; name === undefined; number++)
      if (isFree(stem + number)) name = stem + number;
    this.given.add(name);
    return name;
  }
}

/** A name such as `plus/1` says nothing of a case, unlike `step2`. */
export function endsInCounter(name: string): boolean {
  return /[^\p{L}\d]\d+$/u.test(name);
}
