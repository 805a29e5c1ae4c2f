// The kernel's one door. It checks declarations and certificates in the order of the text, and throws a `Refusal` for
// any that it does not accept. docs/kernel.md gives the rules that the comments in this folder name.
import type { Setting } from './cases.js';
import { checkForm, checkRange, type Claim } from './claim.js';
import { decode } from './decode.js';
import type { BlockInput, Certificate, Code, ConstantInput, Id, LemmaInput, TotalityInput } from './input.js';
import { checkMeasure } from './measure.js';
import { ProofChecker, type Library } from './proof.js';
import { dependenciesOf, Signature, View, type Dependency } from './signature.js';
import { Blocked, InDomain, Refusal, refuse } from './refusal.js';
import { Constant, familyOf, innermost, NONE, openType, root, type Term } from './term.js';
import { Typing } from './typing.js';
import { VisibleBlocks, type Block } from './worlds.js';

const STEPS_BETWEEN_POLLS = 4096;

/** What an id stands for. It has been checked once, and is valid in any signature that has all that it mentions. */
interface Entry<T = unknown> {
  readonly meaning: T;
  readonly mentions: readonly Entry[];
  readonly dependencies: readonly Dependency[];
  /** Why the check failed, if it did. */
  readonly fault?: string;
  /** The entry is part of the signature with this number. */
  admittedIn: number;
}

/** A certificate that has been checked, with all that the check relied on. */
interface Receipt {
  readonly claims: readonly Id[];
  readonly mentions: readonly Entry[];
  readonly callees: readonly Claim[];
  /** The check asked nothing about any other domain, which might let arguments commute. */
  readonly domains: readonly Constant[];
  readonly holdsIn: (signature: Signature) => boolean;
}

export class Kernel {
  signature = new Signature();
  private signatureNumber = 1;
  domains: Constant[] = [];
  /** Each established claim, with the claims that it rests on and that have no proof. */
  private theorems = new Map<Claim, readonly Claim[]>();
  private readonly constants = new Map<Id, Entry<Constant>>();
  private readonly blocks = new Map<Id, Entry<Block>>();
  private readonly claims = new Map<Id, Entry<Claim>>();
  private readonly receipts = new WeakMap<object, Receipt>();
  private readonly typing: Typing;

  /** `poll` is called now and then, and may throw to end the work. */
  constructor(poll: () => void) {
    let steps = 0;
    this.typing = new Typing(() => (++steps & (STEPS_BETWEEN_POLLS - 1)) === 0 && poll());
  }

  /** Starts an empty signature. What was checked before is remembered, and need not be checked again. */
  restart(): void {
    this.signature = new Signature();
    this.signatureNumber++;
    this.domains = [];
    this.theorems = new Map();
  }

  declare(input: ConstantInput | Id): void {
    let constant: Constant | undefined;
    try {
      const entry = remembered(this.constants, input, (fresh) => this.readConstant(fresh));
      constant = entry.meaning;
      if (entry.admittedIn === this.signatureNumber) return;
      if (constant.value === undefined) this.signature.requireOpen(constant.family);
      this.requireAdmitted(entry);
      if (constant.family === constant) {
        this.signature.addFamily(constant);
        this.signature.addDependencies(entry.dependencies);
        if (constant.isDomain) this.domains.push(constant);
      } else if (constant.value === undefined) {
        this.signature.addConstructor(constant, entry.dependencies);
      }
      entry.admittedIn = this.signatureNumber;
    } catch (error) {
      if (constant?.value === undefined) this.signature.spoil(constant?.family);
      throw error;
    }
  }

  declareBlock(input: BlockInput | Id): void {
    const entry = remembered(this.blocks, input, (fresh) => this.readBlock(fresh));
    this.requireAdmitted(entry);
    this.signature.addDependencies(entry.dependencies);
    entry.admittedIn = this.signatureNumber;
  }

  /** States a claim, which freezes its family. Nothing is established yet. */
  state(input: TotalityInput | LemmaInput | Id): Claim {
    const entry = remembered(this.claims, input, (fresh) => this.readClaim(fresh));
    this.requireAdmitted(entry);
    this.signature.freeze(entry.meaning.family);
    checkRange(entry.meaning, this.signature);
    return entry.meaning;
  }

