/** Returns source text on one line, without its comments. */
export function withoutLayout(text: string): string {
  return text
    .replace(/%\{[^]*?\}%|%%.*|%[^\S\n].*|%$/gm, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}
