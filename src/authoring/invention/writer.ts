// Writes what has been invented as ordinary declarations. Each statement is checked as soon as it is written, so that the
// clauses after it can be read back. The caller takes the signature back afterwards.
import { ClauseNames, constructorsIn } from '../clause-names.js';
import type { ClauseLayout } from '../clause-layout.js';
import { blockText, modedText, namedArguments, totalText, worldsText } from '../directive-text.js';
import { PremiseLayout } from '../premise-layout.js';
import type { Checker } from '../../check/checker.js';
import type { ItemCheck } from '../../check/item-check.js';
import type { Block } from '../../judgments/claims.js';
import { Clause } from '../../lf/clause.js';
import { familyOf } from '../../lf/normalise.js';
import { BUILT_IN } from '../../lf/provenance.js';
import { substitute } from '../../lf/substitute.js';
import { constant, isRoot, lambda, pi, Tag, withArgs, type Constant, type Pi, type Term } from '../../lf/term.js';
import { Keys } from '../../prover/lemmas/conjecture.js';
import { install, orderOf, type Member, type Proof, type Workshop } from '../../prover/lemmas/workshop.js';
import { readItems } from '../../syntax/parser.js';
import { Habits, hypothesisName, Naming, visibleVariables } from '../../writing/naming.js';
import { Fit, readType } from '../../writing/reading.js';
import { parametersFor, quantify, termsOf } from '../../writing/terms.js';
import { leastAscribed, Writer } from '../../writing/writer.js';
import { CandidateCheck } from '../candidate-check.js';
import type { InventedNames } from './names.js';

/** Something that was found cannot be put into words that read back as it. */
export class Unwritable extends Error {}

/** The text of a proof, but for its statement. */
export interface ProofText {
  readonly clauses: readonly string[];
  readonly blocks: readonly string[];
  readonly worlds: string;
  readonly total: string;
}

interface Style {
  readonly layout: ClauseLayout;
  readonly names: InventedNames;
  /** What the `%mode` of one of the user's families calls its arguments. */
  modeNames(family: Constant): readonly string[];
  /** Tells whether a lemma may name one of the user's blocks. */
  isAbove(block: Block): boolean;
}

export class InventionWriter {
  /** Each has the lines of one type or lemma. They go above the theorem, in order. */
  readonly paragraphs: string[][] = [];
  readonly lemmas: string[] = [];
  private readonly declared = new Map<Constant, Constant>();
  private readonly blockNames = new Map<string, string>();
  private readonly keys = new Keys();
  private readonly premises: PremiseLayout;

  constructor(
    private readonly checker: Checker,
    private readonly check: ItemCheck,
    private readonly shop: Pick<Workshop, 'proofs' | 'types'>,
    private readonly style: Style,
    /** The first theorem that the user stated. */
    private readonly subject: Constant,
  ) {
    this.premises = PremiseLayout.of(check.theory, check.signature.clauses.get(subject));
  }

  /** Writes all that the term mentions and that is still unwritten. Returns the term with the constants so declared. */
  translate(term: Term, caller: string): Term {
    if (term.tag === Tag.Pi)
      return pi(term.name, this.translate(term.domain, caller), this.translate(term.body, caller), term.dependent);
    if (!isRoot(term)) return lambda(term.name, this.translate(term.body, caller));
    const args = term.args.map((arg) => this.translate(arg, caller));
    if (term.tag !== Tag.Constant || term.head.provenance !== BUILT_IN || term.head.role === 'sort')
      return withArgs(term, args);
    const family = term.head.role === 'family' ? term.head : familyOf(term.head.type);
    if (!this.declared.has(family)) {
      if (this.shop.types.has(family)) this.writeType(family, caller);
      else this.writeLemma(family, caller);
    }
    return constant(this.declared.get(term.head) as Constant, args);
  }

