// Invented lemmas and types are named after what they say, with the punctuation of the user's names.
import { familyOf, isDerivation, isJudgment, telescope } from '../../lf/normalise.js';
import type { Signature } from '../../lf/signature.js';
import { isRoot, Tag, type Constant, type Term } from '../../lf/term.js';
import { commonest } from '../../writing/naming.js';

const RECENT = 200;

function constructorsOf(term: Term, found: Constant[] = []): Constant[] {
  if (!isRoot(term)) return constructorsOf(term.body, found);
  if (term.tag === Tag.Constant && term.head.role === 'object') found.push(term.head);
  for (const arg of term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0)) constructorsOf(arg, found);
  return found;
}

/** A lemma as its name depends on it. */
interface Naming {
  readonly kind: Term;
  readonly implicit: number;
  readonly modes: readonly string[];
  readonly isInductive: boolean;
  /** The theorem whose proof first needs the lemma. */
  readonly caller: string;
}

export class InventedNames {
  private readonly given = new Set<string>();
  private readonly joiner: string;

  constructor(
    private readonly signature: Signature,
    theorem: Constant,
    private readonly isDeclared: (name: string) => boolean,
    private readonly isEquality: (family: Constant) => boolean,
  ) {
    const joinerOf = ({ name }: Constant): string[] => /(?<=[\p{L}\d])[-_](?=[\p{L}\d])/u.exec(name)?.slice(0, 1) ?? [];
    this.joiner = joinerOf(theorem).at(0) ?? commonest(signature.constants().slice(-RECENT).flatMap(joinerOf)) ?? '-';
  }

  readonly isTaken = (name: string): boolean =>
    this.given.has(name) || this.isDeclared(name) || this.signature.lookup(name) !== undefined;

  hold(name: string): string {
    this.given.add(name);
    return name;
  }

  /** Takes the first of these lists of words that is free, or numbers the first. */
  from(...choices: readonly (readonly string[])[]): string {
    const names = choices.map((words) => words.filter((word, at) => word !== words[at - 1]).join(this.joiner));
    let name = names.find((each) => !this.isTaken(each));
    for (let number = 2; name === undefined; number++) if (!this.isTaken(names[0] + number)) name = names[0] + number;
    return this.hold(name);
  }

  forLemma({ kind, implicit, modes, isInductive, caller }: Naming): string {
    const args = telescope(kind)
      .binders.map(({ domain }, at) => ({ type: domain, isInput: modes[at] === 'input' }))
      .slice(implicit);
    const isEmpty = (family: Constant): boolean =>
      !isJudgment(family) && this.signature.clauses.get(family).length === 0;
    const evidence = args.filter(({ type }) => isDerivation(type) || isEmpty(familyOf(type)));
    const [givens, goals] = [true, false].map((is) =>
      evidence.filter(({ isInput }) => isInput === is).map(({ type }) => type),
    );
    const [given, goal] = [givens.map(familyOf), familyOf(goals.at(-1) ?? args[args.length - 1].type)];
    const [taken, built] = [givens, goals].map((types) => types.flatMap((type) => constructorsOf(type)));
    const [gained, lost] = [built.find((each) => !taken.includes(each)), taken.find((each) => !built.includes(each))];
    const word = (constant: Constant): string =>
      /[\p{L}\d]/u.test(constant.name) ? constant.name : this.isEquality(constant) ? 'eq' : caller;
    const plain = [...given, goal].map(word);
    const isEquation = this.isEquality(goal);
    const choices = (): string[][] => {
      if (given.length === 0)
        return [
          [word(goal), gained?.name ?? 'exists'],
          [word(goal), gained?.name ?? '', 'exists'],
        ];
      if (given.some(isEmpty)) return [plain];
      if (isEmpty(goal))
        return [
          [
            ...given.map(word).filter((each, at) => at === 0 || each !== caller),
            ...(lost ? [lost.name] : []),
            goal.name,
          ],
        ];
      if (isEquation && given.every(this.isEquality))
        return [
          gained
            ? [word(goal), gained.name]
            : lost
              ? [lost.name, 'inj']
              : [word(goal), given.length > 1 ? 'trans' : 'sym'],
        ];
      if (isEquation && given.length === 2 && given[0] === given[1]) return [[word(given[0]), 'unique']];
      if (!gained && given.some(this.isEquality) && given.includes(goal)) return [[word(goal), 'resp']];
      if (gained)
        return [
          [isInductive ? word(goal) : caller, gained.name],
          [...plain, gained.name],
        ];
      return [new Set(plain).size > 1 ? plain : [caller, 'lemma']];
    };
    return this.from(...choices());
  }
}
