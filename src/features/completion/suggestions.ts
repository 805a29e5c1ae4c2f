// What an editor offers while a word is being typed: what fits by type, and then the other names.
import { OutOfSteps } from '../../lf/budget.js';
import { focusAt, targetSource } from '../../project/focus.js';
import { outlineOf, type NameKind } from '../../project/outline.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import type { Context, Workspace } from '../../project/workspace.js';
import { unlessThrown } from '../../syntax/diagnostic.js';
import { wordAt } from '../../syntax/lexer.js';
import type { AtItem } from '../shapes.js';
import { oneLine } from '../text.js';
import { withHole } from '../types/index.js';
import { candidatesFor } from './candidates.js';
import { completions, type Completion } from './completions.js';
import { directives } from './directives.js';
import { applicationAt, rankHeads } from './heads.js';
import type { Suggestion, Suggestions } from './requests.js';
import { withHolesAsFields } from './snippet.js';

/** A directive starts a line, or follows a period. */
const BEFORE_A_DIRECTIVE = /^([^%]*\.\s+|\s*)(%trustme\s+)?%$/;

function directivesAt(context: Context, offset: number): Suggestion[] {
  const { sequence, source } = targetSource(context);
  const { text } = source.document;
  if (!BEFORE_A_DIRECTIVE.test(text.slice(text.lastIndexOf('\n', offset) + 1, offset + 1))) return [];
  const { development, point } = context.load(sequence, forAsking(context.settings), { upTo: offset });
  return development.at(point, () => directives(development.checker.signature));
}

/** The context has a hole at `start`. */
function termsAt(context: Context, start: number, prefix: string, query: boolean): Completion[] {
  const { document } = targetSource(context).source;
  const hole = { start, end: start + 1 };
  const focus = focusAt(context, document.rangeOf(hole), query);
  const application = focus.run(({ signature }) => applicationAt(focus, signature, hole));
  if (!application) return completions(context, document.rangeOf(hole), query, prefix).candidates;
  const candidates = withHole(context, document.rangeOf(application), query, (_, { subterm: { site } }) =>
    site ? candidatesFor(site, prefix) : [],
  );
  return rankHeads(focus, application, candidates).map(({ label, name = '', type }) => ({
    label: label.split(' ')[0],
    insert: name,
    type,
  }));
}

function unlessRefused<T>(find: () => T[]): T[] {
  return unlessThrown([Refusal, OutOfSteps], find) ?? [];
}

/** Sorted, and each once, with the kind of its last declaration. */
export function names(context: Context, prefix: string): { name: string; kind: NameKind }[] {
  const kinds = new Map<string, NameKind>();
  for (const source of context.everything().sources) {
    for (const { name, kind } of outlineOf(source)) if (name.startsWith(prefix)) kinds.set(name, kind);
  }
  return [...kinds.keys()].sort().map((name) => ({ name, kind: kinds.get(name) as NameKind }));
}

export function suggestions(workspace: Workspace, params: AtItem): Suggestions {
  const context = workspace.open(params);
  const document = context.files.read(params.file);
  const { text, file } = document;
  const end = document.offsetAt(params.range.end);
  const { start } = wordAt(text, end);
  const prefix = text.slice(start, end);
  const range = document.rangeOf({ start, end });
  if (text[start - 1] === '%') {
    return {
      range,
      items: unlessRefused(() => directivesAt(context, start - 1)).filter(({ word }) => word.startsWith(prefix)),
    };
  }

  // The half-typed word is no term yet, so a hole takes its place. Outside a term nothing fits, and the names remain.
  const withBlank = `${text.slice(0, start)}_${/^[\s.)\]}]/.test(text.slice(end)) ? '' : ' '}${text.slice(end)}`;
  const buffers = [...(params.buffers ?? []), { file, text: withBlank }];
  const items = new Map<string, Suggestion>();
  for (const term of unlessRefused(() =>
    termsAt(workspace.open({ ...params, buffers }), start, prefix, params.query),
  )) {
    const [insert, label, detail] = [term.insert, term.label, term.type].map(oneLine);
    const word = insert.split(/[\s()]+/).find((name) => name !== '_' && name !== '' && name.startsWith(prefix));
    const kind = /^[!^]/.test(label) && !insert.includes(label) ? 'variable' : 'term';
    if (word) items.set(insert, { insert, ...withHolesAsFields(insert), label, word, detail, kind });
  }
  for (const { name, kind } of names(context, prefix))
    if (!items.has(name)) items.set(name, { insert: name, label: name, word: name, detail: kind, kind });
  return { range, items: [...items.values()] };
}