  /** Establishes the certificate's claims. Returns a token with which `repeat` can do so in a later signature. */
  prove(certificate: Certificate): object {
    const mentions = new Set<Entry>();
    const callees = new Set<Claim>();
    const constant = (id: Id): Constant => this.mention(this.constants, id, mentions, true);
    const members = certificate.map((member) => {
      const claim = this.state(member.claim);
      const measure = member.measure.map((at) => (typeof at === 'number' ? at : { ...at, floor: constant(at.floor) }));
      checkMeasure(measure, claim);
      return { ...member, claim, measure };
    });
    const theorem = (id: Id): Claim => {
      const claim = this.claims.get(id)?.meaning;
      if (claim === undefined || !this.theorems.has(claim)) refuse('a callee is not established');
      callees.add(claim);
      return claim;
    };
    const library: Library = { constant, theorem, group: new Map(members.map((each) => [each.claim.id, each])) };
    if (library.group.size < members.length) refuse('a claim has two measures');
    const setting = this.newSetting();
    for (const { claim, measure, inclusions, proof } of members) {
      new ProofChecker(setting, library, claim, measure, inclusions).check(proof);
    }
    const claims = [...library.group.keys()];
    const token = {};
    this.receipts.set(token, {
      claims,
      mentions: [...mentions],
      callees: [...callees],
      domains: [...this.domains],
      holdsIn: setting.view.answered(),
    });
    this.establish(
      members.map(({ claim }) => claim),
      [...callees],
    );
    // Most clauses are those of theorems, which nothing mentions again.
    for (const { claim } of members) for (const clause of this.signature.constructorsOf(claim.family)) clause.release();
    return token;
  }

  /** Establishes the claims of a certificate again, if all that its check relied on is unchanged. */
  repeat(token: object): boolean {
    const { claims, mentions, callees, domains, holdsIn } =
      this.receipts.get(token) ?? refuse('no such proof was checked');
    const stated = claims.map((id) => this.state(id));
    const holds =
      mentions.every(({ admittedIn }) => admittedIn === this.signatureNumber) &&
      callees.every((callee) => this.theorems.has(callee)) &&
      this.domains.every((domain) => domains.includes(domain)) &&
      holdsIn(this.signature);
    if (holds) this.establish(stated, callees);
    return holds;
  }

  /** Takes a claim without a proof. All that comes to rest on it says so. */
  assume(id: Id): void {
    const claim = this.state(id);
    this.theorems.set(claim, [claim]);
  }

  /** From here on, the theorems about these families and those above them are only assumed. */
  thaw(families: readonly Id[]): void {
    this.signature.thaw(families.map((id) => this.mention(this.constants, id, new Set(), true).family));
    for (const claim of this.theorems.keys()) {
      if (!this.signature.isFrozen(claim.family)) this.theorems.set(claim, [claim]);
    }
  }

  /** Returns what an established claim rests on without a proof, and undefined for any other claim. */
  assumptionsOf(claim: Claim): readonly Claim[] | undefined {
    return this.theorems.get(claim);
  }

  /** Returns what an id stands for, whether or not it was accepted. */
  constant(id: Id): Constant | undefined {
    return this.constants.get(id)?.meaning;
  }

  /** What makes certificates needs a setting too, to foresee the cases that the kernel will list. */
  newSetting(): Setting {
    const view = new View(this.signature);
    return { typing: this.typing, view, blocks: new VisibleBlocks(view), domains: this.domains };
  }

  private establish(claims: readonly Claim[], callees: readonly Claim[]): void {
    const assumptions = [...new Set(callees.flatMap((callee) => this.theorems.get(callee) as readonly Claim[]))];
    for (const claim of claims) this.theorems.set(claim, assumptions);
  }

  private mention<T>(entries: Map<Id, Entry<T>>, id: Id, mentions: Set<Entry>, mustBeAdmitted = false): T {
    const entry = entries.get(id) ?? refuse('an id stands for nothing');
    if (mustBeAdmitted) this.requireIn(entry);
    mentions.add(entry);
    return entry.meaning;
  }

  private requireAdmitted({ mentions, fault }: Entry): void {
    for (let at = 0; at < mentions.length; at++) this.requireIn(mentions[at]);
    if (fault !== undefined) throw reachesDomain(mentions) ? new InDomain(fault) : new Refusal(fault);
  }

  private requireIn({ admittedIn }: Entry): void {
    if (admittedIn !== this.signatureNumber) throw new Blocked('it mentions what is not in the signature');
  }

