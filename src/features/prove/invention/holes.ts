// Invents the lemmas that a clause with holes needs. The search for clauses then finishes it in the user's own words.
import type { Place } from '../../../authoring/directives.js';
import { writingAt } from '../../../authoring/invention/writing.js';
import type { Change } from '../../../authoring/verify.js';
import type { Block } from '../../../judgments/claims.js';
import { variablesOf } from '../../../lf/generalise.js';
import { conclusion } from '../../../lf/normalise.js';
import type { Term } from '../../../lf/term.js';
import type { Context } from '../../../project/workspace.js';
import { OpenSketch } from '../../../prover/clauses/splitting.js';
import { Case, type Attempt, type Call } from '../../../prover/lemmas/case.js';
import type { Proof } from '../../../prover/lemmas/workshop.js';
import { directiveChanges } from './directives.js';
import { searchAt, type Means } from './invent.js';
import { writtenOrder } from './plans.js';
import { insertions, placesOf, type Subject } from '../../../authoring/invention/subject.js';

/** Opens a user's clause as a case. Whatever neither its inputs nor its premises determine is a hole. */
function caseOfClause(attempt: Attempt, clause: Term): Case {
  const { head, premises } = new OpenSketch(clause, attempt.unifier);
  const known = new Set(variablesOf(head.args.filter((_, at) => attempt.member.theorem.modes[at] === 'input')));
  const asked = new Set<unknown>();
  const calls = premises.map((premise): Call => {
    const atom = conclusion(premise);
    const modes = attempt.shop.theory.modes.get(atom.head) ?? [];
    const [inputs, outputs] = [true, false].map((is) => atom.args.filter((_, at) => (modes[at] === 'input') === is));
    for (const variable of variablesOf(inputs)) if (!known.has(variable)) asked.add(variable);
    const results = variablesOf(outputs).filter((each) => !known.has(each) && !asked.has(each));
    for (const result of results) known.add(result);
    return { premise, inputs, results, isGiven: true };
  });
  const holes = variablesOf([...premises, head]).filter((each) => !known.has(each));
  return new Case(attempt, head.args, calls, new Map(), holes);
}

/** With `only`, they are for the clause that starts there. */
export function lemmasForHoles(
  context: Context,
  subject: Subject,
  means: Means,
  only: Place | undefined,
): { lemmas: readonly string[]; notes: readonly string[]; changes: Change[] } | undefined {
  const { group, item, world } = subject;
  const members = writtenOrder(group);
  const places = placesOf(context, subject, group);
  const written =
    members &&
    group[0].text.at(places.late, item, (check, checker) => {
      const holed = group.flatMap(({ text, clauses }, at) =>
        clauses
          .filter(
            (clause) =>
              check.theory.illModed.get(clause) &&
              (!only || (text.placeOf(clause).index === only.index && text.placeOf(clause).start === only.offset)),
          )
          .map((clause) => ({ clause, member: members[at] })),
      );
      let proof: Proof = { members, world, clauses: [] };
      const mayChange = (block: Block | undefined): boolean => subject.ownsWorlds && block?.label === undefined;
      const { inventor } = searchAt(check, checker, means, (each) => {
        for (const { clause, member } of holed) {
          const plan = { inductions: [members], world: proof.world, mayChange };
          const found = each.proveCase((attempt) => caseOfClause(attempt, clause.type), member, plan);
          if (found) proof = { ...found, clauses: [...proof.clauses, ...found.clauses] };
        }
      });
      return writingAt(context, check, checker, inventor.shop, group, places.late, (writer) => {
        for (const clause of proof.clauses) writer.translate(clause, conclusion(clause).head.name);
        const notes: string[] = [];
        const directives = directiveChanges(subject, proof, writer.writeProof({ ...proof, clauses: [] }), notes);
        return { writer, directives, notes };
      });
    });
  if (!written || written.writer.lemmas.length + written.notes.length === 0) return undefined;
  const { writer, directives, notes } = written;
  const changes = [...insertions(subject, group, places.above, writer.paragraphs, places.near, []), ...directives];
  return { lemmas: writer.lemmas, notes, changes };
}
