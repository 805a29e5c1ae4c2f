import type { Printer, PrintOptions } from '../../core/print.js';
import type { TheoryContext } from '../theory.js';

export interface PrintingContext extends TheoryContext {
  printer(options?: Partial<PrintOptions>): Printer;
}