  private decode(code: Code, mentions: Set<Entry>): Term[] {
    return decode(code, (id) => this.mention(this.constants, id, mentions));
  }

  /** Runs the check of an entry, unless it mentions an ill-typed one, which nothing may be substituted into. */
  private entry<T>(meaning: T, mentioned: Set<Entry>, check: () => readonly Dependency[]): Entry<T> {
    const mentions = [...mentioned];
    try {
      if (mentions.some(({ fault }) => fault !== undefined)) refuse('it mentions what has no type');
      return { meaning, mentions, dependencies: check(), fault: undefined, admittedIn: 0 };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { meaning, mentions, dependencies: NONE, fault: error.message, admittedIn: 0 };
    }
  }

  private readConstant({ id, name, code: given, isDomain }: ConstantInput): Entry<Constant> {
    // The type may be built again later, so the kernel reads only a copy that nobody else can change.
    const code = new Int32Array(given);
    for (let at = 0; at < code.length; at++) if (code[at] !== given[at]) refuse('a declaration is malformed');
    const mentions = new Set<Entry>();
    const [type, value] = this.decode(code, mentions) as [Term?, Term?];
    if (!(id > 0) || type === undefined) refuse('a declaration is malformed');
    const constant = new Constant(id, name, type, value, isDomain, this.rebuilder(code));
    return this.entry(constant, mentions, () => {
      this.typing.sortOf(type, []);
      if (value !== undefined) this.typing.check(value, type, []);
      return value === undefined ? dependenciesOf(type, constant.family) : NONE;
    });
  }

  private rebuilder(code: Code): () => Term {
    return () => this.decode(code, new Set())[0];
  }

  private readBlock({ id, name, code, some }: BlockInput): Entry<Block> {
    const mentions = new Set<Entry>();
    const binders = this.decode(code, mentions);
    return this.entry({ id, name, binders, families: binders.map(familyOf), some }, mentions, () => {
      if (!Number.isInteger(some) || some < 0 || some > binders.length) refuse('a block is malformed');
      this.typing.checkTelescope(binders);
      return binders.flatMap((type) => dependenciesOf(type, familyOf(type)));
    });
  }

  private readClaim(input: TotalityInput | LemmaInput): Entry<Claim> {
    const mentions = new Set<Entry>();
    const constant = (id: Id): Constant => this.mention(this.constants, id, mentions, true);
    const family = constant(input.family);
    if (family.family !== family) refuse(`${family.name} is not an undefined family`);
    const world = input.world.map((id) => this.mention(this.blocks, id, mentions));
    const common = { id: input.id, family, world };
    // Unlike `map`, `Array.from` leaves no gap, which would be neither an input nor an output.
    const isInput = Array.from(input.isInput, Boolean);
    let claim: Claim;
    if ('code' in input) {
      const promises = input.promises.map((all) =>
        all.map((each) => ({ ...each, isStrict: Boolean(each.isStrict), floor: constant(each.floor) })),
      );
      const equations = input.equations.map(([left, right]) => [left, right] as const);
      const binders = this.decode(input.code, mentions);
      claim = { ...common, binders, isInput, equations, promises };
    } else {
      // Totality: the last output is a derivation of the family, applied to all the binders before it.
      const { domains } = openType(family.type);
      const binders = [...domains, root(family, innermost(domains.length))];
      claim = { ...common, binders, isInput: [...isInput, false], equations: NONE, promises: NONE };
    }
    return this.entry(claim, mentions, () => {
      this.typing.checkTelescope(claim.binders);
      checkForm(claim);
      return NONE;
    });
  }
}

function reachesDomain(mentions: readonly Entry[]): boolean {
  const reached = new Set(mentions);
  for (const entry of reached) for (const mentioned of entry.mentions) reached.add(mentioned);
  return [...reached].some(({ meaning }) => meaning instanceof Constant && meaning.isDomain);
}

/** Returns the entry of an id. An input is read only if its id is new. */
function remembered<I extends { readonly id: Id }, T>(entries: Map<Id, T>, input: I | Id, read: (input: I) => T): T {
  const id = typeof input === 'number' ? input : input.id;
  if (!entries.has(id)) entries.set(id, typeof input === 'number' ? refuse('an id stands for nothing') : read(input));
  return entries.get(id) as T;
}
