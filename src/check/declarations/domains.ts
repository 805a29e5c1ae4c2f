// Carries out `%use`, and the one restriction on the families that it declares.
import { dependenciesOf } from '../../judgments/subordination.js';
import { conclusion } from '../../lf/normalise.js';
import { perSignature } from '../../lf/per-signature.js';
import type { Span } from '../../lf/provenance.js';
import { Table } from '../../lf/tables.js';
import { Constant, Tag, TYPE, type Term } from '../../lf/term.js';
import { showDeclaration } from '../../print/declaration.js';
import type { Domain, Installer } from '../../search/domains/domain.js';
import { DOMAINS } from '../../search/domains/index.js';
import { reject } from '../../syntax/diagnostic.js';
import type { DeclarationOf, Name } from '../../syntax/tree.js';
import type { ItemCheck } from '../item-check.js';

/** The key is the domain's topic. */
const domainsInUse = perSignature((log) => new Table<string, { domain: Domain; exports: unknown }>(log));

export function useDomain(check: ItemCheck, { domain: name }: DeclarationOf<'use'>): void {
  const domain = DOMAINS.find((known) => known.name === name.text);
  const known = { label: 'known', text: DOMAINS.map((each) => each.name).join(' ') };
  if (domain === undefined) reject('directive', name, `Unknown constraint domain ${name.text}`, known);
  installerFor(check, name).require(domain);
}

function installerFor(check: ItemCheck, at: Name): Installer {
  const { signature, theory } = check;
  const { provenance } = check.constant(at, 'object', TYPE);
  const installer: Installer = {
    declare(name, type, { fixity, implicit = 0, ...meaning } = {}) {
      const role = conclusion(type) === TYPE ? 'family' : 'object';
      const constant = new Constant(name, role, type, implicit, undefined, provenance, meaning);
      check.declare(constant);
      check.statements.push({ tag: 'constant', constant });
      check.echoes.push(() => showDeclaration(check.printer(), constant));
      if (fixity) signature.fixities.set(constant, fixity);
      if (meaning.solver) theory.modes.set(constant, meaning.solver.modes[0]);
      // Elf's search would otherwise count through the values of every variable.
      if (type === TYPE) signature.statics.set(constant, true);
      theory.subordination.add(dependenciesOf(type, role === 'family' ? constant : undefined));
      return constant;
    },
    readLiterals: (reader) => signature.literalReaders.add(undefined, reader),
    require<Exports>(domain: Domain<Exports>): Exports {
      const used = domainsInUse(signature).get(domain.topic);
      if (used?.domain === domain) return used.exports as Exports;
      if (used) reject('directive', at, `${at.text} cannot be used beside ${used.domain.name}, whose names it shares`);
      const exports = domain.install(installer);
      domainsInUse(signature).set(domain.topic, { domain, exports });
      return exports;
    },
  };
  return installer;
}

/** A solver knows nothing of parameters and assumptions, so no goal may introduce one of a domain's family. */
export function refuseDomainAssumptions(type: Term, readAs: 'clause' | 'goal', span: Span): void {
  for (; type.tag === Tag.Pi; type = type.body) {
    const family = conclusion(type.domain).head;
    if (readAs === 'goal' && family.solver !== undefined) {
      reject('type', span, `${family.name} belongs to a constraint domain, so a premise or goal cannot assume it`);
    }
    if (!type.dependent) refuseDomainAssumptions(type.domain, readAs === 'goal' ? 'clause' : 'goal', span);
  }
}
