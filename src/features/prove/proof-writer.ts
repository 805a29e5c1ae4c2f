// The proof that `%prove` finds is written out item by item. Each item is checked, so that the next can be read back.
import { ClauseNames, constructorsIn } from '../../authoring/clause-names.js';
import { writeClause } from '../../authoring/clause-text.js';
import { blockText, totalText, worldsText } from '../../authoring/directive-text.js';
import { PremiseLayout } from '../../authoring/premise-layout.js';
import type { Checker } from '../../check/checker.js';
import { PROVER_BUDGET } from '../../check/declarations/find-proof.js';
import { showModes } from '../../check/declarations/modes.js';
import type { ItemCheck } from '../../check/item-check.js';
import type { Block } from '../../judgments/claims.js';
import { hasRunOut } from '../../lf/budget.js';
import { familyOf } from '../../lf/normalise.js';
import { constant, lambda, pi, Tag, withArgs, type Constant, type Pi, type Term } from '../../lf/term.js';
import type { Printer } from '../../print/printer.js';
import { Refusal } from '../../project/refusal.js';
import { Certificate } from '../../prover/certify.js';
import type { Proof } from '../../prover/proof.js';
import { Prover } from '../../prover/prover.js';
import { theoremsOf, type Statement, type Theorem } from '../../prover/theorems.js';
import { readItems } from '../../syntax/parser.js';
import { Habits } from '../../writing/naming.js';
import { fitOf, type Fit } from '../../writing/reading.js';

export class ProofWriter {
  private readonly items: string[] = [];
  /** The prover's own constants stand for these. */
  private readonly declared = new Map<Constant, Constant>();
  private readonly blockNames = new Map<Block, string>();

  /** The writer declares into the signature, so the caller must take that back. `isTaken` knows the names further on. */
  constructor(
    private readonly checker: Checker,
    private readonly check: ItemCheck,
    private readonly isTaken: (name: string) => boolean,
  ) {}

  /** Returns the text for the theorem, after that for the lemmas which it uses and which have no clauses yet. */
  write(theorem: Theorem): string {
    const { check, declared } = this;
    const { signature, theory, settings } = check;
    const prover = new Prover(check, settings.proving, PROVER_BUDGET);
    const lemmas = theoremsOf(signature)
      .lemmas.get(undefined)
      .filter(({ assumed }) => !assumed);
    let found: Proof[] | undefined;
    try {
      found = prover.prove(theorem, lemmas, () => {});
    } catch (error) {
      if (!hasRunOut(prover, error)) throw error;
    }
    if (found === undefined) throw new Refusal('No proof was found, so there are no clauses to write');
    const certificate = new Certificate(check, prover.families, found);
    signature.at(signature.mark(), () => certificate.check());
    for (const { theorem: each } of found)
      prover.families.statementsOf(each).forEach(({ family }, at) => declared.set(family, each.statements[at].family));
    const proofs = found.filter((proof) => !theory.total.get(proof.theorem.statements[0].family));
    for (const { pins, groups } of proofs) {
      for (const pin of pins) for (const each of [familyOf(pin.type), pin]) this.declare(each);
      for (const { family, modes } of groups.flat().filter((statement) => !declared.has(statement.family)))
        this.add(showModes(check.printer(), 'mode', { family: this.declare(family), modes }));
    }
    for (const { world, groups } of proofs) {
      const blocks = world.map((block) => this.blockName(certificate.blocks.get(block) as Block));
      for (const group of groups) this.prove(group, certificate.constants, blocks);
    }
    return this.items.join('\n');
  }

  private add(text: string): void {
    const { checker, check } = this;
    const [item] = readItems(text, { dialect: check.dialect, queries: false });
    const error = checker.check(item, check.source).diagnostics.at(0);
    if (error) throw new Refusal(`The proof cannot be written as clauses that check: ${error.message}`);
    this.items.push(text);
  }

  private printer(): Printer {
    const width = PremiseLayout.of(this.check.theory, []).partWidth;
    return this.check.printer({ keepBinders: true, implicit: false, width });
  }

  private freshName(wanted: string): string {
    let name = wanted;
    while (this.check.signature.lookup(name) || this.isTaken(name)) name += "'";
    return name;
  }

  /** Every argument is explicit, so that the type reads back with the same binders. */
  private declare(own: Constant): Constant {
    const name = this.freshName(own.name);
    this.add(`${name} : ${this.printer().show(this.translated(own.type)).replaceAll('\n', '\n   ')}.`);
    const result = this.check.signature.lookup(name) as Constant;
    this.declared.set(own, result);
    return result;
  }

  private blockName(block: Block): string {
    let name = this.blockNames.get(block);
    if (name === undefined) {
      this.blockNames.set(block, (name = this.freshName(block.name)));
      const binders = block.binders.map((binder) => this.translated(binder) as Pi);
      this.add(blockText(this.printer(), this.check.signature, name, { ...block, binders }, true));
    }
    return name;
  }

  private prove(copies: readonly Statement[], constants: readonly Constant[], blocks: readonly string[]): void {
    const { check } = this;
    const { signature, theory } = check;
    const group = copies.map((statement) => ({
      ...statement,
      family: this.declared.get(statement.family) as Constant,
    }));
    group.forEach(({ family, modes }, at) => {
      const names = new ClauseNames(theory, family, [], this.isTaken);
      const style = { modes, habits: new Habits(signature, family), layout: PremiseLayout.of(theory, []) };
      for (const clause of constants.filter(
        ({ role, type }) => role === 'object' && familyOf(type) === copies[at].family,
      )) {
        const type = this.translated(clause.type);
        const fit = (text: string): Fit => fitOf(check, text, type, modes);
        const written = [true, false]
          .map((isTerse) => writeClause(check, type, { ...style, isTerse, fitOf: fit }))
          .find(Boolean);
        if (!written) throw new Refusal(`A case of ${family.name} cannot be written so that it reads back the same`);
        this.add(written.text(names.forCase(constructorsIn(type, modes)), (name, part) => `${name} : ${part}.`));
      }
    });
    this.add(worldsText(blocks, group));
    this.add(totalText(group));
  }

  private translated(term: Term): Term {
    if (term.tag === Tag.Lambda) return lambda(term.name, this.translated(term.body));
    if (term.tag === Tag.Pi)
      return pi(term.name, this.translated(term.domain), this.translated(term.body), term.dependent);
    const args = term.args.map((arg) => this.translated(arg));
    return term.tag === Tag.Constant ? constant(this.declared.get(term.head) ?? term.head, args) : withArgs(term, args);
  }
}
