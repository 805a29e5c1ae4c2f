// Makes a lemma of a hole: states it with its directives, calls it, and tries to prove it.
import { CandidateCheck } from '../../authoring/candidate-check.js';
import { applied, changesTo, latestTexts } from '../../authoring/changes.js';
import { isBefore, isDeclared } from '../../authoring/directives.js';
import { insertions, placesOf, subjectOf, type Subject } from '../../authoring/invention/subject.js';
import { writingAt } from '../../authoring/invention/writing.js';
import { styleAt } from '../../authoring/placing.js';
import { PremiseLayout } from '../../authoring/premise-layout.js';
import { helpOf, locatedIn } from '../../authoring/proposal.js';
import type { Change } from '../../authoring/verify.js';
import { constant, type Constant, type Variable } from '../../lf/term.js';
import { Document } from '../../project/document.js';
import type { UnsavedText } from '../../project/files.js';
import { outlineOf } from '../../project/outline.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { worldForLemma } from '../../prover/lemmas/blocks.js';
import { kindOf } from '../../prover/lemmas/conjecture.js';
import { Inventor } from '../../prover/lemmas/inventor.js';
import { measuresFor } from '../../prover/lemmas/measure.js';
import { install, theoremOf } from '../../prover/lemmas/workshop.js';
import { isUpperCase } from '../../syntax/lexer.js';
import { readItems } from '../../syntax/parser.js';
import type { ConstantDeclaration } from '../../syntax/tree.js';
import { Habits } from '../../writing/naming.js';
import { headOf, termsOf } from '../../writing/terms.js';
import { requireNoEarlyFreeze, workshopAt, type Proving, type Tools } from '../prove/index.js';
import { HoleStatement } from './hole-statement.js';
import { statedAs } from './known.js';
import { afterRules } from './placing.js';
import { proveAny, type StatedLemma } from './proving.js';
import { readHoles, type HolePlace } from './target.js';

function requireFreeName(context: Context, names: readonly string[]): void {
  if (names.length > 1) throw new Refusal('A hole makes one lemma, so give one name');
  for (const name of names) {
    const [{ declaration }] = readItems(`${name} : type.`, { dialect: 'twelf', queries: false });
    if (declaration.tag !== 'constant' || declaration.name.text !== name || name === '-')
      throw new Refusal(`${name} cannot be the name of a lemma`);
    if (isUpperCase(name)) throw new Refusal(`${name} would look like a variable. Start the name in lower case`);
    if (isDeclared(context, name)) throw new Refusal(`${name} is declared already`);
  }
}

/** Returns a text for each statement that is worth a try, the safest last. */
function statements(
  context: Context,
  subject: Subject,
  family: Constant,
  hole: HolePlace,
  name?: string,
): StatedLemma[] {
  const { group, world } = subject;
  const { item, place } = hole;
  const members = group.toSorted(
    (one, other) => Number(other.text.family === family) - Number(one.text.family === family),
  );
  const [{ text, modes, clauses }] = members;
  const { above } = placesOf(context, subject, group);
  const written = text.at(place, item, (check, checker) =>
    check.signature.at(check.signature.mark(), () => {
      const { theory, signature } = check;
      const shop = workshopAt(checker, check, check.poll);
      const inventor = new Inventor(shop);
      for (const [each, theirs] of hole.modes) if (theirs) theory.modes.set(each, theirs);
      install(
        theory,
        group.map((each) => ({ theorem: theoremOf(each.text.family, each.modes), measure: [] })),
        world,
      );
      const reading = readHoles(check, hole);
      const statement = new HoleStatement(shop, reading);
      const filled = reading.clause.leaves.filter(({ term }) => statement.isOwed(headOf(term) as Variable));
      return statement
        .conjectures((each) => inventor.mayHold(each, world))
        .flatMap((conjecture) => {
          const theorem = inventor.stated(conjecture, world);
          if (theorem === undefined) return [];
          const known = statedAs(shop, theorem).find((each) => !group.some((member) => member.text.family === each));
          if (known && name === undefined)
            throw new Refusal(`${known.name} says what this hole needs. Call it, or give :ElfLemma a name for another`);
          const proof = {
            members: [{ theorem, measure: measuresFor(shop, theorem)[0] }],
            world: worldForLemma(shop, theorem.family, world),
            clauses: [],
          };
          const isAbove = !isBefore(above, afterRules(text, theory, theorem.family));
          const found = writingAt(context, check, checker, shop, members, place, (writer) => {
            const claim = writer.writeClaim(proof, name, true);
            const call = writer.translate(constant(theorem.family, termsOf(kindOf(conjecture).variables)), family.name);
            const style = {
              modes,
              habits: new Habits(signature, family, text.modeNames),
              layout: PremiseLayout.of(theory, clauses),
            };
            const clause = new CandidateCheck(check, signature.mark(), style).extend(
              check,
              statement.withCall(call),
              ({ span }) => filled.some((leaf) => leaf.span.start === span.start),
            );
            const lines = [...claim.statement, ...claim.blocks, claim.worlds, claim.total];
            return (
              clause && {
                name: claim.name,
                lines,
                isAbove,
                clause: clause.text((item.declaration as ConstantDeclaration).name.text, (name, part) =>
                  styleAt(text, theory, clauses, place).layout.clause(name, part),
                ),
              }
            );
          });
          return found ?? [];
        });
    }),
  );
  return written.map(({ name: chosen, lines, isAbove, clause }) => {
    const own = isAbove ? clause : `${lines.join('\n')}\n\n${clause}`;
    const changes: Change[] = [
      ...insertions(subject, members, above, isAbove ? [lines] : [], place, []),
      { index: place.index, edit: { start: item.start, end: item.end, text: own }, clauses: [] },
    ];
    return { name: chosen, index: isAbove ? above.index : place.index, texts: applied(context, changes) };
  });
}

export function lemmaForHole(
  tools: Tools,
  context: Context,
  family: Constant,
  hole: HolePlace,
  names: readonly string[],
): Proving {
  requireFreeName(context, names);
  const tries = statements(context, subjectOf(context, family), family, hole, names.at(0));
  const { sources } = context.everything();
  const result = proveAny(tools, context, tries);
  if (result === undefined) throw new Refusal('No text for this lemma reads back as it is meant: write it by hand');
  const { name, index, texts, proof, report, counterexample } = result;
  const written = latestTexts(texts, proof ?? []);
  requireNoEarlyFreeze(context, family, written);
  const edits = locatedIn(sources, changesTo(context, written));
  if (proof) return helpOf([{ title: `Stated and proved ${name}`, edits }], report);
  const { file } = sources[index].document;
  const document = new Document(file, (texts.find((each) => each.file === file) as UnsavedText).text);
  const start = outlineOf({ ...sources[index], document }).find((each) => each.name === name)?.start ?? 0;
  const choice = { title: `Stated ${name}`, edits, cursor: document.locate({ start, end: start }) };
  return {
    ...helpOf([choice], counterexample.length > 0 ? [...report, 'These inputs have no outputs:'] : report),
    counterexample,
  };
}
