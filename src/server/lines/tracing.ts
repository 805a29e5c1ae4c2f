// The `Trace.*` commands: which constants are traced, and which have breakpoints.
import type { Signature } from '../../lf/signature.js';
import type { Constant } from '../../lf/term.js';
import type { EngineSettings } from '../../project/settings.js';
import type { Console } from './input.js';
import type { Parameters } from './parameters.js';
import { Watch, type Selector } from './watch.js';

/** Names are kept, and looked up when a search begins, so that they outlast a reload. */
type Selection = 'None' | 'All' | readonly string[];

function show(selection: Selection): string {
  return typeof selection === 'string' ? selection : `Some [${selection.map((name) => ` ${name}`).join('')}]`;
}

export class Tracing {
  traced: Selection = 'None';
  breakpoints: Selection = 'None';

  constructor(
    private readonly console: Console,
    private readonly parameters: Parameters,
  ) {}

  reset(): undefined {
    this.traced = this.breakpoints = 'None';
    this.parameters.set('Trace.detail', '1');
  }

  show(): undefined {
    const detail = this.parameters.get('Trace.detail');
    this.console.say(`trace = ${show(this.traced)}`, `break = ${show(this.breakpoints)}`, `detail = ${detail}`);
  }

  observer(signature: () => Signature): EngineSettings['observe'] {
    if (this.traced === 'None' && this.breakpoints === 'None') return undefined;
    return (unifier, printer) => {
      const [isTraced, isBreakpoint] = [this.traced, this.breakpoints].map((names) => this.selects(names, signature()));
      return new Watch(this.console, this.parameters, unifier, printer, isTraced, isBreakpoint).events;
    };
  }

  private selects(selection: Selection, signature: Signature): Selector {
    if (typeof selection === 'string') return () => selection === 'All';
    const constants = new Set<Constant>();
    for (const name of selection) {
      const constant = signature.lookup(name);
      if (constant) constants.add(constant);
      else this.console.say(`Trace warning: ignoring undeclared constant ${name}`);
    }
    return ({ family, clause }) => constants.has(family) || (clause !== undefined && constants.has(clause));
  }
}
