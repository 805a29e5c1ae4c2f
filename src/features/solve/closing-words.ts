/** The words that end an answer, after that many solutions. */
export function closingWords(solutions: number, exhausted: boolean): string {
  return !exhausted ? 'yes' : solutions > 0 ? 'no more solutions' : 'no';
}
