// A `%prove` is replaced by clauses, with a `%worlds` and a `%total`.
import { totalText, worldsText } from '../../authoring/directive-text.js';
import { isDeclared, loadTo } from '../../authoring/directives.js';
import { belowComments } from '../../authoring/extent.js';
import { cursorIn, helpOf, located, refusing, type ProofHelp } from '../../authoring/proposal.js';
import { theoremOf } from '../../check/declarations/theorems.js';
import type { Edit } from '../../project/draft.js';
import { focusAt, type Focus } from '../../project/focus.js';
import { signatureOf } from '../../project/project.js';
import { Refusal } from '../../project/refusal.js';
import { forAsking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import type { Theorem } from '../../prover/theorems.js';
import type { DeclarationOf } from '../../syntax/tree.js';
import { finish, type Tools } from './finish.js';
import { ProofWriter } from './proof-writer.js';

/** The search for clauses gets so many steps, before the proof that `%prove` finds is written instead. */
const STEPS = 150_000;

export function writeOut(tools: Tools, context: Context, focus: Focus, declaration: DeclarationOf<'prove'>): ProofHelp {
  const { item, source } = focus;
  const { document } = source;
  const index = focus.loaded.sequence.sources.length - 1;
  const [before, after] = [document.text.slice(0, item.start), document.text.slice(item.end)];
  const replacedBy = (text: string): Context =>
    context.withTexts([{ file: document.file, text: before + text + after }]);
  const theorem = focus.run((checker, origin) => {
    const check = checker.begin(item, origin);
    const own = refusing(check, 'Mend this directive first: ', () => theoremOf(check, declaration));
    const { family } = own.statements[0];
    if (check.signature.clauses.get(family).length > 0) throw new Refusal(`${family.name} has clauses already`);
    return own;
  });
  const name = theorem.statements.map(({ family }) => family.name).join(', ');
  const isTaken = (wanted: string): boolean => isDeclared(context, wanted);
  const byProver = (): string =>
    focusAt(context, document.rangeOf(item), false).run((checker, origin) => {
      const check = checker.begin(item, origin);
      return refusing(check, '', () => new ProofWriter(checker, check, isTaken).write(theoremOf(check, declaration)));
    });
  const written = bySearch(tools, replacedBy, theorem, index, item.start) ?? byProver();

  const errorsIn = (version: Context): number =>
    version.load(signatureOf(version.everything()), forAsking(context.settings)).findings().counts.errors;
  const errors = errorsIn(context);
  const alone = belowComments(source, item, written);
  const text = [alone, `${written}\n${item.text}`].find((each) => errorsIn(replacedBy(each)) <= errors);
  if (text === undefined)
    throw new Refusal(`A %worlds for ${name} would freeze a family that gains a constructor further down`);
  const edit: Edit = { start: item.start, end: item.end, text };
  const choice = {
    title: `Wrote the proof of ${name} as clauses`,
    edits: located(document, [edit]),
    cursor: cursorIn(document, [edit], edit, false),
  };
  return helpOf([choice], text === alone ? [] : ['The %prove stays, because a later one uses it as a lemma']);
}

/** The search for clauses needs no helper lemmas, and so writes the plainer proof. */
function bySearch(
  tools: Tools,
  replacedBy: (text: string) => Context,
  theorem: Theorem,
  index: number,
  start: number,
): string | undefined {
  const { statements, blocks } = theorem;
  if (blocks.length > 0) return undefined;
  const directives = `${worldsText([], statements)}\n${totalText(statements)}`;
  const context = replacedBy(directives);
  const { development, point } = loadTo(context, { index, offset: start + directives.length });
  const family = development.at(point, () => development.checker.signature.lookup(statements[0].family.name));
  try {
    const limits = { ...tools.limits, steps: Math.min(tools.limits.steps, STEPS) };
    const result = family && finish({ ...tools, limits }, context, family);
    if (result?.wasComplete) return directives;
    return result?.isFinished
      ? [...result.changes.map(({ edit }) => edit.text.trim()), directives].join('\n')
      : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
