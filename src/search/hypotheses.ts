// A goal `{x:A} B -> C` adds its parameters and assumptions to the context, and leaves an atom to solve.
import { conclusion } from '../lf/normalise.js';
import { Rule } from '../lf/rule.js';
import { substitute } from '../lf/substitute.js';
import { free, parameter, Tag, type Term, type Variable } from '../lf/term.js';
import type { Activation } from './activation.js';
import { Assumption } from './assumptions.js';
import type { Program } from './program.js';
import type { Context, MachineObserver, Role, Tables } from './state.js';

interface Entered {
  readonly atom: Term;
  readonly parameters: readonly Term[];
  readonly context: Context;
}

export class Hypotheses {
  constructor(
    private readonly program: Program,
    private readonly observer: MachineObserver | undefined,
    private readonly tables: Tables | undefined,
  ) {}

  /** With an `instance`, the type is the template of its premise in `slot`. */
  enter(type: Term, context: Context, instance?: Activation, slot = 0): Entered {
    const parameters: Term[] = [];
    const closed = (part: Term): Term =>
      instance ? instance.current(substitute(part, parameters), slot) : substitute(part, parameters);
    for (; type.tag === Tag.Pi; type = type.body) {
      const variable = parameter(type.name, closed(type.domain), context.level + 1);
      context = this.extend(context, variable, type.dependent);
      parameters.push(free(variable));
    }
    return { atom: closed(type), parameters, context };
  }

  private extend(outer: Context, variable: Variable, dependent: boolean): Context {
    const { program } = this;
    const isAssumption = program.isElf
      ? !program.procedure(conclusion(variable.type).head).traits.isStatic
      : !dependent;
    this.observer?.parameter?.(variable, isAssumption);
    const role: Role = !isAssumption ? 'parameter' : this.tables?.repeats(variable, outer) ? 'repeat' : 'assumption';
    let { assumptions } = outer;
    if (role === 'assumption') {
      assumptions = new Assumption(new Rule(free(variable), variable.type), assumptions);
      program.procedure(assumptions.rule.head.head).isAssumed = true;
    }
    return { level: variable.level, assumptions, innermost: { variable, role, outer } };
  }
}
