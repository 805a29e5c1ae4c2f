import type { Term } from './term.js';

/** Works out a variable's type when it is first needed. Most variables are solved before that. */
export interface TypeSource {
  typeAt(index: number): Term;
}

/** The parameters that one instance of a `%block` adds to the context. Two instances may turn out to be the same. */
export interface BlockInstance {
  readonly block: object;
  readonly some: readonly Term[];
  readonly members: readonly Variable[];
}

/**
 * An unknown that unification may solve (flexible), or a parameter that it may not. Its type and value are closed:
 * an unknown made under binders takes their variables as arguments.
 */
export class Variable {
  value: Term | undefined = undefined;
  /** The user's name for it, or ''. */
  name = '';
  instance: BlockInstance | undefined = undefined;
  /** Scratch space for generalise.ts. */
  collectedIn: object | undefined = undefined;
  position = 0;

  constructor(
    readonly flexible: boolean,
    /** An unknown may mention the parameters up to its own level. Only search goes above level 0. */
    public level: number,
    /** Counts up in order of creation. */
    readonly serial: number,
    private knownType: Term | undefined,
    private readonly source: TypeSource | undefined,
    private readonly index: number,
  ) {}

  get type(): Term {
    return (this.knownType ??= (this.source as TypeSource).typeAt(this.index));
  }
}

export function parameter(name: string, type: Term, level = 0): Variable {
  const variable = new Variable(false, level, 0, type, undefined, 0);
  variable.name = name;
  return variable;
}
