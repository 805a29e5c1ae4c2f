// Edits a list of written arguments. The blanks between them stay, and each edit here has an exact inverse.
import { leavingComments } from '../../authoring/extent.js';
import type { Span } from '../../lf/provenance.js';
import { Draft, type Edit } from '../../project/draft.js';
import { dialectOf } from '../../project/source.js';
import { isNameCharacter, Lexer } from '../../syntax/lexer.js';
import { type ArgumentChange, changed, movedRange } from './change.js';
import type { Reader } from './reading.js';

/** A slot is the place of one argument, with the edits that fall inside it. */
interface Slot extends Span {
  readonly edits: readonly Edit[];
}

const GOES_ON = new Set(['name', 'string', 'type', '_', '(', '[', '{', '->', '<-', ':']);
const BINDER = /^[[{]/;
const PADDED_BINDER = /^\( +[[{].* \)$/s;
const PADDED_NAME = /^\(( +)[^\s()[\]{}:.%"]+\1\)$/;
const LINE_END = /((?:[ \t]*->|\.)?)([ \t]*(?:%[ \t%].*)?)$/my;

export function plain({ start, end }: Span): Slot {
  return { start, end, edits: [] };
}

function touch(left: string, right: string): boolean {
  const isWord = (character: string): boolean => character !== '' && isNameCharacter(character.charCodeAt(0));
  return isWord(left.slice(-1)) && isWord(right.charAt(0));
}

/** Sorts the edits, joins those that meet, and keeps two names from running into one. */
export function settled(text: string, edits: readonly Edit[]): Edit[] {
  const joined: Edit[] = [];
  const spaced = (left: string, right: string): string => (touch(left, right) ? ' ' : '');
  for (const edit of edits.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    const last = joined.at(-1);
    if (last?.end !== edit.start) joined.push(edit);
    else
      joined[joined.length - 1] = {
        ...last,
        end: edit.end,
        text: last.text + spaced(last.text, edit.text) + edit.text,
      };
  }
  return joined.map(({ start, end, text: middle }) => {
    const [before, after] = [text.charAt(start - 1), text.charAt(end)];
    return { start, end, text: spaced(before, middle || after) + middle + spaced(middle, after) };
  });
}

function textOf({ text }: Reader, slot: Slot): string {
  return new Draft(text, slot, settled(text, slot.edits)).text;
}

/** A binder reaches as far right as it can, so only where a term ends may it stand without parentheses. */
function endsTerm({ text, source }: Reader, { end }: Span): boolean {
  return !GOES_ON.has(new Lexer(text, dialectOf(source.kind), end).kind);
}

/** The blanks in `( [x] M )` tell these parentheses from the author's, so that the way back can take them off. */
function enclosed(argument: string): string {
  if (BINDER.test(argument)) return `( ${argument} )`;
  return PADDED_BINDER.test(argument) ? `( ${argument.slice(1, -1)} )` : argument;
}

function released(argument: string): string {
  if (!PADDED_BINDER.test(argument)) return argument;
  const inner = argument.slice(2, -2);
  return BINDER.test(inner) ? inner : `(${inner})`;
}

/**
 * A name that would run into a neighbour, as `B` would in the first slot of `f(a) B`, is written `( B )`. A blank
 * alone could not be told from the author's on the way back.
 */
function padded(argument: string): string {
  if (PADDED_NAME.test(argument)) return `( ${argument.slice(1, -1)} )`;
  return PADDED_NAME.test(`( ${argument} )`) ? `( ${argument} )` : argument;
}

function unpadded(argument: string): string {
  if (!PADDED_NAME.test(argument)) return argument;
  const inner = argument.slice(2, -2);
  return inner.startsWith(' ') ? `(${inner})` : inner;
}

/** Whether a name in the slot would run into a neighbour. `written` has the texts of the slots before it. */
function isTight({ text }: Reader, slots: readonly Span[], written: readonly string[], at: number): boolean {
  const { start, end } = slots[at];
  const before = at > 0 && slots[at - 1].end === start ? written[at - 1] : text.charAt(start - 1);
  return touch(before, 'x') || (slots.at(at + 1)?.start !== end && touch('x', text.charAt(end)));
}

function respelled(reader: Reader, slot: Slot, respell: (argument: string) => string): readonly Edit[] {
  const present = textOf(reader, slot);
  const text = respell(present);
  return text === present ? slot.edits : [{ start: slot.start, end: slot.end, text }];
}

/** Returns the edits of a slot that is about to get something after it. */
export function followed(reader: Reader, slot: Slot): readonly Edit[] {
  return endsTerm(reader, slot) ? respelled(reader, slot, enclosed) : slot.edits;
}

/** Returns the edits of a slot that is about to lose `next`, which follows it. */
export function unfollowed(reader: Reader, slot: Slot, next: Span): readonly Edit[] {
  const meets = !reader.text.slice(slot.end, next.start).includes(')');
  return meets && endsTerm(reader, next) ? respelled(reader, slot, released) : slot.edits;
}

export function inserted({ text }: Reader, after: number, words: string): Edit {
  const runsOn = touch(words, text.charAt(after));
  return { start: after, end: after, text: runsOn ? `${words} ` : ` ${words}` };
}

/** Takes the blanks before the span with it, or else those after it. `after` is where the previous token ends. */
export function deleted({ text, source }: Reader, after: number, { start, end }: Span): Edit {
  const comments = leavingComments(source, { start, end });
  if (comments) return comments;
  const gap = text.slice(after, start);
  const blanks = gap.length - gap.trimEnd().length;
  const endsComment = gap.includes('%') && gap.slice(gap.length - blanks).includes('\n');
  if (blanks > 0 && !endsComment) return { start: start - blanks, end, text: '' };
  while (text[end] === ' ' || text[end] === '\t') end++;
  const isWholeLine = endsComment && text[end] === '\n';
  return { start: isWholeLine ? text.lastIndexOf('\n', start) : start, end, text: '' };
}

/** Where each slot ends a line, returns what follows each there, since a comment in that place is about the argument. */
function remarksOf({ text }: Reader, slots: readonly Span[], limit: number): Edit[] {
  const remarks = slots.flatMap(({ end }) => {
    LINE_END.lastIndex = end;
    const found = LINE_END.exec(text);
    return found ? { start: end + found[1].length, end: end + found[0].length, text: found[2] } : [];
  });
  const areAll = remarks.length === slots.length && remarks.every(({ end }) => end <= limit);
  return areAll && remarks.some((remark) => remark.text.includes('%')) ? remarks : [];
}

/** No edit goes beyond `limit`. With `areTerms`, a slot that starts with a bracket holds a binder and its body. */
export function moved(
  reader: Reader,
  slots: readonly Slot[],
  change: ArgumentChange & { action: 'move' },
  { areTerms = false, limit = Infinity } = {},
): Edit[] {
  const range = movedRange(change);
  const origins = changed([...slots.keys()], change, 0);
  const isOpen = (slot: Slot): boolean => areTerms && endsTerm(reader, slot);
  const present = slots.map((slot) => textOf(reader, slot));
  const loose = slots.map((slot, at) => {
    const text = areTerms && isTight(reader, slots, present, at) ? unpadded(present[at]) : present[at];
    return isOpen(slot) ? enclosed(text) : text;
  });
  const written: string[] = [];
  const edits = slots.flatMap((slot, at) => {
    const text = isOpen(slot) ? released(loose[origins[at]]) : loose[origins[at]];
    written.push(areTerms && isTight(reader, slots, written, at) ? padded(text) : text);
    const stays = origins[at] === at && written[at] === present[at];
    return stays ? slot.edits : { start: slot.start, end: slot.end, text: written[at] };
  });
  const remarks = remarksOf(
    reader,
    range.map((at) => slots[at]),
    limit,
  );
  return [...edits, ...remarks.map((remark, at) => ({ ...remark, text: remarks[origins[range[at]] - range[0]].text }))];
}

/** Changes the arguments that stand side by side after `head`. */
export function rearranged(
  reader: Reader,
  head: Span,
  slots: readonly Slot[],
  change: ArgumentChange,
  added: string,
  limit = Infinity,
): Edit[] {
  if (change.action === 'move') return moved(reader, slots, change, { areTerms: true, limit });
  const at = change.position - 1;
  const previous = slots[at - 1] ?? plain(head);
  const others = slots.filter((slot) => slot !== previous && (change.action === 'add' || slot !== slots[at]));
  const own =
    change.action === 'add'
      ? [...followed(reader, previous), inserted(reader, previous.end, added)]
      : [...unfollowed(reader, previous, slots[at]), deleted(reader, previous.end, slots[at])];
  return own.concat(...others.map(({ edits }) => edits));
}