  writeProof(proof: Proof, isLemma = false): ProofText {
    const { check, style } = this;
    const { members, world, clauses } = proof;
    const statements = this.state(proof, this.subject.name);
    const own = members.map((member): Member => {
      const family = this.declared.get(member.theorem.family) ?? member.theorem.family;
      return { ...member, theorem: { ...member.theorem, family } };
    });
    const { name } = own[0].theorem.family;
    const types = clauses.map((clause) => this.translate(clause, name));
    const blocks = world.map((block) =>
      block.label && (!isLemma || style.isAbove(block)) ? block : this.translateBlock(block, name),
    );
    install(check.theory, own, blocks);
    const texts = own.flatMap(({ theorem }) =>
      this.writeClauses(
        theorem,
        types.filter((type) => familyOf(type) === theorem.family),
      ),
    );
    if (statements.length > 0) this.paragraphs.push(statements);
    const declarations: string[] = [];
    const blockNames = blocks.map((block) => block.label?.name ?? this.nameBlock(block, name, declarations));
    const group = own.map((member) => ({ family: member.theorem.family, order: orderOf(member) }));
    const reserved: string[] = [];
    const argumentNames = new Map(
      group.map(({ family }) => {
        const names = namedArguments(check, family, style.modeNames(family), reserved).map((each) => each.name);
        reserved.push(...names.slice(family.implicit));
        return [family, names];
      }),
    );
    const total = totalText(group, (family, position) => argumentNames.get(family)?.[position] as string);
    return { clauses: texts, blocks: declarations, worlds: worldsText([...new Set(blockNames)], group), total };
  }

  /** Writes a lemma that has no clause yet. Without a name, it is named after what it says. */
  writeClaim(
    proof: Proof,
    name: string | undefined,
    isLemma: boolean,
  ): ProofText & { name: string; statement: string[] } {
    const statement = this.state(proof, this.subject.name, name);
    return { ...this.writeProof(proof, isLemma), name: this.lemmas[this.lemmas.length - 1], statement };
  }

  /** Returns `name : type.`, in which the first `implicit` binders are free variables. */
  declarationText(name: string, type: Term, implicit: number): string {
    const { check } = this;
    const { binders, head } = new Clause(type);
    const variables = parametersFor(binders);
    const target = substitute(head, termsOf(variables));
    const named = variables.filter((_, at) => at < implicit || binders[at].dependent);
    const naming = new Naming(new Habits(check.signature, this.subject));
    const inOrder = [
      ...variables.slice(implicit).flatMap((each) => [...visibleVariables(each.type), each]),
      ...visibleVariables(target),
    ];
    naming.giveAll([...inOrder.filter((each) => named.includes(each)), ...named]);
    for (const variable of named) variable.name = naming.names.get(variable) as string;
    const shown = quantify(
      variables.slice(implicit).map((variable) => ({ variable, dependent: named.includes(variable) })),
      target,
    );
    const names = new Map(variables.slice(0, implicit).map((variable) => [variable, variable.name]));
    const { result, fit } = leastAscribed(
      (ascribed) => new Writer(check, { names, blanks: new Set() }, ascribed, this.premises.width - name.length - 3),
      (writer) => {
        const text = `${name} : ${writer.printer.render(writer.doc(shown)).replaceAll('\n', `\n${' '.repeat(name.length + 1)}`)}.`;
        const found = readType(check, text);
        return {
          result: text,
          fit: !found ? Fit.IllTyped : this.keys.of(found) === this.keys.of(type) ? Fit.Exact : Fit.WellTyped,
        };
      },
    );
    if (fit !== Fit.Exact) throw new Unwritable(result);
    return result;
  }

