// When search changes its method. No result depends on these, which the tests show by lowering them.

/** Compiling a rule costs about as much as this many uses save. */
export const USES_BEFORE_COMPILING = 20_000;
/** Compiling a family's routine, with V8's work on it, costs about as much as this many calls save. */
export const CALLS_BEFORE_ROUTINES = 100_000;
/** A routine that hands its goal back after fewer calls has missed, and then sits out the second number of calls. */
export const CALLS_WORTH_A_ROUTINE = 3;
export const CALLS_AFTER_A_MISS = 20;
/** Routines take at most about so many words of the stack, which is less than half of the main thread's. */
export const STACK_WORDS = 50_000;
