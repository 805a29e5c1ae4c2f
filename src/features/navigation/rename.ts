// Renaming. It is tried on a copy, and allowed only if every name there still means what it meant.
import { basename } from 'node:path';
import { append } from '../../lf/lists.js';
import type { Dialect, Span } from '../../lf/provenance.js';
import { STRAY } from '../../project/decode.js';
import { Document, type Location, type Range } from '../../project/document.js';
import { Draft, type Edit } from '../../project/draft.js';
import { Refusal } from '../../project/refusal.js';
import { dialectOf, type Source } from '../../project/source.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { TokenReader } from '../../syntax/token-reader.js';
import { NameIndex, type Resolved } from './name-index.js';
import { infoOn, mentionsOf, type NameInfo } from './references.js';
import type { Mention, Referent } from './referent.js';
import { domainsOf, usersElsewhere } from './rename-conflicts.js';
import { ROLE_NAMES } from './roles.js';
import type { NameSubject, View } from './view.js';

export type TextEdit = Location & { text: string };

export interface Renaming extends NameInfo {
  edits: TextEdit[];
  /** What the edits leave undone. */
  warning?: string;
}

/** A mention of the old or the new name. `first` is the index of the first that has its referent. */
interface Sighting extends Mention {
  readonly within: Omit<Resolved, 'mentions'>;
  readonly first: number;
}

export function placeOf({ document }: Source, { start }: Span): string {
  const { line, column } = document.positionAt(start);
  return `${basename(document.file)}:${line}.${column}`;
}

function requireName(name: string, dialect: Dialect): void {
  const tokens = new TokenReader(name, dialect);
  if (tokens.atName() && tokens.take().text === name) return;
  throw new Refusal(`${JSON.stringify(name)} cannot be a name`);
}

/** A name with a byte that is not UTF-8 could be a mention, or could be taken for one. */
function requireLegible(source: Source): void {
  const { text } = source.document;
  if (!text.includes(STRAY)) return;
  for (const tokens = new TokenReader(text, dialectOf(source.kind)); !tokens.at('end'); tokens.advance()) {
    if (text[tokens.start] !== STRAY) continue;
    throw new Refusal(`The name at ${placeOf(source, tokens)} is not in UTF-8. Convert its file first`);
  }
}

/** Refuses unless every mention of a constant can be found. */
export function requireWholeProject({ index, gaps }: View): void {
  if (gaps.length > 0) throw new Refusal(`Not every file can be changed: ${gaps[0].problem.message}`);
  index.sources.forEach(requireLegible);
}

function requireFit(view: View, { name: old, referent }: NameSubject, name: string): void {
  const { index } = view;
  if (referent.tag === 'undeclared') throw new Refusal(`${old} is not declared`);
  if (referent.tag === 'free' && isUpperCase(old) && !isUpperCase(name)) {
    throw new Refusal(`${name} would be read as a constant: a free variable starts with A-Z or _`);
  }
  if (domainsOf(index)?.lookup(name)) throw new Refusal(`${name} is already declared, by a %use`);
  if (referent.tag !== 'constant') return;
  requireWholeProject(view);
  if (isUpperCase(name) && !isUpperCase(old)) {
    throw new Refusal(`${name} would make the constant ${old} look like a variable: it starts with A-Z or _`);
  }
  // A name that is declared again and again, such as `-`, is meant to be shadowed.
  const [namesake, another] = index.declarationsOf(name);
  if (namesake && !another) {
    throw new Refusal(`${name} is already declared, at ${placeOf(namesake.source, namesake.declared)}`);
  }
}

function renamed({ sources }: NameIndex, mentions: [Source, Mention][], name: string): NameIndex {
  const edits = new Map<Document, Edit[]>();
  for (const [{ document }, { start, end }] of mentions.toSorted(([, one], [, other]) => one.start - other.start))
    append(edits, document, { start, end, text: name });
  const documents = new Map(
    [...edits].map(([old, own]) => [old, new Document(old.file, Draft.ofWhole(old.text, own).text)]),
  );
  return new NameIndex(sources.map(({ document, kind }) => ({ document: documents.get(document) ?? document, kind })));
}

function sightings(index: NameIndex, names: string[], orders?: number[]): Sighting[] {
  const firsts = new Map<Referent, number>();
  const found: Sighting[] = [];
  for (const { mentions, ...within } of index.itemsWith(names, orders)) {
    for (const mention of mentions) {
      if (!names.includes(mention.name)) continue;
      const first = firsts.get(mention.referent) ?? found.length;
      firsts.set(mention.referent, first);
      found.push({ ...mention, within, first });
    }
  }
  return found;
}

function requireSameMeaning({ roles }: View, before: Sighting[], after: Sighting[], name: string): void {
  const described = ({ name, referent }: Sighting): string => `the ${ROLE_NAMES[roles.of(referent)]} ${name}`;
  const reading = (sighting: Sighting | undefined): string | undefined => {
    if (!sighting) return undefined;
    const { source, order, item } = sighting.within;
    return `${order} ${source.document.lineAt(sighting.start)} ${item.declaration.tag}`;
  };
  for (let at = 0; at < Math.max(before.length, after.length); at++) {
    const [was, is] = [before.at(at), after.at(at)];
    const { within, ...span } = (before.length >= after.length ? was : is) as Sighting;
    if (!was || !is || reading(was) !== reading(is)) {
      throw new Refusal(`${name} would change how ${placeOf(within.source, span)} is parsed`);
    }
    if (was.referent.tag === is.referent.tag && was.first === is.first) continue;
    const other = is.first < at ? described(before[is.first]) : `a new ${ROLE_NAMES[roles.of(is.referent)]}`;
    throw new Refusal(`At ${placeOf(was.within.source, was)}, ${described(was)} would become ${other}`);
  }
}

/** An operator's name cannot be bound, even where nothing would be captured. */
function requireNoBoundOperator(index: NameIndex, after: Sighting[], name: string): void {
  if (!after.some((sighting) => sighting.name === name && sighting.referent.tag === 'bound')) return;
  const operators = new Set<Referent | undefined>();
  for (const { referent, within } of index.declarationsOf(name).length > 0 ? sightings(index, [name]) : []) {
    const { source, order, item } = within;
    if (item.declaration.tag === 'fixity') operators.add(referent);
    if (referent.tag === 'bound' && operators.has(index.lookup(name, order, item.start))) {
      throw new Refusal(`At ${placeOf(source, item)}, ${name} would be bound, and an operator cannot be`);
    }
  }
}

export function rename(view: View, range: Range, name: string): Renaming {
  const subject = view.subject(range);
  const info = infoOn(view, subject);
  requireName(name, dialectOf(view.source.kind));
  if (name === subject.name) return { ...info, edits: [] };
  requireFit(view, subject, name);
  const mentions = mentionsOf(view, subject);
  const draft = renamed(view.index, mentions, name);
  const orders = subject.referent.tag === 'constant' ? undefined : [view.order];
  const [before, after] = [view.index, draft].map((index) => sightings(index, [subject.name, name], orders));
  requireSameMeaning(view, before, after, name);
  requireNoBoundOperator(draft, after, name);
  const edits = mentions.map(([{ document }, mention]) => ({ ...document.locate(mention), text: name }));
  const users = subject.referent.tag === 'constant' ? usersElsewhere(view, subject.referent) : [];
  const list = users.map((file) => basename(file)).join(', ');
  return {
    ...info,
    edits,
    warning: list ? `Another configuration still uses ${subject.name}, in ${list}.` : undefined,
  };
}
