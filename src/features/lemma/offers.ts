// The standard lemmas about a family that are still worth writing, each as text.
import { isBefore, latest, type Place } from '../../authoring/directives.js';
import { FamilyText } from '../../authoring/family.js';
import { writingAt } from '../../authoring/invention/writing.js';
import { afterClauses } from '../../authoring/placing.js';
import { computes } from '../../authoring/proof-group.js';
import type { ItemCheck } from '../../check/item-check.js';
import type { Block } from '../../judgments/claims.js';
import type { Theory } from '../../judgments/theory.js';
import type { Constant } from '../../lf/term.js';
import { Refusal } from '../../project/refusal.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { blockFor } from '../../prover/lemmas/blocks.js';
import { Keys } from '../../prover/lemmas/conjecture.js';
import { Inventor } from '../../prover/lemmas/inventor.js';
import { isAboutDerivations } from '../../writing/terms.js';
import { workshopAt } from '../prove/index.js';
import { statedAs } from './known.js';
import { opened } from './opened.js';
import { afterRules, familiesBelow } from './placing.js';
import { reflexiveCase } from './reflexive.js';
import { Standards, type Topic } from './standard.js';

export interface Offer {
  name: string;
  topic: Topic;
  /** The lemma's declaration. */
  statement: string;
}

export interface Draft extends Offer {
  /** The lemma has this number among all the standard ones, whichever have been written since. */
  readonly number: number;
  /** The types that it needs come first. Only a lemma on equality has its proof already. */
  readonly paragraphs: readonly string[];
  /** The families that must stand above it. */
  readonly needs: readonly { family: Constant; clauses: readonly Constant[] }[];
  readonly earliest: Place;
}

/** Returns a block for each way in which the families' rules bind variables. One that is declared above is used again. */
function bindersOf(theory: Theory, families: readonly Constant[], isAbove: (label: Constant) => boolean): Block[] {
  const { signature } = theory;
  const keys = new Keys();
  const keyOf = ({ some, binders }: Block): string => `${some} ${binders.map(({ domain }) => keys.of(domain)).join()}`;
  const declared = signature
    .constants()
    .filter(isAbove)
    .flatMap((each) => theory.blocks.get(each) ?? []);
  const blocks = families
    .flatMap((family) => signature.clauses.get(family))
    .flatMap((rule) => opened(rule.type).variables.map(({ type }) => opened(type).variables))
    .filter((hypotheses) => hypotheses.length > 0)
    .map(blockFor);
  return [...new Map(blocks.map((block) => [keyOf(block), block]))].map(
    ([key, block]) => declared.find((each) => keyOf(each) === key) ?? block,
  );
}

function refuseTheorem(check: ItemCheck, family: Constant): void {
  const modes = check.theory.modes.get(family);
  if (modes && isAboutDerivations(family) && !computes(check, family, modes))
    throw new Refusal(
      `${family.name} is about derivations, and has no standard lemmas. Put the cursor on a hole or a type`,
    );
}

/** With `only`, it drafts just the lemma of that number. Blocks are taken from above `only.floor`. */
export function draftsAbout(context: Context, family: Constant, only?: { number: number; floor: Place }): Draft[] {
  const text = new FamilyText(context, family);
  const own = text.placeOf(family);
  if (own.index < 0 || family.solver)
    throw new Refusal(`${family.name} is built in, so it has no rules to prove lemmas by`);
  const [item] = itemsOf(text.sourceAt(own.index), own.start);
  text.at(text.settled, item, (check) => refuseTheorem(check, family));
  // A lemma or an equality further down counts too, as long as the family's name keeps its meaning.
  const end = { index: text.sequence.sources.findLastIndex(({ kind }) => kind !== 'query'), offset: Infinity };
  const place = text.at(end, item, ({ signature }) => signature.lookup(family.name) === family) ? end : text.end;
  return text.at(place, item, (check, checker) =>
    check.signature.at(check.signature.mark(), () => {
      const { theory, signature } = check;
      const shop = workshopAt(checker, check, check.poll);
      const inventor = new Inventor(shop);
      const standards = new Standards(shop, inventor.types, (each) => inventor.mayHold(each, [])).about(family);
      const members = [{ text, clauses: [] }];
      return standards.flatMap(({ topic, words, conjecture }, number) => {
        const isEquational = topic === 'equality';
        const theorem = only && only.number !== number ? undefined : inventor.stated(conjecture, []);
        if (!theorem || statedAs(shop, theorem).length > 0 || !(isEquational || inventor.mayHold(conjecture, [])))
          return [];
        const below = familiesBelow(text, theory, theorem.family);
        const earliest = latest([afterRules(text, theory, theorem.family), ...(only ? [only.floor] : [])]);
        const isAbove = (label: Constant): boolean => {
          const { index, end: offset } = text.placeOf(label);
          return signature.lookup(label.name) === label && !isBefore(earliest, { index, offset });
        };
        const world = isEquational ? bindersOf(theory, below, isAbove) : [];
        const draft = writingAt(context, check, checker, shop, members, place, (writer, names) => {
          const proof = {
            members: [{ theorem, measure: [] }],
            world,
            clauses: isEquational ? [reflexiveCase(shop, theorem)] : [],
          };
          const { name, statement, clauses, blocks, worlds, total } = writer.writeClaim(
            proof,
            names.from(words),
            false,
          );
          const lines = [...statement, ...(isEquational ? [...clauses, ...blocks, worlds, total] : [])];
          const paragraphs = [...writer.paragraphs, lines].map((each) => each.join('\n'));
          const needs = below.map((each) => ({ family: each, clauses: [...signature.clauses.get(each)] }));
          return { name, topic, statement: statement[0].replace(/\s+/g, ' '), number, paragraphs, needs, earliest };
        });
        return draft ?? [];
      });
    }),
  );
}

/** Returns the place after all that the draft needs, and after the directives about that. */
export function placeFor(context: Context, { needs, earliest }: Draft): Place {
  const places = needs.map(({ family, clauses }) => afterClauses(new FamilyText(context, family), clauses));
  return latest([earliest, ...places]);
}

export function offersAbout(context: Context, family: Constant): Offer[] {
  return draftsAbout(context, family).map(({ name, topic, statement }) => ({ name, topic, statement }));
}