  private writeClauses({ family, modes }: Member['theorem'], types: readonly Term[]): string[] {
    const { check, style } = this;
    const siblings = check.signature.clauses.get(family).map(({ name }) => name);
    const names = new ClauseNames(check.theory, family, siblings, style.names.isTaken);
    const habits = new Habits(check.signature, family, style.modeNames(family));
    const candidates = new CandidateCheck(check, check.signature.mark(), { modes, habits, layout: this.premises });
    return types.map((type) => {
      const areGiven = new Clause(type).binders.filter(({ dependent }) => !dependent).map(() => false);
      const verdict = candidates.judge({ type, areGiven }, undefined);
      if (!('accepted' in verdict)) throw new Unwritable(`a clause of ${family.name}`);
      const name = style.names.hold(names.forCase(constructorsIn(type, modes)));
      return verdict.accepted.text(name, (each, part) => style.layout.clause(each, part));
    });
  }

  private writeLemma(invented: Constant, caller: string): void {
    const proof = this.shop.proofs.get(invented) as Proof;
    const statements = this.state(proof, caller);
    const { clauses, blocks, worlds, total } = this.writeProof(proof, true);
    this.paragraphs.push([...statements, ...clauses, ...blocks, worlds, total]);
  }

  /** Returns the statements and modes of the proof's invented members. */
  private state({ members }: Proof, caller: string, given?: string): string[] {
    const invented = members.filter(
      ({ theorem: { family } }) => family.provenance === BUILT_IN && !this.declared.has(family),
    );
    return invented.flatMap(({ theorem: { family, modes }, measure }) => {
      const { implicit } = family;
      const kind = this.translate(family.type, caller);
      const name =
        given ?? this.style.names.forLemma({ kind, implicit, modes, isInductive: measure.length > 0, caller });
      const statement = this.declare(family, name, kind);
      const declared = this.declared.get(family) as Constant;
      const names = namedArguments(this.check, declared).map((each) => each.name);
      this.lemmas.push(name);
      return [statement, `%mode ${modedText(declared, names.slice(implicit), modes.slice(implicit))}.`];
    });
  }

  private writeType(invented: Constant, caller: string): void {
    const { check, style } = this;
    const name = style.names.from(invented.name.trim().split(/ +/));
    const lines = [this.declare(invented, name, this.translate(invented.type, caller))];
    const names = new ClauseNames(check.theory, this.declared.get(invented) as Constant, [], style.names.isTaken);
    for (const rule of this.shop.types.get(invented) ?? []) {
      lines.push(
        this.declare(
          rule,
          style.names.hold(names.forWord(rule.name.trim().replace(/.* /, ''))),
          this.translate(rule.type, caller),
        ),
      );
    }
    this.paragraphs.push(lines);
  }

  private declare(invented: Constant, name: string, type: Term): string {
    const { check, checker } = this;
    const text = this.declarationText(name, type, invented.implicit);
    const [item] = readItems(text, { dialect: check.dialect, queries: false });
    const { declared, diagnostics } = checker.check(item, check.source);
    if (diagnostics.length > 0 || declared[0].implicit !== invented.implicit) throw new Unwritable(text);
    this.declared.set(invented, declared[0]);
    return text;
  }

  private translateBlock({ binders, some }: Block, caller: string): Block {
    const translated = binders.map((binder, at): Pi => ({
      ...binder,
      name: at < some ? '' : binder.name || hypothesisName(this.check.signature, binder.domain),
      domain: this.translate(binder.domain, caller),
    }));
    return { name: '', binders: translated, some };
  }

  /** Equal blocks get one declaration, which is added to `declarations` if it is new. */
  private nameBlock(block: Block, owner: string, declarations: string[]): string {
    const { check, style } = this;
    const key = `${block.some} ${block.binders.map(({ domain }) => this.keys.of(domain)).join()}`;
    let name = this.blockNames.get(key);
    if (name === undefined) {
      const first = familyOf(block.binders[block.some].domain).name;
      this.blockNames.set(key, (name = style.names.from([first, 'block'], [owner, 'block'])));
      declarations.push(
        blockText(
          check.printer({ brief: true, implicit: false, width: this.premises.width }),
          check.signature,
          name,
          block,
          true,
        ),
      );
    }
    return name;
  }
}
