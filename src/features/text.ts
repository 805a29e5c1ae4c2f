// Small operations on text that the features and the front ends share.

/** Gives the name under which a file is shown to the user. */
export type FileNamer = (file: string) => string;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Joins the lines of a text, for a menu or a list that has one line for each entry. */
export function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}
