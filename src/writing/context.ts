import type { TheoryContext } from '../judgments/theory.js';
import type { Printer, PrintOptions } from '../print/printer.js';

export interface PrintingContext extends TheoryContext {
  printer(options?: Partial<PrintOptions>): Printer;
}
