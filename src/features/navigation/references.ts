// Where a name is introduced, and where it is used.
import type { Location, Range } from '../../project/document.js';
import type { Source } from '../../project/source.js';
import type { Mention } from './referent.js';
import type { Role } from './roles.js';
import { type Rows, rowsOf } from './rows.js';
import type { NameSubject, View } from './view.js';

const MAX_EXCERPT = 200;

export interface NameInfo {
  name: string;
  role: Role;
  /** Where it stands, if it was at the cursor. */
  range?: Range;
}

export interface Reference extends Location {
  introduces: boolean;
}

export function infoOn(view: View, { name, referent, span }: NameSubject): NameInfo {
  return { name, role: view.roles.of(referent), range: span && view.source.document.rangeOf(span) };
}

/** In the order of loading, and each once. */
export function mentionsOf({ index }: View, { name, referent, within }: NameSubject): [Source, Mention][] {
  const isVariable = referent.tag === 'bound' || referent.tag === 'free';
  const found: [Source, Mention][] = [];
  const startsIn = new Map<string, Set<number>>();
  for (const { source, mentions } of isVariable && within ? [within] : index.itemsWith([name])) {
    const starts = startsIn.get(source.document.file) ?? new Set();
    startsIn.set(source.document.file, starts);
    for (const mention of mentions) {
      if (mention.referent !== referent || mention.name !== name || starts.has(mention.start)) continue;
      starts.add(mention.start);
      found.push([source, mention]);
    }
  }
  return found;
}

export function referenceRows(view: View, range: Range, name?: string): NameInfo & { rows: Rows } {
  const subject = view.subject(range, name);
  const rows = rowsOf(
    mentionsOf(view, subject),
    ([{ document }, mention]) => [document, mention],
    ([{ document }], line) => document.lineText(line).trim().slice(0, MAX_EXCERPT),
  );
  return { ...infoOn(view, subject), rows };
}

export function references(view: View, range: Range, name?: string): NameInfo & { references: Reference[] } {
  const subject = view.subject(range, name);
  const found = mentionsOf(view, subject).map(([{ document }, mention]) => ({
    introduces: mention.introduces,
    ...document.locate(mention),
  }));
  return { ...infoOn(view, subject), references: found };
}

/**
 * A name at the cursor has one definition, or if it is used too early, those that come later.
 * A name that was typed has all its declarations, starting with the one in force.
 */
export function definition(view: View, range: Range, name?: string): NameInfo & { locations: Location[] } {
  const subject = view.subject(range, name);
  const { referent } = subject;
  const info = infoOn(view, subject);
  if (referent.tag === 'bound' || referent.tag === 'free') {
    const introductions = mentionsOf(view, subject).filter(([, { introduces }]) => introduces);
    return { ...info, locations: introductions.map(([{ document }, mention]) => document.locate(mention)) };
  }
  const isExact = referent.tag === 'constant' && name === undefined;
  const others = isExact ? [] : view.index.declarationsOf(subject.name).filter((other) => other !== referent);
  const constants = referent.tag === 'constant' ? [referent, ...others] : others;
  return { ...info, locations: constants.map(({ source, declared }) => source.document.locate(declared)) };
}
