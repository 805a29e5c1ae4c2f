import type { Printer, PrintOptions } from '../print/printer.js';
import type { TheoryContext } from '../judgments/theory.js';

export interface PrintingContext extends TheoryContext {
  printer(options?: Partial<PrintOptions>): Printer;
}
