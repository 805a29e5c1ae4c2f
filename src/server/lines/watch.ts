// One search under `Trace.trace` and `Trace.break`: prints its events, and asks what to do at a breakpoint.
import type { Printer } from '../../print/printer.js';
import type { Unifier } from '../../lf/unify.js';
import type { Frame } from '../../search/stepper.js';
import type { Console } from './input.js';
import type { Parameters } from './parameters.js';
import { localsOf, type SearchEvent, SearchEvents } from './search-events.js';

export type Selector = (event: SearchEvent) => boolean;

const HELP = [
  'Enter     go on to the next breakpoint',
  'n         stop at every event from now on',
  'r         run without stopping',
  's [N]     go on until this goal, or goal N, is posed, succeeds, is retried or fails',
  't, u      trace every event, or none',
  'd N       set Trace.detail',
  'g, h      print the goal, or its parameters and hypotheses',
  "i         print the values of the goal's variables",
  'v X...    print the values of these variables',
  '?         print this list',
];

export class Watch {
  readonly events: SearchEvents;
  /** Until the goal of this number is heard of, no breakpoint counts. */
  private awaited: number | undefined;

  constructor(
    private readonly console: Console,
    private readonly parameters: Parameters,
    unifier: Unifier,
    private readonly printer: Printer,
    private isTraced: Selector,
    private isBreakpoint: Selector,
  ) {
    this.events = new SearchEvents(unifier, printer, (event) => this.hear(event));
  }

  private hear(event: SearchEvent): void {
    if (event.detail > this.parameters.values['Trace.detail']) return;
    if (event.isPort && event.frame.number === this.awaited) this.awaited = undefined;
    if (this.awaited === undefined && this.isBreakpoint(event)) this.ask(event);
    else if (this.isTraced(event)) this.console.say(event.text());
  }

  /** As in Twelf, the prompt is a blank after the text, and a reply's first character counts. */
  private ask({ text, frame }: SearchEvent): void {
    for (let said: string | undefined = text(); said !== undefined;) {
      const line = this.console.readLine(`${said} `) ?? 'r';
      said = this.obey(line.charAt(0), line.slice(1).trim(), frame);
    }
  }

  /** Returns what to say before asking again, or nothing if the search goes on. */
  private obey(key: string, argument: string, frame: Frame): string | undefined {
    const number = /^\d{1,9}$/.test(argument) ? Number(argument) : undefined;
    switch (key) {
      case '':
        return undefined;
      case 'n':
      case 'r':
        this.isBreakpoint = () => key === 'n';
        return undefined;
      case 's':
        this.awaited = number ?? frame.number;
        return undefined;
      case 't':
      case 'u':
        this.isTraced = () => key === 't';
        return `% Now tracing ${key === 't' ? 'all' : 'none'}`;
      case 'd':
        if (number === undefined) return 'Trace warning: the detail must be a number';
        this.parameters.set('Trace.detail', argument);
        return `% Trace detail now ${number}`;
      case 'g':
        return `${this.printer.show(frame.goal)}. `;
      case 'h':
        return this.hypotheses(frame);
      case 'i':
        return `${this.events.instantiation(frame)}.`;
      case 'v':
        return this.values(argument.match(/\S+/g) ?? [], frame);
      case '?':
        return HELP.join('\n');
      default:
        return 'Unknown reply; ? lists them';
    }
  }

  private hypotheses(frame: Frame): string {
    const { printer } = this;
    const lines = localsOf(frame).map(
      ({ variable }) => `${printer.names.ofVariable(variable)}:${printer.show(variable.type)}. `,
    );
    return lines.join('\n') || 'No hypotheses or parameters. ';
  }

  private values(names: string[], frame: Frame): string {
    const unknowns = names.flatMap((name) => {
      const unknown = this.events.unknownCalled(name, frame);
      if (!unknown) this.console.say(`Trace warning: ignoring unknown variable ${name}`);
      return unknown ?? [];
    });
    return `${this.events.bindings(unknowns)}.`;
  }
}
