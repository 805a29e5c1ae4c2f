/** For a menu or a list, which has one line for each entry. */
export function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}
