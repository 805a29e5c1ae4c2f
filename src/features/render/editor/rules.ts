// Answers the request for the rule, or the rules, that a name stands for.
import type { Checker } from '../../../check/checker.js';
import { underlying } from '../../../judgments/subordination.js';
import type { Poll } from '../../../lf/interrupt.js';
import type { Constant } from '../../../lf/term.js';
import type { Range } from '../../../project/document.js';
import { Entry } from '../../../project/entry.js';
import { targetSource } from '../../../project/focus.js';
import { outlineOf } from '../../../project/outline.js';
import { isConfigOf, type Sequence } from '../../../project/project.js';
import { Refusal } from '../../../project/refusal.js';
import { forAsking } from '../../../project/settings.js';
import type { Context } from '../../../project/workspace.js';
import { wordAt } from '../../../syntax/lexer.js';
import { classifierOf, ruleOf } from '../model/rule.js';
import type { Drawing } from '../requests.js';
import { Sketch } from './sketch.js';

/** A name, with the place where it is used: an offset into the last of `files`, which are in the order of loading. */
interface Use {
  readonly name: string;
  readonly files: readonly string[];
  readonly offset: number;
}

/** Lists what the user may mean: the name at the cursor, or failing that the declaration around it. */
function usesAt(context: Context, range: Range | undefined, name: string | undefined): Use[] {
  const files = context.upToFile().sources.map(({ document }) => document.file);
  if (name && (!range || isConfigOf(context.project, context.target.file, context.files)))
    return [{ name, files, offset: Infinity }];
  if (!range) throw new Refusal('A name is needed');
  const { source } = targetSource(context);
  const { document } = source;
  const offset = document.offsetAt(range.start);
  if (name) return [{ name, files, offset }];
  const written = document.slice(wordAt(document.text, offset));
  const word = source.kind === 'twelf' ? written : written.replace(/^'(.+)'$/, '$1');
  const around = outlineOf(source).find(({ item }) => item.start <= offset && offset < item.end);
  const uses = word === '' ? [] : [{ name: word, files, offset }];
  if (around) uses.push({ name: around.name, files, offset: around.start });
  if (uses.length === 0) throw new Refusal('The cursor is not on a name or in a declaration');
  return uses;
}

/** Within its own item, past the name itself, a name still means the declaration that it shadows. */
function isInForce({ origin, span, itemSpan }: Constant, { files, offset }: Use): boolean {
  if (origin.file !== files.at(-1)) return files.includes(origin.file);
  const at = offset - origin.shift;
  return itemSpan.end <= at || (span.start <= at && at <= span.end);
}

function resolve({ signature }: Checker, uses: readonly Use[]): Constant | undefined {
  const named = uses.map((use) => signature.constants().filter(({ name }) => name === use.name));
  const inForce = uses.map((use, index) => named[index].findLast((constant) => isInForce(constant, use)));
  return inForce.find(Boolean) ?? named[0].at(0);
}

function errorsOf({ name, origin }: Constant): string[] {
  const [error] = origin instanceof Entry ? origin.diagnostics : [];
  return error ? [`% ${name} has an error: ${error.message}`] : [];
}

function draw({ signature, unverified }: Checker, constant: Constant, poll: Poll): Drawing {
  const { name, role, origin } = constant;
  if (role === 'block') throw new Refusal(`${name} is a block, which has no rules`);
  if (role === 'broken') {
    const [cause] = origin instanceof Entry ? [...origin.diagnostics, origin.caveat] : [];
    throw new Refusal(
      `${name} cannot be drawn, since its declaration did not check${cause ? `: ${cause.message}` : ''}`,
    );
  }
  const sketch = new Sketch(signature, poll);
  if (role === 'object') return sketch.add(errorsOf(constant), [ruleOf(sketch, constant)]).drawing;
  const family = underlying(constant);
  const rules = signature.clauses.get(family);
  const notes = [`${name} : ${classifierOf(sketch, constant)}`, ...rules.flatMap(errorsOf)];
  if (family !== constant) notes.push(`% It is defined by ${family.name}, whose rules these are.`);
  if (unverified.isIncomplete(family)) notes.push('% A rule has an error, so this may not be all of them.');
  else if (family.solver) notes.push('% Its constraint domain decides it.');
  else if (rules.length === 0) notes.push('% It has no rules.');
  const trees = rules.map((rule) => ruleOf(sketch, rule));
  return sketch.add(notes, trees).drawing;
}

export function rulesAt(context: Context, range: Range | undefined, name: string | undefined, poll: Poll): Drawing {
  const uses = usesAt(context, range, name);
  const within = (sequence: Sequence, accepts: (constant: Constant) => boolean): Drawing | undefined => {
    const { development, point } = context.load(sequence, forAsking(context.settings));
    return development.at(point, () => {
      const constant = resolve(development.checker, uses);
      return constant && accepts(constant) ? draw(development.checker, constant, poll) : undefined;
    });
  };
  // A family may gain rules in any later file, but one rule need not wait for those files.
  const drawing =
    within(context.upToFile(), ({ role }) => role !== 'family') ?? within(context.everything(), () => true);
  if (!drawing) throw new Refusal(`${uses[0].name} is not a declared constant`);
  return drawing;
}
